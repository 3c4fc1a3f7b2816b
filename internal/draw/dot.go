package draw

import (
	"bufio"
	"fmt"

	"github.com/isoprop/isoprop/internal/dottext"
)

// WriteDOT writes a cluster for each panel, and leaves the layout to Graphviz.
func (p Picture) WriteDOT(w *bufio.Writer) {
	fmt.Fprintf(w, "digraph {\n  label=%s\n  node [style=filled]\n", dottext.Label(p.Caption))
	for r, row := range p.Rows {
		for c, panel := range row {
			panel.writeDOT(w, fmt.Sprintf("g%d_%d", r, c))
		}
	}
	w.WriteString("}\n")
}

func (p *Panel) writeDOT(w *bufio.Writer, id string) {
	fmt.Fprintf(w, "  subgraph cluster_%s {\n    label=%s\n", id, dottext.Label(p.Title))
	if !p.g.Directed() {
		w.WriteString("    edge [dir=none]\n")
	}
	for v, class := range p.class {
		fmt.Fprintf(w, "    %s_%d [label=%s, xlabel=%s, fillcolor=%q]\n", id, v, dottext.Label(p.g.Name(v)), dottext.Label(shownLabel(p.g.VertexLabel(v))), colour(class))
	}
	for _, s := range p.strokes() {
		style := "color=gray"
		if s.dashed {
			style = "color=red, style=dashed"
		} else if s.strong {
			style = "style=bold"
		}
		fmt.Fprintf(w, "    %s_%d -> %[1]s_%[3]d [label=%s, %s]\n", id, s.from, s.to, dottext.Label(shownLabel(s.label)), style)
	}
	w.WriteString("  }\n")
}
