package nested

import (
	"context"

	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/store/partition"
)

// pricer finds the least cost of laying source pieces on target pieces. Each of its methods takes
// a limit, and may return an infinite cost for any that is not below it.
type pricer struct {
	costs          *table.Costs
	cells          *partition.Cells
	source, target layout
	edgeCosts      bool

	// hard holds the kinds of piece that took too long to enumerate.
	hard map[uint64]bool
	// shapes is by kind, for the layouts at hand. unlisted holds the kinds that get no more.
	shapes   map[uint64][]*shape
	unlisted map[uint64]bool
	// relaxed says that a hard piece was met, so the cost is only a bound.
	relaxed bool
	// witness receives the image of each vertex that is traced.
	witness func(u, v int32)

	ctx             context.Context
	steps, maxSteps int64
	nextPoll        int64
	marks           []int32
	// spare holds memory for assignments, which nest.
	spare []*problem
}

// Spend counts work, and reports whether there may be more.
func (p *pricer) Spend(steps int) bool {
	const stepsPerPoll = 20_000
	p.steps += int64(steps)
	if p.steps >= p.nextPoll {
		p.nextPoll = p.steps + stepsPerPoll
		if p.ctx.Err() != nil {
			p.maxSteps = 0
		}
	}
	return p.steps <= p.maxSteps
}

func below(cost, limit wide.Int) bool { return cost.Less(limit) && !cost.IsInfinite() }

// own is the cost of a node itself, with its edges to fixed vertices.
func (p *pricer) own(i, j int32) wide.Int {
	u, v := p.source.nodes[i].vertex, p.target.nodes[j].vertex
	if !p.Spend(1) || !p.cells.Contains(int(u), int(v)) {
		return wide.Infinite()
	}
	cost := p.costs.Vertex(u, v)
	for _, w := range p.source.anchorsOf(i) {
		if cost.IsInfinite() {
			break
		}
		p.steps++
		cost = cost.Add(p.costs.Pair(u, w, v, p.cells.ImageOf(w)))
	}
	return cost
}

// edge adds the cost of the link from i to k, laid on that from j to l.
func (p *pricer) edge(cost wide.Int, i, k, j, l int32) wide.Int {
	if !p.edgeCosts || cost.IsInfinite() {
		return cost
	}
	p.steps++
	here, there := p.source.nodes, p.target.nodes
	return cost.Add(p.costs.Pair(here[i].vertex, here[k].vertex, there[j].vertex, there[l].vertex))
}

// withChildren adds to a cost that of all that hangs from node i, laid on what hangs from j.
func (p *pricer) withChildren(cost wide.Int, i, j int32, limit wide.Int) wide.Int {
	here, there := p.source.childrenOf(i), p.target.childrenOf(j)
	if len(here) != len(there) {
		return wide.Infinite()
	}
	for len(here) > 0 && below(cost, limit) {
		count := runLength(here)
		cost = cost.Add(p.assign(here[:count], there[:count], limit.Sub(cost), false))
		here, there = here[count:], there[count:]
	}
	if !below(cost, limit) {
		return wide.Infinite()
	}
	return cost
}

// runLength counts the leading pieces of one kind.
func runLength(pieces []piece) (count int) {
	for count < len(pieces) && pieces[count].kind == pieces[0].kind {
		count++
	}
	return count
}

// price is the cost of one piece on another, once their parents are paired.
func (p *pricer) price(a, b *piece, limit wide.Int) wide.Int {
	switch {
	case a.kind != b.kind || a.end-a.first != b.end-b.first:
		return wide.Infinite()
	case a.end-a.first > 1:
		return p.priceBlock(a, b, limit, false)
	}
	i, j := p.source.members[a.first], p.target.members[b.first]
	cost := p.own(i, j)
	if a.parent != none && below(cost, limit) {
		cost = p.edge(cost, i, a.parent, j, b.parent)
	}
	return p.withChildren(cost, i, j, limit)
}

// trace gives the witness the cheapest way to lay one piece on another.
func (p *pricer) trace(a, b *piece) {
	if a.end-a.first > 1 {
		p.priceBlock(a, b, wide.Infinite(), true)
		return
	}
	p.traceNode(p.source.members[a.first], p.target.members[b.first])
}

func (p *pricer) traceNode(i, j int32) {
	p.witness(p.source.nodes[i].vertex, p.target.nodes[j].vertex)
	here, there := p.source.childrenOf(i), p.target.childrenOf(j)
	for len(here) > 0 {
		count := runLength(here)
		if count == 1 {
			p.trace(&here[0], &there[0])
		} else {
			p.assign(here[:count], there[:count], wide.Infinite(), true)
		}
		here, there = here[count:], there[count:]
	}
}

// assign is the least cost of laying pieces of one kind on as many others.
func (p *pricer) assign(here, there []piece, limit wide.Int, traced bool) wide.Int {
	switch len(here) {
	case 1:
		cost := p.price(&here[0], &there[0], limit)
		if traced && below(cost, limit) {
			p.trace(&here[0], &there[0])
		}
		return cost
	case 2:
		return p.assignTwo(here, there, limit, traced)
	}
	q := p.borrow()
	defer p.giveBack(q)
	return q.solvePieces(here, there, limit, traced)
}

// assignTwo tries first the way that starts cheaper, so that the other can be cut short.
func (p *pricer) assignTwo(here, there []piece, limit wide.Int, traced bool) wide.Int {
	first, start := 0, p.source.members[here[0].first]
	if p.source.nodes[start].size > 1 && p.own(start, p.target.members[there[1].first]).Less(p.own(start, p.target.members[there[0].first])) {
		first = 1
	}
	best, way := wide.Infinite(), none
	for _, next := range [2]int{first, 1 - first} {
		cost := p.price(&here[0], &there[next], limit)
		if below(cost, limit) {
			cost = cost.Add(p.price(&here[1], &there[1-next], limit.Sub(cost)))
		}
		if below(cost, limit) {
			best, limit, way = cost, cost, next
		}
	}
	if traced && way != none {
		p.trace(&here[0], &there[way])
		p.trace(&here[1], &there[1-way])
	}
	return best
}

func (p *pricer) borrow() *problem {
	if len(p.spare) == 0 {
		return &problem{pricer: p}
	}
	q := p.spare[len(p.spare)-1]
	p.spare = p.spare[:len(p.spare)-1]
	return q
}

func (p *pricer) giveBack(q *problem) { p.spare = append(p.spare, q) }
