package format

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/isoprop/isoprop/graph"
)

// parseJSON reads graph objects: one, an array, one a line, or wrapped in
// "graph" or "graphs" as the JSON Graph Format does.
func parseJSON(p *parser, text []byte) ([]*graph.Graph, error) {
	j := jsonParser{jsonScanner: jsonScanner{parser: p, text: text}}
	for j.peek(); j.at < len(text) && j.err == nil; j.peek() {
		switch {
		case j.atElementList():
			j.parseCytoscape(members{"elements": j.at})
		case j.peek() == '[':
			j.array(j.parseGraph)
		default:
			j.parseGraph()
		}
	}
	if j.err != nil {
		return nil, j.err
	}
	return j.finished, nil
}

type jsonParser struct {
	jsonScanner
	finished []*graph.Graph
	// wrappers counts the objects around this graph.
	wrappers int

	builder *graph.Builder
	byID    map[graph.Value]int
	// names holds each attribute name once, to count them and share them.
	names  map[string]string
	fields []attribute
}

// parseGraph first notes where each member is, since edges may precede nodes
// and flags may follow both.
func (j *jsonParser) parseGraph() {
	start := j.at
	m := j.members()
	end := j.at
	j.depth++
	switch {
	case m["links"] > 0 && m["edges"] > 0:
		j.failAt(m["edges"], `both "links" and "edges" are present; keep one`)
	case m["hyperedges"] > 0:
		j.failAt(m["hyperedges"], "hyperedges are not supported")
	case m["elements"] > 0 && m["nodes"] == 0:
		j.parseCytoscape(m)
	case j.isGraphology(m):
		j.parseGraphology(m)
	case m["nodes"] > 0:
		j.parseNodeLink(start, m)
	case m["graphs"] > 0 || m["graph"] > 0:
		j.parseWrapped(m)
	case j.member(m, "type") == graph.Text("node") || j.member(m, "type") == graph.Text("relationship"):
		j.failAt(start, "this seems to be Neo4j's JSON export, which isoprop does not read; export CSV or GraphML")
	default:
		j.failAt(start, `not a node-link graph: it has no "nodes"`)
	}
	j.depth--
	j.at = end
}

func (j *jsonParser) parseWrapped(m members) {
	j.wrappers++
	if j.seek(m, "graphs") {
		j.array(j.parseGraph)
	} else if j.seek(m, "graph") {
		j.parseGraph()
	}
	j.wrappers--
}

// loseGraphAttributes reports those of the given members that hold something.
func (j *jsonParser) loseGraphAttributes(m members, keys ...string) {
	for _, key := range keys {
		if j.Loss != nil && len(j.member(m, key).String()) > len("{}") {
			j.lose("the attributes of graphs")
		}
	}
}

func (j *jsonParser) parseNodeLink(start int, m members) {
	j.loseGraphAttributes(m, "graph", "metadata", "label")
	j.seek(m, "nodes")
	keyedNodes := j.peek() == '{'
	// The JSON Graph Format is directed by default.
	directed := j.flag(m, "directed", keyedNodes || j.wrappers > 0 && m["links"] == 0) || j.Direction == Directed
	h := habits{merge: !j.flag(m, "multigraph", true), multigraph: j.flag(m, "multigraph", false), freeAttributes: true}
	j.builder, j.byID, j.names = graph.NewBuilder(0, directed), map[graph.Value]int{}, map[string]string{}

	j.seek(m, "nodes")
	j.parseNodes(keyedNodes)
	// networkx gives an edge no direction of its own, so there "directed" is an attribute.
	fromNetworkX := m["multigraph"] > 0 || m["graph"] > 0
	switch {
	case j.seek(m, "links") || j.seek(m, "edges"):
		j.array(func() { j.parseEdge(h.multigraph, directed, fromNetworkX) })
	case j.seek(m, "adjacency"):
		j.parseAdjacency(h.multigraph, directed)
	case len(j.byID) > 0 && !keyedNodes && j.wrappers == 0:
		j.failAt(start, `not a node-link graph: it has neither "links" nor "edges"`)
	}
	if j.err == nil {
		j.add(j.finish(j.builder, h))
	}
}

func (j *jsonParser) add(g *graph.Graph, err error) {
	j.finished = append(j.finished, g)
	j.err = cmp.Or(j.err, err)
}

// readFields reads an object into j.fields, with "metadata" flattened. Where a name is
// taken, the one in the metadata becomes "metadata.name".
func (j *jsonParser) readFields() {
	j.fields = j.fields[:0]
	var metadata []attribute
	j.object(func(key []byte) {
		if string(key) == "metadata" && j.peek() == '{' {
			metadata = j.attributes()
			return
		}
		j.fields = append(j.fields, attribute{j.sharedName(key), j.value()})
	})
	for _, a := range metadata {
		if slices.Contains(attributeNames(j.fields), a.name) {
			a.name = "metadata." + a.name
		}
		j.fields = append(j.fields, attribute{j.sharedName([]byte(a.name)), a.value})
	}
}

func (j *jsonParser) sharedName(key []byte) string {
	name, known := j.names[string(key)]
	if known {
		return name
	}
	name = string(key)
	j.names[name] = name
	if len(j.names) > maxAttributes {
		j.failAt(j.at, fmt.Sprintf("more than %d attribute names", maxAttributes))
	}
	return name
}

// takeField removes a field from j.fields and returns its value.
func (j *jsonParser) takeField(name string) (value graph.Value) {
	value, j.fields = cutAttribute(j.fields, name)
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

// takeEnd returns the vertex that a field of the edge at start names.
func (j *jsonParser) takeEnd(start int, key string) int {
	id := j.takeField(key)
	v, known := j.byID[id]
	if id.Kind() == graph.KindMissing {
		j.failAt(start, "an edge has no "+strconv.Quote(key))
	} else if !known {
		j.failAt(start, fmt.Sprintf("the %s %s is not the id of a node", key, describeID(id)))
	}
	return v
}

func (j *jsonParser) parseEdge(multigraph, directed, fromNetworkX bool) {
	start := j.at
	j.readFields()
	from, to := j.takeEnd(start, "source"), j.takeEnd(start, "target")
	if multigraph {
		j.takeField("key") // only numbers the parallel edges
	}
	if !fromNetworkX {
		own := j.takeField("directed")
		if own == graph.Bool(!directed) && j.Direction == AsStored {
			j.failAt(start, "this edge's direction differs from the graph's; choose --directed or --undirected")
		}
	}
	j.addEdge(from, to)
}

func (j *jsonParser) addEdge(from, to int) {
	e := j.builder.AddEdge(from, to)
	for _, field := range j.fields {
		j.builder.SetEdgeAttribute(field.name, e, field.value)
	}
}
