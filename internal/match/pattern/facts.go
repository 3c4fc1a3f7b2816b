package pattern

import (
	"fmt"

	"github.com/isoprop/isoprop/internal/data/matching"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// Facts are what whole graphs show and no search soon would.
type Facts struct {
	// Obstacle says why there is no match, or is empty.
	Obstacle string
	// Mates holds a largest matching of the pattern and one as large of the target. It is
	// nil unless disjoint edges are scarce in the target.
	Mates [2][]int32
}

// Facts takes a few passes over the target. Odd cycles tell for all kinds, and matchings only where no image is shared.
func (p *Problem) Facts() Facts {
	if !isBipartite(p.Source) && isBipartite(p.Target) {
		return Facts{Obstacle: "the pattern has a cycle of odd length, and the target has none"}
	}
	if p.Shared {
		return Facts{}
	}
	here, needed := matching.Mates(p.Source.Order(), p.Source.Neighbors, p.Source.Order())
	there, found := matching.Mates(p.Target.Order(), p.Target.Neighbors, 2*needed)
	switch {
	case found < needed:
		return Facts{Obstacle: fmt.Sprintf("the pattern has %d edges with no end in common, and the target at most %d", needed, found)}
	case found < 2*needed:
		return Facts{Mates: [2][]int32{here, there}}
	}
	return Facts{}
}

// Cost is about the work of Facts.
func (p *Problem) Cost() int64 { return int64(p.Target.Volume()) }

func isBipartite(g *structure.Graph) bool {
	sides := make([]int8, g.Order())
	var queue []int32
	for root := range int32(g.Order()) {
		if sides[root] != 0 {
			continue
		}
		sides[root] = 1
		queue = append(queue[:0], root)
		for head := 0; head < len(queue); head++ {
			v := queue[head]
			for _, w := range g.Neighbors(v) {
				if sides[w] == sides[v] {
					return false
				}
				if sides[w] == 0 {
					sides[w] = -sides[v]
					queue = append(queue, w)
				}
			}
		}
	}
	return true
}
