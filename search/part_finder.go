package search

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/data/unionfind"
)

// partFinder finds the parts of a state. Its memory serves the whole session.
type partFinder struct {
	// expansion is that of the objective at the last look.
	expansion expansion
	// derived holds the variables that only follow from a guide's.
	derived []cp.Var
	// place holds the index + 1 of each open variable, and -1 for those and the objective's sums.
	place map[cp.Var]int32
	sets  unionfind.Sets
	// firstVar holds for each propagator the index + 1 of a variable that it watches.
	firstVar []int32
	seen     []cp.Handle
	chosen   []cp.Var // Options.Vars, sorted
}

// find returns the parts of the open variables among those given, largest last.
func (f *partFinder) find(s *session, vars []cp.Var, optimizing bool) []*part {
	f.expansion = expansion{}
	if optimizing {
		f.expansion = s.objective.expand(s, true)
	}
	f.derived = f.derived[:0]
	for _, guide := range s.guides {
		if guide.Derived != nil {
			f.derived = append(f.derived, guide.Derived()...)
		}
	}
	open := f.number(s.m, vars)
	f.linkWatched(s.m, open)
	for _, guide := range s.guides {
		guide.Link(open, f.expansion.sums, f.join)
	}
	return f.collect(s, open)
}

// number puts each open variable in a set of its own.
func (f *partFinder) number(m *cp.Model, vars []cp.Var) (open []cp.Var) {
	f.place = make(map[cp.Var]int32, len(vars))
	for _, sum := range f.expansion.sums {
		f.place[sum.Var] = -1
	}
	for _, x := range f.derived {
		f.place[x] = -1
	}
	for _, x := range vars {
		if f.place[x] == 0 && !m.Fixed(x) {
			open = append(open, x)
			f.place[x] = int32(len(open))
		}
	}
	f.sets.Reset(len(open))
	return open
}

func (f *partFinder) join(x, y cp.Var) {
	if i, j := f.place[x], f.place[y]; i > 0 && j > 0 {
		f.sets.Unite(i-1, j-1)
	}
}

// linkWatched joins the variables of each propagator, except those that define the objective.
func (f *partFinder) linkWatched(m *cp.Model, open []cp.Var) {
	const exempt = -1
	if f.firstVar == nil {
		f.firstVar = make([]int32, m.NumPropagators())
	}
	f.seen = append(f.seen[:0], f.expansion.definers...)
	for _, h := range f.expansion.definers {
		f.firstVar[h] = exempt
	}
	for i, x := range open {
		for h := range m.Watchers(x) {
			switch first := f.firstVar[h]; first {
			case exempt:
			case 0:
				f.firstVar[h] = int32(i + 1)
				f.seen = append(f.seen, h)
			default:
				f.sets.Unite(int32(i), first-1)
			}
		}
	}
	for _, h := range f.seen {
		f.firstVar[h] = 0
	}
}

func (f *partFinder) collect(s *session, open []cp.Var) (parts []*part) {
	byRoot := make([]*part, len(open))
	for i, x := range open {
		root := f.sets.Root(int32(i))
		if byRoot[root] == nil {
			byRoot[root] = &part{session: s, sums: f.expansion.sums, guided: make([][]cp.Var, len(s.guides))}
			parts = append(parts, byRoot[root])
		}
		byRoot[root].add(x)
	}
	for _, t := range f.expansion.terms {
		if i := f.place[t.Var]; i > 0 {
			p := byRoot[f.sets.Root(i-1)]
			p.terms = append(p.terms, t)
		}
	}
	slices.SortStableFunc(parts, func(a, b *part) int { return len(a.vars) - len(b.vars) })
	return parts
}
