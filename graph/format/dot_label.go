package format

import (
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// isDOTLabel reports whether Graphviz expands the escapes in an attribute of this item. The
// label of a record is a layout, and stays as it is.
func isDOTLabel(name string, item []attribute) bool {
	if shape := findAttribute(item, "shape").String(); name == "label" && (shape == "record" || shape == "Mrecord") {
		return false
	}
	return name == "label" || name == "xlabel" || name == "headlabel" || name == "taillabel"
}

// needsDOTLabel reports whether Graphviz would show a name as something else.
func needsDOTLabel(name string) bool {
	return strings.Contains(name, `\`) || unescapeEntities(name) != name
}

// resolveValues drops what is unset, and turns labels into the text that they show.
func (d *dotParser) resolveValues() {
	for v := range d.vertices {
		vertex := &d.vertices[v]
		vertex.attributes = d.resolved(vertex.attributes, &vertex.name)
	}
	for e := range d.edges {
		d.edges[e].attributes = d.resolved(d.edges[e].attributes, nil)
	}
}

// resolved is given the name of a vertex, or nil for an edge.
func (d *dotParser) resolved(item []attribute, vertexName *string) (list []attribute) {
	for _, a := range item {
		text := a.value.String()
		isNodeLabel := vertexName != nil && a.name == "label"
		if text == "" && !isNodeLabel || isNodeLabel && text == `\N` {
			continue
		}
		if a.value.Kind() == graph.KindText && isDOTLabel(a.name, item) {
			a.value = graph.Text(d.shown(text, vertexName))
		}
		if !isNodeLabel || !needsDOTLabel(*vertexName) || a.value.String() != *vertexName {
			list = append(list, a)
		}
	}
	return slices.Clip(list)
}

func (d *dotParser) shown(label string, vertexName *string) string {
	var out strings.Builder
	for {
		plain, rest, escaped := strings.Cut(label, `\`)
		out.WriteString(unescapeEntities(plain))
		if !escaped || rest == "" {
			return out.String()
		}
		label = rest[1:]
		switch c := rest[0]; {
		case c == 'n':
			out.WriteByte('\n')
		case c == 'l' || c == 'r':
			d.lose("the alignment of lines in labels")
			out.WriteByte('\n')
		case c == 'N' && vertexName != nil:
			out.WriteString(*vertexName)
		case strings.IndexByte("GETHL", c) >= 0:
			d.lose(`what \G, \E, \T, \H and \L stand for in labels`)
			out.WriteString(`\` + rest[:1])
		default:
			out.WriteByte(c)
		}
	}
}
