package search

import (
	"math"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/hints"
)

// part is a set of open variables that no constraint ties to the others, except
// that the objective adds up terms from all parts.
type part struct {
	*session
	vars []cp.Var
	// owned holds the variables of each structure.
	owned [][]cp.Var
	// terms are the objective's terms on vars, and sums those it is made of.
	terms, sums []hints.Term
}

func (p *part) least() (sum int) {
	for _, t := range p.terms {
		sum += t.Least(p.m)
	}
	for i, structure := range p.structures {
		sum += structure.Least(p.owned[i], p.sums)
	}
	return sum
}

func (p *part) accepted() bool {
	for i, structure := range p.structures {
		if !structure.Accepts(p.owned[i]) {
			return false
		}
	}
	return true
}

// splitter finds the parts of a state. Its memory serves the whole session.
type splitter struct {
	// The last expansion of the objective.
	sums, terms []hints.Term
	definers    []cp.Handle

	index  map[cp.Var]int32
	leader []int32
	// firstVar holds for each propagator the index + 1 of a variable that it watches.
	firstVar []int32
	seen     []cp.Handle
}

func (s *splitter) find(i int32) int32 {
	for s.leader[i] != i {
		s.leader[i], i = s.leader[s.leader[i]], s.leader[i]
	}
	return i
}

// split returns the parts of the open variables among those given, largest last.
func (s *session) split(vars []cp.Var, optimizing bool) []*part {
	if s.sums, s.terms, s.definers = s.sums[:0], s.terms[:0], s.definers[:0]; optimizing {
		s.objectiveTerms(true)
	}
	sums := slices.Clone(s.sums)
	s.index = make(map[cp.Var]int32, len(vars))
	for _, sum := range sums {
		s.index[sum.Var] = -1
	}
	var open []cp.Var
	s.leader = s.leader[:0]
	for _, x := range vars {
		if s.index[x] == 0 && !s.m.Fixed(x) {
			s.index[x], s.leader, open = int32(len(open)+1), append(s.leader, int32(len(open))), append(open, x)
		}
	}
	s.linkWatched(open)
	for _, structure := range s.structures {
		structure.Link(open, sums, func(x, y cp.Var) {
			if i, j := s.index[x], s.index[y]; i > 0 && j > 0 {
				s.leader[s.find(i-1)] = s.find(j - 1)
			}
		})
	}
	return s.collectParts(open, sums)
}

func (s *session) linkWatched(open []cp.Var) {
	const exempt = -1
	if s.firstVar == nil {
		s.firstVar = make([]int32, s.m.NumPropagators())
	}
	s.seen = append(s.seen[:0], s.definers...)
	for _, h := range s.definers {
		s.firstVar[h] = exempt
	}
	for i, x := range open {
		for h := range s.m.Watchers(x) {
			if first := s.firstVar[h]; first == 0 {
				s.firstVar[h], s.seen = int32(i+1), append(s.seen, h)
			} else if first != exempt {
				s.leader[s.find(int32(i))] = s.find(first - 1)
			}
		}
	}
	for _, h := range s.seen {
		s.firstVar[h] = 0
	}
}

func (s *session) collectParts(open []cp.Var, sums []hints.Term) (parts []*part) {
	byLeader := make([]*part, len(open))
	for i, x := range open {
		p := &byLeader[s.find(int32(i))]
		if *p == nil {
			*p = &part{session: s, sums: sums, owned: make([][]cp.Var, len(s.structures))}
			parts = append(parts, *p)
		}
		(*p).vars = append((*p).vars, x)
		for k, structure := range s.structures {
			if structure.Owns(x) {
				(*p).owned[k] = append((*p).owned[k], x)
			}
		}
	}
	for _, t := range s.terms {
		if i := s.index[t.Var]; i > 0 {
			p := byLeader[s.find(i-1)]
			p.terms = append(p.terms, t)
		}
	}
	slices.SortStableFunc(parts, func(a, b *part) int { return len(a.vars) - len(b.vars) })
	return parts
}

// splitPolicy says when an engine looks for parts. A look costs a pass over its
// variables, so fruitless ones grow rarer.
type splitPolicy struct {
	scope     []cp.Var
	fruitless int
	nextLook  int64 // in nodes
}

// scopeVars returns the variables that were open when the engine began.
func (e *engine) scopeVars() []cp.Var {
	if e.part != nil {
		return e.part.vars
	}
	return e.scope
}

func (e *engine) wantsSplit() bool {
	const fewVars = 4
	switch {
	case e.Brancher != nil || e.soleOrbit || e.nodes < e.nextLook || len(e.scopeVars()) <= fewVars && !e.impatient:
		return false
	case e.part != nil && len(e.path) == 0:
		return false // it has just been found to be in one piece
	case e.goal == countAll || e.goal == findBest && (e.found || e.part != nil):
		return true
	}
	return !e.found && e.restarts > 0 // one solution is usually easy to find
}

// solvePartsApart solves and fixes every part but the largest, which the engine
// goes on with. It reports whether each has a solution.
func (e *engine) solvePartsApart() (alive bool, err error) {
	goal := e.goal
	if goal == listAll {
		goal = findOne
	}
	parts := e.split(e.scopeVars(), goal == findBest)
	if e.fruitless++; len(parts) > 1 {
		e.fruitless = 0
	}
	const freeLooks = 6
	if e.fruitless >= freeLooks {
		e.nextLook = e.nodes + int64(len(e.scopeVars()))<<min(e.fruitless-freeLooks, 20)/4
	}
	// Fixing a part to any solution would lose the others from a listing.
	keep := goal == e.goal
	if !keep {
		e.nextLook = math.MaxInt64
	}
	for _, p := range parts[:max(len(parts)-1, 0)] {
		if alive, err := e.solvePart(p, goal, keep); !alive {
			return false, err
		}
	}
	return true, nil
}

func (e *engine) solvePart(p *part, goal goal, keep bool) (alive bool, err error) {
	last := e.last()
	sub := e.newEngine(goal, p)
	sub.brancher = p.brancher()
	sub.root.owner, sub.root.mixed = last.owner, last.mixed
	err = sub.explore()
	if e.part == nil && len(e.path) == 0 && goal == findBest {
		e.settled = append(e.settled, sub.solution...)
	}
	if err != nil || !sub.found || !keep {
		return err == nil && sub.found, err
	}
	if goal == countAll {
		if weight := last.weight; weight != nil {
			sub.count.Mul(&sub.count, weight)
		}
		last.weight = new(big.Int).Set(&sub.count)
	}
	for _, pair := range sub.solution {
		e.m.Assign(pair.Var, pair.Value)
	}
	return e.propagate()
}
