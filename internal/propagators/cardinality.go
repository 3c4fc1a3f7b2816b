package propagators

import "github.com/isoprop/isoprop/cp"

// Cardinality keeps Counts[i] the number of Vars that equal Values[i]. Each count
// lies between the variables fixed to its value and those that can take it, and
// the counts together cannot exceed, or fall short of, the variables.
type Cardinality struct {
	Vars, Counts []cp.Var
	// Values has no repeats.
	Values []int
}

// Attach implements cp.Propagator.
func (c *Cardinality) Attach(m *cp.Model, self cp.Handle) {
	watchAll(m, self, cp.OnDomain, c.Vars...)
	watchAll(m, self, cp.OnBounds, c.Counts...)
}

// Cost implements the optional method of cp.Propagator.
func (c *Cardinality) Cost() cp.Cost {
	if len(c.Values) > 1 {
		return cp.Quadratic
	}
	return cp.Linear
}

// Propagate implements cp.Propagator.
func (c *Cardinality) Propagate(m *cp.Model) cp.Status {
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
		if may += min(options, 1); options == m.Size(x) {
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

func (c *Cardinality) countValue(m *cp.Model, value int, count cp.Var) bool {
	fixed, possible := 0, 0
	for _, x := range c.Vars {
		if m.Contains(x, value) {
			if possible++; m.Fixed(x) {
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
