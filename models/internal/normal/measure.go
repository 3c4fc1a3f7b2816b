package normal

import (
	"slices"

	"github.com/isoprop/isoprop/models/internal/expr"
)

// withMeasures puts the map's own variable for each count of all that a common subgraph has. That is
// bounded far better than a sum is.
func (z *normalizer) withMeasures(n *expr.Node) *expr.Node {
	if !slices.ContainsFunc(z.program.Maps, isCommon) {
		return n
	}
	return z.substitute(n, measureFor)
}

func isCommon(f *expr.Map) bool { return f.Partial != nil && f.Partial.Common }

func measureFor(n *expr.Node) *expr.Node {
	f := expr.FamilyMap(n)
	if n.Op != expr.OpSum || f == nil || !isCommon(f) || n.Clauses[0].Filter != nil {
		return nil
	}
	body := n.Operands[0]
	if body.Op != expr.OpHas || body.Column != nil {
		return nil
	}
	image := body.Operands[0]
	if image.Map == nil || !n.Clauses[0].Binds(image.Operands[len(image.Operands)-1]) || f.Partial.Induced != (image.Type == expr.VertexType) {
		return nil
	}
	return expr.ElementOf(f.Measure, expr.IntNode(n.At, 0)).Within(n.Low, n.High, 0)
}
