package match

import (
	"context"
	"math"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
)

// filter finds the candidates of a space. It is sound in all graphs, and but for reviseCounts for every kind of map.
type filter struct {
	*Space
	ctx      context.Context
	maxSteps int64
	// order lists the vertices that have been given candidates, and held counts those.
	order []int32
	held  int
}

// A test that removes less than one candidate in goodShare seldom saves the search as much as it costs.
const goodShare = 16

// run returns false if it gives up.
func (f *filter) run() bool {
	if !f.gather() {
		return false
	}
	if !f.empty {
		f.prune()
	}
	return true
}

// gather fills the candidates, each time of the vertex that costs least: from its domain, or from
// the neighbours of another's candidates.
func (f *filter) gather() bool {
	n := f.Source.Order()
	f.candidates = make([]*candidates, n)
	cost, from := make([]int, n), slices.Repeat([]int32{-1}, n)
	for u := range n {
		cost[u] = f.Domains.Size(u)
	}
	for len(f.order) < n && !f.empty {
		u := int32(slices.Index(cost, slices.Min(cost)))
		f.Steps += int64(n+bitset.Words(f.Target.Order())) / 4
		if int64(cost[u]) > f.maxSteps-f.Steps || f.held > maxCandidates || f.ctx.Err() != nil {
			return false
		}
		f.fill(u, from[u])
		cost[u] = math.MaxInt
		reach := f.reach(u)
		for _, w := range f.Source.Neighbors(u) {
			if f.candidates[w] == nil && reach < cost[w] {
				cost[w], from[w] = reach, u
			}
		}
	}
	return true
}

// reach counts the arcs that leave the candidates of u.
func (f *filter) reach(u int32) (arcs int) {
	for _, v := range f.candidates[u].list {
		arcs += int(f.Target.Degree(v))
	}
	return arcs
}

func (f *filter) fill(u, from int32) {
	own := &candidates{has: bitset.New(f.Target.Order())}
	if from < 0 {
		f.fillFromDomain(u, own)
	} else {
		f.fillAround(u, own, f.candidates[from].list)
	}
	own.list = memory.Make[int32](own.has.Count())[:0]
	for v := range own.has.Members {
		own.list = append(own.list, int32(v))
	}
	f.candidates[u] = own
	f.order = append(f.order, u)
	if len(f.tables)+len(f.unary) > 0 {
		f.Steps += int64(stepsPerPart * len(own.list))
		f.keep(u, func(v int32) bool { return f.allowsVertex(u, v) })
	}
	f.revise(u)
	f.held += len(own.list)
}

func (f *filter) fillFromDomain(u int32, own *candidates) {
	f.values = f.Domains.AppendValues(int(u), f.values[:0])
	f.Steps += int64(len(f.values))
	for _, v := range f.values {
		bitset.Add(own.has, v)
	}
}

func (f *filter) fillAround(u int32, own *candidates, centres []int32) {
	for _, centre := range centres {
		f.Steps += int64(f.Target.Degree(centre))
		for _, v := range f.Target.Neighbors(centre) {
			if !bitset.Has(own.has, v) && f.Domains.Contains(int(u), int(v)) {
				bitset.Add(own.has, v)
			}
		}
	}
}

// prune passes back and forth, while that removes a good share or costs little.
func (f *filter) prune() {
	// A pass of cheapPass steps takes about as long as reading a small file.
	const cheapPass = 20_000
	stale := slices.Repeat([]bool{true}, len(f.order))
	for !f.empty && f.Steps < f.maxSteps && f.ctx.Err() == nil {
		before := f.Steps
		slices.Reverse(f.order)
		removed := f.pass(stale)
		f.held -= removed
		if removed == 0 || goodShare*removed < f.held && f.Steps-before > cheapPass {
			return
		}
	}
}

func (f *filter) pass(stale []bool) (removed int) {
	for _, u := range f.order {
		if !stale[u] || f.empty {
			continue
		}
		stale[u] = false
		lost := f.revise(u) + f.reviseCounts(u)
		for _, w := range f.Source.Neighbors(u) {
			stale[w] = stale[w] || lost > 0
		}
		removed += lost
	}
	return removed
}

// keep filters the candidates of a vertex, and returns how many it removed.
func (f *filter) keep(u int32, keeps func(v int32) bool) int {
	own := f.candidates[u]
	kept := own.list[:0]
	for _, v := range own.list {
		if keeps(v) {
			kept = append(kept, v)
		} else {
			bitset.Remove(own.has, v)
		}
	}
	removed := len(own.list) - len(kept)
	own.list = kept
	f.empty = f.empty || len(kept) == 0
	return removed
}

// keepIfWorthwhile is keep for a test that the walk makes again. It spares a long list if a sample of it passes.
func (f *filter) keepIfWorthwhile(u int32, keeps func(v int32) bool) int {
	const sample, long = 128, 4096
	list := f.candidates[u].list
	failures := 0
	for i := 0; i < sample && len(list) >= long; i++ {
		if !keeps(list[i*len(list)/sample]) {
			failures++
		}
	}
	if len(list) >= long && goodShare*failures < sample {
		return 0
	}
	return f.keep(u, keeps)
}

// revise keeps the candidates that are joined to one of each neighbour that has its own.
func (f *filter) revise(u int32) (removed int) {
	var arcs []int32
	for arc := f.Source.Start[u]; arc < f.Source.Start[u+1]; arc++ {
		if f.candidates[f.Source.To[arc]] != nil {
			arcs = append(arcs, arc)
		}
	}
	heads := func(arc int32) int { return len(f.candidates[f.Source.To[arc]].list) }
	slices.SortFunc(arcs, func(a, b int32) int { return heads(a) - heads(b) })
	return f.keepIfWorthwhile(u, func(v int32) bool {
		for _, arc := range arcs {
			if !f.supported(u, arc, v) {
				return false
			}
		}
		return true
	})
}

func (f *filter) supported(u, arc, v int32) bool {
	has, around := f.candidates[f.Source.To[arc]].has, f.Target.Neighbors(v)
	for i, y := range around {
		if bitset.Has(has, y) && f.joins(u, arc, v, f.Target.Start[v]+int32(i)) {
			f.Steps += int64(i + 1)
			return true
		}
	}
	f.Steps += int64(len(around))
	return false
}

// reviseCounts keeps the candidates with enough neighbours for those of u that share a label.
func (f *filter) reviseCounts(u int32) (removed int) {
	around := slices.Clone(f.Source.Neighbors(u))
	slices.SortFunc(around, func(w, x int32) int { return int(f.Label(w) - f.Label(x)) })
	for len(around) > 1 && !f.Shared {
		count := 1
		for count < len(around) && f.Label(around[count]) == f.Label(around[0]) {
			count++
		}
		if alike := around[:count]; count > 1 {
			removed += f.keepIfWorthwhile(u, func(v int32) bool { return f.hasRoom(v, alike) })
		}
		around = around[count:]
	}
	return removed
}

func (f *filter) hasRoom(v int32, alike []int32) bool {
	needed := len(alike)
	for _, y := range f.Target.Neighbors(v) {
		for _, w := range alike {
			f.Steps++
			if bitset.Has(f.candidates[w].has, y) {
				needed--
				break
			}
		}
		if needed == 0 {
			return true
		}
	}
	return false
}
