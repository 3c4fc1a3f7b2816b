package almost

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/isoprop/isoprop/internal/data/bitset"
)

// bitMatrix has a row of bits for each vertex.
type bitMatrix struct {
	words int
	bits  []uint64
}

func newBitMatrix(n int) bitMatrix {
	words := (n + 63) / 64
	return bitMatrix{words, make([]uint64, n*words)}
}

func (m bitMatrix) row(v int32) []uint64 { return m.bits[int(v)*m.words:][:m.words] }

func (m bitMatrix) has(u, v int32) bool { return hasBit(m.bits[int(u)*m.words:], v) }

// Rows of possible pairs are shared while the root is refined, so access is atomic.
func hasBit(row []uint64, v int32) bool { return loadWord(row, v)&1 != 0 }

// loadWord returns a word whose lowest bit is that of v.
func loadWord(row []uint64, v int32) uint64 { return atomic.LoadUint64(&row[v>>6]) >> (v & 63) }

func (m bitMatrix) set(u, v int32) {
	bitset.Add(m.row(u), v)
	bitset.Add(m.row(v), u)
}

func (m bitMatrix) clear(u, v int32) {
	atomic.AndUint64(&m.row(u)[v>>6], ^(1 << (v & 63)))
	atomic.AndUint64(&m.row(v)[u>>6], ^(1 << (u & 63)))
}

func appendBits(dst []int32, word int, set uint64) []int32 {
	for ; set != 0; set &= set - 1 {
		dst = append(dst, int32(word<<6+bits.TrailingZeros64(set)))
	}
	return dst
}

// pair is two vertices that may yet share an orbit.
type pair struct {
	i, j int16
	// stale says that the rest is out of date, or a guess.
	stale bool
	// cost is a lower bound on what sending i to j takes; see pairCost. Another look cannot
	// refute the pair while the limit is at least ceiling.
	cost, ceiling int32
	// witness is the assignment of neighbours that the cost came from, without those that
	// stay in place. It is never changed, so nodes share it.
	witness []step
}

// step sends a neighbour of i to one of j. Either may be noVertex: the edge to the
// other is deleted.
type step struct{ from, to int16 }

const noVertex = -1

// node is a subproblem: some edges are deleted, and others fixed never to be.
type node struct {
	deleted []edge
	budget  int
	// bound is a lower bound on the orbits of any solution below.
	bound int

	adjacent, fixed bitMatrix
	degree          []int16
	// possible holds the pairs, and each vertex with itself.
	possible bitMatrix
	pairs    []pair
	// spared is nil but in a probe, where one edge between two of its vertices is deleted
	// beside the budget.
	spared []uint64
}

func (s *search) rootNode() *node {
	n := s.g.Order()
	root := &node{budget: s.k, bound: 1, adjacent: newBitMatrix(n), fixed: newBitMatrix(n), possible: newBitMatrix(n), degree: make([]int16, n)}
	for v := range int32(n) {
		root.degree[v] = int16(s.g.Degree(v))
		for _, w := range s.g.Neighbors(v) {
			root.adjacent.set(v, w)
		}
		root.possible.set(v, v)
		for u := range v {
			// Degree elimination: a deletion changes the difference by at most one.
			if gap := int(root.degree[u] - root.degree[v]); s.g.ColorOf(u) == s.g.ColorOf(v) && max(gap, -gap) <= s.k {
				root.possible.set(u, v)
				root.pairs = append(root.pairs, pair{i: int16(u), j: int16(v), stale: true})
			}
		}
	}
	s.orderByGuess(root)
	return root
}

// orderByGuess puts the dearest pairs first. They fall first, and that helps to refute the rest.
func (s *search) orderByGuess(root *node) {
	degrees := make([][]int16, len(root.degree))
	for v := range degrees {
		for _, w := range s.g.Neighbors(int32(v)) {
			degrees[v] = append(degrees[v], root.degree[w])
		}
		slices.Sort(degrees[v])
	}
	for at := range root.pairs {
		p := &root.pairs[at]
		p.cost = guess(degrees[p.i], degrees[p.j])
	}
	slices.SortFunc(root.pairs, func(a, b pair) int { return int(b.cost - a.cost) })
}

// guess estimates a pair's cost from the sorted degrees of its neighbours.
func guess(a, b []int16) (cost int32) {
	if len(a) < len(b) {
		a, b = b, a
	}
	for at, degree := range b {
		cost += half * int32(max(0, a[at]-degree, degree-a[at+len(a)-len(b)]))
	}
	return cost + unitsPerEdge*int32(len(a)-len(b))
}

// copyOf makes n a copy of other, in its own memory.
func (n *node) copyOf(other *node) *node {
	n.budget, n.bound, n.spared = other.budget, other.bound, other.spared
	n.deleted, n.degree, n.pairs = append(n.deleted[:0], other.deleted...), append(n.degree[:0], other.degree...), append(n.pairs[:0], other.pairs...)
	for _, matrices := range [...][2]*bitMatrix{{&n.adjacent, &other.adjacent}, {&n.fixed, &other.fixed}, {&n.possible, &other.possible}} {
		*matrices[0] = bitMatrix{matrices[1].words, append(matrices[0].bits[:0], matrices[1].bits...)}
	}
	return n
}

func (n *node) bytes() int { return 3*8*len(n.possible.bits) + 64*len(n.pairs) }

// delete removes an edge. Only pairs at or next to its ends can change in cost.
func (n *node) delete(e edge) {
	near := func(v int16) bool { return n.adjacent.has(e.u, int32(v)) || n.adjacent.has(e.v, int32(v)) }
	for at := range n.pairs {
		if p := &n.pairs[at]; near(p.i) || near(p.j) {
			p.stale = true
		}
	}
	n.adjacent.clear(e.u, e.v)
	n.degree[e.u]--
	n.degree[e.v]--
	n.deleted, n.budget = append(n.deleted, e.normal()), n.budget-1
}

// areTwins reports whether swapping two vertices keeps the edges and the fixed edges.
func (n *node) areTwins(u, v int32) bool {
	for _, m := range [...]bitMatrix{n.adjacent, n.fixed} {
		for word, row := range m.row(u) {
			differ := row ^ m.row(v)[word]
			for _, own := range [...]int32{u, v} {
				if int(own>>6) == word {
					differ &^= 1 << (own & 63)
				}
			}
			if differ != 0 {
				return false
			}
		}
	}
	return true
}

func (n *node) twinsOf(v int32, dst []int32) []int32 {
	for word, set := range n.possible.row(v) {
		dst = appendBits(dst, word, set)
	}
	return slices.DeleteFunc(dst, func(w int32) bool { return n.degree[w] != n.degree[v] || !n.areTwins(v, w) })
}

// fix rules out deleting an edge, once that branch is done. Swapping twins maps that
// branch onto those of the edges between the twins of its ends, so they go too.
func (n *node) fix(e edge) {
	var near, far [16]int32
	us, vs := n.twinsOf(e.u, near[:0]), n.twinsOf(e.v, far[:0])
	for _, u := range us {
		for _, v := range vs {
			if u != v {
				n.fixed.set(u, v)
			}
		}
	}
}
