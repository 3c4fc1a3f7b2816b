package propagators

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
)

// Cardinality keeps counts[i] the number of variables that equal values[i]. The values must differ.
func Cardinality(vars []cp.Var, values []int, counts []cp.Var) cp.Propagator {
	switch {
	case len(values) != len(counts):
		return unequalLengths("Cardinality", len(values), len(counts))
	case hasRepeats(values):
		return misuse("a value is listed twice: Cardinality has %d, of which %d differ", len(values), len(sortedSet(values)))
	}
	return &cardinality{Vars: slices.Clone(vars), Counts: slices.Clone(counts), Values: slices.Clone(values)}
}

// cardinality keeps Counts[i] the number of Vars that equal Values[i]. Each count
// lies between the variables fixed to its value and those that can take it, and
// the counts together cannot exceed, or fall short of, the variables.
type cardinality struct {
	trusted
	Vars, Counts []cp.Var
	// Values has no repeats.
	Values []int
}

func (c *cardinality) Attach(m *cp.Model, self cp.Handle) {
	watchAll(m, self, cp.OnDomain, c.Vars...)
	watchAll(m, self, cp.OnBounds, c.Counts...)
}

func (c *cardinality) Cost() cp.Cost {
	if len(c.Values) > 1 {
		return cp.Quadratic
	}
	return cp.Linear
}

func (c *cardinality) Propagate(m *cp.Model) cp.Status {
	m.Charge(2 * len(c.Vars) * len(c.Values))
	for i, value := range c.Values {
		if !c.countValue(m, value, c.Counts[i]) {
			return cp.Failed
		}
	}
	must, may := 0, 0
	for _, x := range c.Vars {
		options := 0
		for _, value := range c.Values {
			if m.Contains(x, value) {
				options++
			}
		}
		may += min(options, 1)
		if options == m.Size(x) {
			must++
		}
	}
	low, high := 0, 0
	for _, count := range c.Counts {
		low, high = low+m.Min(count), high+m.Max(count)
	}
	for _, count := range c.Counts {
		if !narrow(m, count, 1, must-high+m.Max(count), may-low+m.Min(count)) {
			return cp.Failed
		}
	}
	return cp.Pruned
}

func (c *cardinality) countValue(m *cp.Model, value int, count cp.Var) bool {
	fixed, possible := 0, 0
	for _, x := range c.Vars {
		if m.Contains(x, value) {
			possible++
			if m.Fixed(x) {
				fixed++
			}
		}
	}
	if !narrow(m, count, 1, fixed, possible) {
		return false
	}
	settle := m.Remove
	if m.Min(count) == possible {
		settle = m.Assign
	} else if m.Max(count) > fixed {
		return true
	}
	for _, x := range c.Vars {
		if !m.Fixed(x) && m.Contains(x, value) && !settle(x, value) {
			return false
		}
	}
	return true
}
