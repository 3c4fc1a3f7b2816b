// Package cptest tests a constraint against its definition. All of isoprop's
// propagators pass it, and yours can use it too.
package cptest

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/isoprop/isoprop/cp"
)

// Consistency is how much a constraint claims to prune.
type Consistency uint8

// The claims.
const (
	// Checking claims only to reject complete assignments that are no solution.
	Checking Consistency = iota
	// Bounds claims that each least and greatest value is in some solution in
	// which the other variables lie between their bounds.
	Bounds
	// Domain claims that every value left is in some solution.
	Domain
)

// Spec describes one instance of a constraint. Keep it small: every assignment
// of the domains is enumerated.
type Spec struct {
	// Domains holds the values of each variable.
	Domains [][]int
	// Holds is the constraint's definition.
	Holds func(values []int) bool
	// Post adds the constraint on the variables.
	Post        func(m *cp.Model, vars []cp.Var)
	Consistency Consistency
	// Twin asks that each fixpoint equal that of a new model on the same domains. That
	// model has no history, so it is the naive twin of any state kept between runs.
	Twin bool
}

// Check explores the whole instance, and then prunes and backtracks at random as
// seed dictates. It returns the first sign that propagation loses a solution,
// accepts a non-solution, stops short of a fixpoint or of the claimed
// consistency, is not undone by Pop, or disagrees with a posted constraint's
// Check.
func Check(spec Spec, seed uint64) error {
	h := &harness{Spec: spec, m: cp.NewModel(), random: rand.New(rand.NewPCG(seed, 0))}
	for _, domain := range spec.Domains {
		h.vars = append(h.vars, h.m.SparseVar(domain))
	}
	before := h.domains()
	spec.Post(h.m, h.vars)
	alive, err := h.propagate(before)
	if !alive {
		return err
	}
	if err := h.explore(h.firstValue, 2); err != nil {
		return err
	}
	const walks = 8
	for range walks {
		if err := h.explore(h.randomCut, 1); err != nil {
			return err
		}
	}
	return nil
}

type harness struct {
	Spec
	m      *cp.Model
	vars   []cp.Var
	random *rand.Rand
}

func (h *harness) domains() [][]int {
	domains := make([][]int, len(h.vars))
	for i, x := range h.vars {
		domains[i] = h.m.AppendValues(nil, x)
		slices.Sort(domains[i])
	}
	return domains
}

func equalDomains(a, b [][]int) bool { return slices.EqualFunc(a, b, slices.Equal) }

// supports returns the values of each domain that are in some solution.
func (h *harness) supports(domains [][]int) (supported []map[int]bool, satisfiable bool) {
	for range domains {
		supported = append(supported, map[int]bool{})
	}
	var extend func(values []int)
	extend = func(values []int) {
		if len(values) < len(domains) {
			for _, value := range domains[len(values)] {
				extend(append(values, value))
			}
		} else if h.Holds(values) {
			satisfiable = true
			for i, value := range values {
				supported[i][value] = true
			}
		}
	}
	extend(make([]int, 0, len(domains)))
	return supported, satisfiable
}

// propagate runs the propagators and judges the step from the domains before.
func (h *harness) propagate(before [][]int) (alive bool, err error) {
	alive, err = h.m.Propagate(context.Background())
	if err != nil {
		return false, err
	}
	supported, satisfiable := h.supports(before)
	if !alive {
		if satisfiable {
			return false, fmt.Errorf("failed on %v, which holds a solution", before)
		}
		return false, nil
	}
	after := h.domains()
	for i, domain := range before {
		for _, value := range domain {
			if kept := slices.Contains(after[i], value); supported[i][value] && !kept {
				return false, fmt.Errorf("%v became %v, losing a solution with %d for variable %d", before, after, value, i)
			} else if kept && !supported[i][value] && h.Consistency == Domain {
				return false, fmt.Errorf("%v is not domain consistent at %d of variable %d", after, value, i)
			}
		}
	}
	err = cmp.Or(h.checkBounds(after), h.checkFixpoint(after), h.checkTwin(before, after))
	return err == nil, err
}

