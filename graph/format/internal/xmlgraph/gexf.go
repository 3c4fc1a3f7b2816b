package xmlgraph

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// gexfParser reads the XML format of Gephi.
type gexfParser struct {
	xmlWalker
	// columns holds the name and type of each attribute, by its class and id.
	columns  map[[2]string][2]string
	defaults map[string][]parse.Attribute
	edgeType string
	seen     bool
}

// ReadGEXF streams a GEXF file.
func ReadGEXF(s *parse.LineScanner) (*graph.Graph, error) {
	x := &gexfParser{xmlWalker: newXMLWalker(s.Parser, &parse.LineStream{Lines: s}), columns: map[[2]string][2]string{}, defaults: map[string][]parse.Attribute{}}
	x.document("gexf", x.element)
	if !x.seen {
		x.Complain("the file has no <graph>")
	}
	x.RequireDeclared()
	x.completeWeights()
	return x.Build(parse.Habits{FreeAttributes: true, Multigraph: true})
}

// completeWeights gives the default of 1, unless neither the file nor the options mention a weight.
func (x *gexfParser) completeWeights() {
	isMissing := func(e int) bool {
		return parse.FindAttribute(x.Edges[e].Attributes, "weight").Kind() == graph.KindMissing
	}
	weighted := slices.Contains(x.EdgeLabels, "weight")
	for e := range x.Edges {
		weighted = weighted || !isMissing(e)
	}
	for e := range x.Edges {
		if weighted && isMissing(e) {
			x.Edges[e].Attributes = append(slices.Clip(x.Edges[e].Attributes), parse.Attribute{Name: "weight", Value: graph.Int(1)})
		}
	}
}

func (x *gexfParser) element(e xml.StartElement) {
	switch e.Name.Local {
	case "graph":
		if x.seen {
			x.Complain("a second <graph>")
		}
		x.seen = true
		x.edgeType, _ = xmlAttribute(e, "defaultedgetype")
		x.Directed = x.edgeType == "directed" || x.edgeType == "mutual"
		x.content(x.element)
	case "attributes":
		class := x.required(e, "class")
		x.content(func(e xml.StartElement) { x.column(class, e) })
	case "nodes", "edges":
		x.content(x.element)
	case "node":
		v := x.Declare(x.required(e, "id"))
		attributes := x.values("node", e)
		x.Vertices[v].Attributes = attributes
	case "edge":
		x.readEdge(e)
	default:
		x.skip(e)
	}
}

func (x *gexfParser) column(class string, e xml.StartElement) {
	id := x.required(e, "id")
	title, _ := xmlAttribute(e, "title")
	kind, _ := xmlAttribute(e, "type")
	name := cmp.Or(title, id)
	x.columns[[2]string{class, id}] = [2]string{name, kind}
	if len(x.columns) > 2*parse.MaxAttributes {
		x.Complain(parse.TooManyAttributes)
	}
	x.content(func(e xml.StartElement) {
		text := x.content(x.skip)
		if isElement(e, "default") {
			x.defaults[class] = parse.SetAttribute(x.defaults[class], parse.Attribute{Name: name, Value: x.Typed(name, kind, text)})
		}
	})
}

func (x *gexfParser) readEdge(e xml.StartElement) {
	from, to := x.Vertex(x.required(e, "source")), x.Vertex(x.required(e, "target"))
	kind, _ := xmlAttribute(e, "type")
	kind = cmp.Or(kind, x.edgeType, "undirected")
	if !slices.Contains([]string{"directed", "undirected", "mutual"}, kind) {
		x.Complain(fmt.Sprintf("an edge's type is %q, not directed, undirected or mutual", kind))
	}
	_, attributes := parse.CutAttribute(x.values("edge", e), "networkx_key") // only numbers the parallel edges
	x.Edge(from, to, kind != "undirected", attributes)
	if kind == "mutual" && from != to {
		x.Edge(to, from, true, attributes)
	}
}

// values reads a node or an edge to its end.
func (x *gexfParser) values(class string, e xml.StartElement) []parse.Attribute {
	list := slices.Clone(x.defaults[class])
	for _, own := range [...][2]string{{graph.LabelAttribute}, {"kind"}, {"pid"}, {"weight", "double"}, {"start"}, {"end"}} {
		if text, found := xmlAttribute(e, own[0]); found {
			list = parse.SetAttribute(list, parse.Attribute{Name: own[0], Value: x.Typed(own[0], own[1], text)})
		}
	}
	for _, name := range [...]string{"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"} {
		if _, found := xmlAttribute(e, name); found {
			x.NoteOnce(timesDropped)
		}
	}
	x.content(func(e xml.StartElement) {
		switch e.Name.Local {
		case "attvalues":
			x.content(func(e xml.StartElement) { list = parse.SetAttribute(list, x.value(class, e)) })
		case "nodes", "edges":
			x.NoteOnce("nested graphs are flattened")
			x.content(x.element)
		case "parents":
			x.Drop("the parents of nodes")
			x.skip(e)
		case "spells", "slices":
			x.NoteOnce(timesDropped)
			x.skip(e)
		default:
			x.Lose("drawing data")
			x.skip(e)
		}
	})
	return list
}

const timesDropped = "the graph changes over time; all its vertices and edges are read, with their last values"

func (x *gexfParser) value(class string, e xml.StartElement) parse.Attribute {
	id, found := xmlAttribute(e, "for")
	if !found {
		id = x.required(e, "id") // as GEXF 1.0 has it
	}
	column, declared := x.columns[[2]string{class, id}]
	if !declared && id == "weight" {
		column, declared = [2]string{id, "double"}, true
	}
	if !declared {
		x.Complain(fmt.Sprintf("no <attribute> of a %s has the id %q", class, id))
	}
	if len(e.Attr) > 2 {
		x.NoteOnce(timesDropped)
	}
	value := x.Typed(column[0], column[1], x.required(e, "value"))
	x.skip(e)
	return parse.Attribute{Name: column[0], Value: value}
}
