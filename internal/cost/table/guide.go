package table

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// SetObjective says, before each search, which terms add up to what is minimized.
func (f *Map) SetObjective(terms []linear.Term) {
	f.deferred = false
	for _, t := range f.Totals() {
		t.aim = linear.CoefficientOf(t.Var, terms)
		f.Model.Schedule(t.self)
	}
}

// ActiveSum returns the side of a sum that is minimized, or else one that is bounded, or nil.
func (f *Map) ActiveSum() (active *Side) {
	for _, t := range f.sums {
		if aimed := t.side(t.aim); t.aim != 0 && aimed.Bounder != nil {
			return aimed
		}
		for i := range t.sides {
			if active == nil && t.sides[i].Bounder != nil {
				active = &t.sides[i]
			}
		}
	}
	return active
}

// Leader returns the bounder whose choices the search should follow.
func (f *Map) Leader() Bounder {
	if side := f.ActiveSum(); side != nil {
		return side.Bounder
	}
	return f.Relations().Bounder
}

// Stalled reports that a side has become active deep in the search.
func (f *Map) Stalled() bool { return f.woken }

// Restarted is called at the root after a restart.
func (f *Map) Restarted() {
	f.woken = false
	for _, t := range append(f.Totals(), f.relations) {
		for i := range t.sides {
			if bounder := t.sides[i].Bounder; bounder != nil {
				bounder.Restarted()
			}
		}
	}
	f.scheduleBounders()
}

// Maxima returns the totals that are greatest values.
func (f *Map) Maxima() []*Total { return f.maxima }

// Minimized reports whether the total is a term of what is minimized.
func (t *Total) Minimized() bool { return t.aim > 0 }

// ValueFor returns the value that a whole map would give the variable.
func (t *Total) ValueFor(image func(u int32) int32) int {
	side := &t.sides[0]
	return side.rounded(wide.Min(t.f.Evaluate(side.Aggregate, image), side.span))
}

// Derived reports that nothing bears on the variable but the map and its own bounds.
func (t *Total) Derived() bool {
	m := t.f.Model
	hasGaps := m.Size(t.Var) <= m.Max(t.Var)-m.Min(t.Var)
	return t.aim == 0 && !hasGaps && len(slices.Collect(m.Watchers(t.Var))) == 1
}

// Ties reports that the total makes the images of all vertices depend on each other.
func (t *Total) Ties() bool {
	if t.spec.Greatest {
		_, open := t.needed()
		return open || !t.Derived() && !t.f.Model.Fixed(t.Var)
	}
	settled := t.sides[0].reached == t.sides[1].reached && t.spec.Shift == 0
	return !settled && (!t.Derived() || t.sides[0].pressed() || t.sides[1].pressed())
}

// Least bounds what some vertices add to a coefficient times the variable. They must be all that is open in a part.
func (t *Total) Least(coefficient int, vertices []int32) int {
	if bounder := t.side(coefficient).Bounder; bounder != nil {
		if least, ok := bounder.Least(vertices); ok {
			return max(coefficient, -coefficient) * least.Int()
		}
	}
	return linear.Term{Coefficient: coefficient, Var: t.Var}.Least(t.f.Model) // the map is all in one part
}
