// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

package automorph

import (
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// reducer takes one graph apart. Every step depends only on the ordered
// partition, never on vertex numbers, so the labelling that comes out is
// canonical if those of the cores are. Changing a step changes canonical forms.
type reducer struct {
	*Solver
	*Analysis
	vertices int

	// A vertex of a piece stands for a bundle: a linked list of vertices of the
	// graph, named by its first. Bundles in one cell are alike, so a
	// permutation of the piece moves them item by item.
	bundles []bundleLink
	moves   []Move  // memory for small generators
	place   []int32 // of each vertex in the labelling of its component
}

type bundleLink struct {
	next int32
	// For the first vertex of a bundle: its last, and how many follow.
	last, followers int32
}

// piece is a graph with an equitable partition.
type piece struct {
	*refine.Partition
	heads []int32 // the bundle of each vertex; nil if it is the vertex itself
}

func (p piece) head(v int32) int32 {
	if p.heads == nil {
		return v
	}
	return p.heads[v]
}

func (r *reducer) reduce(p piece) {
	for !p.Discrete() {
		if r.ctx.Err() != nil {
			return
		}
		r.Work += int64(p.Graph().Volume())
		smaller, ok := r.shrink(p)
		if !ok {
			if !r.preprocesses() || !r.splitComponents(p) {
				r.solveCore(r.localized(p))
			}
			return
		}
		p = smaller
	}
	for _, v := range p.Order() {
		r.label(p.head(v))
	}
}

func (r *reducer) preprocesses() bool { return r.Canonical || r.uses(Preprocessing) }

func (r *reducer) shrink(p piece) (smaller piece, ok bool) {
	if !r.preprocesses() {
		return p, false
	}
	smaller, ok = r.thinJoins(p)
	if !ok {
		smaller, ok = r.stripTrees(p)
		if !ok {
			smaller, ok = r.mergeTwins(p)
			if !ok {
				smaller, ok = r.fingerprintPlane(p)
			}
		}
	}
	return smaller, ok
}

func (r *reducer) followers(head int32) int32 {
	if r.bundles == nil {
		return 0
	}
	return r.bundles[head].followers
}

// label gives a bundle the next places of the labelling.
func (r *reducer) label(head int32) {
	r.Labelling = append(r.Labelling, head)
	for v, left := head, r.followers(head); left > 0; left-- {
		v = r.bundles[v].next
		r.Labelling = append(r.Labelling, v)
	}
}

// absorb appends the second bundle to the first. The second can still be walked.
func (r *reducer) absorb(head, other int32) {
	if r.bundles == nil {
		r.bundles = make([]bundleLink, r.vertices)
	}
	lastOf := func(head int32) int32 {
		if r.bundles[head].followers == 0 {
			return head
		}
		return r.bundles[head].last
	}
	r.bundles[lastOf(head)].next = other
	r.bundles[head].last = lastOf(other)
	r.bundles[head].followers += 1 + r.bundles[other].followers
}

// appendMoves appends the moves that send one bundle to another.
func (r *reducer) appendMoves(g Permutation, from, to int32) Permutation {
	g = append(g, Move{from, to})
	for left := r.followers(from); left > 0; left-- {
		from, to = r.bundles[from].next, r.bundles[to].next
		g = append(g, Move{from, to})
	}
	return g
}

// newGenerator returns an empty permutation with room for the given moves.
func (r *reducer) newGenerator(moves int) Permutation {
	if moves > len(r.moves) {
		const chunk = 4096
		r.moves = make([]Move, max(moves, min(chunk, 2*r.vertices)))
	}
	g := r.moves[:0:moves]
	r.moves = r.moves[moves:]
	return g
}

// interchangeable records that the bundles can be permuted freely.
func (r *reducer) interchangeable(heads []int32) {
	r.order.timesFactorial(len(heads))
	for i := 1; i < len(heads); i++ {
		g := r.newGenerator(2 * int(1+r.followers(heads[i])))
		r.Generators = append(r.Generators, r.appendMoves(r.appendMoves(g, heads[i-1], heads[i]), heads[i], heads[i-1]))
	}
}

func (r *reducer) solveCore(p piece) {
	solution, ok := r.solve(p.Partition)
	if !ok {
		return
	}
	for _, size := range solution.orbitSizes {
		r.order.times(int(size))
	}
	for _, g := range solution.generators {
		if p.heads != nil {
			lifted := make(Permutation, 0, len(g))
			for _, move := range g {
				lifted = r.appendMoves(lifted, p.heads[move.From], p.heads[move.To])
			}
			g = lifted
		}
		r.Generators = append(r.Generators, g)
	}
	for _, v := range solution.labelling {
		r.label(p.head(v))
	}
}

// pieceBuilder makes a smaller piece, one vertex at a time.
type pieceBuilder struct {
	parent piece
	g      structure.Graph
	heads  []int32
	// number holds the new number of each kept vertex of the parent, plus 1.
	number []int32
}

// newPieceBuilder keeps the given vertices. number must be zero for the
// neighbours of those that are not kept.
func newPieceBuilder(parent piece, kept, number []int32) *pieceBuilder {
	b := &pieceBuilder{parent: parent, number: number, heads: make([]int32, len(kept))}
	b.g.Start, b.g.Color, b.g.Kinds = make([]int32, 1, len(kept)+1), make([]int32, len(kept)), parent.Graph().Kinds
	volume := 0
	for i, v := range kept {
		number[v], b.heads[i], b.g.Color[i] = int32(i+1), parent.head(v), parent.Cell(v)
		volume += int(parent.Graph().Degree(v))
	}
	b.g.To = make([]int32, 0, volume)
	return b
}

func (b *pieceBuilder) addNeighbor(w, kind int32) {
	b.g.To = append(b.g.To, b.number[w]-1)
	if b.parent.Graph().Kind != nil {
		b.g.Kind = append(b.g.Kind, kind)
	}
}

func (b *pieceBuilder) endVertex() { b.g.Start = append(b.g.Start, int32(len(b.g.To))) }

// induce adds the parent's edges between the kept vertices.
func (b *pieceBuilder) induce(kept []int32) *pieceBuilder {
	g := b.parent.Graph()
	if len(kept) == g.Order() && g.Kind == nil {
		return b.copyAll(kept)
	}
	for _, v := range kept {
		for at := g.Start[v]; at < g.Start[v+1]; at++ {
			if w := g.To[at]; b.number[w] != 0 {
				b.addNeighbor(w, g.KindAt(at))
			}
		}
		b.endVertex()
	}
	return b
}

// copyAll is induce in two loops without branches, so that the cache misses of each overlap.
func (b *pieceBuilder) copyAll(order []int32) *pieceBuilder {
	g := b.parent.Graph()
	for _, v := range order {
		b.g.Start = append(b.g.Start, b.g.Start[len(b.g.Start)-1]+g.Degree(v))
	}
	b.g.To = b.g.To[:len(g.To)]
	for v, number := range b.number[:len(order)] {
		list := b.g.Neighbors(number - 1)
		for i, w := range g.Neighbors(int32(v)) {
			list[i] = b.number[w] - 1
		}
	}
	return b
}

// equitable finishes a piece whose inherited cells are known to be equitable.
func (b *pieceBuilder) equitable() piece {
	p := refine.New(&b.g)
	p.Start()
	p.Settle()
	return piece{Partition: p, heads: b.heads}
}
