// Package nodelink reads graphs in JSON: node-link and adjacency data, and the exports of Cytoscape and Gephi.
package nodelink

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// Parse reads graph objects: one, an array, one a line, or wrapped in
// "graph" or "graphs" as the JSON Graph Format does.
func Parse(p *parse.Parser, text []byte) ([]*graph.Graph, error) {
	j := jsonParser{JSONScanner: parse.JSONScanner{Parser: p, Text: text}}
	for j.Peek(); j.At < len(text) && j.Err == nil; j.Peek() {
		switch {
		case j.atElementList():
			j.parseCytoscape(parse.Members{"elements": j.At})
		case j.Peek() == '[':
			j.Array(j.parseGraph)
		default:
			j.parseGraph()
		}
	}
	if j.Err != nil {
		return nil, j.Err
	}
	return j.finished, nil
}

type jsonParser struct {
	parse.JSONScanner
	finished []*graph.Graph
	// wrappers counts the objects around this graph.
	wrappers int

	builder *graph.Builder
	byID    map[graph.Value]int
	// names holds each attribute name once, to count them and share them.
	names  map[string]string
	fields []parse.Attribute
}

// parseGraph first notes where each member is, since edges may precede nodes
// and flags may follow both.
func (j *jsonParser) parseGraph() {
	start := j.At
	m := j.Members()
	end := j.At
	j.Depth++
	switch {
	case m["links"] > 0 && m["edges"] > 0:
		j.FailAt(m["edges"], `both "links" and "edges" are present; keep one`)
	case m["hyperedges"] > 0:
		j.FailAt(m["hyperedges"], "hyperedges are not supported")
	case m["elements"] > 0 && m["nodes"] == 0:
		j.parseCytoscape(m)
	case j.isGraphology(m):
		j.parseGraphology(m)
	case m["nodes"] > 0:
		j.parseNodeLink(start, m)
	case m["graphs"] > 0 || m["graph"] > 0:
		j.parseWrapped(m)
	case j.Member(m, "type") == graph.Text("node") || j.Member(m, "type") == graph.Text("relationship"):
		j.FailAt(start, "this seems to be Neo4j's JSON export, which isoprop does not read; export CSV or GraphML")
	default:
		j.FailAt(start, `not a node-link graph: it has no "nodes"`)
	}
	j.Depth--
	j.At = end
}

func (j *jsonParser) parseWrapped(m parse.Members) {
	j.wrappers++
	if j.Seek(m, "graphs") {
		j.Array(j.parseGraph)
	} else if j.Seek(m, "graph") {
		j.parseGraph()
	}
	j.wrappers--
}

// loseGraphAttributes reports those of the given members that hold something.
func (j *jsonParser) loseGraphAttributes(m parse.Members, keys ...string) {
	for _, key := range keys {
		if j.OnLoss != nil && len(j.Member(m, key).String()) > len("{}") {
			j.Lose("the attributes of graphs")
		}
	}
}

func (j *jsonParser) parseNodeLink(start int, m parse.Members) {
	j.loseGraphAttributes(m, "graph", "metadata", "label")
	j.Seek(m, "nodes")
	keyedNodes := j.Peek() == '{'
	// The JSON Graph Format is directed by default.
	directed := j.Flag(m, "directed", keyedNodes || j.wrappers > 0 && m["links"] == 0) || j.ForceDirected
	h := parse.Habits{Merge: !j.Flag(m, "multigraph", true), Multigraph: j.Flag(m, "multigraph", false), FreeAttributes: true}
	j.builder, j.byID, j.names = graph.NewBuilder(0, directed), map[graph.Value]int{}, map[string]string{}

	j.Seek(m, "nodes")
	j.parseNodes(keyedNodes)
	// networkx gives an edge no direction of its own, so there "directed" is an attribute.
	fromNetworkX := m["multigraph"] > 0 || m["graph"] > 0
	switch {
	case j.Seek(m, "links") || j.Seek(m, "edges"):
		j.Array(func() { j.parseEdge(h.Multigraph, directed, fromNetworkX) })
	case j.Seek(m, "adjacency"):
		j.parseAdjacency(h.Multigraph, directed)
	case len(j.byID) > 0 && !keyedNodes && j.wrappers == 0:
		j.FailAt(start, `not a node-link graph: it has neither "links" nor "edges"`)
	}
	if j.Err == nil {
		j.add(j.Finish(j.builder, h))
	}
}

