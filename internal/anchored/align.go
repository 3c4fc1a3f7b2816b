// Package anchored finds a good partial map between large graphs that differ a little.
//
// An anchor is a pair that has been matched. The rest of each graph is refined, with each anchor as
// a colour of its own, so that an edit disturbs only what no anchor shields. Vertices whose colour
// is unique on both sides become anchors, deepest round first. Equal components are paired, and
// their ties settled one at a time. Where neither helps, neighbours vote. Then the regions around
// the remaining edits are grown again in other ways, and at last searched exactly. Hashes steer only the quality of the map.
package anchored

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/store/partial"
)

const unmapped = partial.Unmapped

// depths are the rounds of refinement whose colours are kept.
var depths = [...]int{0, 1, 2, 3, 4, 6, 10, 20}

type aligner struct {
	*partial.Gains
	sides [2]side
	// anchors lists the source vertices in the order of their matching. Those from spread on have
	// not yet looked at their neighbours.
	anchors []int32
	spread  int
	// kept is how many of the depths the last refinement reached.
	kept    int
	classes classTable
	votes   []int
	// triedBalls says that matchByBalls has found nothing.
	triedBalls bool
	// random is nil at first. It varies later attempts, which also trust no depth below leastDepth.
	random     *rand.Rand
	leastDepth int
	// work counts the vertices refined.
	work int
}

type side struct {
	*structure.Graph
	mate []int32
	// signature hashes a vertex's colour and its edges to anchors.
	signature []uint64
	// open lists the vertices that were unmatched at the last refinement, and place is its inverse.
	open, place []int32
	// colors is by depth, and then by place.
	colors [len(depths)][]uint64
	// ranks tells twins apart, by place. Any order of them is as good as another.
	ranks      []uint64
	components []component
}

// Align returns the image of each source vertex. If ctx ends first, it leaves more of them unmapped.
func Align(ctx context.Context, gains *partial.Gains, exact Exact) []int32 {
	a := &aligner{Gains: gains, votes: make([]int, gains.Shapes[1].Order())}
	for i, g := range gains.Shapes {
		s := &a.sides[i]
		*s = side{Graph: g, mate: slices.Repeat([]int32{unmapped}, g.Order()), signature: make([]uint64, g.Order()), place: make([]int32, g.Order())}
		for v := range int32(g.Order()) {
			s.open, s.signature[v] = append(s.open, v), mix(uint64(g.ColorOf(v)))
		}
	}
	a.growAll(ctx)
	a.triedBalls = true
	a.regrow(ctx)
	a.matchSingles()
	a.repair(ctx, exact)
	return a.sides[0].mate
}

func (a *aligner) growAll(ctx context.Context) {
	for growing := true; growing && ctx.Err() == nil; {
		growing = a.grow()
	}
}

// mix is the finalizer of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9E3779B97F4A7C15
	x = (x ^ x>>30) * 0xBF58476D1CE4E5B9
	x = (x ^ x>>27) * 0x94D049BB133111EB
	return x ^ x>>31
}

// grow takes the safest steps that add a fair share of anchors, and reports whether it added any.
func (a *aligner) grow() bool {
	const fairShare = 8
	a.refine()
	before, open := len(a.anchors), min(len(a.sides[0].open), len(a.sides[1].open))
	if open == 0 {
		return false
	}
	a.work += (len(a.sides[0].open) + len(a.sides[1].open)) / 2
	a.matchUnique(a.kept - 1)
	if fairShare*(len(a.anchors)-before) < open {
		a.matchComponents()
	}
	for depth := a.kept - 2; depth >= a.leastDepth && fairShare*(len(a.anchors)-before) < open; depth-- {
		if depth < 2 && len(a.anchors) > before {
			break // such shallow evidence is a last resort
		}
		a.matchUnique(depth)
	}
	if len(a.anchors) == before {
		a.vote()
	}
	if len(a.anchors) == before {
		a.matchByBalls()
	}
	if len(a.anchors) == before {
		a.seed()
	}
	return len(a.anchors) > before
}

func (a *aligner) match(u, v int32) {
	if a.sides[0].mate[u] != unmapped || a.sides[1].mate[v] != unmapped {
		return
	}
	a.sides[0].mate[u], a.sides[1].mate[v] = v, u
	a.anchors = append(a.anchors, u)
	a.sign(u, v, 1)
}

func (a *aligner) unmatch(u int32) {
	if v := a.sides[0].mate[u]; v != unmapped {
		a.sides[0].mate[u], a.sides[1].mate[v] = unmapped, unmapped
		a.sign(u, v, math.MaxUint64)
	}
}

// sign adds a multiple of an anchor to the signatures of its neighbours.
func (a *aligner) sign(u, v int32, multiple uint64) {
	for i, x := range [2]int32{u, v} {
		s := &a.sides[i]
		for at := s.Start[x]; at < s.Start[x+1]; at++ {
			s.signature[s.To[at]] += multiple * mix(uint64(u+1)<<32|uint64(s.KindAt(at)))
		}
	}
}
