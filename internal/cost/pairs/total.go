package pairs

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// Total keeps a variable equal to a sum or a greatest term. By itself it only combines the terms that are fixed, and
// the ranges of the others. The placer does the bounding.
type Total struct {
	Var cp.Var
	Spec
	m    *cp.Model
	vars []cp.Var
	self cp.Handle
	// termsAt is by vertex. counted is 1 for those that the range takes into account.
	termsAt [][]int32
	counted []int
	open    int
	// least and most are the range of the value, and cutoffs bound the value and its negation.
	least, most wide.Int
	cutoffs     [2]wide.Int
	// given is the range that the variable has from the total itself.
	given [2]int
}

// Post needs the variable of each vertex. The caller has checked that the value fits.
func Post(m *cp.Model, vars []cp.Var, spec Spec) *Total {
	t := &Total{Spec: spec, m: m, vars: vars, termsAt: make([][]int32, len(vars)), counted: make([]int, len(vars)), open: len(vars)}
	t.cutoffs = [2]wide.Int{wide.Infinite(), wide.Infinite()}
	for i, term := range spec.Terms {
		for _, u := range slices.Compact([]int32{term.U, term.W}) {
			t.termsAt[u] = append(t.termsAt[u], int32(i))
		}
		if spec.Greatest && i > 0 {
			t.least, t.most = wide.Max(t.least, term.Least()), wide.Max(t.most, term.Most())
		} else {
			t.least, t.most = t.least.Add(term.Least()), t.most.Add(term.Most())
		}
	}
	t.given = [2]int{t.rounded(t.least), t.rounded(t.most)}
	t.Var = m.IntVar(t.given[0], t.given[1])
	m.AddPropagator(t)
	return t
}

func (t *Total) rounded(value wide.Int) int { return value.Add(t.Constant).Down(t.Shift).Int() }

// Attach implements cp.Propagator. It watches every vertex, so that the placer gets the map in one part.
func (t *Total) Attach(m *cp.Model, self cp.Handle) {
	t.self = self
	m.Watch(self, t.Var, cp.OnFixed, 0)
	for _, x := range t.vars {
		m.Watch(self, x, cp.OnFixed, 0)
	}
}

// Trusted implements the optional method of cp.Propagator.
func (*Total) Trusted() {}

// Handle returns that of its propagator.
func (t *Total) Handle() cp.Handle { return t.self }

// Propagate implements cp.Propagator.
func (t *Total) Propagate(m *cp.Model) cp.Status {
	for u, x := range t.vars {
		if t.counted[u] == 0 && m.Fixed(x) {
			t.count(u)
		}
	}
	if t.Greatest && t.open == 0 {
		t.most.Set(m, t.least)
	}
	if t.cutoffs[0].Less(t.least.Add(t.Constant)) || t.cutoffs[1].Less(t.most.Add(t.Constant).Neg()) || !t.give(0, t.least) || !t.give(1, t.most) {
		return cp.Failed
	}
	return cp.Fixpoint
}

func (t *Total) count(u int) {
	const stepsPerTerm = 8
	m, least, most := t.m, t.least, t.most
	m.SetInt(&t.counted[u], 1)
	m.SetInt(&t.open, t.open-1)
	m.Charge(stepsPerTerm * len(t.termsAt[u]))
	for _, i := range t.termsAt[u] {
		term := &t.Terms[i]
		if t.counted[term.U]+t.counted[term.W] < 2 {
			continue
		}
		value := term.Value(m.Value(t.vars[term.U]), m.Value(t.vars[term.W]))
		if t.Greatest {
			least = wide.Max(least, value)
		} else {
			least, most = least.Add(value.Sub(term.Least())), most.Add(value.Sub(term.Most()))
		}
	}
	t.least.Set(m, least)
	t.most.Set(m, most)
}

// give bounds the variable from below (0) or above (1).
func (t *Total) give(end int, value wide.Int) bool {
	if end == 0 {
		t.m.SetInt(&t.given[0], max(t.given[0], t.rounded(value)))
		return t.m.SetMin(t.Var, t.given[0])
	}
	t.m.SetInt(&t.given[1], min(t.given[1], t.rounded(value)))
	return t.m.SetMax(t.Var, t.given[1])
}

// CanCutOff reports whether SetCutoff takes a sign.
func (*Total) CanCutOff(int) bool { return true }

// SetCutoff requires sign times the value to be at most a limit, which may be finer than the variable can tell.
// Backtracking does not undo it.
func (t *Total) SetCutoff(sign int, limit wide.Int) {
	t.cutoffs[(1-sign)/2] = limit
	t.m.Schedule(t.self)
}

// Limits returns those that the objective or a bound on the variable sets.
func (t *Total) Limits(objective []linear.Term) (limits []*Limit) {
	aim := linear.CoefficientOf(t.Var, objective)
	if aim > 0 || t.m.Max(t.Var) < t.given[1] || !t.cutoffs[0].IsInfinite() {
		most := func() wide.Int {
			return wide.Min(wide.Of(t.m.Max(t.Var)+1).Up(t.Shift).Sub(wide.Of(1)), t.cutoffs[0]).Sub(t.Constant)
		}
		limits = append(limits, &Limit{t.Terms, t.Greatest, most, aim > 0, func(least wide.Int) { t.give(0, least) }})
	}
	if !t.Greatest && (aim < 0 || t.m.Min(t.Var) > t.given[0] || !t.cutoffs[1].IsInfinite()) {
		negated := slices.Clone(t.Terms)
		for i := range negated {
			negated[i].Weight = negated[i].Weight.Neg()
		}
		most := func() wide.Int { return wide.Min(wide.Of(-t.m.Min(t.Var)).Up(t.Shift), t.cutoffs[1]).Add(t.Constant) }
		limits = append(limits, &Limit{negated, false, most, aim < 0, func(least wide.Int) { t.give(1, least.Neg()) }})
	}
	return limits
}

// IsRead reports that something else bears on the variable.
func (t *Total) IsRead() bool {
	return len(slices.Collect(t.m.Watchers(t.Var))) > 1 || t.Greatest && (t.m.Min(t.Var) > t.given[0] || !t.cutoffs[1].IsInfinite())
}
