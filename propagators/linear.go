package propagators

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// Literal says that a variable has a value. The zero Literal is always true.
type Literal struct {
	Var   cp.Var
	Value int
}

// Not negates a literal on a Boolean variable.
func (l Literal) Not() Literal { return Literal{l.Var, 1 - l.Value} }

func (l Literal) possible(m *cp.Model) bool { return m.Contains(l.Var, l.Value) }

// refute makes the literal false, which settles a propagator that it controls.
func (l Literal) refute(m *cp.Model) cp.Status { return unless(m.Remove(l.Var, l.Value), cp.Subsumed) }

// sum is a weighted sum whose fixed terms are folded into a constant as search
// goes down.
type sum struct {
	// coefficients and vars are as given, until start makes terms of them.
	coefficients         []int
	vars                 []cp.Var
	terms                []linear.Term // terms[:open] may be open
	size, open, constant int
}

func newSum(coefficients []int, vars []cp.Var) sum {
	return sum{coefficients: slices.Clone(coefficients), vars: slices.Clone(vars), size: len(vars)}
}

// start makes the terms, and returns the limit less the fixed ones.
func (s *sum) start(m *cp.Model, limit int) int {
	if len(s.coefficients) != len(s.vars) {
		unequalLengths("a sum", len(s.coefficients), len(s.vars)).Attach(m, 0)
		return 0
	}
	if !linear.Fits(m, s.coefficients, s.vars, limit) {
		return 0
	}
	terms, fixed := linear.Normalize(m, s.coefficients, s.vars)
	*s = sum{terms: terms, open: len(terms), size: s.size}
	return limit - fixed
}

// bounds folds the fixed terms and returns the sum's range.
func (s *sum) bounds(m *cp.Model) (low, high int) {
	open, constant := s.open, s.constant
	for i := open - 1; i >= 0; i-- {
		t := s.terms[i]
		a, b := t.Coefficient*m.Min(t.Var), t.Coefficient*m.Max(t.Var)
		if a == b {
			open--
			s.terms[i], s.terms[open], constant = s.terms[open], t, constant+a
		} else {
			low, high = low+min(a, b), high+max(a, b)
		}
	}
	if open != s.open {
		m.SetInt(&s.open, open)
		m.SetInt(&s.constant, constant)
	}
	return low + constant, high + constant
}

// lastValue returns the value that the one open term needs for the given total.
func (s *sum) lastValue(total int) (x cp.Var, value int, whole bool) {
	t, rest := s.terms[0], total-s.constant
	return t.Var, rest / t.Coefficient, rest%t.Coefficient == 0
}

func (s *sum) watch(m *cp.Model, self cp.Handle, event cp.Event, control Literal) {
	for _, t := range s.terms {
		m.Watch(self, t.Var, event, 0)
	}
	if control.Var != 0 {
		m.Watch(self, control.Var, cp.OnFixed, 0)
	}
}

func (s *sum) Cost() cp.Cost {
	const fewTerms = 3
	if s.size <= fewTerms {
		return cp.Constant
	}
	return cp.Linear
}

// linearBounds keeps a sum at most, or equal to, a limit if its control literal holds,
// by reasoning on bounds.
type linearBounds struct {
	trusted
	sum
	limit   int
	equal   bool
	control Literal
}

// LinearAtMost keeps the sum of each coefficient times its variable at most the limit, on
// bounds, if the control literal holds. It makes that literal false if the sum is too large.
// A sum that could pass cp.MaxValue aborts the model.
func LinearAtMost(coefficients []int, vars []cp.Var, limit int, control Literal) cp.Propagator {
	return &linearBounds{sum: newSum(coefficients, vars), limit: limit, control: control}
}

// LinearEqual is LinearAtMost for a sum that equals the value.
func LinearEqual(coefficients []int, vars []cp.Var, value int, control Literal) cp.Propagator {
	return &linearBounds{sum: newSum(coefficients, vars), limit: value, equal: true, control: control}
}

