package normal

import (
	"slices"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// Reads returns, by the number of each graph, all that the form can tell about it. That may be less
// than the text does: a range over all names tells no vertex from another.
func (form *Form) Reads(graphs int) []gip.Reads {
	r := reader{reads: make([]gip.Reads, graphs), seen: map[*expr.Column]bool{}}
	for _, step := range append(slices.Clip(form.Requirements), form.Objective) {
		if step.Node != nil {
			r.read(step.Node)
		}
	}
	return r.reads
}

type reader struct {
	reads []gip.Reads
	seen  map[*expr.Column]bool
}

func (r *reader) read(n *expr.Node) {
	switch {
	case n.Column != nil && !r.seen[n.Column]:
		r.seen[n.Column] = true
		r.readColumn(n.Column, n.Graph)
	case n.Op == expr.OpNumbered, n.Op == expr.OpEnd && !n.Graph.Directed():
		r.reads[n.Graph.Number].All = true
	case n.Op == expr.OpConstant && n.Graph != nil:
		r.name(n.Graph, n.Type, n.Value)
	case n.Op == expr.OpElement && n.Graph != nil:
		for _, item := range n.Array.Constants {
			r.name(n.Graph, n.Type, item)
		}
	}
	if n.Op == expr.OpEdgeImage {
		r.read(n.Operands[len(n.Operands)-1]) // it reads both ends alike
		return
	}
	for _, child := range n.Children() {
		r.read(child)
	}
}

// readColumn is told the graph of the values, if they are items.
func (r *reader) readColumn(c *expr.Column, values *expr.Graph) {
	own := &r.reads[c.Graph.Number]
	switch {
	case c.Name == "":
		for item := range c.Graph.Count(c.Owner) {
			if c.Missing == nil || !c.Missing[item] {
				r.name(c.Graph, c.Owner, item)
			}
		}
		for i := 0; values != nil && i < len(c.Small); i++ {
			r.name(values, c.Type, c.Small[i])
		}
	case c.Name == expr.NameField:
		own.All = true
	case c.Owner == expr.EdgeType:
		own.EdgeAttributes = append(own.EdgeAttributes, c.Name)
	default:
		own.VertexAttributes = append(own.VertexAttributes, c.Name)
	}
}

func (r *reader) name(g *expr.Graph, sort expr.Type, item int) {
	own := &r.reads[g.Number]
	if sort == expr.VertexType {
		own.Named = append(own.Named, item)
		return
	}
	from, to := g.Edge(item)
	own.Named = append(own.Named, from, to)
}
