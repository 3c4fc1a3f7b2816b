package automorph

import (
	"slices"

	"github.com/isoprop/isoprop/internal/ir/refine"
)

// lane is a copy of the partition that rests at a node. A breadth-first search of a few long
// branches would otherwise walk down each of them again on every level.
type lane struct {
	p        *refine.Partition
	position *canonicalNode
}

const (
	maxLanes = 16
	// longWay is the number of steps that is worth another lane.
	longWay = 12
)

func isNear(from, to *canonicalNode) bool {
	for range longWay {
		switch {
		case from == to:
			return true
		case from.depth > to.depth:
			from = from.parent
		default:
			to = to.parent
		}
	}
	return false
}

// changeLane takes a lane that is near the node, or else leaves a copy of the present one behind.
func (s *canonicalSearch) changeLane(node *canonicalNode) {
	if isNear(s.position, node) {
		return
	}
	if at := slices.IndexFunc(s.parked, func(l lane) bool { return isNear(l.position, node) }); at >= 0 {
		taken := s.parked[at]
		s.parked[at] = lane{s.p, s.position}
		s.p, s.position = taken.p, taken.position
		return
	}
	s.parked = slices.DeleteFunc(s.parked, func(l lane) bool { return l.position.depth+longWay < node.depth })
	if len(s.parked) < maxLanes {
		s.parked = append(s.parked, lane{s.p.Clone(), s.position})
	}
}

func (s *canonicalSearch) moveTo(node *canonicalNode) {
	s.changeLane(node)
	s.route = s.route[:0]
	from, to := s.position, node
	for from != to {
		if from.depth > to.depth {
			from = from.parent
		} else {
			s.route, to = append(s.route, to), to.parent
		}
	}
	s.p.Undo(s.marks[from.depth])
	for _, step := range slices.Backward(s.route) {
		s.p.Individualize(step.vertex)
		s.p.Follow(s.traces[step.depth-1], true)
	}
	s.position = node
}
