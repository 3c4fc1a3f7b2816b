package propagators

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/cp"
)

// isVast reports whether removing each fixed value from all other variables could take too much memory.
func isVast(m *cp.Model, vars []cp.Var) bool {
	const mostRemovals = 1 << 23
	removals := 0
	for _, x := range vars {
		removals += min(m.Size(x), len(vars))
	}
	return removals > mostRemovals
}

// allDifferentByBounds is all-different in linear memory. It keeps the values of the fixed variables in one
// set, and moves a bound past them only where that matters: in a variable that has changed, and in the
// first open one. Now and then, and more often after a failure, it makes all bounds consistent.
type allDifferentByBounds struct {
	trusted
	vars []cp.Var
	// counted is 1 for a variable whose value is in the set, and first is the first that may be open.
	counted []int
	first   int
	// above and below hold the set.
	above, below skipList

	changed []int
	noted   []bool
	// runs counts those since the last sweep.
	runs, period int
}

func newAllDifferentByBounds(vars []cp.Var) *allDifferentByBounds {
	return &allDifferentByBounds{vars: vars, counted: make([]int, len(vars)), noted: make([]bool, len(vars)), above: skipList{}, below: skipList{}}
}

// skipList leads from a taken value towards the next free one. A free value is absent, or leads to itself.
type skipList map[int]*int

func (s skipList) free(m *cp.Model, value int) int {
	for at := s[value]; at != nil && *at != value; at = s[value] {
		if next := s[*at]; next != nil {
			m.SetInt(at, *next)
		}
		value = *at
	}
	return value
}

func (s skipList) take(m *cp.Model, value, step int) {
	if s[value] == nil {
		s[value] = new(value)
	}
	m.SetInt(s[value], value+step)
}

func (a *allDifferentByBounds) Attach(m *cp.Model, self cp.Handle) {
	watchAll(m, self, cp.OnBounds, a.vars...)
	for i := range a.vars {
		a.Notify(i)
	}
}

func (a *allDifferentByBounds) Notify(i int) {
	if !a.noted[i] {
		a.noted[i], a.changed = true, append(a.changed, i)
	}
}

func (a *allDifferentByBounds) Propagate(m *cp.Model) cp.Status {
	if !a.settle(m) {
		a.period = 0
		return cp.Failed
	}
	a.runs++
	if a.runs <= a.period {
		return cp.Fixpoint
	}
	a.runs = 0
	if !a.sweep(m, 1) || !a.sweep(m, -1) || !a.settle(m) {
		a.period = 0
		return cp.Failed
	}
	a.period = min(2*a.period+1, len(a.vars))
	return cp.Fixpoint
}

// settle revises the changed variables, and then the first open one.
func (a *allDifferentByBounds) settle(m *cp.Model) bool {
	for len(a.changed) > 0 {
		i := a.changed[len(a.changed)-1]
		a.noted[i], a.changed = false, a.changed[:len(a.changed)-1]
		if !a.revise(m, i) {
			return false
		}
	}
	for a.first < len(a.vars) {
		if !a.revise(m, a.first) {
			return false
		}
		if a.counted[a.first] == 0 {
			break
		}
		m.SetInt(&a.first, a.first+1)
	}
	return true
}

func (a *allDifferentByBounds) revise(m *cp.Model, i int) bool {
	for x := a.vars[i]; a.counted[i] == 0; {
		low, high := a.above.free(m, m.Min(x)), a.below.free(m, m.Max(x))
		switch {
		case low != m.Min(x) || high != m.Max(x):
			if !m.SetMin(x, low) || !m.SetMax(x, high) {
				return false
			}
		case low < high:
			return true
		default:
			a.above.take(m, low, 1)
			a.below.take(m, low, -1)
			m.SetInt(&a.counted[i], 1)
		}
	}
	return true
}

// links is a skipList that is never undone.
type links map[int]int

func (l links) free(value int) int {
	for next, taken := l[value]; taken; next, taken = l[value] {
		if further, too := l[next]; too {
			l[value] = further
		}
		value = l[value]
	}
	return value
}

// sweep raises lower bounds past Hall intervals, or with sign -1 lowers upper bounds. Each variable in order of its upper
// bound takes its least free value. A run of taken values that ends at that bound is a Hall interval.
func (a *allDifferentByBounds) sweep(m *cp.Model, sign int) bool {
	const stepsPerVariable = 100
	type span struct {
		x         cp.Var
		low, high int
	}
	m.Charge(stepsPerVariable * len(a.vars))
	spans := make([]span, len(a.vars))
	for i, x := range a.vars {
		spans[i] = span{x, min(sign*m.Min(x), sign*m.Max(x)), max(sign*m.Min(x), sign*m.Max(x))}
	}
	slices.SortFunc(spans, func(s, t span) int { return cmp.Compare(s.high, t.high) })
	above, below, hall := make(links, len(spans)), make(links, len(spans)), links{}
	for _, s := range spans {
		value := above.free(s.low)
		if value > s.high || !narrow(m, s.x, sign, hall.free(s.low), s.high) {
			return false
		}
		above[value], below[value] = value+1, value-1
		if above.free(value) <= s.high {
			continue
		}
		for v := hall.free(below.free(value) + 1); v <= s.high; v = hall.free(v) {
			hall[v] = v + 1
		}
	}
	return true
}
