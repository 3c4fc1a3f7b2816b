package format

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/jsontext"
)

// parseJSON reads node-link objects: one, an array, one a line, or wrapped in
// "graph" or "graphs" as the JSON Graph Format does.
func parseJSON(p *parser, text []byte) ([]*graph.Graph, error) {
	j := jsonParser{jsonScanner: jsonScanner{parser: p, text: text}}
	for j.peek(); j.at < len(text) && j.err == nil; j.peek() {
		if j.peek() == '[' {
			j.array(j.parseGraph)
		} else {
			j.parseGraph()
		}
	}
	if j.err != nil {
		return nil, j.err
	}
	return j.graphs, nil
}

type jsonParser struct {
	jsonScanner
	graphs []*graph.Graph

	builder *graph.Builder
	byID    map[graph.Value]int
	// attributes holds each attribute name once, to count them and share them.
	attributes map[string]string
	fields     []jsonField
}

type jsonField struct {
	name  string
	value graph.Value
}

// parseGraph first notes where each member is, since edges may precede nodes
// and flags may follow both.
func (j *jsonParser) parseGraph() {
	start := j.at
	members := map[string]int{}
	j.object(func(key []byte) {
		if _, repeated := members[string(key)]; repeated {
			j.failAt(j.at, "a second "+excerpt(key)+" in one graph")
		}
		members[string(key)] = j.at
		j.skip()
	})
	end := j.at
	seek := func(key string) bool {
		at, found := members[key]
		if found {
			j.at = at
		}
		return found && j.err == nil
	}
	j.depth++
	switch {
	case members["links"] > 0 && members["edges"] > 0:
		j.failAt(members["edges"], `both "links" and "edges" are present; keep one`)
	case seek("hyperedges"):
		j.failAt(j.at, "hyperedges are not supported")
	case seek("nodes"):
		j.parseNodeLink(start, seek)
	case seek("graphs"):
		j.array(j.parseGraph)
	case seek("graph"):
		j.parseGraph()
	default:
		j.failAt(start, `not a node-link graph: it has no "nodes"`)
	}
	j.depth--
	j.at = end
}

func (j *jsonParser) parseNodeLink(start int, seek func(key string) bool) {
	keyedNodes := j.peek() == '{'
	flag := func(key string, absent bool) bool {
		if !seek(key) {
			return absent
		}
		value := j.value()
		if value.Kind() != graph.KindBool {
			j.failAt(j.at, strconv.Quote(key)+" must be true or false")
		}
		return value == graph.Bool(true)
	}
	// The JSON Graph Format, which keys its nodes, is directed by default.
	directed := flag("directed", keyedNodes) || j.Direction == Directed
	h := habits{merge: !flag("multigraph", true), multigraph: flag("multigraph", false), freeAttributes: true}
	j.builder, j.byID, j.attributes = graph.NewBuilder(0, directed), map[graph.Value]int{}, map[string]string{}

	seek("nodes")
	j.parseNodes(keyedNodes)
	if seek("links") || seek("edges") {
		j.array(func() { j.parseEdge(h.multigraph, directed) })
	} else if seek("adjacency") || len(j.byID) > 0 && !keyedNodes {
		j.failAt(start, `not a node-link graph: it has neither "links" nor "edges"`)
	}
	if j.err == nil {
		var g *graph.Graph
		g, j.err = j.finish(j.builder, h)
		j.graphs = append(j.graphs, g)
	}
}

// readFields reads an object into j.fields, with "metadata" flattened.
func (j *jsonParser) readFields() {
	j.fields = j.fields[:0]
	var member func(key []byte)
	member = func(key []byte) {
		if string(key) == "metadata" && j.peek() == '{' {
			j.object(member)
			return
		}
		name, known := j.attributes[string(key)]
		if !known {
			name = string(key)
			if j.attributes[name] = name; len(j.attributes) > maxAttributes {
				j.failAt(j.at, fmt.Sprintf("more than %d attribute names", maxAttributes))
			}
		}
		j.fields = append(j.fields, jsonField{name, j.value()})
	}
	j.object(member)
}

