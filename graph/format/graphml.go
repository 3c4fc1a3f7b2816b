package format

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

type graphMLKey struct {
	name, kind, owner string
	fallback          graph.Value
}

// graphMLParser relies on encoding/xml, which expands no declared entity and loads nothing.
type graphMLParser struct {
	*draft
	decoder *xml.Decoder
	depth   int
	keys    map[string]*graphMLKey
	// defaults holds what each node and each edge starts with.
	defaults map[string][]attribute
	graphs   []*graph.Graph
	nested   bool
}

func parseGraphML(p *parser, text []byte) ([]*graph.Graph, error) {
	x := &graphMLParser{draft: newDraft(p), decoder: xml.NewDecoder(bytes.NewReader(text)), keys: map[string]*graphMLKey{}, defaults: map[string][]attribute{}}
	x.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	x.content(func(root xml.StartElement) {
		if !isElement(root, "graphml") {
			x.complain(fmt.Sprintf("expected <graphml>, found <%s>", root.Name.Local))
		}
		x.content(x.topLevel)
	})
	if x.nested {
		p.note("nested graphs are flattened")
	}
	return x.graphs, x.err
}

func isElement(e xml.StartElement, name string) bool { return strings.EqualFold(e.Name.Local, name) }

func xmlAttribute(e xml.StartElement, name string) (string, bool) {
	for _, a := range e.Attr {
		if strings.EqualFold(a.Name.Local, name) {
			return a.Value, true
		}
	}
	return "", false
}

// content reads to the end of the current element and returns its own text. The
// function must read each child to its end.
func (x *graphMLParser) content(child func(xml.StartElement)) string {
	if x.depth++; x.depth > maxNesting {
		x.complain(tooDeep)
	}
	var text strings.Builder
	for x.err == nil {
		token, err := x.decoder.Token()
		x.line, _ = x.decoder.InputPos()
		var syntax *xml.SyntaxError
		switch {
		case errors.Is(err, io.EOF):
			return ""
		case errors.As(err, &syntax):
			x.complain(strings.Replace(syntax.Msg, "unexpected EOF", "the file is cut short", 1))
		case err != nil:
			x.complain(err.Error())
		}
		switch token := token.(type) {
		case xml.StartElement:
			child(token)
		case xml.CharData:
			text.Write(token)
		case xml.EndElement:
			x.depth--
			return text.String()
		}
	}
	return ""
}

func (x *graphMLParser) skip(xml.StartElement) { x.content(x.skip) }

func (x *graphMLParser) required(e xml.StartElement, name string) string {
	value, found := xmlAttribute(e, name)
	if !found {
		x.complain(fmt.Sprintf("<%s> has no %s", e.Name.Local, name))
	}
	return value
}

func (x *graphMLParser) topLevel(e xml.StartElement) {
	switch {
	case isElement(e, "key"):
		x.key(e)
	case isElement(e, "graph"):
		x.graph(e)
		x.requireDeclared()
		g, err := x.build(habits{freeAttributes: true})
		x.draft, x.graphs = newDraft(x.parser), append(x.graphs, g)
		x.err = err
	default:
		x.skip(e)
	}
}

func (x *graphMLParser) key(e xml.StartElement) {
	id, key := x.required(e, "id"), &graphMLKey{}
	key.name, _ = xmlAttribute(e, "attr.name")
	key.kind, _ = xmlAttribute(e, "attr.type")
	key.owner, _ = xmlAttribute(e, "for")
	if key.name, x.keys[id] = cmp.Or(key.name, id), key; len(x.keys) > 2*maxAttributes {
		x.complain(tooManyAttributes)
	}
	x.content(func(e xml.StartElement) {
		if !isElement(e, "default") {
			x.skip(e)
		} else if a := x.value(key); a.name == key.name {
			key.fallback = a.value
		}
	})
	for _, owner := range []string{"node", "edge"} {
		if key.fallback.Kind() != graph.KindMissing && slices.Contains([]string{"", "all", owner}, strings.ToLower(key.owner)) {
			x.defaults[owner] = setAttribute(x.defaults[owner], attribute{key.name, key.fallback})
		}
	}
}

