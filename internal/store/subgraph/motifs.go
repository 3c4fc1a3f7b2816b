package subgraph

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/isoprop/isoprop/internal/data/parallel"
	"github.com/isoprop/isoprop/internal/solver/tuning"
)

// A small connected pattern in a large sparse target has nothing for propagation to
// prune, and a node of the kernel costs more than all the work below a vertex. Such
// motifs are counted by plain nested loops over neighbours.
const maxMotif = 6

// IsMotif reports whether CountMotif applies.
func (p *Problem) IsMotif() bool { return p.Order() <= maxMotif && len(p.Components()) == 1 }

// IsLarge reports whether the target is beyond bit sets.
func (p *Problem) IsLarge(t *tuning.Thresholds) bool { return p.target.Order() > t.Get().DenseTarget }

// motifStep places one pattern vertex, given those before it.
type motifStep struct {
	vertex int32
	// kinds holds kind + 1 of its pair with each earlier step, seen from that one.
	kinds [maxMotif]int32
	// parent is an earlier step that it is adjacent to.
	parent int
	// above lists the earlier steps whose image its own must exceed.
	above []int
}

// MotifOrder returns the pattern's vertices in the order in which they are placed:
// each next one has the most neighbours among those before.
func (p *Problem) MotifOrder() (order []int32) {
	score := make([]int32, p.Order())
	for range score {
		best := int32(-1)
		for u := range int32(len(score)) {
			if !slices.Contains(order, u) && (best < 0 || score[u]+p.Degree(u) > score[best]+p.Degree(best)) {
				best = u
			}
		}
		for _, w := range p.Neighbors(best) {
			score[w] += maxMotif
		}
		order = append(order, best)
	}
	return order
}

// CountMotif counts the maps in which each vertex of MotifOrder has a smaller image
// than the later ones listed for it. It returns false if ctx ended first.
func (p *Problem) CountMotif(ctx context.Context, smallerThan [][]int32, threads int) (int64, bool) {
	order := p.MotifOrder()
	steps := make([]motifStep, len(order))
	for i, u := range slices.Backward(order) {
		steps[i].vertex = u
		for at := p.Start[u]; at < p.Start[u+1]; at++ {
			if later := slices.Index(order, p.To[at]); later > i {
				steps[later].kinds[i], steps[later].parent = p.KindAt(at)+1, i
			}
		}
		for _, w := range smallerThan[i] {
			later := &steps[slices.Index(order, w)]
			later.above = append(later.above, i)
		}
	}
	const chunk = 1024
	var total atomic.Int64
	n := p.target.Order()
	parallel.Share(threads, (n+chunk-1)/chunk, func(_ int, items func(func(int) bool)) {
		c := motifCounter{Problem: p.Fork(), ctx: ctx, steps: steps}
		for item := range items {
			if ctx.Err() != nil {
				break
			}
			for v := item * chunk; v < min((item+1)*chunk, n); v++ {
				c.place(0, int32(v))
			}
		}
		total.Add(c.count)
	})
	return total.Load(), ctx.Err() == nil
}

type motifCounter struct {
	*Problem
	ctx    context.Context
	steps  []motifStep
	images [maxMotif]int32
	count  int64
}

// place tries an unused v at a step whose parent and order it is known to fit.
func (c *motifCounter) place(i int, v int32) {
	step, t := &c.steps[i], c.target
	for earlier, kind := range step.kinds[:i] {
		if earlier != step.parent && (kind != 0 || c.Induced) && !c.joinedAs(c.images[earlier], v, kind) {
			return
		}
	}
	if !c.vertexFits(step.vertex, v) {
		return
	}
	if c.images[i] = v; i+1 == len(c.steps) {
		c.count++
		return
	}
	next := &c.steps[i+1]
	parent := c.images[next.parent]
	const hub = 100 // below which a vertex's whole subtree is quick
	if t.Degree(parent) > hub && c.ctx.Err() != nil {
		return
	}
	floor, first := int32(-1), t.Start[parent]
	for _, earlier := range next.above {
		floor = max(floor, c.images[earlier])
	}
	for at, y := range t.Neighbors(parent) {
		if y > floor && !slices.Contains(c.images[:i+1], y) && c.fits(next.kinds[next.parent]-1, t.KindAt(first+int32(at))) {
			c.place(i+1, y)
		}
	}
}

// joinedAs scans the shorter list. Kind 0 asks for no edge.
func (c *motifCounter) joinedAs(v, y, kind int32) bool {
	t, reversed := c.target, c.target.Degree(y) < c.target.Degree(v)
	if reversed {
		v, y = y, v
	}
	at := int32(slices.Index(t.Neighbors(v), y))
	if at < 0 || kind == 0 {
		return at < 0 && kind == 0
	}
	there := t.KindAt(t.Start[v] + at)
	if reversed {
		there = t.Kinds[there].Reverse
	}
	return c.fits(kind-1, there)
}
