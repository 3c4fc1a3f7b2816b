package dot

import (
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// isDOTLabel reports whether Graphviz expands the escapes in an attribute of this item. The
// label of a record is a layout, and stays as it is.
func isDOTLabel(name string, item []parse.Attribute) bool {
	if shape := parse.FindAttribute(item, "shape").String(); name == "label" && (shape == "record" || shape == "Mrecord") {
		return false
	}
	return name == "label" || name == "xlabel" || name == "headlabel" || name == "taillabel"
}

// needsDOTLabel reports whether Graphviz would show a name as something else.
func needsDOTLabel(name string) bool {
	return strings.Contains(name, `\`) || parse.UnescapeEntities(name) != name
}

// resolveValues drops what is unset, and turns labels into the text that they show.
func (d *dotParser) resolveValues() {
	for v := range d.Vertices {
		vertex := &d.Vertices[v]
		vertex.Attributes = d.resolved(vertex.Attributes, &vertex.Name)
	}
	for e := range d.Edges {
		d.Edges[e].Attributes = d.resolved(d.Edges[e].Attributes, nil)
	}
}

// resolved is given the name of a vertex, or nil for an edge.
func (d *dotParser) resolved(item []parse.Attribute, vertexName *string) (list []parse.Attribute) {
	for _, a := range item {
		text := a.Value.String()
		isNodeLabel := vertexName != nil && a.Name == "label"
		if text == "" && !isNodeLabel || isNodeLabel && text == `\N` {
			continue
		}
		if a.Value.Kind() == graph.KindText && isDOTLabel(a.Name, item) {
			a.Value = graph.Text(d.shown(text, vertexName))
		}
		if !isNodeLabel || !needsDOTLabel(*vertexName) || a.Value.String() != *vertexName {
			list = append(list, a)
		}
	}
	return slices.Clip(list)
}

func (d *dotParser) shown(label string, vertexName *string) string {
	var out strings.Builder
	for {
		plain, rest, escaped := strings.Cut(label, `\`)
		out.WriteString(parse.UnescapeEntities(plain))
		if !escaped || rest == "" {
			return out.String()
		}
		label = rest[1:]
		switch c := rest[0]; {
		case c == 'n':
			out.WriteByte('\n')
		case c == 'l' || c == 'r':
			d.Lose("the alignment of lines in labels")
			out.WriteByte('\n')
		case c == 'N' && vertexName != nil:
			out.WriteString(*vertexName)
		case strings.IndexByte("GETHL", c) >= 0:
			d.Lose(`what \G, \E, \T, \H and \L stand for in labels`)
			out.WriteString(`\` + rest[:1])
		default:
			out.WriteByte(c)
		}
	}
}