func (h *harness) checkTwin(before, after [][]int) error {
	if !h.Twin {
		return nil
	}
	twin := &harness{Spec: h.Spec, m: cp.NewModel()}
	for _, domain := range h.Domains {
		twin.vars = append(twin.vars, twin.m.SparseVar(domain))
	}
	h.Post(twin.m, twin.vars)
	for i, domain := range h.Domains {
		for _, value := range domain {
			if !slices.Contains(before[i], value) {
				twin.m.Remove(twin.vars[i], value)
			}
		}
	}
	alive, err := twin.m.Propagate(context.Background())
	if err == nil && (!alive || !equalDomains(after, twin.domains())) {
		return fmt.Errorf("%v became %v, but in a new model %v (alive: %t)", before, after, twin.domains(), alive)
	}
	return err
}

func (h *harness) checkBounds(domains [][]int) error {
	if h.Consistency != Bounds {
		return nil
	}
	intervals := make([][]int, len(domains))
	for i, domain := range domains {
		for value := domain[0]; value <= domain[len(domain)-1]; value++ {
			intervals[i] = append(intervals[i], value)
		}
	}
	supported, _ := h.supports(intervals)
	for i, domain := range domains {
		if !supported[i][domain[0]] || !supported[i][domain[len(domain)-1]] {
			return fmt.Errorf("%v is not bounds consistent at variable %d", domains, i)
		}
	}
	return nil
}

func (h *harness) checkFixpoint(domains [][]int) error {
	for p := range h.m.NumPropagators() {
		h.m.Schedule(cp.Handle(p))
	}
	if alive, err := h.m.Propagate(context.Background()); err != nil {
		return err
	} else if !alive || !equalDomains(domains, h.domains()) {
		return fmt.Errorf("%v is no fixpoint: a second run pruned more", domains)
	}
	return nil
}

// cut is a change to the model and its opposite.
type cut [2]func() bool

func (h *harness) firstValue(open []cp.Var) cut {
	x := open[0]
	value := h.m.Min(x)
	return cut{func() bool { return h.m.Assign(x, value) }, func() bool { return h.m.Remove(x, value) }}
}

func (h *harness) randomCut(open []cp.Var) cut {
	x := open[h.random.IntN(len(open))]
	values := h.m.AppendValues(nil, x)
	value := values[h.random.IntN(len(values))]
	changes := []func(cp.Var, int) bool{h.m.Assign, h.m.Remove, h.m.Remove, h.m.SetMin, h.m.SetMax}
	change := changes[h.random.IntN(len(changes))]
	// A second change before propagating tests that events add up.
	y := open[h.random.IntN(len(open))]
	return cut{func() bool { return change(x, value) && (h.random.IntN(3) > 0 || h.m.Remove(y, h.m.Max(y))) }}
}

// explore follows the first branches of each cut down to the leaves.
func (h *harness) explore(choose func(open []cp.Var) cut, branches int) error {
	open := slices.DeleteFunc(slices.Clone(h.vars), h.m.Fixed)
	if len(open) == 0 {
		return h.checkLeaf()
	}
	domains, changes := h.domains(), choose(open)
	for _, change := range changes[:branches] {
		h.m.Push()
		var err error
		if change() {
			var alive bool
			alive, err = h.propagate(h.domains())
			if alive {
				err = h.explore(choose, branches)
			}
		}
		h.m.Pop()
		if err != nil {
			return err
		}
		if !equalDomains(domains, h.domains()) {
			return fmt.Errorf("backtracking to %v gave %v", domains, h.domains())
		}
	}
	return nil
}

func (h *harness) checkLeaf() error {
	values := slices.Concat(h.domains()...)
	if !h.Holds(values) {
		return fmt.Errorf("accepted %v, which is no solution", values)
	}
	for i := range h.m.NumVars() {
		if !h.m.Fixed(h.m.VarAt(i)) {
			return fmt.Errorf("%v leaves a variable of the constraint's own open", values)
		}
	}
	for _, c := range h.m.Constraints() {
		if !c.Check(h.m) {
			return fmt.Errorf("the Check of %T rejects the solution %v", c, values)
		}
	}
	return nil
}
