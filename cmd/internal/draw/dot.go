package draw

import (
	"bufio"
	"fmt"
	"strings"
)

// WriteDOT writes a cluster for each panel, and leaves the layout to Graphviz.
func (p Picture) WriteDOT(w *bufio.Writer) {
	fmt.Fprintf(w, "digraph {\n  label=%s\n  node [style=filled]\n", label(p.Caption))
	for r, row := range p.Rows {
		for c, panel := range row {
			panel.writeDOT(w, fmt.Sprintf("g%d_%d", r, c))
		}
	}
	w.WriteString("}\n")
}

func (p *Panel) writeDOT(w *bufio.Writer, id string) {
	fmt.Fprintf(w, "  subgraph cluster_%s {\n    label=%s\n", id, label(p.Title))
	if !p.g.Directed() {
		w.WriteString("    edge [dir=none]\n")
	}
	for v := range p.class {
		fmt.Fprintf(w, "    %s_%d [label=%s, xlabel=%s, fillcolor=%q]\n", id, v, label(p.g.Name(v)), label(shownLabel(p.g.VertexLabel(v))), p.fill(v))
	}
	for _, s := range p.strokes() {
		style := "color=gray"
		switch {
		case s.ink != "":
			style = fmt.Sprintf("color=%q, penwidth=3", s.ink)
		case s.dashed:
			style = "color=red, style=dashed"
		case s.strong:
			style = "style=bold"
		}
		fmt.Fprintf(w, "    %s_%d -> %[1]s_%[3]d [label=%s, %s]\n", id, s.from, s.to, label(shownLabel(s.label)), style)
	}
	w.WriteString("  }\n")
}

// label spells text so that Graphviz shows it as it is.
func label(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace(text) + `"`
}
