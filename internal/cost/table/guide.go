package table

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// SetObjective says which terms add up to what is minimized.
func (f *Map) SetObjective(terms []linear.Term) {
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
	return f.Rules().Bounder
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

// Idle reports that nothing but the map bears on the total, which then ties no vertices together.
func (t *Total) Idle() bool {
	m := t.f.Model
	if t.aim != 0 || t.sides[0].pressed() || t.sides[1].pressed() || m.Size(t.Var) <= m.Max(t.Var)-m.Min(t.Var) {
		return false
	}
	return len(slices.Collect(m.Watchers(t.Var))) == 1
}

// Settled reports that every map left gives the total the same value, or that it is only a rule by now.
func (t *Total) Settled() bool {
	if t.spec.Greatest {
		_, open := t.needed()
		return !open && t.f.Model.Fixed(t.Var)
	}
	return t.sides[0].reached == t.sides[1].reached && t.spec.Shift == 0
}

// BounderFor returns the bounder of the side that a coefficient presses on, or nil.
func (t *Total) BounderFor(coefficient int) Bounder { return t.side(coefficient).Bounder }

// Maxima returns the totals that are greatest values.
func (f *Map) Maxima() []*Total { return f.maxima }

// Minimized reports whether the total is a term of what is minimized.
func (t *Total) Minimized() bool { return t.aim > 0 }

// ValueFor returns the value that a whole map would give the variable.
func (t *Total) ValueFor(image func(u int32) int32) int {
	side := &t.sides[0]
	return side.rounded(wide.Min(t.f.Evaluate(side.Aggregate, image), side.span))
}
