package propagators

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/data/matching"
)

// AllDifferent makes the variables take different values. It removes every value that is in
// no such assignment. Where the variables times their values are over eight million, it moves only
// bounds, which takes linear memory.
func AllDifferent(vars ...cp.Var) cp.Propagator {
	vars = slices.Clone(vars)
	return setUp(func(m *cp.Model) {
		m.AddPropagator(AllDifferentByValue(vars...))
		if len(vars) > 2 && !hasRepeats(vars) && !isVast(m, vars) {
			m.AddPropagator(&allDifferentByMatching{vars: vars, matched: make([]int, len(vars))})
		}
	})
}

// allDifferentByMatching makes all-different domain consistent (Régin 1994).
// It runs beside AllDifferentByValue, which is cheaper and so comes first, and
// leaves fixed variables to it. The matching survives from run to run, and stays
// valid on backtracking, so a run repairs only what was removed.
type allDifferentByMatching struct {
	trusted
	vars    []cp.Var
	matched []int // the value of each variable in the last matching

	graph       matching.Graph
	tight, wide []int32 // indexes into vars
	numbering   valueNumbering
	domain      []int
}

func (a *allDifferentByMatching) Attach(m *cp.Model, self cp.Handle) {
	watchAll(m, self, cp.OnDomain, a.vars...)
}

// Cost puts matching after the cheap propagators.
func (*allDifferentByMatching) Cost() cp.Cost { return cp.Quadratic }

func (a *allDifferentByMatching) Propagate(m *cp.Model) cp.Status {
	a.buildGraph(m)
	g := &a.graph
	m.Charge(len(g.Values) + len(a.tight)*len(a.wide))
	if !g.Match(len(a.numbering.values)) {
		return cp.Failed
	}
	g.Classify()
	values := a.numbering.values
	for i, index := range a.tight {
		a.matched[index] = values[g.ValueOf[i]]
		for _, value := range g.ValuesOf(int32(i)) {
			if !g.Supported(int32(i), value) && !m.Remove(a.vars[index], values[value]) {
				return cp.Failed
			}
		}
		if value := g.ValueOf[i]; g.Indispensable(value) {
			for _, other := range a.wide {
				if !m.Remove(a.vars[other], values[value]) {
					return cp.Failed
				}
			}
		}
	}
	return cp.Fixpoint
}

// buildGraph leaves out wide variables, those with as many values as there are
// open variables: they are in no Hall set that prunes, and may be huge.
func (a *allDifferentByMatching) buildGraph(m *cp.Model) {
	open := 0
	for _, x := range a.vars {
		if !m.Fixed(x) {
			open++
		}
	}
	a.graph.Reset()
	a.numbering.reset()
	a.tight, a.wide = a.tight[:0], a.wide[:0]
	for index, x := range a.vars {
		if size := m.Size(x); size == 1 {
			continue
		} else if size >= open {
			a.wide = append(a.wide, int32(index))
			continue
		}
		a.tight = append(a.tight, int32(index))
		hint := int32(matching.Unmatched)
		a.domain = m.AppendValues(a.domain[:0], x)
		for _, value := range a.domain {
			number := a.numbering.number(value)
			a.graph.Values = append(a.graph.Values, number)
			if value == a.matched[index] {
				hint = number
			}
		}
		a.graph.EndVariable(hint)
	}
}

// valueNumbering numbers values from 0 as they come. It is an open-addressing
// table, in which consecutive values never collide.
type valueNumbering struct {
	values []int
	slots  []int32 // number+1; the length is a power of two
}

func (n *valueNumbering) reset() {
	n.values = n.values[:0]
	clear(n.slots)
}

func (n *valueNumbering) number(value int) int32 {
	if 2*len(n.values) >= len(n.slots) {
		n.slots = make([]int32, max(2*len(n.slots), 16))
		for number, known := range n.values {
			*n.slot(known) = int32(number) + 1
		}
	}
	slot := n.slot(value)
	if *slot == 0 {
		n.values = append(n.values, value)
		*slot = int32(len(n.values))
	}
	return *slot - 1
}

func (n *valueNumbering) slot(value int) *int32 {
	for at, rest := uint(value), uint(value); ; at, rest = 5*at+1+rest, rest>>5 {
		if slot := &n.slots[at&uint(len(n.slots)-1)]; *slot == 0 || n.values[*slot-1] == value {
			return slot
		}
	}
}
