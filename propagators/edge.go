package propagators

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/solver/cnf"
)

// edges enforces arc consistency on the binary decomposition of isomorphism:
// for every two source vertices, their images are distinct and joined exactly
// as they are. It is the baseline that the other filters are measured against.
// One propagator stands for all n² constraints.
type edges struct {
	trusted
	source, target *structure.Graph
	vars           []cp.Var
	m              *cp.Model
	self           cp.Handle

	changed   []int32
	isChanged []bool
	started   int

	// For the variable being revised: exempt marks it and its neighbours;
	// blocked[y] counts its values that are y or adjacent to y; and reaches[y]
	// is stamp if a value has a pair of the kind at hand with y.
	exempt           []bool
	blocked, reaches []int32
	stamp            int32
	own, other       []int
	common           []int32
}

// Edge makes the variables an isomorphism by arc consistency on a constraint for each pair
// of vertices. It takes quadratic time, and is the baseline of the graph filters.
func Edge(source, target *graph.Graph, vars []cp.Var) cp.Propagator {
	return onGraphs(source, target, vars, func(m *cp.Model, vars []cp.Var) {
		pair, n := structure.Build(source, target), len(vars)
		var values []int
		for u, x := range vars {
			fits := func(v int) bool { return pair[0].ColorOf(int32(u)) == pair[1].ColorOf(int32(v)) }
			if !narrow(m, x, 1, 0, n-1) {
				return
			}
			if pair[0].Color != nil && !keepOnly(m, x, &values, fits) {
				return
			}
		}
		m.AddPropagator(&edges{
			source: pair[0], target: pair[1], vars: vars,
			isChanged: make([]bool, n), exempt: make([]bool, n), blocked: make([]int32, n), reaches: make([]int32, n),
		})
	})
}

func (e *edges) Attach(m *cp.Model, self cp.Handle) {
	e.m, e.self = m, self
	watchAll(m, self, cp.OnDomain, e.vars...)
}

func (*edges) Cost() cp.Cost { return cp.Quadratic }

func (e *edges) Notify(u int) {
	if !e.isChanged[u] {
		e.isChanged[u], e.changed = true, append(e.changed, int32(u))
	}
}

func (e *edges) Propagate(m *cp.Model) cp.Status {
	if e.started == 0 {
		m.SetInt(&e.started, 1)
		for u := range e.vars {
			e.Notify(u)
		}
	}
	for len(e.changed) > 0 {
		if m.Context().Err() != nil {
			return postpone(m, e.self)
		}
		u := e.takeSmallest(m)
		e.own = m.AppendValues(e.own[:0], e.vars[u])
		m.Charge(len(e.own) * len(e.vars))
		if !e.reviseNeighbors(m, u) || !e.reviseOthers(m, u) {
			return cp.Failed
		}
	}
	return cp.Fixpoint
}

// takeSmallest picks the changed variable that prunes most for the least work.
func (e *edges) takeSmallest(m *cp.Model) int32 {
	best, last := 0, len(e.changed)-1
	for i, u := range e.changed {
		if m.Size(e.vars[u]) < m.Size(e.vars[e.changed[best]]) {
			best = i
		}
	}
	u := e.changed[best]
	e.changed[best], e.changed, e.isChanged[u] = e.changed[last], e.changed[:last], false
	return u
}

func (e *edges) reviseNeighbors(m *cp.Model, u int32) bool {
	markedKind := int32(-1)
	for at := e.source.Start[u]; at < e.source.Start[u+1]; at++ {
		if kind := e.source.KindAt(at); kind != markedKind {
			markedKind = kind
			e.markReached(kind)
		}
		x := e.vars[e.source.To[at]]
		e.other = m.AppendValues(e.other[:0], x)
		for _, y := range e.other {
			if e.reaches[y] != e.stamp && !m.Remove(x, y) {
				return false
			}
		}
	}
	return true
}

func (e *edges) markReached(kind int32) {
	e.stamp++
	if e.stamp < 0 {
		clear(e.reaches)
		e.stamp = 1
	}
	for _, v := range e.own {
		for at := e.target.Start[v]; at < e.target.Start[v+1]; at++ {
			if e.target.KindAt(at) == kind {
				e.reaches[e.target.To[at]] = e.stamp
			}
		}
	}
}

// reviseOthers takes from u's non-neighbours the values that every value of u
// equals or is adjacent to.
func (e *edges) reviseOthers(m *cp.Model, u int32) bool {
	clear(e.blocked)
	for _, v := range e.own {
		e.blocked[v]++
		for _, y := range e.target.Neighbors(int32(v)) {
			e.blocked[y]++
		}
	}
	e.common = e.common[:0]
	for y, count := range e.blocked {
		if int(count) == len(e.own) {
			e.common = append(e.common, int32(y))
		}
	}
	if len(e.common) == 0 {
		return true
	}
	clear(e.exempt)
	e.exempt[u] = true
	for _, w := range e.source.Neighbors(u) {
		e.exempt[w] = true
	}
	for w, x := range e.vars {
		if !e.exempt[w] && !e.removeCommon(m, x) {
			return false
		}
	}
	return true
}

func (e *edges) removeCommon(m *cp.Model, x cp.Var) bool {
	e.other = e.other[:0]
	if m.Size(x) < len(e.common) {
		e.other = m.AppendValues(e.other, x)
	} else {
		for _, y := range e.common {
			e.other = append(e.other, int(y))
		}
	}
	for _, y := range e.other {
		if int(e.blocked[y]) == len(e.own) && !m.Remove(x, y) {
			return false
		}
	}
	return true
}

func (e *edges) Literals() float64 { return cnf.SupportLiterals(e.m, e.source, e.target, e.vars) }

func (e *edges) Encode(f *cnf.Formula) { f.Supports(e.source, e.target, e.vars, cnf.SameKind) }
