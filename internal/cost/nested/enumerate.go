package nested

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/internal/data/wide"
)

// enumeration tries the isomorphisms from one block to another, by branch and bound.
type enumeration struct {
	*pricer
	a, b    *piece
	members []int32
	// home is the number of piece b.
	home        int32
	limit, best wide.Int
	traced      bool
	images      []int32 // of the best, if traced
	triesLeft   int
	// known holds the cost of members from which much hangs.
	known map[[2]int32]wide.Int
	// visit, unless it is nil, is given every isomorphism, and nothing is priced.
	visit func(images []int32) (more bool)
}

func (p *pricer) newEnumeration(a, b *piece, limit wide.Int, tries int) enumeration {
	home := p.target.nodes[p.target.members[b.first]].piece
	return enumeration{pricer: p, a: a, b: b, members: p.source.membersOf(a), home: home, limit: limit, best: wide.Infinite(), triesLeft: tries}
}

func (p *pricer) priceBlock(a, b *piece, limit wide.Int, traced bool) wide.Int {
	const fewTries, triesPerPair, manyTries = 20_000, 4, 2_000_000
	switch areListed := a.shape != nil && b.shape != nil; {
	case areListed && a.shape != b.shape:
		return wide.Infinite()
	case areListed && !a.shape.isBusy:
		return p.priceListed(a, b, limit, traced)
	case p.hard[a.kind]:
		return p.relax(a, b, limit, traced)
	}
	members := p.source.membersOf(a)
	e := p.newEnumeration(a, b, limit, min(fewTries+triesPerPair*len(members)*len(members), manyTries))
	e.traced = traced
	e.extend(0, wide.Int{})
	if e.triesLeft < 0 {
		p.hard[a.kind] = true
		return p.relax(a, b, limit, traced)
	}
	for place, j := range e.images {
		p.traceNode(members[place], j)
	}
	return e.best
}

func (e *enumeration) extend(place int, cost wide.Int) {
	if place == len(e.members) {
		e.record(cost)
		return
	}
	i := e.members[place]
	via := e.source.nodes[i].via
	if via == none {
		for _, j := range e.target.membersOf(e.b) {
			e.try(place, j, cost)
		}
		return
	}
	for _, next := range e.target.linksOf(e.imageOf(via)) {
		if e.target.nodes[next.to].piece == e.home {
			e.try(place, next.to, cost)
		}
	}
}

func (e *enumeration) record(cost wide.Int) {
	e.best, e.limit = cost, cost
	if !e.traced {
		return
	}
	e.images = e.images[:0]
	for _, i := range e.members {
		e.images = append(e.images, e.source.nodes[i].partner)
	}
	if e.visit != nil && e.visit(e.images) {
		e.limit = wide.Infinite()
	}
}

func (e *enumeration) imageOf(i int32) int32 {
	if i == e.a.parent {
		return e.b.parent
	}
	return e.source.nodes[i].partner
}

// placed reports whether a neighbour of the member at a place has its image.
func (e *enumeration) placed(k int32, place int) bool {
	n := &e.source.nodes[k]
	return k == e.a.parent || n.piece == e.source.nodes[e.members[0]].piece && int(n.place) < place
}

func (e *enumeration) try(place int, j int32, cost wide.Int) {
	i := e.members[place]
	here, there := &e.source.nodes[i], &e.target.nodes[j]
	if there.partner != none || here.kind != there.kind || e.triesLeft < 0 || !cost.Less(e.limit) {
		return
	}
	e.triesLeft--
	if !e.keepsLinks(place, j) {
		return
	}
	if e.visit == nil {
		cost = e.withMember(cost, place, j)
	}
	if !below(cost, e.limit) {
		return
	}
	here.partner, there.partner = j, i
	e.extend(place+1, cost)
	here.partner, there.partner = none, none
}

