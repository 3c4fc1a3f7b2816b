package eval

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// Real gives the least of its range where the function is undefined.
func (e *Evaluator) Real(n *expr.Node, x, y *big.Int) *big.Int {
	f, last := expr.FunctionOf(n), n.Operands[len(n.Operands)-1]
	if f.Defined(x.Sign(), y.Sign()) {
		value := f.Apply(decimal.Scaled{Digits: x, Places: n.Operands[0].Places}, decimal.Scaled{Digits: y, Places: last.Places})
		return expr.Least(expr.Greatest(value, n.Low), n.High)
	}
	if !n.Unknown || f == decimal.Quotient && !last.Unknown {
		causes := [...]string{"division by zero", "the square root of a negative number", "the logarithm of a number that is not positive", "",
			"a power of a number that is not positive needs a constant whole exponent"}
		e.undefined(n, causes[f])
	}
	return n.Low
}

// applyToAbsent is apply where an operand is an absent vertex or edge.
func (e *Evaluator) applyToAbsent(n *expr.Node) int {
	switch n.Op {
	case expr.OpEnd, expr.OpEdgeImage, expr.OpEdgeBetween:
		return gip.Unmapped
	case expr.OpDistance:
		return int(n.Constant.Int64())
	case expr.OpAttribute, expr.OpDegree:
		e.checkPresent(n, gip.Unmapped)
	}
	return 0
}

// Apply computes the operations that are plain functions of their operands.
func (e *Evaluator) Apply(n *expr.Node, arguments [3]int) int {
	x, y, g := arguments[0], arguments[1], n.Operands[0].Graph
	if g != nil && min(x, y) < 0 && n.Op != expr.OpGiven {
		return e.applyToAbsent(n)
	}
	switch n.Op {
	case expr.OpQuotient, expr.OpRemainder:
		return e.divide(n, x, y)
	case expr.OpRound:
		return int(decimal.RoundedQuotient(expr.Integer(x), n.Constant).Int64())
	case expr.OpReal:
		return int(e.Real(n, expr.Integer(x), expr.Integer(arguments[len(n.Operands)-1])).Int64())
	case expr.OpAttribute:
		e.checkPresent(n, x)
		return n.Column.Small[x]
	case expr.OpHas:
		return expr.AsInt(n.Column == nil || n.Column.Missing == nil || !n.Column.Missing[x])
	case expr.OpEnd:
		from, to := g.Edge(x)
		return [2]int{from, to}[n.Value]
	case expr.OpEdgeImage:
		return e.edgeImage(n.Map, x, y, arguments[2])
	case expr.OpNumbered:
		if v, found := n.Graph.Vertex(strconv.Itoa(x)); found {
			return v
		}
		return e.undefined(n, fmt.Sprintf(`%s has no vertex "%d"`, n.Graph.Name, x))
	case expr.OpDegree:
		return [...]int{g.Degree(x), len(g.InNeighbors(x)), len(g.Neighbors(x))}[n.Value]
	case expr.OpAdjacent:
		return expr.AsInt(paths.Adjacent(g.Graph, x, y))
	case expr.OpDistance:
		return e.distance(n, e.metrics.of(n, arguments[2]), x, y, wide.Infinite()).Int()
	case expr.OpReaches:
		return expr.AsInt(e.metrics.of(n, arguments[2]).Reaches(x, y))
	case expr.OpEdgeBetween:
		return e.edgeBetween(n, x, y)
	case expr.OpListed:
		_, found := slices.BinarySearch(n.Column.Lists[n.Column.Small[x]], y)
		return expr.AsInt(found)
	case expr.OpIf:
		return arguments[2-x]
	case expr.OpGiven:
		e.Slots[n.Value] = x
		return e.Value(n.Operands[1])
	}
	low, high := n.Bounds()
	if (x < low || x > high) && !n.Unknown {
		e.undefined(n, fmt.Sprintf("the index %d is outside %d..%d", x, low, high))
	}
	return min(max(x, low), high)
}

// divide rounds down, so a remainder has the sign of the divisor.
func (e *Evaluator) divide(n *expr.Node, x, y int) int {
	if y == 0 {
		if !n.Operands[1].Unknown {
			e.undefined(n, "division by zero")
		}
		return 0
	}
	remainder := (x%y + y) % y
	if n.Op == expr.OpRemainder {
		return remainder
	}
	return (x - remainder) / y
}

func (e *Evaluator) checkPresent(n *expr.Node, item int) {
	if item == gip.Unmapped {
		switch {
		case n.Tolerant || e.Impossible:
		case expr.Contains(n, func(part *expr.Node) bool { return part.Op == expr.OpEdgeBetween }):
			e.undefined(n, "there is no such edge; adjacent(...) tests for it")
		default:
			e.undefined(n, "this image is missing where the map leaves its vertex or edge out; mapped(...) tests for it")
		}
		return
	}
	if col := n.Column; !n.Tolerant && col.Missing != nil && col.Missing[item] && !e.Impossible {
		e.undefined(n, fmt.Sprintf("%s has no attribute %q; has(...) tests for it", col.Graph.Describe(col.Owner, item), col.Name))
	}
}

func (e *Evaluator) edgeImage(f *expr.Map, from, to, edge int) int {
	var few [4]int
	if f.Chooses {
		return e.RankedImage(f, from, to, edge, e.values.Rank(f, edge))
	}
	for _, image := range paths.EdgesBetween(f.Labelled[1], from, to, few[:0]) {
		if f.Labelled[1].EdgeLabel(image) == f.Labelled[0].EdgeLabel(edge) || f.Partial != nil && !f.Partial.Common {
			return image
		}
	}
	if f.Partial != nil {
		return gip.Unmapped
	}
	e.Impossible = true
	return 0
}

// RankedImage returns one of the parallel edges that may be the image of an edge.
func (e *Evaluator) RankedImage(f *expr.Map, from, to, edge, rank int) int {
	var few [8]int
	bundle := paths.Bundle(f.Labelled[1], from, to, f.Labelled[0].EdgeLabel(edge), few[:0])
	if rank >= len(bundle) {
		e.Impossible = true
		return 0
	}
	return bundle[rank]
}

func (e *Evaluator) edgeBetween(n *expr.Node, from, to int) int {
	var few [4]int
	edges := paths.EdgesBetween(n.Graph.Graph, from, to, few[:0])
	switch {
	case len(edges) == 0:
		e.Impossible = e.Impossible || e.mustBeJoined(n.Operands[0], n.Operands[1])
		return gip.Unmapped
	case len(edges) > 1 && !e.Impossible:
		e.undefined(n, fmt.Sprintf("%s has %d edges from %q to %q, and edge(...) needs at most one", n.Graph.Name, len(edges), n.Graph.Graph.Name(from), n.Graph.Graph.Name(to)))
	}
	return edges[0]
}

// mustBeJoined reports that two vertices are the images of the ends of an edge that their map keeps.
func (e *Evaluator) mustBeJoined(u, v *expr.Node) bool {
	isImage := func(n *expr.Node) bool { return n.Op == expr.OpImage && n.Map == u.Map && !n.Operands[0].Unknown }
	return isImage(u) && isImage(v) && u.Map.KeepsEdges() && paths.Adjacent(u.Map.Source.Graph, e.Value(u.Operands[0]), e.Value(v.Operands[0]))
}
