package nested

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// shape lists the isomorphisms between one source block and one target block, its models. Every equal block gets a
// frame, which is one isomorphism with the model of the other graph. A pair of them then needs no search.
type shape struct {
	models [2]*piece
	// ways is a trie of the isomorphisms, in preorder.
	ways []way
	// earlier holds, for each place, the earlier ones that it is linked to. The parent is none.
	earlier [][]int32

	// The state of one pricing. members holds costs by pair of places, and pricedIn dates them.
	members     []wide.Int
	pricedIn    []int32
	pricing     int32
	isBusy      bool
	path, best  []int32
	costsBefore []wide.Int
}

// way sends a place of the source's model to one of the target's. Its subtree ends before skip.
type way struct{ place, image, skip int32 }

const (
	// maxListedMembers keeps a shape's table of costs within a megabyte, and maxWays its trie.
	maxListedMembers = 256
	maxWays          = 100_000
	// maxShapes of one kind are told apart. Each block may have to be tried against them all.
	maxShapes = 8
)

// frame gives shapes and frames to the blocks of one kind, as far as that is cheap.
func (p *pricer) frame(here, there []piece) {
	size := int(here[0].end - here[0].first)
	if size == 1 || size > maxListedMembers || p.unlisted[here[0].kind] {
		return
	}
	for i := range here {
		if !p.findFrame(0, &here[i]) {
			p.addShape(&here[i], there)
		}
	}
	for j := range there {
		p.findFrame(1, &there[j])
	}
}

// findFrame takes a block of the source (0) or the target (1).
func (p *pricer) findFrame(which int, block *piece) (found bool) {
	for _, s := range p.shapes[block.kind] {
		if block.shape != nil || p.unlisted[block.kind] {
			break
		}
		pair := s.models
		pair[which] = block
		p.eachIsomorphism(pair, func(images []int32) bool {
			block.shape, block.frame = s, slices.Clone(images)
			for place := 0; which == 0 && place < len(images); place++ {
				block.frame[p.target.nodes[images[place]].place] = p.source.membersOf(block)[place]
			}
			return false
		})
	}
	return block.shape != nil
}

func (p *pricer) addShape(a *piece, there []piece) {
	if len(p.shapes[a.kind]) == maxShapes {
		p.unlisted[a.kind] = true
	}
	s := &shape{}
	for j := 0; j < len(there) && s.ways == nil && !p.unlisted[a.kind]; j++ {
		s.models = [2]*piece{a, &there[j]}
		p.eachIsomorphism(s.models, func(images []int32) bool {
			s.addWay(&p.target, images)
			return len(s.ways) <= maxWays
		})
	}
	if s.ways == nil || len(s.ways) > maxWays || p.unlisted[a.kind] {
		p.unlisted[a.kind] = true
		return
	}
	s.finish(&p.source)
	p.shapes[a.kind] = append(p.shapes[a.kind], s)
	p.findFrame(0, a)
}

// eachIsomorphism looks at no costs. If it takes too long, no more blocks of the kind are listed.
func (p *pricer) eachIsomorphism(pair [2]*piece, visit func(images []int32) (more bool)) {
	const tries = 8 * maxWays
	if pair[0].kind != pair[1].kind || pair[0].end-pair[0].first != pair[1].end-pair[1].first {
		return
	}
	e := p.newEnumeration(pair[0], pair[1], wide.Infinite(), tries)
	e.traced, e.visit = true, visit
	e.extend(0, wide.Int{})
	p.steps += int64(tries - e.triesLeft)
	if e.triesLeft < 0 {
		p.unlisted[pair[0].kind] = true
	}
}

func (s *shape) addWay(target *layout, images []int32) {
	same := 0
	for same < len(s.path) && s.path[same] == images[same] {
		same++
	}
	for place := same; place < len(images); place++ {
		s.ways = append(s.ways, way{place: int32(place), image: target.nodes[images[place]].place})
	}
	s.path = append(s.path[:0], images...)
}

func (s *shape) finish(source *layout) {
	members := source.membersOf(s.models[0])
	for at := len(s.ways) - 1; at >= 0; at-- {
		next := int32(at + 1)
		for int(next) < len(s.ways) && s.ways[next].place > s.ways[at].place {
			next = s.ways[next].skip
		}
		s.ways[at].skip = next
	}
	s.earlier = make([][]int32, len(members))
	for place, i := range members {
		for _, next := range source.linksOf(i) {
			switch other := &source.nodes[next.to]; {
			case next.to == s.models[0].parent:
				s.earlier[place] = append(s.earlier[place], none)
			case other.piece == source.nodes[i].piece && int(other.place) < place:
				s.earlier[place] = append(s.earlier[place], other.place)
			}
		}
	}
	s.members, s.pricedIn = make([]wide.Int, len(members)*len(members)), make([]int32, len(members)*len(members))
	s.costsBefore = make([]wide.Int, len(members)+1)
}

// priceListed is priceBlock for two blocks of one shape. A way sends a.frame[image] to b.frame[place].
func (p *pricer) priceListed(a, b *piece, limit wide.Int, traced bool) wide.Int {
	const waysPerStep = 8
	s, size, least, tried := a.shape, int32(len(a.frame)), wide.Infinite(), 0
	s.startPricing()
	for at := int32(0); int(at) < len(s.ways); tried++ {
		w := s.ways[at]
		i, j, pair := a.frame[w.image], b.frame[w.place], w.place*size+w.image
		if s.pricedIn[pair] != s.pricing {
			s.pricedIn[pair], s.members[pair] = s.pricing, p.withChildren(p.own(i, j), i, j, limit)
		}
		s.path[w.place] = w.image
		cost := s.costsBefore[w.place].Add(s.members[pair])
		if p.edgeCosts {
			cost = p.withEarlierLinks(cost, a, b, w)
		}
		if !below(cost, limit) {
			at = w.skip
			continue
		}
		at++
		s.costsBefore[w.place+1] = cost
		if w.place == size-1 {
			least, limit = cost, cost
			s.best = append(s.best[:0], s.path...)
		}
	}
	p.steps += int64(tried / waysPerStep)
	for place := 0; traced && place < len(s.best); place++ {
		p.traceNode(a.frame[s.best[place]], b.frame[place])
	}
	s.isBusy = false
	return least
}

func (s *shape) startPricing() {
	s.pricing++
	if s.pricing < 0 {
		s.pricing, s.pricedIn = 1, memory.Filled(s.pricedIn, len(s.pricedIn), 0)
	}
	s.isBusy, s.best = true, s.best[:0]
}

func (p *pricer) withEarlierLinks(cost wide.Int, a, b *piece, w way) wide.Int {
	for _, place := range a.shape.earlier[w.place] {
		k, l := a.parent, b.parent
		if place != none {
			k, l = a.frame[a.shape.path[place]], b.frame[place]
		}
		cost = p.edge(cost, a.frame[w.image], k, b.frame[w.place], l)
	}
	return cost
}
