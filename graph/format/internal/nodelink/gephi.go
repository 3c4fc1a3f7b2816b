package nodelink

import (
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// isGraphology knows Gephi's JSON, which is that of the graphology library, by its nodes,
// which have a "key" for an id.
func (j *jsonParser) isGraphology(m parse.Members) bool {
	node := j.FirstItem(m, "nodes")
	if node == nil {
		return m["options"] > 0 && m["nodes"] > 0 && j.Accept(']')
	}
	byName := j.Member(j.FirstItem(m, "edges"), "source").Kind() == graph.KindText
	return node["key"] > 0 && node["id"] == 0 && (m["options"] > 0 || byName)
}

func (j *jsonParser) parseGraphology(m parse.Members) {
	j.loseGraphAttributes(m, "attributes")
	var options parse.Members
	if j.Seek(m, "options") {
		options = j.Members()
	}
	d := parse.NewDraft(j.Parser)
	kind := j.Member(options, "type")
	if options["type"] > 0 && !parse.OneOf("directed undirected mixed")(kind.String()) {
		j.FailAt(options["type"], `the "type" must be "directed", "undirected" or "mixed"`)
	}
	d.Directed = kind != graph.Text("undirected")
	arcs := d.Directed
	j.Seek(m, "nodes")
	j.EachObject(func(node parse.Members) {
		v := d.Declare(j.name(node, "key"))
		d.Vertices[v].Attributes = j.nested(node, "attributes")
	})
	if j.Seek(m, "edges") {
		j.EachObject(func(edge parse.Members) {
			from, to := d.Vertex(j.name(edge, "source")), d.Vertex(j.name(edge, "target"))
			d.Edge(from, to, arcs && !j.Flag(edge, "undirected", false), j.nested(edge, "attributes"))
		})
	}
	j.addDraft(d, parse.Habits{FreeAttributes: true, Multigraph: j.Flag(options, "multi", false)})
}

// name reads a member that names a vertex. The number 1 and the text "1" are one name.
func (j *jsonParser) name(m parse.Members, key string) string {
	value := j.Member(m, key)
	if value.Kind() == graph.KindMissing {
		j.FailAt(j.At, "this item has no "+parse.DescribeID(graph.Text(key)))
	}
	return value.String()
}

func (j *jsonParser) nested(m parse.Members, key string) []parse.Attribute {
	if !j.Seek(m, key) {
		return nil
	}
	return j.Attributes()
}

func (j *jsonParser) addDraft(d *parse.Draft, h parse.Habits) {
	if j.Err == nil {
		d.RequireDeclared()
		j.add(d.Build(h))
	}
}
