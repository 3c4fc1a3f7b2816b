// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

package automorph

import "github.com/isoprop/isoprop/internal/ir/refine"

// join is what lies between one cell and another, for one kind of pair.
type join struct{ cell, kind int32 }

// joinSurvey finds the joins of a cell that hold more than half of all pairs.
type joinSurvey struct {
	p *refine.Partition
	// For each cell: the kind that a majority vote favours, and its lead or count.
	kind, votes []int32
	// dense[cell] is kind+1 for the joins found last; partial lists those of
	// them that are not complete.
	dense   []int32
	found   []int32
	partial []join
}

func (s *joinSurvey) survey(cell int32) {
	for _, other := range s.found {
		s.dense[other] = 0
	}
	s.found, s.partial = s.found[:0], s.partial[:0]
	g, v := s.p.Graph(), s.p.Members(cell)[0]
	first, end := g.Start[v], g.Start[v+1]
	if g.Kind != nil {
		s.vote(first, end)
	}
	for at := first; at < end; at++ {
		if other := s.p.Cell(g.To[at]); g.KindAt(at) == s.kind[other] {
			s.votes[other]++
		}
	}
	for _, w := range g.To[first:end] {
		other := s.p.Cell(w)
		pairs := s.p.Size(other)
		if other == cell {
			pairs--
		}
		if 2*s.votes[other] > pairs {
			s.dense[other], s.found = s.kind[other]+1, append(s.found, other)
			if s.votes[other] < pairs {
				s.partial = append(s.partial, join{other, s.kind[other]})
			}
		}
		s.votes[other] = 0
	}
}

// vote finds for each neighbouring cell the only kind that can have a majority
// (Boyer and Moore).
func (s *joinSurvey) vote(first, end int32) {
	g := s.p.Graph()
	for at := first; at < end; at++ {
		other := s.p.Cell(g.To[at])
		if s.votes[other] == 0 {
			s.kind[other] = g.Kind[at]
		}
		if s.kind[other] == g.Kind[at] {
			s.votes[other]++
		} else {
			s.votes[other]--
		}
	}
	for _, w := range g.To[first:end] {
		s.votes[s.p.Cell(w)] = 0
	}
}

// thinJoins drops singletons, and complements each join that holds more than
// half of its pairs; a complete one vanishes. Permutations that keep the cells
// keep a join exactly if they keep its complement.
func (r *reducer) thinJoins(p piece) (piece, bool) {
	g := p.Graph()
	n := g.Order()
	buffers := make([]int32, 4*n)
	s := joinSurvey{p: p.Partition, kind: buffers[:n], votes: buffers[n : 2*n], dense: buffers[2*n : 3*n]}
	changes := false
	for cell := range p.Cells {
		s.survey(cell)
		if p.Size(cell) == 1 || len(s.found) > 0 {
			changes = true
			break
		}
	}
	if !changes {
		return p, false
	}
	var kept []int32
	for cell := range p.Cells {
		if p.Size(cell) == 1 {
			r.label(p.head(p.Order()[cell]))
		} else {
			kept = append(kept, p.Members(cell)...)
		}
	}
	b := newPieceBuilder(p, kept, buffers[3*n:])
	listedBy := make([]int32, len(kept)+1)
	for _, v := range kept {
		if p.Position(v) == p.Cell(v) {
			s.survey(p.Cell(v))
		}
		self := b.number[v]
		listedBy[self] = self
		for at := g.Start[v]; at < g.Start[v+1]; at++ {
			w := g.To[at]
			listedBy[b.number[w]] = self
			if s.dense[p.Cell(w)] != g.KindAt(at)+1 {
				b.addNeighbor(w, g.KindAt(at))
			}
		}
		for _, j := range s.partial {
			for _, w := range p.Members(j.cell) {
				if listedBy[b.number[w]] != self {
					b.addNeighbor(w, j.kind)
				}
			}
		}
		b.endVertex()
	}
	return b.equitable(), true
}
