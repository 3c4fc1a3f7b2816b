package forest

import (
	"cmp"
	"math"
	"slices"

	"github.com/isoprop/isoprop/internal/data/memory"
)

// probe is a depth-first search of the space for the cheapest one-to-one map that keeps all edges.
// The solved relaxation bounds each of its nodes in constant time, so it makes a thousand while
// the kernel makes one. It knows no other constraints, so what it finds is a bound and a hint.
type probe struct {
	*relaxation
	induced bool

	levels []level
	// roots holds the candidates of each tree's root, cheapest first.
	roots []rankedRoot
	// image is by source vertex, and used by target vertex.
	image []int32
	used  []bool

	// witness is the best map found, by source vertex, and cost its cost.
	witness []int32
	cost    float64
	// ceiling is the greatest bound that is worth a look.
	ceiling, slip float64
	budget        int64
}

// level places one vertex.
type level struct {
	// own is its node, and model the node that has been solved for it.
	own, model *node
	parent     int32 // level
	// closes says that the vertex has edges to open vertices beside those of the forest.
	closes bool
	// A root's options start at firstRoot. It must come after the root at the level follows, if
	// there is one, and leave room for so many more.
	firstRoot, follows, more int32

	// The state of the search: the options still to try, the candidate chosen, and the sums above.
	next, end, chosen int32
	bound, cost       float64
}

type rankedRoot struct {
	candidate int32
	// before is the sum of the values of those ranked earlier.
	before float64
}

// search looks for maps that cost at most room. It reports whether it has seen them all.
func (p *probe) search(room, slip float64, budget int64) (finished bool) {
	p.witness, p.cost = nil, math.Inf(1)
	p.ceiling, p.slip, p.budget = room+slip, slip, budget
	bound := p.plan()
	p.markFixed()
	p.enter(0, bound, 0)
	for depth := 0; p.budget > 0; {
		bound, cost, placed := p.advance(depth)
		switch {
		case !placed && depth == 0:
			return true
		case !placed:
			depth--
			p.lift(depth)
		case depth+1 == len(p.levels):
			p.record(cost, room)
			p.lift(depth)
		default:
			depth++
			p.enter(depth, bound, cost)
		}
	}
	return false
}

func (p *probe) markFixed() {
	p.image = memory.Filled(p.image, len(p.Vars), none)
	p.used = memory.Filled(p.used, len(p.prices), false)
	for _, u := range p.Fixed() {
		p.image[u], _ = p.ImageOf(u)
		p.used[p.image[u]] = true
	}
}

// plan lists the levels, and returns the bound at the first.
func (p *probe) plan() (bound float64) {
	p.levels, p.roots = p.levels[:0], p.roots[:0]
	for _, v := range p.targets {
		bound -= p.prices[v]
	}
	copies := make([][]*tree, len(p.trees))
	for i := range p.trees {
		copies[p.trees[i].model] = append(copies[p.trees[i].model], &p.trees[i])
	}
	for _, equal := range copies {
		if len(equal) > 0 {
			bound += p.planCopies(equal)
		}
	}
	return bound
}

// planCopies puts the roots of equal trees in order, unless other edges may tell them apart.
func (p *probe) planCopies(equal []*tree) (bound float64) {
	model := equal[0]
	p.sortSteps(model)
	firstRoot, firstLevel := int32(len(p.roots)), len(p.levels)
	p.rankRoots(&p.nodes[model.first])
	for _, t := range equal {
		offset := int32(len(p.levels)) - t.first
		for at := t.first; at < t.end; at++ {
			own := &p.nodes[at]
			p.levels = append(p.levels, level{
				own: own, model: &p.nodes[model.first+at-t.first], parent: own.parent + offset, closes: own.closes,
				firstRoot: firstRoot, end: int32(len(p.roots)) - 1, follows: none,
			})
		}
	}
	if slices.ContainsFunc(p.levels[firstLevel:], func(l level) bool { return l.closes }) {
		return float64(len(equal)) * p.rootsFrom(firstRoot, 1)
	}
	size := int(model.end - model.first)
	for i := range equal {
		l := &p.levels[firstLevel+i*size]
		l.more = int32(len(equal) - 1 - i)
		if i > 0 {
			l.follows = int32(firstLevel + (i-1)*size)
		}
	}
	return p.rootsFrom(firstRoot, int32(len(equal)))
}