func (j *jsonParser) add(g *graph.Graph, err error) {
	j.finished = append(j.finished, g)
	j.Err = cmp.Or(j.Err, err)
}

// readFields reads an object into j.fields, with "metadata" flattened. Where a name is
// taken, the one in the metadata becomes "metadata.name".
func (j *jsonParser) readFields() {
	j.fields = j.fields[:0]
	var metadata []parse.Attribute
	j.Object(func(key []byte) {
		if string(key) == "metadata" && j.Peek() == '{' {
			metadata = j.Attributes()
			return
		}
		j.fields = append(j.fields, parse.Attribute{Name: j.sharedName(key), Value: j.Value()})
	})
	for _, a := range metadata {
		if slices.Contains(parse.AttributeNames(j.fields), a.Name) {
			a.Name = "metadata." + a.Name
		}
		j.fields = append(j.fields, parse.Attribute{Name: j.sharedName([]byte(a.Name)), Value: a.Value})
	}
}

func (j *jsonParser) sharedName(key []byte) string {
	name, known := j.names[string(key)]
	if known {
		return name
	}
	name = string(key)
	j.names[name] = name
	if len(j.names) > parse.MaxAttributes {
		j.FailAt(j.At, fmt.Sprintf("more than %d attribute names", parse.MaxAttributes))
	}
	return name
}

// takeField removes a field from j.fields and returns its value.
func (j *jsonParser) takeField(name string) (value graph.Value) {
	value, j.fields = parse.CutAttribute(j.fields, name)
	return value
}

func (j *jsonParser) parseNodes(keyed bool) {
	if keyed {
		j.Object(func(key []byte) {
			start := j.At
			j.readFields()
			j.addNode(start, graph.Text(string(key)))
		})
		return
	}
	j.Array(func() {
		start := j.At
		if j.Peek() != '{' {
			j.fields = j.fields[:0]
			j.addNode(start, j.Value())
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
		j.FailAt(start, "a second node with id "+parse.DescribeID(id))
	}
	// The ids 1 and "1" differ, so their names must too.
	name := id.String()
	twin := graph.Text(name)
	if id == twin {
		twin = parse.InferValue(name)
	}
	if _, clash := j.byID[twin]; clash && twin.String() == name {
		name = parse.DescribeID(id)
		if id.Kind() != graph.KindText {
			name += " (number)"
		}
	}
	v := j.builder.AddVertex(name)
	j.byID[id] = v
	for _, field := range j.fields {
		j.builder.SetVertexAttribute(field.Name, v, field.Value)
	}
}

// takeEnd returns the vertex that a field of the edge at start names.
func (j *jsonParser) takeEnd(start int, key string) int {
	id := j.takeField(key)
	v, known := j.byID[id]
	if id.Kind() == graph.KindMissing {
		j.FailAt(start, "an edge has no "+strconv.Quote(key))
	} else if !known {
		j.FailAt(start, fmt.Sprintf("the %s %s is not the id of a node", key, parse.DescribeID(id)))
	}
	return v
}

func (j *jsonParser) parseEdge(multigraph, directed, fromNetworkX bool) {
	start := j.At
	j.readFields()
	from, to := j.takeEnd(start, "source"), j.takeEnd(start, "target")
	if multigraph {
		j.takeField("key") // only numbers the parallel edges
	}
	if !fromNetworkX {
		own := j.takeField("directed")
		if own == graph.Bool(!directed) && j.AsStored() {
			j.FailAt(start, "this edge's direction differs from the graph's; choose --directed or --undirected")
		}
	}
	j.addEdge(from, to)
}

func (j *jsonParser) addEdge(from, to int) {
	e := j.builder.AddEdge(from, to)
	for _, field := range j.fields {
		j.builder.SetEdgeAttribute(field.Name, e, field.Value)
	}
}

// Detect tells an object from a graph6 line of 60 vertices, which also
// starts with a brace.
func Detect(head []byte) bool {
	if head[0] == '[' {
		head = bytes.TrimSpace(head[1:])
	}
	rest, isObject := bytes.CutPrefix(head, []byte{'{'})
	return isObject && bytes.HasPrefix(bytes.TrimSpace(rest), []byte{'"'})
}