func (l *linearBounds) Attach(m *cp.Model, self cp.Handle) {
	l.limit = l.start(m, l.limit)
	if l.equal && l.limit%commonDivisor(l.terms) != 0 {
		l.sum, l.limit = sum{}, 1 // bounds alone would find this only by trying every value
	}
	if l.equal && l.control.Var != 0 {
		l.watch(m, self, cp.OnDomain, l.control)
	} else {
		l.watch(m, self, cp.OnBounds, l.control)
	}
}

func (l *linearBounds) Propagate(m *cp.Model) cp.Status {
	if !l.control.possible(m) {
		return cp.Subsumed
	}
	low, high := l.bounds(m)
	switch {
	case low > l.limit || l.equal && high < l.limit:
		return l.control.refute(m)
	case high <= l.limit && (!l.equal || low == high):
		return cp.Subsumed
	case l.equal && l.open == 1:
		if x, value, whole := l.lastValue(l.limit); !whole || !m.Contains(x, value) {
			return l.control.refute(m)
		}
	}
	if !m.Fixed(l.control.Var) {
		return cp.Fixpoint
	}
	for _, t := range l.terms[:l.open] {
		least, most := m.Min(t.Var), m.Max(t.Var)
		size, up, down := t.Coefficient, l.limit-low, high-l.limit
		if !l.equal {
			down = high - low
		}
		if size < 0 {
			size, up, down = -size, down, up
		}
		reach := size * (most - least)
		if reach > up && !m.SetMax(t.Var, least+up/size) || reach > down && !m.SetMin(t.Var, most-down/size) {
			return cp.Failed
		}
	}
	if l.equal {
		return cp.Pruned
	}
	return cp.Fixpoint
}

func (l *linearBounds) Defines(m *cp.Model, total linear.Term, slack int) ([]linear.Term, bool) {
	if !l.equal || l.control != (Literal{}) {
		return nil, false
	}
	var parts []linear.Term
	own := 0
	for _, t := range l.terms {
		if t.Var == total.Var {
			own = t.Coefficient
		} else {
			parts = append(parts, t)
		}
	}
	if own != 1 && own != -1 {
		return nil, false
	}
	least := total.Coefficient * own * l.limit
	most := least
	for i := range parts {
		parts[i].Coefficient *= -total.Coefficient * own
		least, most = least+parts[i].Least(m), most+parts[i].Most(m)
	}
	return parts, total.Free(m, least, most, slack)
}

func hasNoGaps(m *cp.Model, x cp.Var) bool { return m.Size(x) == m.Max(x)-m.Min(x)+1 }

// linearNotEqual keeps a sum from a value if its control literal holds.
type linearNotEqual struct {
	trusted
	sum
	value   int
	control Literal
}

// LinearNotEqual is LinearAtMost for a sum that differs from the value.
func LinearNotEqual(coefficients []int, vars []cp.Var, value int, control Literal) cp.Propagator {
	return &linearNotEqual{sum: newSum(coefficients, vars), value: value, control: control}
}

func (l *linearNotEqual) Attach(m *cp.Model, self cp.Handle) {
	l.value = l.start(m, l.value)
	l.watch(m, self, cp.OnFixed, l.control)
}

func (l *linearNotEqual) Propagate(m *cp.Model) cp.Status {
	low, high := l.bounds(m)
	switch {
	case low > l.value || high < l.value || !l.control.possible(m):
		return cp.Subsumed
	case l.open == 0:
		return l.control.refute(m)
	case l.open == 1 && m.Fixed(l.control.Var):
		x, value, whole := l.lastValue(l.value)
		return unless(!whole || m.Remove(x, value), cp.Subsumed)
	}
	return cp.Fixpoint
}

func commonDivisor(terms []linear.Term) int {
	divisor := 0
	for _, t := range terms {
		for rest := max(t.Coefficient, -t.Coefficient); rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	return max(divisor, 1)
}
