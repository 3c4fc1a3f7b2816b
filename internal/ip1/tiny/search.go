// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

package tiny

import (
	"math/bits"
	"slices"
)

// partition holds each cell at its first position.
type partition struct {
	cells [maxOrder]set
	// open has the positions of the cells with several members.
	open set
}

// refine splits by the cells at the queued positions, until no cell splits. Neighbours are
// counted for all vertices at once, in one word for each binary digit.
func (t *Graph) refine(p *partition, queue set) {
	for queue != 0 && p.open != 0 {
		var digits [4]set
		for members := p.cells[least(queue)]; members != 0; members &= members - 1 {
			carry := t.rows[least(members)]
			digits[0], carry = digits[0]^carry, digits[0]&carry
			digits[1], carry = digits[1]^carry, digits[1]&carry
			digits[2], digits[3] = digits[2]^carry, digits[3]^digits[2]&carry
		}
		queue &= queue - 1
		for _, digit := range slices.Backward(digits[:]) {
			for open := p.open; open != 0 && digit != 0; open &= open - 1 {
				if at := least(open); p.cells[at]&digit != 0 && p.cells[at]&^digit != 0 {
					queue |= 1<<at | p.split(at, digit)
				}
			}
		}
	}
}

// split puts the members in last after the others, and returns their position as a set.
func (p *partition) split(at int, last set) set {
	front, back := p.cells[at]&^last, p.cells[at]&last
	next := (at + bits.OnesCount16(front)) & (maxOrder - 1)
	p.cells[at], p.cells[next] = front, back
	p.open = p.open&^(1<<at) | min(front&(front-1), 1)<<at | min(back&(back-1), 1)<<next
	return 1 << next
}

type sequence [maxOrder]uint8

type leaf struct {
	order, path sequence
	rows        rows
}

// automorphism maps each vertex to its image.
type automorphism struct {
	image sequence
	moved set
}

// search finds the leaf with the greatest rows.
type search struct {
	*Graph
	path        sequence
	first, best leaf
	reached     bool
	// known only prunes, so it need not hold them all.
	known [2 * maxOrder]automorphism
	count int
}

func (t *Graph) bestLeaf() leaf {
	s, p := search{Graph: t}, partition{}
	p.cells[0] = set(1<<t.order - 1)
	if t.order > 1 {
		p.open = 1
	}
	t.refine(&p, 1)
	s.explore(&p, 0, 0)
	return s.best
}

// explore branches on the first open cell, and returns the depth at which to go on.
func (s *search) explore(p *partition, depth int, chosen set) int {
	if p.open == 0 {
		return s.visit(p, depth)
	}
	at, done := least(p.open), set(0)
	for left := p.cells[at]; left != 0; left &^= done {
		v, child := least(left), *p
		s.path[depth] = uint8(v)
		s.refine(&child, child.split(at, 1<<v))
		if back := s.explore(&child, depth+1, chosen|1<<v); back < depth {
			return back
		}
		done |= s.twins(v, left)
		if left&^done != 0 {
			done = s.orbits(done, chosen)
		}
	}
	return depth
}

func (t *Graph) twins(v int, among set) (twins set) {
	for ; among != 0; among &= among - 1 {
		if w := least(among); (t.rows[v]^t.rows[w])&^(1<<v|1<<w) == 0 {
			twins |= 1 << w
		}
	}
	return twins
}

// orbits closes a set under the known automorphisms that fix the chosen vertices.
func (s *search) orbits(vertices, chosen set) set {
	for before := set(0); before != vertices; {
		before = vertices
		for i := range s.known[:s.count] {
			for g, rest := &s.known[i], vertices; rest != 0 && g.moved&chosen == 0; rest &= rest - 1 {
				vertices |= 1 << g.image[least(rest)]
			}
		}
	}
	return vertices
}

func (s *search) visit(p *partition, depth int) int {
	here := leaf{path: s.path}
	var place [maxOrder]set
	for at, cell := range p.cells[:s.order] {
		here.order[at], place[least(cell)] = uint8(least(cell)), 1<<at
	}
	for at, v := range here.order[:s.order] {
		row := set(0)
		for around := s.rows[v]; around != 0; around &= around - 1 {
			row |= place[least(around)]
		}
		here.rows[at] = row
	}
	switch {
	case !s.reached:
		s.first, s.best, s.reached = here, here, true
	case here.rows == s.first.rows:
		return s.learn(&s.first, &here)
	case here.rows == s.best.rows:
		return s.learn(&s.best, &here)
	case slices.Compare(here.rows[:], s.best.rows[:]) > 0:
		s.best = here
	}
	return depth
}

// learn returns the depth at which the paths to two equal leaves part. Below that, the later
// subtree is an image of the earlier.
func (s *search) learn(earlier, later *leaf) (depth int) {
	if s.count < len(s.known) {
		g := &s.known[s.count]
		for at, v := range earlier.order[:s.order] {
			g.image[v] = later.order[at]
			if v != later.order[at] {
				g.moved |= 1 << v
			}
		}
		s.count++
	}
	for earlier.path[depth] == later.path[depth] {
		depth++
	}
	return depth
}
