package table

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// Total keeps a variable equal to an aggregate. By itself it only combines what is fixed. A
// side of a sum gets a bounder once the objective or a bound on the variable presses on it.
type Total struct {
	Var   cp.Var
	f     *Map
	spec  Spec
	self  cp.Handle
	sides [2]Side
	// aim is the variable's coefficient in what is minimized.
	aim int

	// fixed is the lower side's aggregate of the first counted of the map's fixed vertices.
	fixed   wide.Int
	counted int
	support support
}

// Side is an aggregate that has to stay within a limit. The upper side has negated weights.
type Side struct {
	*Aggregate
	// Bounder is nil until the side is active.
	Bounder Bounder
	total   *Total
	sign    int
	cutoff  wide.Int
	// reached is the bound that the side has given the variable.
	reached int
}

func (f *Map) newTotal(spec Spec) *Total {
	t := &Total{f: f, spec: spec}
	for i, sign := range [2]int{1, -1} {
		terms := slices.Clone(spec.Terms)
		for j := range terms {
			terms[j].Weight *= sign
		}
		t.sides[i] = Side{Aggregate: newAggregate(f, terms, spec.Greatest), total: t, sign: sign, cutoff: wide.Infinite()}
	}
	lower := &t.sides[0]
	lower.reached, t.sides[1].reached = lower.rounded(wide.Int{}), lower.rounded(lower.span)
	t.Var = f.Model.IntVar(lower.reached, t.sides[1].reached)
	f.Model.AddPropagator(t)
	return t
}

// rounded returns the value of the variable for a value of the side's aggregate.
func (s *Side) rounded(value wide.Int) int {
	return value.Add(s.base).Times(s.sign).Down(s.total.spec.Shift).Int()
}

// Limit returns the most that the side's aggregate may be.
func (s *Side) Limit() wide.Int {
	t := s.total
	most := wide.Of(t.f.Model.Max(t.Var) + 1).Up(t.spec.Shift).Sub(wide.Of(1))
	if s.sign < 0 {
		most = wide.Of(-t.f.Model.Min(t.Var)).Up(t.spec.Shift)
	}
	return wide.Min(most, s.cutoff).Sub(s.base)
}

// Binds reports whether the limit excludes anything.
func (s *Side) Binds() bool { return s.Limit().Less(s.span) }

// CanCutOff reports whether SetCutoff takes a sign. A greatest value has no cutoff from below.
func (t *Total) CanCutOff(sign int) bool { return sign > 0 || !t.spec.Greatest }

// SetCutoff requires sign times the aggregate to be at most a limit, which may be finer than the
// variable can tell. Backtracking does not undo it.
func (t *Total) SetCutoff(sign int, limit wide.Int) {
	if !t.CanCutOff(sign) {
		return
	}
	t.side(sign).cutoff = limit
	t.f.Model.Schedule(t.self)
}

func (t *Total) side(sign int) *Side {
	if sign < 0 {
		return &t.sides[1]
	}
	return &t.sides[0]
}

// Attach implements cp.Propagator.
func (t *Total) Attach(m *cp.Model, self cp.Handle) {
	t.self = self
	m.Watch(self, t.Var, cp.OnBounds, 0)
}

// Cost puts rules before sums, whose bounds gain from what they remove.
func (t *Total) Cost() cp.Cost {
	if t.spec.Greatest {
		return cp.Quadratic
	}
	return cp.Expensive
}

// Trusted implements the optional method of cp.Propagator.
func (*Total) Trusted() {}

func (t *Total) rewind() {
	m := t.f.Model
	m.SetInt(&t.counted, 0)
	t.fixed.Set(m, wide.Int{})
	t.f.scheduleBounders()
}

// Propagate implements cp.Propagator.
func (t *Total) Propagate(m *cp.Model) cp.Status {
	if t.f.showing != 0 {
		return cp.Fixpoint
	}
	t.countFixed()
	var alive bool
	switch {
	case t.counted == len(t.f.Vars):
		alive = t.finish()
	case t.spec.Greatest:
		alive = t.propagateGreatest()
	default:
		alive = t.sides[0].raise(t.fixed) && t.propagateSide(t.aim) && t.propagateSide(-t.aimOrLower())
	}
	if !alive {
		return cp.Failed
	}
	if m.Context().Err() != nil {
		m.Schedule(t.self)
		return cp.Pruned
	}
	return cp.Fixpoint
}

func (t *Total) aimOrLower() int {
	if t.aim == 0 {
		return 1
	}
	return t.aim
}

func (t *Total) countFixed() {
	f, a, value := t.f, t.sides[0].Aggregate, t.fixed
	for i := t.counted; i < f.fixed && len(a.vertices)+len(a.edges) > 0; i++ {
		u := f.order[i]
		value = a.combine(value, a.Vertex(u, f.image[u]))
		if !a.HasEdges() {
			continue
		}
		for _, w := range f.Shapes[0].Neighbors(u) {
			if f.isAmongFirst(w, i) {
				value = a.combine(value, a.Pair(u, w, f.image[u], f.image[w]))
			}
		}
	}
	f.Model.Charge(stepsPerValue * (f.fixed - t.counted))
	f.Model.SetInt(&t.counted, f.fixed)
	t.fixed.Set(f.Model, value)
}

