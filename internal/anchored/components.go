package anchored

import (
	"slices"
)

// component is a connected part of the vertices that were unmatched at the last refinement.
type component struct {
	vertices []int32
	color    uint64
}

func (s *side) findComponents(depth int) {
	if len(s.components) > 0 {
		return
	}
	seen, queue := make([]bool, len(s.open)), make([]int32, 0, len(s.open))
	for place, root := range s.open {
		if seen[place] {
			continue
		}
		first, color := len(queue), uint64(0)
		seen[place], queue = true, append(queue, root)
		for head := first; head < len(queue); head++ {
			color += s.colors[depth][s.place[queue[head]]]
			for _, w := range s.Neighbors(queue[head]) {
				if at := s.place[w]; int(at) < len(s.open) && s.open[at] == w && !seen[at] {
					seen[at], queue = true, append(queue, w)
				}
			}
		}
		s.components = append(s.components, component{queue[first:], color})
	}
}

// matchComponents pairs components that look equal, and matches one pair of vertices in each.
func (a *aligner) matchComponents() {
	depth := a.kept - 1
	var all, members []keyed
	for i := range a.sides {
		s := &a.sides[i]
		s.findComponents(depth)
		for number, c := range s.components {
			if (len(c.vertices) > 1 || s.isAnchored(c.vertices[0])) && !slices.ContainsFunc(c.vertices, func(v int32) bool { return s.mate[v] != unmapped }) {
				all = append(all, keyed{c.color, int8(i), int32(number)})
			}
		}
	}
	a.spread = len(a.anchors)
	eachRun(all, func(here, there []keyed) {
		for k := range min(len(here), len(there)) {
			members = members[:0]
			for i, number := range [2]int32{here[k].vertex, there[k].vertex} {
				s := &a.sides[i]
				for _, v := range s.components[number].vertices {
					members = append(members, keyed{s.colors[depth][s.place[v]], int8(i), v})
				}
			}
			a.matchRarest(members)
		}
	})
	a.flood(depth)
}

// matchRarest matches a pair from the smallest class that both sides have.
func (a *aligner) matchRarest(members []keyed) {
	var best [2][]keyed
	eachRun(members, func(here, there []keyed) {
		if len(here) > 0 && len(there) > 0 && (best[0] == nil || len(here)+len(there) < len(best[0])+len(best[1])) {
			best = [2][]keyed{here, there}
		}
	})
	if best[0] != nil {
		a.match(best[0][0].vertex, best[1][0].vertex)
	}
}

// seed starts where no anchor has a say. It pairs the components by size, and in each matches
// two vertices that agree as deeply as any do.
func (a *aligner) seed() {
	for i := range a.sides {
		a.sides[i].findComponents(a.kept - 1)
		slices.SortStableFunc(a.sides[i].components, func(c, d component) int { return len(d.vertices) - len(c.vertices) })
	}
	for k := range min(len(a.sides[0].components), len(a.sides[1].components)) {
		pair := [2][]int32{a.sides[0].components[k].vertices, a.sides[1].components[k].vertices}
		if min(len(pair[0]), len(pair[1])) == 1 {
			break
		}
		a.seedIn(pair)
	}
}

func (a *aligner) seedIn(pair [2][]int32) {
	a.spread = len(a.anchors)
	for depth := a.kept - 1; depth >= -1 && a.spread == len(a.anchors); depth-- {
		var members []keyed
		for i, vertices := range pair {
			for _, v := range vertices {
				key := uint64(0)
				if depth >= 0 {
					key = a.sides[i].colors[depth][a.sides[i].place[v]]
				}
				members = append(members, keyed{key, int8(i), v})
			}
		}
		a.matchRarest(members)
		if depth >= 2 && a.spread < len(a.anchors) {
			a.flood(depth)
			return
		}
	}
}

// matchSingles pairs the vertices that no edge can gain for: by label, and then wherever that gains.
func (a *aligner) matchSingles() {
	for _, byLabel := range []bool{true, false} {
		var all []keyed
		for i := range a.sides {
			for v := range int32(a.sides[i].Order()) {
				if a.sides[i].mate[v] == unmapped {
					all = append(all, keyed{map[bool]uint64{true: uint64(a.Label(i, v))}[byLabel], int8(i), v})
				}
			}
		}
		eachRun(all, func(here, there []keyed) {
			for k := range min(len(here), len(there)) {
				if gain, _ := a.Vertex(here[k].vertex, there[k].vertex); gain >= 0 {
					a.match(here[k].vertex, there[k].vertex)
				}
			}
		})
	}
}
