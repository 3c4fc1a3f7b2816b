package tabular

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// glasgowEdges reads the rows "a,b,label", "a>b,label" and "a,,label".
func (t *table) glasgowEdges(d *parse.Draft) (*graph.Graph, error) {
	d.MayMix = true
	for row := range t.allRows {
		cells := row.cells
		tail, head, arc := strings.Cut(cells[0], ">")
		t.Line = row.line
		if arc {
			cells = append([]string{strings.TrimSpace(tail), strings.TrimSpace(head)}, cells[1:]...)
		}
		if len(cells) < 2 || cells[0] == "" {
			d.Complain(fmt.Sprintf(`expected "a,b", "a>b" or "a,", found %q, and no header such as "source,target"`, strings.Join(row.cells, ",")))
			break
		}
		var label []parse.Attribute
		if text := strings.TrimRight(strings.Join(cells[2:], ","), ","); text != "" {
			label = []parse.Attribute{{Name: graph.LabelAttribute, Value: t.value(text)}}
		}
		if v := d.Vertex(cellText(cells[0])); cells[1] != "" {
			d.Edge(v, d.Vertex(cellText(cells[1])), arc, label)
		} else {
			d.Vertices[v].Attributes = parse.Merged(label, d.Vertices[v].Attributes)
		}
	}
	d.Err = cmp.Or(t.fault, d.Err)
	return d.Build(parse.Habits{Merge: true})
}
