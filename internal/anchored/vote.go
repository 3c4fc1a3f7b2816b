package anchored

import (
	"cmp"
	"slices"
)

// proposal is the best image for a vertex by its neighbours' votes.
type proposal struct {
	u, v      int32
	component int
	// gain counts the edges to anchors, and regret those of either vertex that it must lose.
	gain, regret, depth int
	// tied says that another image is as good.
	tied bool
}

func compareProposals(p, q proposal) int {
	return cmp.Or((q.gain-q.regret)-(p.gain-p.regret), q.depth-p.depth)
}

// vote matches the best few proposals of each component, or one if all are tied.
func (a *aligner) vote() {
	const share = 12
	source := &a.sides[0]
	source.findComponents(a.kept - 1)
	var proposals []proposal
	room := make([]int, len(source.components))
	for number, c := range source.components {
		room[number] = 1 + len(c.vertices)/share
		for _, u := range c.vertices {
			if p, ok := a.propose(u); ok {
				p.component = number
				proposals = append(proposals, p)
			}
		}
	}
	slices.SortStableFunc(proposals, compareProposals)
	claimed := map[int32]bool{}
	const patience = 20
	hurried := a.work > patience*(few+source.Order())
	served := make([]bool, len(room))
	for _, p := range proposals {
		if !claimed[p.v] && room[p.component] > 0 && (!p.tied || hurried) {
			room[p.component]--
			served[p.component] = true
			a.match(p.u, p.v)
		}
		claimed[p.v] = claimed[p.v] || !p.tied
	}
	for _, p := range proposals {
		if !served[p.component] {
			served[p.component] = true
			a.match(p.u, p.v)
		}
	}
}

func (a *aligner) propose(u int32) (best proposal, ok bool) {
	const hub = 4096
	source, target := &a.sides[0], &a.sides[1]
	var voted []int32
	for arc := source.Start[u]; arc < source.Start[u+1]; arc++ {
		y := source.mate[source.To[arc]]
		if y == unmapped {
			continue
		}
		for at := target.Start[y]; at < min(target.Start[y+1], target.Start[y]+hub); at++ {
			v := target.To[at]
			if target.mate[v] != unmapped {
				continue
			}
			if a.votes[v] == 0 {
				voted = append(voted, v)
			}
			a.votes[v] += a.Pair(source.KindAt(arc), reverse(target, at))
		}
	}
	for _, v := range voted {
		p := a.judge(u, v)
		switch order := compareProposals(p, best); {
		case a.votes[v] == 0:
		case !ok || order < 0:
			best, ok = p, true
		case order == 0:
			best.tied = true
		}
		a.votes[v] = 0
	}
	return best, ok
}

func reverse(s *side, at int32) int32 {
	if s.Kind == nil {
		return 0
	}
	return s.Kinds[s.Kind[at]].Reverse
}

func (a *aligner) judge(u, v int32) proposal {
	p := proposal{u: u, v: v}
	own, _ := a.Vertex(u, v)
	var open [2]int
	degrees := 0
	for i, x := range [2]int32{u, v} {
		s := &a.sides[i]
		degrees += int(s.Degree(x))
		for _, w := range s.Neighbors(x) {
			if s.mate[w] == unmapped {
				open[i]++
			}
		}
	}
	p.gain = 2 * (own + a.votes[v])
	p.regret = (degrees-2*min(open[0], open[1]))*a.SameEdge - 2*a.votes[v]
	if a.random != nil {
		p.regret += a.random.IntN(a.SameEdge + 1)
	}
	for p.depth < a.kept && a.sides[0].colors[p.depth][a.sides[0].place[u]] == a.sides[1].colors[p.depth][a.sides[1].place[v]] {
		p.depth++
	}
	return p
}