func (e *enumeration) withMember(cost wide.Int, place int, j int32) wide.Int {
	i := e.members[place]
	cost = cost.Add(e.member(i, j, e.limit.Sub(cost)))
	for _, next := range e.source.linksOf(i) {
		if e.edgeCosts && e.placed(next.to, place) {
			cost = e.edge(cost, i, next.to, j, e.imageOf(next.to))
		}
	}
	return cost
}

// keepsLinks reports whether j is joined to the images so far just as the member is to those placed.
func (e *enumeration) keepsLinks(place int, j int32) bool {
	there, balance := e.target.linksOf(j), 0
	e.steps += int64(len(there)) / 8
	for _, next := range there {
		if n := &e.target.nodes[next.to]; next.to == e.b.parent || n.piece == e.home && n.partner != none {
			e.marks[next.to] = next.kind + 1
			balance++
		}
	}
	keeps := true
	for _, next := range e.source.linksOf(e.members[place]) {
		if e.placed(next.to, place) {
			keeps = keeps && e.marks[e.imageOf(next.to)] == next.kind+1
			balance--
		}
	}
	for _, next := range there {
		e.marks[next.to] = 0
	}
	return keeps && balance == 0
}

func (e *enumeration) member(i, j int32, limit wide.Int) wide.Int {
	const light = 8
	if e.source.nodes[i].size <= light {
		return e.withChildren(e.own(i, j), i, j, limit)
	}
	cost, found := e.known[[2]int32{i, j}]
	if found {
		return cost
	}
	if e.known == nil {
		e.known = map[[2]int32]wide.Int{}
	}
	cost = e.withChildren(e.own(i, j), i, j, wide.Infinite())
	e.known[[2]int32{i, j}] = cost
	return cost
}

// relax bounds the cost of a block with too many isomorphisms. Its members of each kind get their
// best assignment, whatever their links, and each link its cheapest image.
func (p *pricer) relax(a, b *piece, limit wide.Int, traced bool) (cost wide.Int) {
	p.relaxed = true
	here, there := p.source.byKind(a), p.target.byKind(b)
	q := p.borrow()
	defer p.giveBack(q)
	for first, end := 0, 0; first < len(here) && below(cost, limit); first = end {
		for end < len(here) && p.source.nodes[here[end]].kind == p.source.nodes[here[first]].kind {
			end++
		}
		cost = cost.Add(q.solveMembers(here[first:end], there[first:end], limit.Sub(cost), traced))
	}
	return cost
}

func (l *layout) byKind(p *piece) []int32 {
	return slices.SortedFunc(slices.Values(l.membersOf(p)), func(i, k int32) int { return cmp.Compare(l.nodes[i].kind, l.nodes[k].kind) })
}

// looseMember is the cost of a member of a relaxed block. Each link is shared between its ends.
func (p *pricer) looseMember(i, j int32, limit wide.Int) wide.Int {
	here := &p.source.nodes[i]
	if here.kind != p.target.nodes[j].kind {
		return wide.Infinite()
	}
	cost := p.withChildren(p.own(i, j), i, j, limit)
	for _, next := range p.source.linksOf(i) {
		if !p.edgeCosts || !below(cost, limit) {
			break
		}
		if next.to == p.source.pieces[here.piece].parent {
			cost = cost.Add(p.cheapestLink(i, next, j))
		} else if p.source.nodes[next.to].piece == here.piece {
			cost = cost.Add(half(p.cheapestLink(i, next, j)))
		}
	}
	return cost
}

func half(cost wide.Int) wide.Int {
	if cost.IsInfinite() {
		return cost
	}
	return cost.Down(1)
}

func (p *pricer) cheapestLink(i int32, next link, j int32) wide.Int {
	least := wide.Infinite()
	for _, there := range p.target.linksOf(j) {
		if there.kind == next.kind && p.target.nodes[there.to].kind == p.source.nodes[next.to].kind {
			least = wide.Min(least, p.edge(wide.Int{}, i, next.to, j, there.to))
		}
	}
	return least
}