// value reads a key's data. Of yEd's drawing data only the visible text counts, as "label".
func (x *graphMLParser) value(key *graphMLKey) attribute {
	var drawn attribute
	var search func(xml.StartElement)
	plain := true
	search = func(e xml.StartElement) {
		plain = false
		text := strings.TrimSpace(x.content(search))
		if name := e.Name.Local; drawn.name == "" && text != "" && (name == "NodeLabel" || name == "EdgeLabel" || name == "Label.Text") {
			drawn = attribute{graph.LabelAttribute, graph.Text(text)}
		}
	}
	text := x.content(search)
	if !plain {
		return drawn
	}
	return attribute{key.name, x.typed(key, text)}
}

func (x *graphMLParser) typed(key *graphMLKey, text string) graph.Value {
	word, kind := strings.ToLower(strings.TrimSpace(text)), strings.ToLower(key.kind)
	switch {
	case kind == "" || kind == "string":
		return graph.Text(text)
	case word == "":
		return graph.Value{}
	case kind == "boolean" && slices.Contains([]string{"true", "1", "false", "0"}, word):
		return graph.Bool(word == "true" || word == "1")
	case !slices.Contains([]string{"boolean", "int", "integer", "long", "float", "double"}, kind):
		return graph.Text(text)
	}
	value, ok := floatValue(word)
	if !ok || kind == "boolean" {
		x.complain(fmt.Sprintf("%s is not a %s, as %q is declared to be", excerpt([]byte(text)), kind, key.name))
	}
	return value
}

// floatValue reads a number, or as text the names of those that are not decimals.
func floatValue(word string) (graph.Value, bool) {
	if value, ok := graph.ParseNumber(word); ok {
		return value, true
	}
	word = strings.TrimSuffix(strings.TrimPrefix(strings.ToLower(word), "+"), "inity")
	return graph.Text(word), word == "nan" || word == "inf" || word == "-inf"
}

func (x *graphMLParser) graph(e xml.StartElement) {
	direction, _ := xmlAttribute(e, "edgedefault")
	directed := strings.EqualFold(direction, "directed")
	if !directed && direction != "" && !strings.EqualFold(direction, "undirected") {
		x.complain(fmt.Sprintf("edgedefault is %q, not directed or undirected", direction))
	}
	if len(x.vertices) == 0 {
		x.directed = directed
	}
	x.content(func(e xml.StartElement) {
		switch {
		case isElement(e, "node"):
			v := x.declare(x.required(e, "id"))
			attributes := x.data("node")
			x.vertices[v].attributes = attributes
		case isElement(e, "edge"):
			from, to, isArc := x.vertex(x.required(e, "source")), x.vertex(x.required(e, "target")), directed
			if own, found := xmlAttribute(e, "directed"); found {
				isArc = x.typed(&graphMLKey{name: "directed", kind: "boolean"}, own) == graph.Bool(true)
			}
			x.edge(from, to, isArc, x.data("edge"))
		case isElement(e, "hyperedge"), isElement(e, "locator"):
			x.complain(fmt.Sprintf("<%s> is not supported", e.Name.Local))
		default:
			x.skip(e)
		}
	})
}

func (x *graphMLParser) data(owner string) []attribute {
	attributes := slices.Clone(x.defaults[owner])
	x.content(func(e xml.StartElement) {
		switch {
		case isElement(e, "graph"):
			x.nested = true
			x.graph(e)
		case isElement(e, "data"):
			id := x.required(e, "key")
			if key := x.keys[id]; key == nil {
				x.complain(fmt.Sprintf("no <key> before this has the id %q", id))
			} else if a := x.value(key); a.name != "" {
				attributes = setAttribute(attributes, a)
			}
		default:
			x.skip(e)
		}
	})
	return attributes
}
