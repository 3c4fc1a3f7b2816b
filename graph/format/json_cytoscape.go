package format

import "github.com/isoprop/isoprop/graph"

// atElementList reports whether the scanner is at a bare list of Cytoscape's elements.
func (j *jsonParser) atElementList() bool {
	start := j.at
	defer func() { j.at = start }()
	if !j.accept('[') || j.peek() != '{' {
		return false
	}
	first := j.members()
	return first["data"] > 0 && first["elements"] == 0 && first["nodes"] == 0
}

// cytoscapeParser reads the elements of Cytoscape.js, each with its attributes under "data".
type cytoscapeParser struct {
	*draft
	json             *jsonParser
	arcs, multigraph bool
	// byValue holds the ids of a file from networkx, whose edges name nodes by their "value".
	byValue map[graph.Value]string
}

func (j *jsonParser) parseCytoscape(m members) {
	j.loseGraphAttributes(m, "data")
	c := &cytoscapeParser{draft: newDraft(j.parser), json: j, arcs: j.flag(m, "directed", false), multigraph: j.flag(m, "multigraph", false)}
	c.directed = c.arcs
	if m["multigraph"] > 0 {
		c.byValue = map[graph.Value]string{}
	}
	j.at = m["elements"]
	if j.peek() == '[' {
		j.eachObject(func(element members) { c.element(element, j.member(element, "group").String()) })
	} else {
		groups := j.members()
		for _, group := range []string{"nodes", "edges"} {
			if j.seek(groups, group) {
				j.eachObject(func(element members) { c.element(element, group) })
			}
		}
	}
	j.addDraft(c.draft, habits{freeAttributes: true, multigraph: c.multigraph})
}

func (c *cytoscapeParser) element(m members, group string) {
	data := c.json.nested(m, "data")
	if m["position"] > 0 {
		c.lose("drawing data")
	}
	if group == "nodes" || group == "" && findAttribute(data, "source").Kind() == graph.KindMissing {
		c.node(data)
		return
	}
	from, data := c.cutEnd(data, "source")
	to, data := c.cutEnd(data, "target")
	if c.multigraph {
		_, data = cutAttribute(data, "key") // only numbers the parallel edges
	}
	c.edge(from, to, c.arcs, data)
}

func (c *cytoscapeParser) node(data []attribute) {
	id, data := cutAttribute(data, "id")
	if id.Kind() == graph.KindMissing {
		c.complain(`a node has no "id" in its "data"`)
	}
	if c.byValue != nil {
		var value graph.Value
		value, data = cutAttribute(data, "value")
		c.byValue[value] = id.String()
		if findAttribute(data, "name") == id {
			_, data = cutAttribute(data, "name")
		}
	}
	v := c.declare(id.String())
	c.vertices[v].attributes = data
}

func (c *cytoscapeParser) cutEnd(data []attribute, key string) (int, []attribute) {
	end, data := cutAttribute(data, key)
	if end.Kind() == graph.KindMissing {
		c.complain(`an edge has no "` + key + `" in its "data"`)
	}
	if id, found := c.byValue[end]; found {
		return c.vertex(id), data
	}
	return c.vertex(end.String()), data
}
