package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
)

// saved is one result as --json printed it.
type saved struct {
	line int
	// unchecked holds the fields that no check has covered yet.
	unchecked map[string]json.RawMessage

	Status, Mode, Count, Order string
	Pattern, Graph, K          int
	OrbitCount                 int `json:"orbit_count"`
	Objective, Bound           json.Number
	Objectives                 []json.Number
	Mapping                    savedMapping
	// EdgeMaps is a list for a match, and an object of lists for a model.
	EdgeMaps               json.RawMessage `json:"edge_maps"`
	Maps                   map[string]savedMapping
	Variables              map[string]json.RawMessage
	Edits                  []savedEdit
	Costs                  map[string]json.Number
	Orbits, Deleted, Added [][]savedName
	Generators             [][][]savedName
}

type savedEdit struct {
	Op       string
	Vertex   *savedName
	Edge     []savedName
	From, To json.RawMessage
}

// savedName is the name of a vertex, which people also write as a number.
type savedName string

func (n *savedName) UnmarshalJSON(text []byte) error {
	if number, ok := graph.ParseNumber(string(text)); ok {
		*n = savedName(number.String())
		return nil
	}
	if text[0] != '"' {
		return fmt.Errorf("expected the name of a vertex, found %.20s", text)
	}
	return json.Unmarshal(text, (*string)(n))
}

// savedMapping keeps a key that is given twice.
type savedMapping [][2]string

func (m *savedMapping) UnmarshalJSON(text []byte) error {
	if text[0] != '{' {
		return fmt.Errorf("expected a mapping, found %.20s", text)
	}
	*m = savedMapping{}
	decoder := json.NewDecoder(bytes.NewReader(text))
	_, err := decoder.Token()
	for err == nil && decoder.More() {
		var name savedName
		key, _ := decoder.Token() // the text is valid, so this is a string
		err = decoder.Decode(&name)
		*m = append(*m, [2]string{fmt.Sprint(key), string(name)})
	}
	return err
}

func (a *app) readSaved(path string) (results []*saved, err error) {
	input, name, err := a.open(path)
	if err != nil {
		return nil, err
	}
	defer input.Close()
	text, err := format.ReadText(input, name, format.Options{})
	if err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	for line, counted := 1, 0; ; {
		start := len(text) - len(bytes.TrimLeft(text[decoder.InputOffset():], " \t\r\n"))
		line, counted = line+bytes.Count(text[counted:start], []byte{'\n'}), start
		s := &saved{line: line}
		err := decoder.Decode(&s.unchecked)
		if errors.Is(err, io.EOF) {
			return results, nil
		}
		if err == nil {
			err = json.Unmarshal(text[start:decoder.InputOffset()], s)
		}
		if err != nil {
			return nil, &format.Error{File: name, Line: line, Cause: "expected a result in JSON: " + strings.TrimPrefix(err.Error(), "json: ")}
		}
		s.covers("mode", "pattern", "graph", "title", "pattern_title", "stats", "costs", "plan")
		results = append(results, s)
	}
}

func (s *saved) has(field string) bool { return s.unchecked[field] != nil }

func (s *saved) covers(fields ...string) {
	for _, field := range fields {
		delete(s.unchecked, field)
	}
}

// coversSolution notes that a solution was checked, which is all that "satisfiable" claims.
func (s *saved) coversSolution(fields ...string) {
	s.covers(fields...)
	if s.Status == "satisfiable" {
		s.covers("status")
	}
}

func uncheckedFields(results []*saved) []string {
	fields := map[string]json.RawMessage{}
	for _, s := range results {
		maps.Copy(fields, s.unchecked)
	}
	return slices.Sorted(maps.Keys(fields))
}

func verticesNamed(g *graph.Graph, names []savedName) (vertices []int, err error) {
	for _, name := range names {
		v, found := g.Vertex(string(name))
		if !found {
			return nil, fmt.Errorf("the graph has no vertex %q", name)
		}
		vertices = append(vertices, v)
	}
	return vertices, nil
}

// savedLabel is the inverse of labelJSON.
func savedLabel(text json.RawMessage) string {
	values := []json.RawMessage{text}
	if bytes.HasPrefix(text, []byte("[")) {
		values = nil
		_ = json.Unmarshal(text, &values) // it is valid
	}
	parts := make([]string, len(values))
	for i, value := range values {
		var word string
		parts[i] = string(value)
		if bytes.HasPrefix(value, []byte(`"`)) && json.Unmarshal(value, &word) == nil {
			parts[i] = string(graph.Text(word).AppendJSON(nil))
		}
	}
	if len(parts) == 1 && parts[0] == "null" {
		return ""
	}
	return strings.Join(parts, ",")
}

// flatten appends the numbers of nested arrays.
func flatten(dst []int, text json.RawMessage) ([]int, error) {
	var items []json.RawMessage
	if !bytes.HasPrefix(text, []byte("[")) {
		dst = append(dst, 0)
		return dst, json.Unmarshal(text, &dst[len(dst)-1])
	}
	err := json.Unmarshal(text, &items)
	for i := 0; i < len(items) && err == nil; i++ {
		dst, err = flatten(dst, items[i])
	}
	return dst, err
}

// savedEdge is an edge by its ends, with the position of its image.
type savedEdge struct {
	Source, Target savedName
	Image          int
}

// edgeImages checks that some edges are those of a graph, in order.
func edgeImages(g *graph.Graph, edges []savedEdge) (images []int, err error) {
	for e, edge := range edges[:min(len(edges), g.NumEdges())] {
		from, to := g.Edge(e)
		if g.Name(from) != string(edge.Source) || g.Name(to) != string(edge.Target) {
			return nil, fmt.Errorf("edge %d is from %q to %q", e+1, g.Name(from), g.Name(to))
		}
	}
	for _, edge := range edges {
		images = append(images, edge.Image-1)
	}
	return images, nil
}
