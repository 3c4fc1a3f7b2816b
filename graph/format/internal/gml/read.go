// Package gml reads and writes GML.
package gml

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

type gmlParser struct {
	parse.Cursor
	depth int
}

// Parse reads all graphs of a file.
func Parse(p *parse.Parser, text []byte) ([]*graph.Graph, error) {
	g := &gmlParser{Cursor: parse.NewCursor(p, text)}
	var graphs parse.Graphs
	for g.Peek('#') != 0 {
		start := g.Text
		if strings.EqualFold(g.key(), "graph") {
			multigraph := g.graph()
			g.NextGraph(&graphs, parse.Habits{FreeAttributes: true, Multigraph: multigraph}, start[:len(start)-len(g.Text)])
		} else {
			g.value("", nil)
		}
	}
	return graphs, g.Err
}

func (g *gmlParser) key() string {
	key := g.TakeWhile(parse.IsWordByte)
	if len(key) == 0 {
		g.Expected(`a key or "]"`)
	}
	return string(key)
}

func (g *gmlParser) list(member func(key string)) {
	if g.Peek('#') != '[' {
		g.Expected(`"["`)
		return
	}
	g.depth++
	if g.depth > parse.MaxNesting {
		g.Complain(parse.TooDeep)
	}
	for g.Take(1); g.Peek('#') != ']' && g.Err == nil; {
		member(g.key())
	}
	g.depth--
	if g.Err == nil {
		g.Take(1)
	}
}

// value adds the next value to a list. The members of a nested list are named as "graphics.x".
func (g *gmlParser) value(name string, list []parse.Attribute) []parse.Attribute {
	if parse.FindAttribute(list, name).Kind() != graph.KindMissing {
		g.NoteOnce("of a key that is repeated in one list, only the last value counts")
	}
	switch g.Peek('#') {
	case '[':
		g.list(func(key string) { list = g.value(name+"."+key, list) })
		return list
	case '"':
		list = parse.SetAttribute(list, parse.Attribute{Name: name, Value: graph.Text(parse.UnescapeEntities(string(g.Between(1, `"`, "a string"))))})
	default:
		word := g.TakeWhile(func(b byte) bool { return !parse.IsSpace(b) && b != ']' })
		value, ok := parse.FloatValue(string(word))
		if !ok && len(word) > 0 && parse.IsWordByte(word[0]) && (isGMLKeyword(name) || name == graph.LabelAttribute) {
			value, ok = graph.Text(string(word)), true // networkx reads these too
		}
		if !ok {
			g.Text = slices.Concat(word, g.Text)
			g.Expected("a number, a string or a list")
		}
		list = parse.SetAttribute(list, parse.Attribute{Name: name, Value: value})
	}
	if len(list) > parse.MaxAttributes {
		g.Complain(parse.TooManyAttributes)
	}
	return list
}

func (g *gmlParser) members() (list []parse.Attribute) {
	g.list(func(key string) {
		if lower := strings.ToLower(key); isGMLKeyword(lower) || lower == graph.LabelAttribute {
			key = lower
		}
		list = g.value(key, list)
	})
	return list
}

func isGMLKeyword(key string) bool { return key == "id" || key == "source" || key == "target" }

func (g *gmlParser) cutMember(list []parse.Attribute, owner, name string) (string, []parse.Attribute) {
	value, list := parse.CutAttribute(list, name)
	if value.Kind() == graph.KindMissing {
		g.Complain(fmt.Sprintf("%s has no %s", owner, name))
	}
	return value.String(), list
}

func (g *gmlParser) flag(key string) bool {
	return slices.ContainsFunc(g.value(key, nil), func(a parse.Attribute) bool { return a.Value.String() != "0" })
}

func (g *gmlParser) graph() (multigraph bool) {
	directed := false
	g.list(func(key string) {
		switch strings.ToLower(key) {
		case "node":
			// A node that no edge needs may do without an id.
			id, list := "node "+strconv.Itoa(len(g.Vertices)+1), g.members()
			if slices.ContainsFunc(list, func(a parse.Attribute) bool { return a.Name == "id" }) {
				id, list = g.cutMember(list, "a node", "id")
			}
			v := g.Declare(id)
			g.Vertices[v].Attributes = list
		case "edge":
			from, list := g.cutMember(g.members(), "an edge", "source")
			to, list := g.cutMember(list, "an edge", "target")
			g.Edge(g.Vertex(from), g.Vertex(to), false, list)
		case "directed":
			directed = g.flag(key)
		case "multigraph":
			multigraph = g.flag(key)
		default:
			g.Lose("the attributes of graphs")
			g.value(key, nil)
		}
	})
	g.Directed = directed
	g.RequireDeclared()
	g.nameByLabels()
	return multigraph
}

// nameByLabels follows networkx where each node has a label of its own.
func (g *gmlParser) nameByLabels() {
	labels := map[string]int{}
	for v, vertex := range g.Vertices {
		if at := slices.IndexFunc(vertex.Attributes, func(a parse.Attribute) bool { return a.Name == graph.LabelAttribute }); at >= 0 {
			labels[vertex.Attributes[at].Value.String()] = v
		}
	}
	if len(labels) == len(g.Vertices) {
		for name, v := range labels {
			g.Vertices[v].Name = name
		}
	}
}
