package xmlgraph

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/losses"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

type graphMLWriter struct {
	*bufio.Writer
	// keys holds the owner, name and type of each; a name with both text and numbers has two.
	keys [][3]string
	// fractional holds the owner and name of each attribute whose numbers are not all whole.
	fractional map[[2]string]bool
	err        error
}

func (x *graphMLWriter) escaped(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' && !parse.IsSpace(byte(r)) || r == 0xFFFE || r == 0xFFFF }) {
		x.err = cmp.Or(x.err, fmt.Errorf("XML cannot hold the control characters of %q; use json", text))
	}
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a builder takes everything
	return out.String()
}

func (x *graphMLWriter) keyOf(owner string, a parse.Attribute) int {
	key := [3]string{owner, a.Name, [...]string{graph.KindText: "string", graph.KindNumber: "double", graph.KindBool: "boolean"}[a.Value.Kind()]}
	if a.Value.Kind() == graph.KindNumber && !x.fractional[[2]string{owner, a.Name}] {
		key[2] = "long"
	}
	at := slices.Index(x.keys, key)
	if at < 0 {
		at, x.keys = len(x.keys), append(x.keys, key)
		fmt.Fprintf(x, "  <key id=\"d%d\" for=\"%s\" attr.name=\"%s\" attr.type=\"%s\"/>\n", at, owner, x.escaped(a.Name), key[2])
	}
	return at
}

func (x *graphMLWriter) declareKeys(owner string, names []string, items int, get func(string, int) graph.Value) {
	for _, name := range names {
		if name == "" {
			x.err = cmp.Or(x.err, errors.New("GraphML cannot hold an attribute with an empty name; use json"))
		}
		for item := range items {
			if value := get(name, item); value.Kind() == graph.KindNumber && !parse.IsWhole(strings.TrimPrefix(value.String(), "-")) {
				x.fractional[[2]string{owner, name}] = true
			}
		}
	}
	for item := range items {
		for _, a := range parse.PresentAttributes(names, item, get) {
			x.keyOf(owner, a)
		}
	}
}

func (x *graphMLWriter) finishItem(owner string, attributes []parse.Attribute) {
	if len(attributes) == 0 {
		x.WriteString("/>\n")
		return
	}
	x.WriteByte('>')
	for _, a := range attributes {
		fmt.Fprintf(x, "<data key=\"d%d\">%s</data>", x.keyOf(owner, a), x.escaped(a.Value.String()))
	}
	x.WriteString("</" + owner + ">\n")
}

// WriteGraphML writes a graph with its attributes.
func WriteGraphML(w *bufio.Writer, g *graph.Graph) error {
	x, vertexNames, edgeNames := &graphMLWriter{Writer: w, fractional: map[[2]string]bool{}}, g.VertexAttributes(), g.EdgeAttributes()
	w.WriteString(xml.Header + "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n")
	x.declareKeys("node", vertexNames, g.NumVertices(), g.VertexAttribute)
	x.declareKeys("edge", edgeNames, g.NumEdges(), g.EdgeAttribute)
	fmt.Fprintf(w, "  <graph edgedefault=\"%s\">\n", losses.DirectionWord(g))
	for v := range g.NumVertices() {
		fmt.Fprintf(w, "    <node id=\"%s\"", x.escaped(g.Name(v)))
		x.finishItem("node", parse.PresentAttributes(vertexNames, v, g.VertexAttribute))
	}
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		fmt.Fprintf(w, "    <edge source=\"%s\" target=\"%s\"", x.escaped(g.Name(from)), x.escaped(g.Name(to)))
		x.finishItem("edge", parse.PresentAttributes(edgeNames, e, g.EdgeAttribute))
	}
	w.WriteString("  </graph>\n</graphml>\n")
	return x.err
}