// stepsPerValue is about what it costs to read a table, in the kernel's steps.
const stepsPerValue = 8

// finish is called when the map is fixed. A side that only this refutes needs a bounder.
func (t *Total) finish() bool {
	if t.fixed.IsInfinite() {
		return false
	}
	if broken := t.brokenSide(t.fixed); broken != nil {
		broken.activate()
		return false
	}
	return t.f.Model.Assign(t.Var, t.sides[0].rounded(t.fixed))
}

// brokenSide returns a side whose limit a value of the lower one passes, or nil.
func (t *Total) brokenSide(value wide.Int) *Side {
	lower, upper := &t.sides[0], &t.sides[1]
	switch {
	case lower.Limit().Less(value):
		return lower
	case !t.spec.Greatest && upper.Limit().Less(lower.span.Sub(value)):
		return upper
	}
	return nil
}

func (s *Side) activate() {
	f := s.total.f
	if s.Bounder == nil && !s.greatest && !f.deferred {
		s.Bounder = f.Store.Bounder(s)
		f.woken = true
	}
}

// raise gives the variable a bound on the side's aggregate.
func (s *Side) raise(bound wide.Int) bool {
	if s.Limit().Less(bound) {
		return false
	}
	m, x, value := s.total.f.Model, s.total.Var, s.rounded(bound)
	if s.sign*value > s.sign*s.reached {
		m.SetInt(&s.reached, value)
	}
	if s.sign < 0 {
		return m.SetMax(x, value)
	}
	return m.SetMin(x, value)
}

// pressed reports whether something beside the total's other side has lowered this one's limit.
func (s *Side) pressed() bool {
	t := s.total
	return linear.Term{Coefficient: s.sign, Var: t.Var}.Most(t.f.Model) < s.sign*t.side(-s.sign).reached || !s.cutoff.IsInfinite()
}

func (t *Total) propagateSide(sign int) bool {
	s := t.side(sign)
	if t.f.deferred {
		return true
	}
	if s.Bounder == nil && s.sign*t.aim >= 0 && (t.aim != 0 || s.pressed()) {
		s.Bounder = t.f.Store.Bounder(s)
	}
	return s.Bounder == nil || s.raise(s.Bounder.Bound(s.Limit()))
}

func (t *Total) propagateGreatest() bool {
	s := &t.sides[0]
	switch {
	case !s.raise(t.fixed):
		return false
	case t == t.f.relations:
		return s.Bounder.Bound(wide.Int{}).IsZero()
	case s.Binds():
		t.f.scheduleBounders()
	}
	return t.findSupport()
}

// FixedPart returns the side's aggregate of the fixed vertices and the edges between them.
func (s *Side) FixedPart() wide.Int {
	t, f := s.total, s.total.f
	if s.sign > 0 {
		return t.fixed
	}
	var value wide.Int
	for i, u := range f.Fixed() {
		value = s.combine(value, s.Vertex(u, f.image[u]))
		for _, w := range f.Shapes[0].Neighbors(u) {
			if s.HasEdges() && f.isAmongFirst(w, i) {
				value = s.combine(value, s.Pair(u, w, f.image[u], f.image[w]))
			}
		}
	}
	return value
}

// Defines implements hints.Additive. The terms are the vertices; see Map.Least.
func (t *Total) Defines(m *cp.Model, total linear.Term, slack int) ([]linear.Term, bool) {
	if t.spec.Greatest || t.spec.Shift > 0 {
		return nil, false
	}
	least, most := t.side(total.Coefficient).reached, t.side(-total.Coefficient).reached
	return nil, total.Free(m, total.Coefficient*least, total.Coefficient*most, slack)
}

// Combine implements hints.Combiner.
func (t *Total) Combine(terms []linear.Term) []linear.Term {
	var spec Spec
	var rest []linear.Term
	merged := 0
	for _, term := range terms {
		at := slices.IndexFunc(t.f.sums, func(sum *Total) bool { return sum.Var == term.Var && sum.spec.Shift == 0 })
		if at < 0 {
			rest = append(rest, term)
			continue
		}
		merged++
		for _, part := range t.f.sums[at].spec.Terms {
			spec.Terms = append(spec.Terms, Term{part.Table, linear.Multiply(part.Weight, term.Coefficient)})
		}
	}
	if merged < 2 || !t.f.fits(spec) {
		return terms
	}
	return append(rest, linear.Term{Coefficient: 1, Var: t.f.Total(spec).Var})
}

func (f *Map) fits(spec Spec) bool {
	size := 0.0
	for _, t := range spec.Terms {
		size += max(-t.least().Float(), t.most().Float()) * float64(max(f.Graphs[0].NumVertices(), f.Graphs[0].NumEdges()))
	}
	return size < cp.MaxValue/4
}
