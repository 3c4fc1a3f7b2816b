package nodelink

import (
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// atElementList reports whether the scanner is at a bare list of Cytoscape's elements.
func (j *jsonParser) atElementList() bool {
	start := j.At
	defer func() { j.At = start }()
	if !j.Accept('[') || j.Peek() != '{' {
		return false
	}
	first := j.Members()
	return first["data"] > 0 && first["elements"] == 0 && first["nodes"] == 0
}

// cytoscapeParser reads the elements of Cytoscape.js, each with its attributes under "data".
type cytoscapeParser struct {
	*parse.Draft
	json             *jsonParser
	arcs, multigraph bool
	// byValue holds the ids of a file from networkx, whose edges name nodes by their "value".
	byValue map[graph.Value]string
}

func (j *jsonParser) parseCytoscape(m parse.Members) {
	j.loseGraphAttributes(m, "data")
	c := &cytoscapeParser{Draft: parse.NewDraft(j.Parser), json: j, arcs: j.Flag(m, "directed", false), multigraph: j.Flag(m, "multigraph", false)}
	c.Directed = c.arcs
	if m["multigraph"] > 0 {
		c.byValue = map[graph.Value]string{}
	}
	j.At = m["elements"]
	if j.Peek() == '[' {
		j.EachObject(func(element parse.Members) { c.element(element, j.Member(element, "group").String()) })
	} else {
		groups := j.Members()
		for _, group := range []string{"nodes", "edges"} {
			if j.Seek(groups, group) {
				j.EachObject(func(element parse.Members) { c.element(element, group) })
			}
		}
	}
	j.addDraft(c.Draft, parse.Habits{FreeAttributes: true, Multigraph: c.multigraph})
}

func (c *cytoscapeParser) element(m parse.Members, group string) {
	data := c.json.nested(m, "data")
	if m["position"] > 0 {
		c.Lose("drawing data")
	}
	if group == "nodes" || group == "" && parse.FindAttribute(data, "source").Kind() == graph.KindMissing {
		c.node(data)
		return
	}
	from, data := c.cutEnd(data, "source")
	to, data := c.cutEnd(data, "target")
	if c.multigraph {
		_, data = parse.CutAttribute(data, "key") // only numbers the parallel edges
	}
	c.Edge(from, to, c.arcs, data)
}

func (c *cytoscapeParser) node(data []parse.Attribute) {
	id, data := parse.CutAttribute(data, "id")
	if id.Kind() == graph.KindMissing {
		c.Complain(`a node has no "id" in its "data"`)
	}
	if c.byValue != nil {
		var value graph.Value
		value, data = parse.CutAttribute(data, "value")
		c.byValue[value] = id.String()
		if parse.FindAttribute(data, "name") == id {
			_, data = parse.CutAttribute(data, "name")
		}
	}
	v := c.Declare(id.String())
	c.Vertices[v].Attributes = data
}

func (c *cytoscapeParser) cutEnd(data []parse.Attribute, key string) (int, []parse.Attribute) {
	end, data := parse.CutAttribute(data, key)
	if end.Kind() == graph.KindMissing {
		c.Complain(`an edge has no "` + key + `" in its "data"`)
	}
	if id, found := c.byValue[end]; found {
		return c.Vertex(id), data
	}
	return c.Vertex(end.String()), data
}
