// Package forest bounds the costs of any one-to-one map by a Lagrangian relaxation.
//
// Without the rule that images differ, dynamic programming over a spanning forest of the open
// vertices finds the cheapest map. Each target vertex then gets a price, which subgradient steps
// raise while it is used twice. A pass each way bounds every value, to prune and to order by.
// A probe then searches the same tables for maps that are one to one.
package forest

import (
	"cmp"
	"math"
	"slices"

	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// Bounder bounds one side of a sum.
type Bounder struct {
	table.NoAdvice
	relaxation
	ascent ascent
	probe  probe
	// log holds the old prices, so that a node gets back those of its parent.
	log []price

	// runs[:depth] describe the runs in force.
	runs  []run
	depth int
	// spent is the work of all runs.
	spent int64
	// thorough asks the next run to spend about as much as all before it.
	thorough bool
}

type price struct {
	vertex int32
	value  float64
}

// run is what one run found, and what it knew.
type run struct {
	fixed, edits int
	limit, bound wide.Int
	// unfinished says that the run pruned enough for another to gain.
	unfinished bool
	// The search should branch on vertex, by the order of its options.
	vertex  int32
	options []option
	// witness is a map within the limit, if one is known, and cost at most its cost.
	witness []int32
	cost    wide.Int
	// next is the bounder's work from which a run with no more vertices fixed would pay.
	next int64
}

// option is a value, with a bound on the maps that have it.
type option struct {
	value int32
	bound float64
}

func newBounder(side *table.Side, induced bool) *Bounder {
	b := &Bounder{}
	b.probe = probe{relaxation: &b.relaxation, induced: induced}
	b.space = newSpace(newCache(side))
	targets := b.Shapes[1].Order()
	b.prices, b.uses = make([]float64, targets), make([]int32, targets)
	b.ascent.direction, b.ascent.best = make([]float64, targets), make([]float64, targets)
	return b
}

// Undo implements cp.Undoer.
func (b *Bounder) Undo(mark int) {
	for _, p := range slices.Backward(b.log[mark:]) {
		b.prices[p.vertex] = p.value
	}
	b.log = b.log[:mark]
}

// Restarted implements table.Bounder.
func (b *Bounder) Restarted() { b.thorough = true }

// Bound implements table.Bounder.
func (b *Bounder) Bound(limit wide.Int) wide.Int {
	m := b.Model
	now := run{fixed: len(b.Fixed()), edits: len(m.Edits()), limit: limit}
	stricter := b.Refresh()
	if b.depth > 0 {
		last := &b.runs[b.depth-1]
		now.bound = last.bound
		idle := last.edits == now.edits && last.limit == limit && !stricter && !last.unfinished && !b.thorough
		if limit.Less(last.bound) || last.fixed == now.fixed && idle || !stricter && b.holds(last, limit) {
			return last.bound
		}
		if last.fixed == now.fixed && b.spent < last.next {
			return b.pruneOptions(last, limit)
		}
	}
	if !b.run(&now) {
		return wide.Infinite()
	}
	b.runs = append(b.runs[:b.depth], now)
	m.SetInt(&b.depth, b.depth+1)
	return now.bound
}

// holds reports whether a run's witness is still possible, so that another could not fail.
func (b *Bounder) holds(last *run, limit wide.Int) bool {
	if last.witness == nil || limit.Less(last.cost) {
		return false
	}
	b.Model.Charge(len(b.Vars))
	for u, x := range b.Vars {
		if !b.Model.Contains(x, int(last.witness[u])) {
			return false
		}
	}
	return true
}

// pruneOptions stands in for a run that would cost too much.
func (b *Bounder) pruneOptions(last *run, limit wide.Int) wide.Int {
	m, x := b.Model, b.Vars[last.vertex]
	b.spent++
	for _, o := range last.options {
		if m.Contains(x, int(o.value)) {
			return wide.Max(last.bound, wide.Ceil(o.bound))
		}
	}
	return limit.Add(wide.Of(1))
}

// run reports whether a map within the limit may remain.
func (b *Bounder) run(now *run) bool {
	const cheapRun, stepsPerEntry = 2_000_000, 2
	before := b.spent
	defer func() { b.Model.Charge(stepsPerEntry * int(b.spent-before)) }()
	b.build()
	b.spent += int64(4 * b.size())
	b.chosen = memory.Filled(b.chosen, len(b.nodes), 0)
	b.savePrices()
	fixed := b.side.FixedPart()
	room := now.limit.Sub(fixed).Float()
	value := b.ascend(room)
	value -= b.slip(value)
	if value > room || math.IsNaN(value) {
		return false
	}
	now.bound = wide.Max(now.bound, fixed.Add(wide.Ceil(value)))
	if !b.partial && !b.runProbe(now, fixed, value, b.spent-before) {
		return false
	}
	if b.spent-before > cheapRun && b.size() > cheapRun/20 {
		now.next = b.spent + (b.spent - before)
	}
	return b.prune(now, room-value, math.Nextafter(fixed.Float()*(1-0x1p-50)+value, math.Inf(-1)))
}

// runProbe spends as much as the run has so far. It reports whether a map within the limit may remain.
func (b *Bounder) runProbe(now *run, fixed wide.Int, value float64, work int64) bool {
	p, room := &b.probe, now.limit.Sub(fixed).Float()
	const maxBudget = 2_000_000
	budget := min(work, maxBudget)
	finished := p.search(room, b.slip(max(room, value)), budget)
	b.spent += budget - p.budget
	if p.witness == nil {
		return !finished
	}
	now.witness = p.witness
	now.cost = fixed.Add(wide.Ceil(p.cost - p.slip))
	if finished {
		now.bound = wide.Max(now.bound, now.cost)
	}
	return true
}

func (b *Bounder) savePrices() {
	if b.Model.Level() == 0 {
		return
	}
	b.Model.OnPop(b, len(b.log))
	for _, v := range b.targets {
		b.log = append(b.log, price{v, b.prices[v]})
	}
}

// slip bounds the rounding error of a value or a marginal.
func (b *Bounder) slip(value float64) float64 {
	size := math.Abs(value)
	for _, v := range b.targets {
		size += 2 * b.prices[v]
	}
	return size * float64(len(b.nodes)+len(b.targets)+8) * 0x1p-50
}

// prune removes the candidates whose marginal is beyond the slack, and picks the next vertex to branch on.
func (b *Bounder) prune(now *run, slack, bound float64) bool {
	const worthAnother = 4
	const marginalSlip = 1 + 0x1p-30
	slack *= marginalSlip
	var next *node
	fewest, removed := math.MaxInt, 0
	for i := range b.trees {
		t := &b.trees[i]
		if t.copies > 0 {
			b.passDown(t)
		}
		for at := t.first; at < t.end; at++ {
			model := &b.nodes[b.trees[t.model].first+at-t.first]
			left, ok := b.pruneNode(b.nodes[at].vertex, model, slack)
			if !ok {
				return false
			}
			removed += int(model.end-model.first) - left
			if t.copies > 0 && left > 1 && left < fewest {
				next, fewest = model, left
			}
		}
	}
	b.spent += int64(2 * b.size())
	now.unfinished = worthAnother*removed > len(b.candidates)
	if next == nil {
		now.next = 0
		return true
	}
	now.vertex = next.vertex
	for _, c := range b.candidates[next.first:next.end] {
		if c.marginal <= slack {
			now.options = append(now.options, option{c.value, bound + c.marginal/marginalSlip})
		}
	}
	slices.SortStableFunc(now.options, func(x, y option) int { return cmp.Compare(x.bound, y.bound) })
	return true
}

func (b *Bounder) pruneNode(u int32, model *node, slack float64) (left int, ok bool) {
	m, x := b.Model, b.Vars[u]
	candidates, last := b.candidates[model.first:model.end], 0
	for _, c := range candidates {
		if c.marginal <= slack {
			left++
			last = int(c.value)
		}
	}
	if left <= 1 {
		return left, left == 1 && m.Assign(x, last)
	}
	for _, c := range candidates {
		if c.marginal > slack && !m.Remove(x, int(c.value)) {
			return 0, false
		}
	}
	return left, true
}

// Pivot follows the witness of the last run, or else its vertex with the fewest options.
func (b *Bounder) Pivot() (u int32, ok bool) {
	if b.depth == 0 {
		return 0, false
	}
	last := &b.runs[b.depth-1]
	for w, y := range last.witness {
		if !b.Model.Fixed(b.Vars[w]) && b.Model.Contains(b.Vars[w], int(y)) {
			return int32(w), true
		}
	}
	_, ok = b.Value(last.vertex)
	return last.vertex, ok && !b.Model.Fixed(b.Vars[last.vertex])
}

// Value takes the witness of the last run, or else its best option.
func (b *Bounder) Value(u int32) (v int32, ok bool) {
	if b.depth == 0 {
		return 0, false
	}
	last, x := &b.runs[b.depth-1], b.Vars[u]
	if last.witness != nil && b.Model.Contains(x, int(last.witness[u])) {
		return last.witness[u], true
	}
	for _, o := range last.options {
		if u == last.vertex && b.Model.Contains(x, int(o.value)) {
			return o.value, true
		}
	}
	return 0, false
}
