// Package eval is the plain evaluator: it gives the value of a checked expression under an assignment. It sees
// neither the normal form nor the solver, so it can check their answers.
package eval

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// Evaluator gives the value of an expression whose unknowns are given
// or supposed. It is the language's definition: every solution is checked
// with it.
type Evaluator struct {
	*syntax.Source
	// values is nil if there are no unknowns to read.
	values Assignment
	Slots  []int
	// Copies share the metrics.
	metrics *metrics
	// Supposed gives some vertices their images, and SupposedEdge, plus 1, is the
	// value of every f(e).
	Supposed     []Supposition
	SupposedEdge int
	// Lenient reads what is undefined as 0, for a value that a guard may never need.
	Lenient bool
	// Impossible is set when the supposed images are not joined as their vertices are.
	Impossible bool
	Abort      func(*syntax.Error)
}

// Assignment gives the unknowns their values.
type Assignment interface {
	Image(f *expr.Map, vertex int) int
	Element(a *expr.Array, index int) int
	// Rank says which of some parallel edges is the image of one, under a map that chooses.
	Rank(f *expr.Map, edge int) int
}

// New returns one that fails through the source.
func New(p *expr.Program, values Assignment) *Evaluator {
	return &Evaluator{Source: p.Source, values: values, Slots: make([]int, p.SpareSlot()+1), metrics: newMetrics(p), Abort: func(err *syntax.Error) { panic(err) }}
}

// Fork returns a copy at the quantifiers' present values, which reports errors to a function.
func (e *Evaluator) Fork(abort func(*syntax.Error)) *Evaluator {
	return &Evaluator{Source: e.Source, values: e.values, Slots: slices.Clone(e.Slots), metrics: e.metrics, Lenient: e.Lenient, Abort: abort}
}

// Supposition gives one vertex an image, or an edge.
type Supposition struct {
	Map           *expr.Map
	Vertex, Image int
	IsEdge        bool
}

func (e *Evaluator) undefined(n *expr.Node, cause string) int {
	if !e.Lenient {
		e.Abort(e.ErrorAt(n.At, cause))
	}
	return 0
}

// Holds evaluates a condition.
func (e *Evaluator) Holds(n *expr.Node) bool { return e.Value(n) != 0 }

// Each runs body for every value of the clauses, until it returns false.
func (e *Evaluator) Each(clauses []*expr.Clause, body func() bool) bool {
	if len(clauses) == 0 {
		return body()
	}
	c := clauses[0]
	visit := func(value int) bool {
		e.Slots[c.Variable.Value] = value
		return c.Filter != nil && !e.Holds(c.Filter) || e.Each(clauses[1:], body)
	}
	switch c.Kind {
	case expr.OverList:
		return !slices.ContainsFunc(c.Operands, func(item *expr.Node) bool { return !visit(e.Value(item)) })
	case expr.OverNeighbors:
		centre := e.Value(c.Operands[0])
		if centre == gip.Unmapped {
			return true
		}
		neighbors := slices.Compact(slices.Sorted(slices.Values(c.Variable.Graph.Neighbors(centre))))
		return !slices.ContainsFunc(neighbors, func(w int32) bool { return !visit(int(w)) })
	}
	for value, last := e.Value(c.Operands[0]), e.Value(c.Operands[1]); value <= last; value++ {
		if !visit(value) {
			return false
		}
	}
	return true
}

// Items visits every operand of an aggregate for every value of its clauses.
func (e *Evaluator) Items(n *expr.Node, visit func(item *expr.Node) bool) bool {
	return e.Each(n.Clauses, func() bool {
		for _, item := range n.Operands {
			if !visit(item) {
				return false
			}
		}
		return true
	})
}

