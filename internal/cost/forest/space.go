package forest

import (
	"math"
	"slices"

	"github.com/isoprop/isoprop/internal/data/memory"
)

const none = -1

// space holds a spanning forest of the open vertices, with the candidates of each vertex and the
// steps between those of a parent and a child.
type space struct {
	cache
	trees []tree
	// nodes is in breadth-first order within each tree.
	nodes      []node
	candidates []candidate
	// Each candidate has a slot for each child of its node.
	slots []slot
	steps []step
	// targets lists the target vertices that are candidates.
	targets []int32
	// partial says that some vertices were left out for lack of room.
	partial bool

	nodeOf []int32 // by source vertex
	// candidateOf and listedIn are by target vertex. The first is valid within one node.
	candidateOf, listedIn []int32
	builds                int32
	roots                 []int32
	values                []int
}

type tree struct {
	first, end int32 // nodes
	// copies counts the equal trees that this one stands for, itself included. It is 0 for the others.
	copies int32
	model  int32
}

type node struct {
	vertex, parent int32
	// arc is the place of the vertex among its parent's neighbours, and rank among its children.
	arc, rank            int32
	first, end           int32 // candidates
	firstChild, children int32
	firstSlot            int32
	// closes says that it has edges outside the forest to earlier nodes.
	closes bool
}

type candidate struct {
	value int32
	// cost is the vertex's own, with its edges to fixed vertices and the least for those outside the forest.
	cost float64
	// guess is the part of that for edges to earlier nodes.
	guess float64
	// below adds its price and the best way to lay its subtrees.
	below float64
	// marginal is the least cost of the whole tree with this candidate.
	marginal float64
	above    choice
}

// choice is the best of some ways, with the target vertex that it goes through, and the best
// way through another.
type choice struct {
	best, second float64
	through      int32
}

func (c *choice) avoiding(v int32) float64 {
	if c.through == v {
		return c.second
	}
	return c.best
}

type slot struct {
	choice
	// The candidates of the child that give those costs.
	bestTo, secondTo int32
	firstStep, end   int32
}

type step struct {
	cost float64
	// value adds the subtree that it leads to, for a probe.
	value float64
	to    int32
}

// maxSteps keeps one pass over the space within some milliseconds.
const maxSteps = 1_000_000

func newSpace(c cache) space {
	targets := c.Shapes[1].Order()
	return space{cache: c, nodeOf: make([]int32, len(c.Vars)), candidateOf: make([]int32, targets), listedIn: make([]int32, targets)}
}

func (s *space) size() int { return len(s.steps) + len(s.candidates) }

func (s *space) slotOf(n *node, candidate, rank int32) *slot {
	return &s.slots[n.firstSlot+(candidate-n.first)*n.children+rank]
}

// build roots each tree at its smallest domain, and at a leaf if there is a tie.
func (s *space) build() {
	s.trees, s.nodes, s.candidates = s.trees[:0], s.nodes[:0], s.candidates[:0]
	s.slots, s.steps, s.targets = s.slots[:0], s.steps[:0], s.targets[:0]
	s.nodeOf = memory.Filled(s.nodeOf, len(s.Vars), none)
	s.partial = false
	s.builds++
	m, source := s.Model, s.Shapes[0]
	s.values = s.values[:0]
	for u, x := range s.Vars {
		if _, fixed := s.ImageOf(int32(u)); !fixed {
			s.values = append(s.values, min(m.Size(x), 1<<22)<<40|int(min(source.Degree(int32(u)), 255))<<32|u)
		}
	}
	slices.Sort(s.values)
	s.roots = s.roots[:0]
	for _, key := range s.values {
		s.roots = append(s.roots, int32(key))
	}
	for _, u := range s.roots {
		if s.nodeOf[u] != none {
			continue
		}
		if s.size()+m.Size(s.Vars[u]) > maxSteps && len(s.trees) > 0 {
			s.partial = true
			break
		}
		s.grow(u)
	}
	s.addOtherEdges()
	s.findCopies()
}

func (s *space) grow(root int32) {
	source := s.Shapes[0]
	first := int32(len(s.nodes))
	s.startNode(root, none, none)
	s.values = s.Model.AppendValues(s.values[:0], s.Vars[root])
	for _, v := range s.values {
		s.addCandidate(root, int32(v))
	}
	s.nodes[first].end = int32(len(s.candidates))
	for at := first; int(at) < len(s.nodes); at++ {
		n := &s.nodes[at]
		u, reach := n.vertex, s.reach(n)
		n.firstChild, n.firstSlot = int32(len(s.nodes)), int32(len(s.slots))
		for arc, planned := source.Start[u], s.size(); arc < source.Start[u+1]; arc++ {
			w := source.To[arc]
			if _, fixed := s.ImageOf(w); fixed || s.nodeOf[w] != none {
				continue
			}
			planned += reach
			if planned > maxSteps {
				s.partial = true
				break
			}
			s.startNode(w, at, arc)
		}
		s.fillChildren(at)
	}
	s.trees = append(s.trees, tree{first: first, end: int32(len(s.nodes)), copies: 1})
}

