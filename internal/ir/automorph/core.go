package automorph

import (
	"math"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/refine"
)

// core is a connected graph that preprocessing cannot shrink, with the search
// state for it.
type core struct {
	*Solver
	p *refine.Partition
	// base is the mark of the partition as it was given, and cells its shape.
	base  int
	cells []int32

	// chain is the group, once known. Its path starts after the invariants in
	// applied, each of which gave the trace beside it.
	chain   *chain
	applied []appliedInvariant
	keys    [allInvariants][]int32
	costs   []int64
	signs   *signMatrix
	// canonicalPath says that the chain follows the canonical selector from base.
	canonicalPath bool
	labelling     []int32
	work          int64 // that the group took
	// misguesses counts the borrowers of a group that have gone on to need a chain.
	misguesses int

	scratch   *scratchPermutation
	marks     *neighborMarks
	tree      schreierTree
	stamps    []int32
	stamp     int32
	fragments []int32
	polls     int
	done      bool // the context has ended
}

func newCore(s *Solver, p *refine.Partition) *core {
	n := len(p.Order())
	return &core{Solver: s, p: p, base: p.Mark(), scratch: newScratchPermutation(n), marks: newNeighborMarks(n), stamps: make([]int32, n)}
}

type coreSolution struct {
	labelling  []int32
	generators []Permutation
	orbitSizes []int32
}

func (c *core) cancelled() bool {
	const nodesPerPoll = 16
	c.polls--
	if c.polls < 0 {
		c.polls, c.done = nodesPerPoll, c.ctx.Err() != nil
	}
	return c.done
}

// maxRemembered bounds the cores of one shape that a new one is matched with.
// Beyond that, canonical forms are cheaper than matching each pair.
const maxRemembered = 6

// solve labels a core consistently with all that the solver has seen: like the
// earlier core that it is isomorphic to, if there is one.
func (s *Solver) solve(p *refine.Partition) (coreSolution, bool) {
	c := newCore(s, p)
	startWork := p.Work()
	defer func() {
		p.Undo(c.base)
		s.Work += p.Work() - startWork
	}()
	shape := uint64(len(p.Graph().To))
	for cell := range p.Cells {
		c.cells = append(c.cells, cell)
		shape = refine.Mix(shape + refine.MixPair(p.Size(cell), p.Graph().Degree(p.Order()[cell])))
	}
	for _, earlier := range s.solved[shape] {
		if solution, ok := c.likeEarlier(earlier); ok || c.done {
			return solution, ok
		}
	}
	if !c.findGroup() {
		return coreSolution{}, false
	}
	remember := len(s.solved[shape]) < maxRemembered
	c.labelling = c.chain.leaf
	if s.Canonical || !remember {
		c.labelling = c.canonicalLabelling()
		if c.labelling == nil {
			return coreSolution{}, false
		}
	}
	if remember {
		if s.solved == nil {
			s.solved = map[uint64][]*core{}
		}
		s.solved[shape] = append(s.solved[shape], c)
	}
	return c.solution(), true
}

func (c *core) solution() coreSolution {
	solution := coreSolution{labelling: c.labelling, generators: c.chain.generators}
	for _, level := range c.chain.nodes[:c.chain.depth()] {
		solution.orbitSizes = append(solution.orbitSizes, level.orbits[0].size)
	}
	return solution
}

// likeEarlier carries an earlier core's solution over, if the two are isomorphic.
func (c *core) likeEarlier(earlier *core) (coreSolution, bool) {
	if !slices.Equal(c.cells, earlier.cells) || len(c.stamps) != len(earlier.stamps) {
		return coreSolution{}, false
	}
	// Most matches are quick. A hard one needs this core's own group to prune by.
	found, ok, decided := c.match(earlier, c.firstBudget()+earlier.work/4)
	if !decided && c.findGroup() && c.chain.orderAt(0).Cmp(earlier.chain.orderAt(0)) == 0 {
		found, ok, _ = c.match(earlier, math.MaxInt64/2)
	}
	if !ok {
		return coreSolution{}, false
	}
	c.scratch.then(found, false)
	defer c.scratch.reset()
	image, solution := c.scratch.image, earlier.solution()
	solution.labelling, solution.generators = slices.Clone(solution.labelling), slices.Clone(solution.generators)
	for i, v := range solution.labelling {
		solution.labelling[i] = image[v]
	}
	for i, g := range solution.generators {
		solution.generators[i] = make(Permutation, len(g))
		for j, move := range g {
			solution.generators[i][j] = Move{image[move.From], image[move.To]}
		}
	}
	return solution, true
}

// match looks for an isomorphism from an earlier core along that core's first
// path, with its recorded conflicts.
func (c *core) match(earlier *core, budget int64) (found Permutation, ok, decided bool) {
	defer c.p.Undo(c.base)
	for _, want := range earlier.applied {
		if got, possible := c.repeat(want); !possible || !slices.Equal(got.trace, want.trace) || !slices.Equal(got.splits, want.splits) {
			return nil, false, true
		}
	}
	e := explorer{core: c, path: earlier.chain.path, foreign: true, shift: c.p.Mark() - earlier.chain.nodes[0].mark, deadline: c.p.Work() + budget}
	e.begin(0, nil)
	if c.chain != nil {
		e.begin(0, c.chain.generators)
	}
	ok = e.equivalentBelow(0)
	return e.found, ok, !e.stopped
}
