package normal

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/internal/cost/pairs"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// These functions find the numbers that the placer bounds: sums and extremes of terms on one or two images of a small map.

// maxPlacedPattern is the most vertices of a source whose edges must be kept. Past it the work is in finding any map,
// which the stores do better.
const maxPlacedPattern = 24

func isPlaceable(f *expr.Map) bool {
	most := pairs.MaxSource
	if f.KeepsEdges() && f.Source.NumEdges() > 0 {
		most = maxPlacedPattern
	}
	if f.Partial != nil && f.Partial.Connected {
		return false // only its own store grows it in one piece
	}
	return f.Source.NumVertices() <= most && f.Target.NumVertices() <= pairs.MaxTarget && !f.Chooses
}

// placing collects the map that some terms read.
type placing struct{ f *expr.Map }

func (p *placing) takes(op expr.Operation, n *expr.Node) bool {
	if !n.Unknown {
		return true
	}
	if s := scopeOf(n); s.isLocal() {
		p.f = cmp.Or(p.f, s.f)
		return p.f == s.f && !readsAmbiguousEdge(n)
	}
	isMultiple := n.Op == expr.OpProduct && (!n.Operands[0].Unknown || !n.Operands[1].Unknown)
	if op != expr.OpSum {
		isMultiple = isMultiple && expr.Unaligned(n) != n
	}
	return (n.Op == op || isMultiple) && !slices.ContainsFunc(n.Operands, func(operand *expr.Node) bool { return !p.takes(op, operand) })
}

func placedMap(op expr.Operation, parts ...*expr.Node) *expr.Map {
	var p placing
	for _, n := range parts {
		if !p.takes(op, n) || !expr.HasRoom(n) {
			return nil
		}
	}
	if p.f == nil || !isPlaceable(p.f) {
		return nil
	}
	return p.f
}

// classifyObjective looks at the core, which a function that only rises or falls may be wrapped around.
func classifyObjective(n *expr.Node, maximize bool) Step {
	step := classifyNumber(n)
	if step.Method < Pair {
		return step
	}
	core, sign := expr.CoreOf(n)
	f := placedMap(expr.OpSum, core)
	for inner, direction := expr.MonotoneIn(core); direction != 0 && (core.Op == expr.OpSum || core.Op == expr.OpProduct); inner, direction = expr.MonotoneIn(core) {
		core, sign = inner, sign*direction
	}
	if core.Op == [2]expr.Operation{expr.OpGreatest, expr.OpLeast}[expr.AsInt(maximize == (sign > 0))] {
		f = cmp.Or(f, placedMap(core.Op, core))
	}
	if f != nil {
		return Step{Method: Placement, Map: f, Node: n}
	}
	return step
}

// placeBudgets gives the placer the long sums of the map that it optimizes. Without an objective it takes those that
// are too long for a relation.
func (form *Form) placeBudgets() {
	for i := range form.Requirements {
		step := &form.Requirements[i]
		n := step.Node
		if step.Method < Relation || n.Op != expr.OpCompare || n.Relation == constraints.NotEqual || scopeOf(n).isLocal() {
			continue
		}
		f := placedMap(expr.OpSum, n.Operands...)
		joins := form.Objective.Method == Placement && form.Objective.Map == f
		if joins || f != nil && f.Subgraph && form.Objective.Node == nil && step.Method == Kernel {
			step.Method, step.Map = Placement, f
		}
	}
}