// takeField removes a field from j.fields and returns its value.
func (j *jsonParser) takeField(name string) graph.Value {
	i := slices.IndexFunc(j.fields, func(f jsonField) bool { return f.name == name })
	if i < 0 {
		return graph.Value{}
	}
	value := j.fields[i].value
	j.fields = slices.Delete(j.fields, i, i+1)
	return value
}

func (j *jsonParser) parseNodes(keyed bool) {
	if keyed {
		j.object(func(key []byte) {
			start := j.at
			j.readFields()
			j.addNode(start, graph.Text(string(key)))
		})
		return
	}
	j.array(func() {
		start := j.at
		if j.peek() != '{' {
			j.fields = j.fields[:0]
			j.addNode(start, j.value())
			return
		}
		j.readFields()
		id := j.takeField("id")
		if id.Kind() == graph.KindMissing {
			id = graph.Int(len(j.byID)) // d3 refers to such nodes by position
		}
		j.addNode(start, id)
	})
}

func (j *jsonParser) addNode(start int, id graph.Value) {
	if _, repeated := j.byID[id]; repeated {
		j.failAt(start, "a second node with id "+describeID(id))
	}
	// The ids 1 and "1" differ, so their names must too.
	name := id.String()
	twin := graph.Text(name)
	if id == twin {
		twin = inferValue(name)
	}
	if _, clash := j.byID[twin]; clash && twin.String() == name {
		if name = describeID(id); id.Kind() != graph.KindText {
			name += " (number)"
		}
	}
	v := j.builder.AddVertex(name)
	j.byID[id] = v
	for _, field := range j.fields {
		j.builder.SetVertexAttribute(field.name, v, field.value)
	}
}

func describeID(id graph.Value) string {
	text, _ := id.MarshalJSON() // never fails
	return string(text)
}

func (j *jsonParser) parseEdge(multigraph, directed bool) {
	start := j.at
	j.readFields()
	end := func(key string) int {
		id := j.takeField(key)
		v, known := j.byID[id]
		if id.Kind() == graph.KindMissing {
			j.failAt(start, "an edge has no "+strconv.Quote(key))
		} else if !known {
			j.failAt(start, fmt.Sprintf("the %s %s is not the id of a node", key, describeID(id)))
		}
		return v
	}
	e := j.builder.AddEdge(end("source"), end("target"))
	if multigraph {
		j.takeField("key") // only numbers the parallel edges
	}
	if own := j.takeField("directed"); own == graph.Bool(!directed) && j.Direction == AsStored {
		j.failAt(start, "this edge's direction differs from the graph's; choose --directed or --undirected")
	}
	for _, field := range j.fields {
		j.builder.SetEdgeAttribute(field.name, e, field.value)
	}
}

func writeJSON(w *bufio.Writer, g *graph.Graph) error {
	vertexAttributes, edgeAttributes := g.VertexAttributes(), g.EdgeAttributes()
	if slices.Contains(vertexAttributes, "id") || slices.Contains(edgeAttributes, "source") || slices.Contains(edgeAttributes, "target") {
		return fmt.Errorf("node-link JSON reserves the attribute names %q, %q and %q", "id", "source", "target")
	}
	var item []byte
	finishItem := func(i int, names []string, attribute func(string, int) graph.Value) {
		for _, name := range names {
			if value := attribute(name, i); value.Kind() != graph.KindMissing {
				item = append(jsontext.AppendQuoted(append(item, ", "...), name), ": "+describeID(value)...)
			}
		}
		if i > 0 {
			w.WriteByte(',')
		}
		w.Write(append(item, '}'))
	}
	fmt.Fprintf(w, `{"directed": %t, "multigraph": %t, "graph": {}, "nodes": [`, g.Directed(), hasParallelEdges(g))
	for v := range g.NumVertices() {
		item = jsontext.AppendQuoted(append(item[:0], "\n  {\"id\": "...), g.Name(v))
		finishItem(v, vertexAttributes, g.VertexAttribute)
	}
	w.WriteString("\n], \"edges\": [")
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		item = jsontext.AppendQuoted(append(item[:0], "\n  {\"source\": "...), g.Name(from))
		item = jsontext.AppendQuoted(append(item, `, "target": `...), g.Name(to))
		finishItem(e, edgeAttributes, g.EdgeAttribute)
	}
	w.WriteString("\n]}\n")
	return nil
}
