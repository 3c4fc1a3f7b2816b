package table

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// These functions serve the matcher, which prunes by the tables itself.

// Bounded has a part for each vertex and each adjacent pair of the source, and a limit. No part is negative.
type Bounded interface {
	Vertex(u, v int32) wide.Int
	// Pair is the part for the edges between u and w, when u is at v and w at y.
	Pair(u, w, v, y int32) wide.Int
	HasEdges() bool
	AppendPairClass(dst []byte, which int, v, y int32) []byte
	Limit() wide.Int
}

// Rules returns the sides that exclude something, each of whose parts must be within the limit. The relations come first.
func (f *Map) Rules() (rules []Bounded) {
	if !f.Relations().span.IsZero() {
		rules = append(rules, f.Relations())
	}
	for _, t := range f.maxima {
		if t.sides[0].Binds() {
			rules = append(rules, &t.sides[0])
		}
	}
	return rules
}

// Budgets returns what must keep the sum of its parts within the limit. Those of the objective come first.
// With the rules they say all that the bounds of the totals do.
func (f *Map) Budgets() []Bounded {
	var aimed, others []Bounded
	for _, t := range f.sums {
		for i := range t.sides {
			switch s := &t.sides[i]; {
			case s.sign*t.aim > 0:
				aimed = append(aimed, s)
			case s.pressed():
				others = append(others, s)
			}
		}
	}
	for _, t := range f.maxima {
		if least, open := t.needed(); open {
			others = append(others, shortfall{&t.sides[0], least})
		}
	}
	return append(aimed, others...)
}

// shortfall counts the parts of a greatest value that are below what it must reach. Not all may be.
type shortfall struct {
	*Side
	least wide.Int
}

func (s shortfall) of(part wide.Int) wide.Int {
	if part.Less(s.least) {
		return wide.Of(1)
	}
	return wide.Int{}
}

func (s shortfall) Vertex(u, v int32) wide.Int { return s.of(s.Side.Vertex(u, v)) }

func (s shortfall) Pair(u, w, v, y int32) wide.Int { return s.of(s.Side.Pair(u, w, v, y)) }

func (s shortfall) Limit() wide.Int {
	source := s.total.f.Shapes[0]
	if s.HasEdges() {
		return wide.Of(source.Order() + len(source.To)/2 - 1)
	}
	return wide.Of(source.Order() - 1)
}

// Handle returns the propagator through which the tables watch the map.
func (f *Map) Handle() cp.Handle { return f.self }

// Defer says whether the bounders of the sums should wait, because the matcher may do without them.
func (f *Map) Defer(wait bool) {
	if f.deferred && !wait {
		f.scheduleBounders()
	}
	f.deferred = wait
}

// Show gives the totals their values for a whole map that keeps the rules, until the next Pop.
func (f *Map) Show(image []int32) {
	f.Model.SetInt(&f.showing, 1)
	for _, t := range f.Totals() {
		value := f.Evaluate(t.sides[0].Aggregate, func(u int32) int32 { return image[u] })
		if t.brokenSide(value) != nil || !f.Model.Assign(t.Var, t.sides[0].rounded(value)) {
			f.Model.Fail()
		}
	}
}
