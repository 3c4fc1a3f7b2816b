// Package nested bounds the costs of an isomorphism by nested assignment.
//
// The open vertices of each graph fall into blocks, which are the parts that no one vertex cuts.
// Rooted at its centre, each component is a tree of blocks, and a piece is a block with all that
// hangs from it. The cost of laying a piece on an equal one is found from the costs of their
// smaller pieces, and equal pieces under one vertex get their best assignment. That is exact,
// except where a block has too many isomorphisms to try; such a block is relaxed.
//
// A group is the equal components. Its witness is the map that gave its cost. The group is solved
// again only when the search leaves the witness, or if it was relaxed.
package nested

import (
	"math"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// Bounder bounds one side of a sum, or with no sum decides whether the rules can hold.
type Bounder struct {
	pricer
	side *table.Side
	m    *cp.Model

	// All up to the witness is trailed. bound is the sum over the groups and the vertices in none.
	bound wide.Int
	// groups[:live] exist, and groupOf holds the number + 1 of each vertex's.
	groups  []*group
	live    int
	groupOf []int
	// lastRelaxed is the number + 1 of the newest relaxed group.
	lastRelaxed      int
	splits, removals int
	image            []int

	// credit is the number of steps that the bounder may take beyond its share of the search's.
	credit           int64
	retry, restarted bool
	stale            []*group
	narrowed         []narrowing
}

type state = int

const (
	exact state = iota
	relaxed
	// skipped says that solving would have cost too much. The value is then an old bound.
	skipped
	replaced
)

type group struct {
	number           int
	sources, targets []int32
	value            wide.Int
	state            state
	// steps is what solving it took, or would take at least.
	steps int64
	// earlierRelaxed is the number + 1 of the relaxed group before it.
	earlierRelaxed int
	listed         bool
}

func newBounder(s *Store, side *table.Side) *Bounder {
	const firstCredit, creditPerVertex = 30_000_000, 200
	source, target := s.cells.Partitions()
	costs := side.Costs()
	n := len(costs.Vars)
	b := &Bounder{side: side, m: costs.Model, groupOf: make([]int, n), image: make([]int, n)}
	b.credit = s.cells.Thresholds.Wait(firstCredit + creditPerVertex*int64(n))
	b.pricer = pricer{costs: costs, cells: s.cells, source: newLayout(source), target: newLayout(target), hard: map[uint64]bool{}}
	b.shapes, b.unlisted = map[uint64][]*shape{}, map[uint64]bool{}
	b.witness = func(u, v int32) { b.m.SetInt(&b.image[u], int(v)) }
	return b
}

func (b *Bounder) onlyRules() bool { return b.side == b.costs.Relations() }

// Restarted gives the skipped groups another try, with more credit. Costs have no end of it, now
// that the search has had the chance of a first solution.
func (b *Bounder) Restarted() {
	const growth, endless = 4, math.MaxInt64 / 16
	b.retry, b.restarted = true, true
	b.credit = min(growth*(b.credit+b.steps), endless)
	if !b.onlyRules() {
		b.credit = endless
	}
}

// Bound implements table.Bounder.
func (b *Bounder) Bound(limit wide.Int) wide.Int {
	if b.onlyRules() && b.costs.ActiveSum() != nil {
		return wide.Int{} // the sum's bounder keeps the rules too
	}
	stricter := b.costs.Refresh()
	if b.onlyRules() && b.costs.Unruled() {
		return wide.Int{}
	}
	b.ctx = b.m.Context()
	b.findStale(stricter)
	before, bound := b.steps, b.bound
	b.narrowed = b.narrowed[:0]
	for _, g := range b.stale {
		g.listed = false
		if !limit.Less(bound) && !bound.IsInfinite() {
			others := bound.Sub(g.value)
			bound = others.Add(b.solveAgain(g, limit.Sub(others)))
		}
	}
	b.m.Charge(int(b.steps-before) * kernelSteps)
	if limit.Less(bound) || bound.IsInfinite() || !b.narrow(limit.Sub(bound)) {
		return wide.Infinite()
	}
	b.bound.Set(b.m, bound)
	return bound
}

// kernelSteps is what one of the pricer's steps costs in the kernel's.
const kernelSteps = 8

func (b *Bounder) groupAt(u int32) *group {
	if b.groupOf[u] == 0 {
		return nil
	}
	return b.groups[b.groupOf[u]-1]
}

// findStale lists the groups to solve again.
func (b *Bounder) findStale(stricter bool) {
	b.stale = b.stale[:0]
	source, target := b.cells.Partitions()
	if b.live == 0 || b.edgeCosts != b.costs.HasEdges() {
		b.startOver(source.Order(), target.Order())
	}
	for _, split := range source.Splits()[b.splits:] {
		// The rest of the old cell keeps its witness if this part does.
		for _, u := range source.Members(split.Start) {
			b.check(u)
		}
	}
	for u := range b.cells.RemovedFrom(b.removals) {
		b.check(u)
	}
	b.m.SetInt(&b.splits, source.Mark())
	b.m.SetInt(&b.removals, b.cells.NumRemovals())
	for _, g := range b.groups[:b.live] {
		if !stricter && !b.retry {
			break
		}
		if g.state == skipped || stricter && (g.state == relaxed || g.state == exact && !b.keepsRules(g)) {
			b.list(g)
		}
	}
	b.retry = false
}

func (b *Bounder) startOver(sources, targets []int32) {
	b.edgeCosts = b.costs.HasEdges()
	b.m.SetInt(&b.live, 0)
	b.m.SetInt(&b.lastRelaxed, 0)
	b.m.SetInt(&b.splits, b.source.cells.Mark())
	b.m.SetInt(&b.removals, b.cells.NumRemovals())
	b.bound.Set(b.m, wide.Int{})
	b.list(b.addGroup(&group{sources: slices.Clone(sources), targets: slices.Clone(targets), state: skipped}))
}

func (b *Bounder) check(u int32) {
	if g := b.groupAt(u); g != nil && (g.state != exact || !b.cells.Contains(int(u), b.image[u])) {
		b.list(g)
	}
}

func (b *Bounder) list(g *group) {
	if !g.listed {
		g.listed = true
		b.stale = append(b.stale, g)
	}
}

func (b *Bounder) keepsRules(g *group) bool {
	for _, u := range g.sources {
		v := int32(b.image[u])
		if !b.costs.AllowsVertex(u, v) {
			return false
		}
		for _, w := range b.source.cells.Graph().Neighbors(u) {
			if b.edgeCosts && !b.costs.AllowsPair(u, w, v, b.imageOf(w)) {
				return false
			}
		}
	}
	return true
}

// imageOf returns the image of a vertex if it is fixed, and otherwise its witness.
func (b *Bounder) imageOf(u int32) int32 {
	if b.source.cells.Alone(u) {
		return b.cells.ImageOf(u)
	}
	return int32(b.image[u])
}

func (b *Bounder) addGroup(g *group) *group {
	g.number = b.live + 1
	b.groups = append(b.groups[:b.live], g)
	b.m.SetInt(&b.live, g.number)
	for _, u := range g.sources {
		b.m.SetInt(&b.groupOf[u], g.number)
	}
	if g.state == relaxed {
		g.earlierRelaxed = b.lastRelaxed
		b.m.SetInt(&b.lastRelaxed, g.number)
	}
	return g
}

// allowance returns the steps that may be spent now.
func (b *Bounder) allowance() int64 {
	const share = 2
	return b.credit + share*b.cells.Effort()/kernelSteps - b.steps
}

// solveAgain replaces a group by those that it has become, and returns their value.
func (b *Bounder) solveAgain(old *group, limit wide.Int) wide.Int {
	if b.allowance() < old.steps && (old.state == skipped || b.onlyRules()) {
		b.m.SetInt(&old.state, skipped)
		return old.value
	}
	if b.leavesOneCell(old) {
		old.steps = 2 * b.allowance()
		return old.value
	}
	mustSolve := old.state != skipped && !b.onlyRules()
	b.m.SetInt(&old.state, replaced)
	b.source.build(old.sources, b.edgeCosts)
	b.target.build(old.targets, b.edgeCosts)
	b.steps += int64(len(old.sources) + len(b.source.links))
	clear(b.shapes)
	b.marks = memory.Filled(b.marks, len(b.target.nodes), 0)
	if b.source.roots != b.target.roots {
		return wide.Infinite()
	}
	value := b.releaseFixed(old)
	here, there := b.source.pieces[:b.source.roots], b.target.pieces[:b.target.roots]
	vertices := make([]int32, 0, 2*len(b.source.nodes))
	for len(here) > 0 && !limit.Less(value) && !value.IsInfinite() {
		count := runLength(here)
		first := len(vertices)
		vertices = b.source.appendVertices(vertices, here[:count])
		middle := len(vertices)
		vertices = b.target.appendVertices(vertices, there[:count])
		g := &group{sources: vertices[first:middle], targets: vertices[middle:]}
		b.solve(g, here[:count], there[:count], limit.Sub(value), mustSolve)
		value = value.Add(b.addGroup(g).value)
		here, there = here[count:], there[count:]
	}
	return value
}

// releaseFixed takes the fixed vertices out of a group. It returns their cost, with that of
// their edges to other fixed vertices.
func (b *Bounder) releaseFixed(g *group) (value wide.Int) {
	source := b.source.cells
	for _, u := range g.sources {
		if !source.Alone(u) || value.IsInfinite() {
			continue
		}
		b.m.SetInt(&b.groupOf[u], 0)
		v := b.cells.ImageOf(u)
		if b.onlyRules() {
			continue // their own totals check what is fixed
		}
		value = value.Add(b.costs.Vertex(u, v))
		for _, w := range source.Graph().Neighbors(u) {
			if b.edgeCosts && source.Alone(w) && b.groupOf[w] != g.number && !value.IsInfinite() {
				value = value.Add(b.costs.Pair(u, w, v, b.cells.ImageOf(w)))
			}
		}
	}
	return value
}

// leavesToRefinement spares a group that is nearly all one large block, until the search has failed on it.
// A few decisions settle such a block far sooner than enumerating it does.
func (b *Bounder) leavesToRefinement(g *group, here []piece) bool {
	const slack = 20
	block := int(here[0].end - here[0].first)
	return b.onlyRules() && !b.restarted && block > largeBlock && len(g.sources)-block < block/slack
}

const largeBlock = 4096

// leavesOneCell is leavesToRefinement without the cost of a layout, for a connected graph that
// is all one cell. A complete graph is no block, since its edges are left out.
func (b *Bounder) leavesOneCell(g *group) bool {
	cells := b.source.cells
	n := cells.Graph().Order()
	if !b.onlyRules() || b.restarted || g.state != skipped || n <= largeBlock {
		return false
	}
	return int(cells.Size(cells.Cell(0))) == n && int(cells.Graph().Degree(0)) < n-1 && len(cells.Graph().Components()) == 1
}

func (b *Bounder) solve(g *group, here, there []piece, limit wide.Int, mustSolve bool) {
	if b.leavesToRefinement(g, here) {
		g.state, g.steps = skipped, 2*b.allowance()
		return
	}
	before := b.steps
	b.relaxed = false
	b.maxSteps = b.steps + b.allowance()
	if mustSolve {
		b.maxSteps = math.MaxInt64
	}
	above := limit.Add(wide.Of(1))
	if len(here) == 1 || b.onlyRules() || !b.side.Binds() {
		g.value = b.assign(here, there, above, true)
	} else {
		q := b.borrow()
		g.value = q.solvePieces(here, there, above, true)
		b.noteNarrowing(g, q, limit)
		b.giveBack(q)
	}
	g.steps = b.steps - before
	switch {
	case b.steps > b.maxSteps:
		g.value, g.state, g.steps = wide.Int{}, skipped, 2*g.steps
		b.retry = b.retry || b.ctx.Err() != nil
	case b.relaxed:
		g.state = relaxed
	}
}
