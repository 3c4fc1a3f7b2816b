package forest

import (
	"cmp"
	"math"
	"slices"
)

// relaxation lays each tree at its least cost and prices. Vertices may share an image, except
// that none has its grandparent's, and equal trees have different roots.
type relaxation struct {
	space
	prices []float64 // by target vertex
	// uses counts how often the last solution has each target vertex.
	uses []int32
	// chosen holds the last solution's candidate for each node.
	chosen []int32
	ranked []int32
}

// solve returns the value of the relaxation, and counts the uses.
func (r *relaxation) solve() (value float64) {
	for _, v := range r.targets {
		r.uses[v] = 0
		value -= r.prices[v]
	}
	for i := range r.trees {
		t := &r.trees[i]
		if t.copies == 0 {
			continue
		}
		r.passUp(t)
		roots := r.bestRoots(t)
		if roots == nil {
			return math.Inf(1)
		}
		for _, root := range slices.Backward(roots) {
			value += r.candidates[root].below
			r.follow(t, root)
		}
	}
	return value
}

func (r *relaxation) passUp(t *tree) {
	for at := t.end - 1; at >= t.first; at-- {
		n := &r.nodes[at]
		slots := r.slotsOf(n)
		for i := n.first; i < n.end; i++ {
			c := &r.candidates[i]
			below := c.cost + r.prices[c.value]
			for rank := range n.children {
				r.fill(&slots[rank], &r.nodes[n.firstChild+rank], c.value)
				below += slots[rank].best
			}
			c.below = below
			slots = slots[n.children:]
		}
	}
}

// subtree is the cost of a candidate with all below it, when its parent is at v.
func (r *relaxation) subtree(n *node, i, v int32) float64 {
	cost := r.candidates[i].below
	first := n.firstSlot + (i-n.first)*n.children
	for at := first; at < first+n.children; at++ {
		if own := &r.slots[at]; own.through == v {
			cost += own.second - own.best
		}
	}
	return cost
}

func (r *relaxation) fill(own *slot, child *node, v int32) {
	best, second := math.Inf(1), math.Inf(1)
	bestTo, secondTo := int32(none), int32(none)
	for _, s := range r.stepsOf(own) {
		switch cost := s.cost + r.subtree(child, s.to, v); {
		case cost < best:
			second, secondTo = best, bestTo
			best, bestTo = cost, s.to
		case cost < second:
			second, secondTo = cost, s.to
		}
	}
	own.choice = choice{best, second, none}
	own.bestTo, own.secondTo = bestTo, secondTo
	if bestTo != none {
		own.through = r.candidates[bestTo].value
	}
}

// bestRoots returns a candidate for each copy of a tree, cheapest first, or nil if there are too few.
func (r *relaxation) bestRoots(t *tree) []int32 {
	root := &r.nodes[t.first]
	r.ranked = r.ranked[:0]
	for i := root.first; i < root.end; i++ {
		if !math.IsInf(r.candidates[i].below, 1) {
			r.ranked = append(r.ranked, i)
		}
	}
	cheaper := func(i, j int32) int { return cmp.Compare(r.candidates[i].below, r.candidates[j].below) }
	switch {
	case len(r.ranked) < int(t.copies):
		return nil
	case t.copies == 1:
		r.ranked[0] = slices.MinFunc(r.ranked, cheaper)
	default:
		slices.SortFunc(r.ranked, cheaper)
	}
	return r.ranked[:t.copies]
}

// follow lays a tree from a candidate of its root.
func (r *relaxation) follow(t *tree, root int32) {
	r.chosen[t.first] = root
	r.uses[r.candidates[root].value]++
	for at := t.first + 1; at < t.end; at++ {
		n := &r.nodes[at]
		parent := &r.nodes[n.parent]
		own := r.slotOf(parent, r.chosen[n.parent], n.rank)
		r.chosen[at] = own.bestTo
		if parent.parent != none && own.through == r.candidates[r.chosen[parent.parent]].value {
			r.chosen[at] = own.secondTo
		}
		r.uses[r.candidates[r.chosen[at]].value]++
	}
}

// passDown follows solve. It sets the marginal of each candidate to the least that using it adds to the value.
func (r *relaxation) passDown(t *tree) {
	roots := r.bestRoots(t)
	dearest := r.candidates[roots[len(roots)-1]].below
	root := &r.nodes[t.first]
	for i := root.first; i < root.end; i++ {
		c := &r.candidates[i]
		c.above = choice{-dearest, -dearest, none}
		c.marginal = c.below - dearest
	}
	for at := t.first + 1; at < t.end; at++ {
		r.passTo(&r.nodes[at])
	}
}

func (r *relaxation) passTo(n *node) {
	parent, infinite := &r.nodes[n.parent], math.Inf(1)
	for j := n.first; j < n.end; j++ {
		r.candidates[j].above, r.candidates[j].marginal = choice{infinite, infinite, none}, infinite
	}
	for i := parent.first; i < parent.end; i++ {
		from, own := &r.candidates[i], r.slotOf(parent, i, n.rank)
		if math.IsInf(from.marginal, 1) {
			continue
		}
		for _, s := range r.stepsOf(own) {
			to := &r.candidates[s.to]
			outside := from.above.avoiding(to.value) + from.below - own.best + s.cost
			to.marginal = min(to.marginal, outside+r.subtree(n, s.to, from.value))
			if outside < to.above.best {
				to.above = choice{outside, to.above.best, from.value}
			} else {
				to.above.second = min(to.above.second, outside)
			}
		}
	}
}
