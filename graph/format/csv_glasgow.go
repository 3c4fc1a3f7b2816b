package format

import (
	"fmt"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// glasgowEdges reads the rows "a,b,label", "a>b,label" and "a,,label".
func (t *table) glasgowEdges(d *draft) (*graph.Graph, error) {
	d.mayMix = true
	for _, row := range t.rows {
		cells := row.cells
		tail, head, arc := strings.Cut(cells[0], ">")
		if t.line = row.line; arc {
			cells = append([]string{strings.TrimSpace(tail), strings.TrimSpace(head)}, cells[1:]...)
		}
		if len(cells) < 2 || cells[0] == "" {
			d.complain(fmt.Sprintf(`expected "a,b", "a>b" or "a,", found %q, and no header such as "source,target"`, strings.Join(row.cells, ",")))
			break
		}
		var label []attribute
		if text := strings.TrimRight(strings.Join(cells[2:], ","), ","); text != "" {
			label = []attribute{{graph.LabelAttribute, t.value(text)}}
		}
		if v := d.vertex(cellText(cells[0])); cells[1] != "" {
			d.edge(v, d.vertex(cellText(cells[1])), arc, label)
		} else {
			d.vertices[v].attributes = merged(label, d.vertices[v].attributes)
		}
	}
	return d.build(habits{merge: true})
}