func (p *probe) rankRoots(root *node) {
	first := len(p.roots)
	for i := root.first; i < root.end; i++ {
		if !math.IsInf(p.candidates[i].below, 1) {
			p.roots = append(p.roots, rankedRoot{candidate: i})
		}
	}
	slices.SortStableFunc(p.roots[first:], func(x, y rankedRoot) int {
		return cmp.Compare(p.candidates[x.candidate].below, p.candidates[y.candidate].below)
	})
	p.roots = append(p.roots, rankedRoot{})
	for i := first + 1; i < len(p.roots); i++ {
		p.roots[i].before = p.roots[i-1].before + p.candidates[p.roots[i-1].candidate].below
	}
}

// rootsFrom returns the value of so many ranked roots in a row.
func (p *probe) rootsFrom(first, count int32) float64 {
	if count == 1 {
		return p.candidates[p.roots[first].candidate].below
	}
	return p.roots[first+count].before - p.roots[first].before
}

func (p *probe) sortSteps(t *tree) {
	for at := t.first + 1; at < t.end; at++ {
		n := &p.nodes[at]
		parent := &p.nodes[n.parent]
		for i := parent.first; i < parent.end; i++ {
			steps := p.stepsOf(p.slotOf(parent, i, n.rank))
			for k := range steps {
				steps[k].value = steps[k].cost + p.subtree(n, steps[k].to, p.candidates[i].value)
			}
			slices.SortStableFunc(steps, func(x, y step) int { return cmp.Compare(x.value, y.value) })
		}
	}
}

// enter starts a level. It takes out of the bound what that has allowed for the level's subtree.
func (p *probe) enter(depth int, bound, cost float64) {
	l := &p.levels[depth]
	l.cost = cost
	if l.own.parent == none {
		l.next = l.firstRoot
		if l.follows != none {
			l.next = p.levels[l.follows].next
		}
		l.bound = bound - p.rootsFrom(l.next, l.more+1)
		return
	}
	parent := &p.levels[l.parent]
	own := p.slotOf(parent.model, parent.chosen, l.model.rank)
	l.next, l.end = own.firstStep, own.end
	l.bound = bound - own.best
	if parent.own.parent != none {
		l.bound = bound - own.avoiding(p.image[p.levels[parent.parent].own.vertex])
	}
}

// advance places a level's vertex at its next option.
func (p *probe) advance(depth int) (bound, cost float64, placed bool) {
	l := &p.levels[depth]
	for l.next+l.more < l.end {
		var s step
		if l.own.parent == none {
			s = step{value: p.rootsFrom(l.next, l.more+1), to: p.roots[l.next].candidate}
		} else {
			s = p.steps[l.next]
		}
		l.next++
		p.budget--
		bound = l.bound + s.value
		if !(bound <= p.ceiling) {
			break
		}
		c := &p.candidates[s.to]
		if p.used[c.value] {
			continue
		}
		extra := 0.0
		if l.closes || p.induced {
			extra = p.otherEdges(l, c.value) - p.candidates[s.to-l.model.first+l.own.first].guess
		}
		if bound+extra <= p.ceiling {
			l.chosen = s.to
			p.image[l.own.vertex], p.used[c.value] = c.value, true
			return bound + extra, l.cost + s.cost + c.cost + extra, true
		}
	}
	return 0, 0, false
}

// otherEdges returns the cost of a vertex's edges outside the forest to the vertices placed.
func (p *probe) otherEdges(l *level, v int32) (cost float64) {
	source, target, u := p.Shapes[0], p.Shapes[1], l.own.vertex
	around, placed := target.Neighbors(v), 0
	p.budget -= int64(len(around))
	for arc := source.Start[u]; arc < source.Start[u+1]; arc++ {
		w := source.To[arc]
		if p.image[w] == none {
			continue
		}
		placed++
		if p.nodeOf[w] == none || p.nodeOf[w] == l.own.parent {
			continue
		}
		at := slices.Index(around, p.image[w])
		if at < 0 {
			return math.Inf(1)
		}
		cost += p.arcCost(u, arc, v, target.Start[v]+int32(at))
	}
	for _, y := range around {
		if p.used[y] {
			placed--
		}
	}
	if p.induced && placed < 0 {
		return math.Inf(1)
	}
	return cost
}

func (p *probe) lift(depth int) {
	u := p.levels[depth].own.vertex
	p.used[p.image[u]] = false
	p.image[u] = none
}

// record keeps a map if it is the best so far. Costs are whole numbers, so the next must gain 1.
func (p *probe) record(cost, room float64) {
	if cost >= p.cost || cost > room+p.slip {
		return
	}
	p.witness = append(p.witness[:0], p.image...)
	p.budget -= int64(len(p.image))
	p.cost = cost
	p.ceiling = cost - 1 + p.slip
}
