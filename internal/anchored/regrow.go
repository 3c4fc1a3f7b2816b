package anchored

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/isoprop/isoprop/internal/data/unionfind"
)

// regrow frees the vertices around all edits, and grows the map again with other choices. Where the
// two maps differ, they fall into clusters that no edge or image ties together, and each cluster
// keeps the better of the two.
func (a *aligner) regrow(ctx context.Context) {
	const patience, leastRoom, mostSteps = 20, 300_000, 3
	a.random = rand.New(rand.NewPCG(1, 1))
	room := a.work + leastRoom + a.work/2
	suspects := a.flawed()
	for idle := 0; idle < patience && a.work+len(suspects) < room && len(suspects) > 0 && ctx.Err() == nil; idle++ {
		before := a.free(suspects, 1+a.random.IntN(mostSteps))
		freedTargets := slices.Clone(a.sides[1].open)
		a.anchors, a.leastDepth = a.anchors[:0], a.random.IntN(len(depths))
		a.growAll(ctx)
		if improved := a.keepBetter(before); improved {
			idle = -1
		}
		suspects = a.stillFlawed(before, freedTargets)
	}
}

// former is a source vertex with the mate that it had.
type former struct{ u, mate int32 }

// free unmatches the suspects, and what lies within some steps of them past vertices of low degree.
// It leaves them as the open vertices, of which all unmatched ones must be suspects.
func (a *aligner) free(suspects []vertex, steps int) (before []former) {
	lowDegree := int32(4) << a.random.IntN(3)
	queue, met := slices.Clone(suspects), map[vertex]bool{}
	for _, x := range queue {
		met[x] = true
	}
	for first := 0; steps > 0; steps-- {
		layer := queue[first:]
		first = len(queue)
		for _, x := range layer {
			a.eachNeighbor(x, func(y vertex) {
				if !met[y] && a.sides[y.side].Degree(y.number) <= lowDegree {
					met[y] = true
					queue = append(queue, y)
				}
			})
		}
	}
	a.random.Shuffle(len(queue), func(i, j int) { queue[i], queue[j] = queue[j], queue[i] })
	a.sides[0].open, a.sides[1].open = a.sides[0].open[:0], a.sides[1].open[:0]
	for _, x := range queue {
		s := &a.sides[x.side]
		s.open = append(s.open, x.number)
		if x.side == 1 {
			continue
		}
		before = append(before, former{x.number, s.mate[x.number]})
		if s.mate[x.number] != unmapped {
			a.sides[1].open = append(a.sides[1].open, s.mate[x.number])
		}
		a.unmatch(x.number)
	}
	return before
}

// eachNeighbor visits the neighbours of a pair in both graphs, but of a hub only some.
func (a *aligner) eachNeighbor(x vertex, visit func(y vertex)) {
	const hub = 256
	for _, member := range [2]vertex{x, {1 - x.side, a.sides[x.side].mate[x.number]}} {
		if member.number == unmapped {
			continue
		}
		around := a.sides[member.side].Neighbors(member.number)
		for _, w := range around[:min(len(around), hub)] {
			visit(a.representative(vertex{member.side, w}))
		}
	}
}

// stillFlawed looks at all that was freed, on both sides. Nothing else can have lost its mate, so it meets
// every unmatched vertex.
func (a *aligner) stillFlawed(before []former, freedTargets []int32) (flawed []vertex) {
	met := map[vertex]bool{}
	look := func(x vertex) {
		if !met[x] && a.isFlawed(x) {
			flawed = append(flawed, x)
		}
		met[x] = true
	}
	for _, f := range before {
		look(vertex{0, f.u})
	}
	for _, v := range freedTargets {
		look(a.representative(vertex{1, v}))
	}
	for _, x := range flawed {
		a.eachNeighbor(x, look)
	}
	return flawed
}

// keepBetter takes back the clusters that have become worse, and reports whether any has become better.
func (a *aligner) keepBetter(before []former) (improved bool) {
	source := &a.sides[0]
	changed := slices.DeleteFunc(slices.Clone(before), func(f former) bool { return f.mate == source.mate[f.u] })
	place := make(map[int32]int32, len(changed))
	for i, f := range changed {
		place[f.u] = int32(i)
	}
	var clusters unionfind.Sets
	clusters.Reset(len(changed))
	for i, f := range changed {
		for _, w := range source.Neighbors(f.u) {
			if j, ok := place[w]; ok {
				clusters.Unite(int32(i), j)
			}
		}
		if f.mate != unmapped && a.sides[1].mate[f.mate] != unmapped {
			clusters.Unite(int32(i), place[a.sides[1].mate[f.mate]])
		}
	}
	gains := make([]int, len(changed))
	for i, f := range changed {
		gains[clusters.Root(int32(i))] += a.gainAt(f.u, place, func(w int32) int32 { return source.mate[w] }) - a.gainAt(f.u, place, func(w int32) int32 {
			if j, ok := place[w]; ok {
				return changed[j].mate
			}
			return source.mate[w]
		})
	}
	var worse []former
	for i, f := range changed {
		if gains[clusters.Root(int32(i))] < 0 {
			worse = append(worse, f)
			a.unmatch(f.u)
		}
	}
	for _, f := range worse {
		if f.mate != unmapped {
			a.match(f.u, f.mate)
		}
	}
	return slices.ContainsFunc(gains, func(gain int) bool { return gain > 0 })
}

// gainAt counts an edge between two changed vertices once. An unmapped vertex counts as if it had
// some image, which it will get at the end if any is left.
func (a *aligner) gainAt(u int32, changed map[int32]int32, image func(int32) int32) int {
	source, target, v := &a.sides[0], &a.sides[1], image(u)
	switch {
	case v == unmapped && source.Color == nil:
		return a.SameVertex
	case v == unmapped:
		return max(a.OtherVertex, 0)
	}
	gain, _ := a.Vertex(u, v)
	for arc := source.Start[u]; arc < source.Start[u+1]; arc++ {
		w := source.To[arc]
		if _, too := changed[w]; too && w > u {
			continue
		}
		if at := slices.Index(target.Neighbors(v), image(w)); at >= 0 {
			gain += a.Pair(source.KindAt(arc), target.KindAt(target.Start[v]+int32(at)))
		}
	}
	return gain
}
