package xmlgraph

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

const undeclaredKeys = "some keys are not declared, so their values are text"

type graphMLKey struct {
	name, kind, owner string
	fallback          graph.Value
}

type graphMLParser struct {
	xmlWalker
	// keys are found by their owner and id, since some tools use an id for both owners.
	keys map[[2]string]*graphMLKey
	// defaults holds what each node and each edge starts with.
	defaults map[string][]parse.Attribute
	finished []*graph.Graph
}

// ParseGraphML reads all graphs of a file.
func ParseGraphML(p *parse.Parser, text []byte) ([]*graph.Graph, error) {
	x := &graphMLParser{xmlWalker: newXMLWalker(p, bytes.NewReader(text)), keys: map[[2]string]*graphMLKey{}, defaults: map[string][]parse.Attribute{}}
	x.document("graphml", x.topLevel)
	return x.finished, x.Err
}

func (x *graphMLParser) topLevel(e xml.StartElement) {
	switch {
	case isElement(e, "key"):
		if len(x.finished) > 0 && slices.Contains(x.Said, undeclaredKeys) {
			x.Complain("a <key> must come before the graph that uses it")
		}
		x.key(e)
	case isElement(e, "graph"):
		x.graph(e)
		x.RequireDeclared()
		g, err := x.Build(parse.Habits{FreeAttributes: true})
		x.finished = append(x.finished, g)
		x.Draft = parse.NewDraft(x.Parser)
		x.Err = err
	default:
		x.skip(e)
	}
}

func (x *graphMLParser) key(e xml.StartElement) {
	id, key := x.required(e, "id"), &graphMLKey{}
	key.name, _ = xmlAttribute(e, "attr.name")
	key.kind, _ = xmlAttribute(e, "attr.type")
	key.owner, _ = xmlAttribute(e, "for")
	key.name = cmp.Or(key.name, id)
	x.keys[[2]string{strings.ToLower(key.owner), id}] = key
	x.keys[[2]string{"any", id}] = key
	if len(x.keys) > 4*parse.MaxAttributes {
		x.Complain(parse.TooManyAttributes)
	}
	x.content(func(e xml.StartElement) {
		if !isElement(e, "default") {
			x.skip(e)
		} else if a := x.value(key); a.Name == key.name {
			key.fallback = a.Value
		}
	})
	for _, owner := range []string{"node", "edge"} {
		if key.fallback.Kind() != graph.KindMissing && slices.Contains([]string{"", "all", owner}, strings.ToLower(key.owner)) {
			x.defaults[owner] = parse.SetAttribute(x.defaults[owner], parse.Attribute{Name: key.name, Value: key.fallback})
		}
	}
}

// value reads a key's data. Of yEd's drawing data only the visible text counts, as "label".
func (x *graphMLParser) value(key *graphMLKey) parse.Attribute {
	var drawn parse.Attribute
	var search func(xml.StartElement)
	plain := true
	search = func(e xml.StartElement) {
		plain = false
		text := strings.TrimSpace(x.content(search))
		if name := e.Name.Local; drawn.Name == "" && text != "" && (name == "NodeLabel" || name == "EdgeLabel" || name == "Label.Text") {
			drawn = parse.Attribute{Name: graph.LabelAttribute, Value: graph.Text(text)}
		}
	}
	text := x.content(search)
	if !plain {
		x.Lose("drawing data")
		return drawn
	}
	return parse.Attribute{Name: key.name, Value: x.Typed(key.name, key.kind, text)}
}

func (x *graphMLParser) graph(e xml.StartElement) {
	direction, _ := xmlAttribute(e, "edgedefault")
	directed := strings.EqualFold(direction, "directed")
	if !directed && direction != "" && !strings.EqualFold(direction, "undirected") {
		x.Complain(fmt.Sprintf("edgedefault is %q, not directed or undirected", direction))
	}
	if len(x.Vertices) == 0 {
		x.Directed = directed
	}
	x.content(func(e xml.StartElement) {
		switch {
		case isElement(e, "node"):
			v := x.Declare(x.required(e, "id"))
			attributes := x.data("node", e)
			x.Vertices[v].Attributes = attributes
		case isElement(e, "edge"):
			from, to, isArc := x.Vertex(x.required(e, "source")), x.Vertex(x.required(e, "target")), directed
			if own, found := xmlAttribute(e, "directed"); found {
				isArc = x.Typed("directed", "boolean", own) == graph.Bool(true)
			}
			x.Edge(from, to, isArc, parse.Merged(x.data("edge", e), x.ports(e)))
		case isElement(e, "hyperedge"), isElement(e, "locator"):
			x.Complain(fmt.Sprintf("<%s> is not supported", e.Name.Local))
		case isElement(e, "data"):
			x.Lose("the attributes of graphs")
			x.skip(e)
		default:
			x.skip(e)
		}
	})
}

func (x *graphMLParser) ports(edge xml.StartElement) (list []parse.Attribute) {
	for _, names := range [...][2]string{{"sourceport", parse.TailPort}, {"targetport", parse.HeadPort}} {
		port, _ := xmlAttribute(edge, names[0])
		if port != "" && x.Ports {
			list = append(list, parse.Attribute{Name: names[1], Value: x.InferValue(port)})
		} else if port != "" {
			x.NotePorts()
		}
	}
	return list
}

func (x *graphMLParser) data(owner string, element xml.StartElement) []parse.Attribute {
	attributes := slices.Clone(x.defaults[owner])
	if _, found := xmlAttribute(element, "id"); found && owner == "edge" {
		x.Lose("the ids of edges")
	}
	// Neo4j gives the labels of a node and the type of an edge in the tag.
	for _, name := range []string{"labels", graph.LabelAttribute} {
		if text, found := xmlAttribute(element, name); found {
			attributes = parse.SetAttribute(attributes, parse.Attribute{Name: name, Value: graph.Text(text)})
		}
	}
	x.content(func(e xml.StartElement) {
		switch {
		case isElement(e, "graph"):
			x.NoteOnce("nested graphs are flattened")
			x.graph(e)
		case isElement(e, "data"):
			if a := x.value(x.findKey(owner, x.required(e, "key"))); a.Name != "" {
				attributes = parse.SetAttribute(attributes, a)
			}
		case isElement(e, "port"):
			x.Lose("the declarations of ports")
			x.skip(e)
		default:
			x.skip(e)
		}
	})
	if text, found := xmlAttribute(element, "labels"); found && text != "" {
		attributes = parse.SetAttribute(attributes, parse.Attribute{Name: "labels", Value: parse.Neo4jLabels(text)})
	}
	return attributes
}

// findKey takes a key that is not declared, as Neo4j's are not, to hold text.
func (x *graphMLParser) findKey(owner, id string) *graphMLKey {
	key := cmp.Or(x.keys[[2]string{owner, id}], x.keys[[2]string{"any", id}])
	if key == nil {
		x.NoteOnce(undeclaredKeys)
		return &graphMLKey{name: id}
	}
	return key
}
