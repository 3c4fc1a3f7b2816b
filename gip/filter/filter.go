// Package filter lets another solver drive isoprop's graph filters and its all-different,
// without its search.
package filter

import (
	"context"
	"errors"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/store/partition"
	"github.com/isoprop/isoprop/propagators"
)

// Consistency chooses filters. Combine them with |.
type Consistency uint8

// The filters.
const (
	// ILL is iterated local labelling: near linear in time, linear in memory.
	ILL Consistency = 1 << iota
	// Label compares the number of vertices at each distance, in O(nm) time a call.
	Label
)

// Filter holds the candidate images of each source vertex. Once every vertex has
// one and the filter is consistent, they form an isomorphism that keeps labels.
// It belongs to one goroutine.
type Filter struct {
	m    *cp.Model
	vars []cp.Var
}

// New filters at the root. It fails if the graphs differ in direction or order.
func New(source, target *graph.Graph, consistency Consistency) (_ *Filter, err error) {
	defer fault.Catch(&err)
	if source.Directed() != target.Directed() || source.NumVertices() != target.NumVertices() {
		return nil, errors.New("the graphs differ in direction or in the number of vertices")
	}
	if err := graph.CheckLabels(source, target); err != nil {
		return nil, err
	}
	m := cp.NewModel()
	vars := partition.New(m, source, target, partition.Options{Refine: consistency&ILL != 0}).Vars()
	if consistency&Label != 0 {
		m.AddPropagator(propagators.Label(source, target, vars, 0))
	}
	return start(m, vars), nil
}

// NewAllDifferent filters variables that must take different values, given the values that
// each may take. Its methods then take a variable for u and a value for v. It removes every
// value that is in no solution. It fails on a value beyond ±cp.MaxValue.
func NewAllDifferent(domains [][]int) (*Filter, error) {
	m := cp.NewModel()
	vars := make([]cp.Var, len(domains))
	for i, domain := range domains {
		vars[i] = m.SparseVar(slices.Clone(domain))
	}
	m.AddPropagator(propagators.AllDifferent(vars...))
	if err := m.Err(); err != nil {
		return nil, err
	}
	return start(m, vars), nil
}

func start(m *cp.Model, vars []cp.Var) *Filter {
	f := &Filter{m: m, vars: vars}
	f.Consistent()
	return f
}

// Consistent reports whether an isomorphism may remain. After false, candidates
// mean nothing until Restore.
func (f *Filter) Consistent() bool {
	alive, _ := f.m.Propagate(context.Background()) // nothing here aborts or cancels
	return alive
}

// Assign maps source vertex u to target vertex v, filters, and returns Consistent.
func (f *Filter) Assign(u, v int) bool { return f.m.Assign(f.vars[u], v) && f.Consistent() }

// Remove rules v out for u, filters, and returns Consistent.
func (f *Filter) Remove(u, v int) bool { return f.m.Remove(f.vars[u], v) && f.Consistent() }

// NumCandidates returns the number of candidates of u, in constant time.
func (f *Filter) NumCandidates(u int) int { return f.m.Size(f.vars[u]) }

// IsCandidate reports whether u can still map to v.
func (f *Filter) IsCandidate(u, v int) bool { return f.m.Contains(f.vars[u], v) }

// Candidates returns the candidates of u in a new slice, in no promised order.
func (f *Filter) Candidates(u int) []int { return f.m.AppendValues(nil, f.vars[u]) }

// Save remembers the current state. Saves nest.
func (f *Filter) Save() { f.m.Push() }

// Restore returns to the last Save, in time proportional to the changes since. It
// panics if there was none.
func (f *Filter) Restore() { f.m.Pop() }
