package table

import (
	"github.com/isoprop/isoprop/internal/cost/pairs"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// SumCount returns the number of totals that are sums.
func (f *Map) SumCount() int { return len(f.sums) }

// Limits returns the rules and the budgets as terms on one or two vertices. It reports whether they say all that bears on the totals.
func (f *Map) Limits() (limits []*pairs.Limit, isAll bool) {
	isAll = true
	if !f.Relations().span.IsZero() {
		limits = append(limits, f.Relations().asLimit(false))
	}
	for _, t := range f.Totals() {
		_, needsSupport := t.needed()
		isAll = isAll && (t.aim != 0 || t.Derived()) && (!t.spec.Greatest || t.aim >= 0 && !needsSupport)
		for i := range t.sides {
			s := &t.sides[i]
			aimed := s.sign*t.aim > 0
			if (aimed || s.pressed()) && (i == 0 || !t.spec.Greatest) {
				limits = append(limits, s.asLimit(aimed))
			}
		}
	}
	return limits, isAll
}

func (s *Side) asLimit(aimed bool) *pairs.Limit {
	l := &pairs.Limit{Each: s.greatest, Most: s.Limit, Aimed: aimed, Raise: func(least wide.Int) { s.raise(least) }}
	source, target := s.total.f.Shapes[0], s.total.f.Shapes[1]
	add := func(u, w int32, t *pairs.Table) {
		l.Terms = append(l.Terms, pairs.Term{U: u, W: w, Weight: wide.Of(1), Table: t})
	}
	// An infinite part has no image, which the map itself sees to.
	defined := func(part wide.Int) (wide.Int, bool) { return part, !part.IsInfinite() }
	byClass := map[string]*pairs.Table{}
	for u := range int32(source.Order()) {
		add(u, u, &pairs.Table{High: s.span, At: func(v, _ int) (wide.Int, bool) { return defined(s.Vertex(u, int32(v))) }})
		for _, w := range source.Neighbors(u) {
			if w < u || !s.HasEdges() {
				continue
			}
			class := string(s.AppendPairClass(nil, 0, u, w))
			if byClass[class] == nil {
				byClass[class] = &pairs.Table{
					High:   s.span,
					At:     func(v, y int) (wide.Int, bool) { return defined(s.Pair(u, w, int32(v), int32(y))) },
					Beside: func(v int) []int32 { return target.Neighbors(int32(v)) },
				}
			}
			add(u, w, byClass[class])
		}
	}
	return l
}