// reach counts the target arcs that leave a node's candidates.
func (s *space) reach(n *node) (arcs int) {
	for _, c := range s.candidates[n.first:n.end] {
		arcs += int(s.Shapes[1].Degree(c.value))
	}
	return arcs
}

func (s *space) startNode(u, parent, arc int32) {
	s.nodeOf[u] = int32(len(s.nodes))
	s.nodes = append(s.nodes, node{vertex: u, parent: parent, arc: arc, first: int32(len(s.candidates))})
}

func (s *space) fillChildren(at int32) {
	n, target := &s.nodes[at], s.Shapes[1]
	n.children = int32(len(s.nodes)) - n.firstChild
	s.slots = memory.Resized(s.slots, len(s.slots)+int(n.children*(n.end-n.first)))
	for rank := range n.children {
		child := &s.nodes[n.firstChild+rank]
		child.rank, child.first = rank, int32(len(s.candidates))
		for i := n.first; i < n.end; i++ {
			v, own := s.candidates[i].value, s.slotOf(n, i, rank)
			own.firstStep = int32(len(s.steps))
			for there := target.Start[v]; there < target.Start[v+1]; there++ {
				s.addStep(n.vertex, child, v, there)
			}
			own.end = int32(len(s.steps))
		}
		child.end = int32(len(s.candidates))
	}
}

func (s *space) addStep(u int32, child *node, v, there int32) {
	y := s.Shapes[1].To[there]
	to := s.candidateOf[y]
	known := to >= child.first && int(to) < len(s.candidates) && s.candidates[to].value == y
	if !known && !s.Model.Contains(s.Vars[child.vertex], int(y)) {
		return
	}
	cost := s.arcCost(u, child.arc, v, there)
	if math.IsInf(cost, 1) {
		return
	}
	if !known {
		to = s.addCandidate(child.vertex, y)
	}
	s.steps = append(s.steps, step{cost: cost, to: to})
}

func (s *space) addCandidate(u, v int32) int32 {
	s.candidateOf[v] = int32(len(s.candidates))
	s.candidates = append(s.candidates, candidate{value: v, cost: s.vertexCost(u, v)})
	if s.listedIn[v] != s.builds {
		s.listedIn[v] = s.builds
		s.targets = append(s.targets, v)
	}
	return s.candidateOf[v]
}

// addOtherEdges gives each edge outside the forest to one of its ends, at the least that it can cost there.
func (s *space) addOtherEdges() {
	source := s.Shapes[0]
	for at := range s.nodes {
		n := &s.nodes[at]
		for arc := source.Start[n.vertex]; arc < source.Start[n.vertex+1]; arc++ {
			other := s.nodeOf[source.To[arc]]
			if other > int32(at) || other != none && other == n.parent {
				continue
			}
			s.addOtherEdge(n, arc, other != none)
		}
	}
}

func (s *space) addOtherEdge(n *node, arc int32, open bool) {
	n.closes = n.closes || open
	for i := n.first; i < n.end; i++ {
		c := &s.candidates[i]
		least := s.cheapestArc(n.vertex, arc, c.value)
		c.cost += least
		if open {
			c.guess += least
		}
	}
}

func (s *space) cheapestArc(u, arc, v int32) float64 {
	target, w := s.Shapes[1], s.Shapes[0].To[arc]
	image, fixed := s.ImageOf(w)
	least := math.Inf(1)
	for there := target.Start[v]; there < target.Start[v+1]; there++ {
		if y := target.To[there]; fixed && y == image || !fixed && s.Model.Contains(s.Vars[w], int(y)) {
			least = min(least, s.arcCost(u, arc, v, there))
		}
	}
	return least
}

// findCopies compares each tree with the last few that are no copies.
func (s *space) findCopies() {
	const window = 8
	models := s.roots[:0]
	for i := range s.trees {
		t := &s.trees[i]
		t.model = int32(i)
		for _, earlier := range models[max(len(models)-window, 0):] {
			if t.copies > 0 && s.equal(&s.trees[earlier], t) {
				t.model, t.copies = earlier, 0
				s.trees[earlier].copies++
			}
		}
		if t.copies > 0 {
			models = append(models, int32(i))
		}
	}
}

func (s *space) equal(a, b *tree) bool {
	if a.end-a.first != b.end-b.first {
		return false
	}
	shift := s.nodes[b.first].first - s.nodes[a.first].first
	sameCandidate := func(x, y candidate) bool { return x.value == y.value && x.cost == y.cost }
	sameStep := func(x, y step) bool { return x.cost == y.cost && x.to+shift == y.to }
	sameSlot := func(x, y slot) bool { return slices.EqualFunc(s.stepsOf(&x), s.stepsOf(&y), sameStep) }
	for i := range a.end - a.first {
		x, y := &s.nodes[a.first+i], &s.nodes[b.first+i]
		if x.children != y.children || !slices.EqualFunc(s.candidates[x.first:x.end], s.candidates[y.first:y.end], sameCandidate) ||
			!slices.EqualFunc(s.slotsOf(x), s.slotsOf(y), sameSlot) {
			return false
		}
	}
	return true
}

func (s *space) stepsOf(own *slot) []step { return s.steps[own.firstStep:own.end] }

func (s *space) slotsOf(n *node) []slot { return s.slots[n.firstSlot:][:n.children*(n.end-n.first)] }
