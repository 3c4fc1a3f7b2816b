package format

import "github.com/isoprop/isoprop/graph"

// isGraphology knows Gephi's JSON, which is that of the graphology library, by its nodes,
// which have a "key" for an id.
func (j *jsonParser) isGraphology(m members) bool {
	node := j.firstItem(m, "nodes")
	if node == nil {
		return m["options"] > 0 && m["nodes"] > 0 && j.accept(']')
	}
	byName := j.member(j.firstItem(m, "edges"), "source").Kind() == graph.KindText
	return node["key"] > 0 && node["id"] == 0 && (m["options"] > 0 || byName)
}

func (j *jsonParser) parseGraphology(m members) {
	j.loseGraphAttributes(m, "attributes")
	var options members
	if j.seek(m, "options") {
		options = j.members()
	}
	d := newDraft(j.parser)
	kind := j.member(options, "type")
	if options["type"] > 0 && !oneOf("directed undirected mixed")(kind.String()) {
		j.failAt(options["type"], `the "type" must be "directed", "undirected" or "mixed"`)
	}
	d.directed = kind != graph.Text("undirected")
	arcs := d.directed
	j.seek(m, "nodes")
	j.eachObject(func(node members) {
		v := d.declare(j.name(node, "key"))
		d.vertices[v].attributes = j.nested(node, "attributes")
	})
	if j.seek(m, "edges") {
		j.eachObject(func(edge members) {
			from, to := d.vertex(j.name(edge, "source")), d.vertex(j.name(edge, "target"))
			d.edge(from, to, arcs && !j.flag(edge, "undirected", false), j.nested(edge, "attributes"))
		})
	}
	j.addDraft(d, habits{freeAttributes: true, multigraph: j.flag(options, "multi", false)})
}

// name reads a member that names a vertex. The number 1 and the text "1" are one name.
func (j *jsonParser) name(m members, key string) string {
	value := j.member(m, key)
	if value.Kind() == graph.KindMissing {
		j.failAt(j.at, "this item has no "+describeID(graph.Text(key)))
	}
	return value.String()
}

func (j *jsonParser) nested(m members, key string) []attribute {
	if !j.seek(m, key) {
		return nil
	}
	return j.attributes()
}

func (j *jsonParser) addDraft(d *draft, h habits) {
	if j.err == nil {
		d.requireDeclared()
		j.add(d.build(h))
	}
}