// Value needs a node that is not wide.
func (e *Evaluator) Value(n *expr.Node) int {
	switch n.Op {
	case expr.OpConstant:
		return n.Value
	case expr.OpBound:
		return e.Slots[n.Value]
	case expr.OpElement:
		if expr.IsVariable(n) {
			return e.values.Element(n.Array, e.Value(n.Operands[0]))
		}
		return n.Array.Constants[e.Value(n.Operands[0])]
	case expr.OpImage:
		return e.image(n.Map, e.Value(n.Operands[0]))
	case expr.OpAll, expr.OpAny, expr.OpSum:
		if n.Clauses == nil {
			return e.combine(n)
		}
		return e.aggregate(n)
	case expr.OpLeast, expr.OpGreatest, expr.OpDistinct:
		return e.aggregate(n)
	case expr.OpNot:
		return 1 - e.Value(n.Operands[0])
	case expr.OpCompare:
		return expr.AsInt(expr.Accepts(n.Relation, e.order(n.Operands[0], n.Operands[1])))
	case expr.OpMember:
		x := e.Value(n.Operands[0])
		return expr.AsInt(slices.ContainsFunc(n.Operands[1:], func(item *expr.Node) bool { return e.Value(item) == x }))
	case expr.OpWhen:
		if !e.Holds(n.Operands[0]) {
			return 0
		}
		return e.Value(n.Operands[1])
	case expr.OpIf:
		return e.Value(n.Operands[2-e.Value(n.Operands[0])])
	case expr.OpGiven:
		e.Slots[n.Value] = e.Value(n.Operands[0])
		return e.Value(n.Operands[1])
	case expr.OpMetric:
		return e.metricNumber(n)
	case expr.OpRound, expr.OpPower, expr.OpReal:
		return int(e.exactly(n).Int64())
	case expr.OpProduct:
		if n.Operands[0].Wide || n.Operands[1].Wide {
			return int(e.exactly(n).Int64())
		}
		return e.Value(n.Operands[0]) * e.Value(n.Operands[1])
	case expr.OpAbs:
		x := e.Value(n.Operands[0])
		return max(x, -x)
	case expr.OpEdgeImage:
		if e.SupposedEdge > 0 {
			return e.SupposedEdge - 1
		}
		if image, found := e.supposed(n.Map, e.Value(n.Operands[2]), true); found {
			return image
		}
	}
	var arguments [3]int
	for i, operand := range n.Operands {
		arguments[i] = e.Value(operand)
	}
	return e.Apply(n, arguments)
}

func (e *Evaluator) order(a, b *expr.Node) int {
	if a.Wide || b.Wide {
		return e.Exact(a).Cmp(e.Exact(b))
	}
	if a.Op == expr.OpDistance && !b.Unknown {
		limit := e.Value(b)
		return e.distance(a, e.MetricOf(a), e.Value(a.Operands[0]), e.Value(a.Operands[1]), wide.Of(limit)).Compare(wide.Of(limit))
	}
	return cmp.Compare(e.Value(a), e.Value(b))
}

func (e *Evaluator) supposed(f *expr.Map, item int, isEdge bool) (image int, found bool) {
	for _, s := range e.Supposed {
		if s.Vertex == item && s.Map == f && s.IsEdge == isEdge {
			return s.Image, true
		}
	}
	return 0, false
}

func (e *Evaluator) image(f *expr.Map, vertex int) int {
	if image, found := e.supposed(f, vertex, false); found {
		return image
	}
	return e.values.Image(f, vertex)
}

// combine is aggregate for a plain conjunction, disjunction or sum, which are by far the commonest.
func (e *Evaluator) combine(n *expr.Node) (result int) {
	for _, operand := range n.Operands {
		value := e.Value(operand)
		if n.Op == expr.OpAll && value == 0 || n.Op == expr.OpAny && value != 0 {
			return expr.AsInt(value != 0)
		}
		result += value
	}
	if n.Op == expr.OpSum {
		return result
	}
	return expr.AsInt(n.Op == expr.OpAll)
}

func (e *Evaluator) aggregate(n *expr.Node) (result int) {
	switch n.Op {
	case expr.OpAll:
		return expr.AsInt(e.Items(n, e.Holds))
	case expr.OpAny:
		return expr.AsInt(!e.Items(n, func(item *expr.Node) bool { return !e.Holds(item) }))
	case expr.OpSum:
		e.Items(n, func(item *expr.Node) bool {
			result += e.Value(item)
			return true
		})
		return result
	}
	var values []int
	e.Items(n, func(item *expr.Node) bool {
		values = append(values, e.Value(item))
		return true
	})
	slices.Sort(values)
	switch {
	case n.Op == expr.OpDistinct:
		return expr.AsInt(len(slices.Compact(values)) == len(values))
	case len(values) == 0:
		return e.NoExtreme(n)
	case n.Op == expr.OpLeast:
		return values[0]
	}
	return values[len(values)-1]
}

// NoExtreme records that the least or greatest of no values was asked for, and returns a stand-in.
func (e *Evaluator) NoExtreme(n *expr.Node) int {
	e.undefined(n, "there are no values to take the least or greatest of")
	low, _ := n.Bounds()
	return low
}
