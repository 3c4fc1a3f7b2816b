package format

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

type gmlParser struct {
	cursor
	depth int
}

func parseGML(p *parser, text []byte) ([]*graph.Graph, error) {
	g := &gmlParser{cursor: newCursor(p, text)}
	var graphs parsedGraphs
	for g.peek('#') != 0 {
		start := g.text
		if strings.EqualFold(g.key(), "graph") {
			multigraph := g.graph()
			g.nextGraph(&graphs, habits{freeAttributes: true, multigraph: multigraph}, start[:len(start)-len(g.text)])
		} else {
			g.value("", nil)
		}
	}
	return graphs, g.err
}

func (g *gmlParser) key() string {
	key := g.takeWhile(isWordByte)
	if len(key) == 0 {
		g.expected(`a key or "]"`)
	}
	return string(key)
}

func (g *gmlParser) list(member func(key string)) {
	if g.peek('#') != '[' {
		g.expected(`"["`)
		return
	}
	if g.depth++; g.depth > maxNesting {
		g.complain(tooDeep)
	}
	for g.take(1); g.peek('#') != ']' && g.err == nil; {
		member(g.key())
	}
	if g.depth--; g.err == nil {
		g.take(1)
	}
}

// value adds the next value to a list. The members of a nested list are named as "graphics.x".
func (g *gmlParser) value(name string, list []attribute) []attribute {
	if findAttribute(list, name).Kind() != graph.KindMissing {
		g.noteOnce("of a key that is repeated in one list, only the last value counts")
	}
	switch g.peek('#') {
	case '[':
		g.list(func(key string) { list = g.value(name+"."+key, list) })
		return list
	case '"':
		list = setAttribute(list, attribute{name, graph.Text(unescapeEntities(string(g.between(1, `"`, "a string"))))})
	default:
		word := g.takeWhile(func(b byte) bool { return !isSpace(b) && b != ']' })
		value, ok := floatValue(string(word))
		if !ok && len(word) > 0 && isWordByte(word[0]) && (isGMLKeyword(name) || name == graph.LabelAttribute) {
			value, ok = graph.Text(string(word)), true // networkx reads these too
		}
		if !ok {
			g.text = slices.Concat(word, g.text)
			g.expected("a number, a string or a list")
		}
		list = setAttribute(list, attribute{name, value})
	}
	if len(list) > maxAttributes {
		g.complain(tooManyAttributes)
	}
	return list
}

// unescapeEntities knows numbers, XML's names, and those of ISO 8859-1 that GML asks for.
func unescapeEntities(text string) string {
	pieces := strings.Split(text, "&")
	for i, piece := range pieces[1:] {
		name, rest, closed := strings.Cut(piece, ";")
		character := namedEntity(name)
		if digits, numeric := strings.CutPrefix(name, "#"); numeric {
			base := 10
			if hex, found := strings.CutPrefix(digits, "x"); found {
				digits, base = hex, 16
			}
			if code, err := strconv.ParseInt(digits, base, 32); err == nil {
				character = string(rune(code))
			}
		}
		if pieces[i+1] = "&" + piece; closed && character != "" {
			pieces[i+1] = character + rest
		}
	}
	return strings.Join(pieces, "")
}

func (g *gmlParser) members() (list []attribute) {
	g.list(func(key string) {
		if lower := strings.ToLower(key); isGMLKeyword(lower) || lower == graph.LabelAttribute {
			key = lower
		}
		list = g.value(key, list)
	})
	return list
}

func isGMLKeyword(key string) bool { return key == "id" || key == "source" || key == "target" }

func (g *gmlParser) cutMember(list []attribute, owner, name string) (string, []attribute) {
	value, list := cutAttribute(list, name)
	if value.Kind() == graph.KindMissing {
		g.complain(fmt.Sprintf("%s has no %s", owner, name))
	}
	return value.String(), list
}

func (g *gmlParser) flag(key string) bool {
	return slices.ContainsFunc(g.value(key, nil), func(a attribute) bool { return a.value.String() != "0" })
}

func (g *gmlParser) graph() (multigraph bool) {
	directed := false
	g.list(func(key string) {
		switch strings.ToLower(key) {
		case "node":
			// A node that no edge needs may do without an id.
			id, list := "node "+strconv.Itoa(len(g.vertices)+1), g.members()
			if slices.ContainsFunc(list, func(a attribute) bool { return a.name == "id" }) {
				id, list = g.cutMember(list, "a node", "id")
			}
			v := g.declare(id)
			g.vertices[v].attributes = list
		case "edge":
			from, list := g.cutMember(g.members(), "an edge", "source")
			to, list := g.cutMember(list, "an edge", "target")
			g.edge(g.vertex(from), g.vertex(to), false, list)
		case "directed":
			directed = g.flag(key)
		case "multigraph":
			multigraph = g.flag(key)
		default:
			g.lose("the attributes of graphs")
			g.value(key, nil)
		}
	})
	g.directed = directed
	g.requireDeclared()
	g.nameByLabels()
	return multigraph
}

// nameByLabels follows networkx where each node has a label of its own.
func (g *gmlParser) nameByLabels() {
	labels := map[string]int{}
	for v, vertex := range g.vertices {
		if at := slices.IndexFunc(vertex.attributes, func(a attribute) bool { return a.name == graph.LabelAttribute }); at >= 0 {
			labels[vertex.attributes[at].value.String()] = v
		}
	}
	if len(labels) == len(g.vertices) {
		for name, v := range labels {
			g.vertices[v].name = name
		}
	}
}

func namedEntity(name string) string {
	if at := slices.Index([]string{"amp", "lt", "gt", "quot", "apos"}, name); at >= 0 {
		return `&<>"'`[at : at+1]
	}
	return xml.HTMLEntity[name]
}
