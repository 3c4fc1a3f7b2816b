// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

package automorph

import (
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/parallel"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// bipartition returns the two sides of a connected graph, or false if it has an
// odd cycle.
func bipartition(g *structure.Graph) (sides [2][]int32, ok bool) {
	side := make([]int8, g.Order())
	side[0] = 1
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		sides[side[v]-1] = append(sides[side[v]-1], v)
		for _, w := range g.Neighbors(v) {
			switch side[w] {
			case 0:
				side[w], queue = 3-side[v], append(queue, w)
			case side[v]:
				return sides, false
			}
		}
	}
	return sides, true
}

// signMatrix is a bipartite graph in which every vertex has an opposite, joined
// to exactly the rest of the other side. Such a graph is a matrix of signs up to
// negating rows and columns, and refinement learns nothing about an orthogonal
// one until three rows are fixed.
type signMatrix struct {
	// pairs holds, for each side, each vertex with its opposite.
	pairs [2][][2]int32
}

// findSignMatrix also allows an edge between each vertex and its opposite, as
// some collections have. It returns nil unless there is just one way to see the
// graph so, which keeps the result independent of numbering.
func findSignMatrix(g *structure.Graph) (found *signMatrix) {
	if g.Kind != nil {
		return nil
	}
	if sides, ok := bipartition(g); ok {
		return pairOpposites(g, sides, 0)
	}
	marks := newNeighborMarks(g.Order())
	for _, opposite := range g.Neighbors(0) {
		if m := pairOpposites(g, sidesGivenOpposite(g, opposite, marks), 1); m != nil && found != nil {
			return nil
		} else if m != nil {
			found = m
		}
	}
	return found
}

// sidesGivenOpposite returns the sides if vertex 0 has this opposite, or none if
// a first look rules that out.
func sidesGivenOpposite(g *structure.Graph, opposite int32, marks *neighborMarks) (sides [2][]int32) {
	marks.mark(g, 0)
	for _, w := range g.Neighbors(opposite) {
		marks.marks[w] = marks.stamp
	}
	marks.marks[0], marks.marks[opposite] = 0, 0
	for _, v := range g.Neighbors(0)[:min(2, g.Degree(0))] {
		within := 0
		for _, w := range g.Neighbors(v) {
			if marks.has(w, 0) {
				within++
			}
		}
		if v != opposite && within != 1 {
			return sides
		}
	}
	for v := range int32(g.Order()) {
		if marks.has(v, 0) {
			sides[1] = append(sides[1], v)
		} else {
			sides[0] = append(sides[0], v)
		}
	}
	return sides
}

// pairOpposites wants each vertex to have the given number of edges, 0 or 1, to
// its opposite, and none to the rest of its side.
func pairOpposites(g *structure.Graph, sides [2][]int32, links int) *signMatrix {
	if len(sides[0])+len(sides[1]) < g.Order() {
		return nil
	}
	m := &signMatrix{}
	for s, side := range sides {
		other, column := sides[1-s], make([]int32, g.Order())
		for i, w := range other {
			column[w] = int32(i + 1)
		}
		waiting := map[string]int32{}
		for _, v := range side {
			if 2*(int(g.Degree(v))-links) != len(other) {
				return nil
			}
			row := make([]byte, len(other)+1) // row[0] counts edges within the side
			for _, w := range g.Neighbors(v) {
				row[column[w]] = min(row[column[w]]+1, 2)
			}
			opposite, found := waiting[string(row[1:])]
			if int(row[0]) != links || found && links == 1 && !slices.Contains(g.Neighbors(v), opposite) {
				return nil
			} else if found {
				m.pairs[s] = append(m.pairs[s], [2]int32{opposite, v})
				delete(waiting, string(row[1:]))
				continue
			}
			for i := range row {
				row[i] ^= 1
			}
			waiting[string(row[1:])] = v
		}
		if 2*len(m.pairs[s]) != len(side) {
			return nil
		}
	}
	return m
}

// block is the unit in which rows are stored, so that the inner loop is unrolled.
type block [4]uint64

const blockBits = 64 * len(block{})

func (m *signMatrix) cost() int64 {
	cost := 0.0
	for s, pairs := range m.pairs {
		rows := float64(len(pairs))
		cost += rows * rows * rows * rows / 24 * 2 * float64((len(m.pairs[1-s])+blockBits-1)/blockBits)
	}
	return int64(min(cost, unaffordable))
}

// profileKeys gives each row the multiset of the absolute sums of its products
// with three others, the 4-profile of the Hadamard literature.
func (c *core) profileKeys(m *signMatrix) []int32 {
	g := c.p.Graph()
	keys := make([]int32, g.Order())
	for s, pairs := range m.pairs {
		columns := m.pairs[1-s]
		width := (len(columns) + blockBits - 1) / blockBits
		rows := make([]block, len(pairs)*width)
		for i, pair := range pairs {
			c.marks.mark(g, pair[0])
			for j, column := range columns {
				if c.marks.has(column[0], 0) {
					rows[i*width+j/blockBits][j%blockBits/64] |= 1 << (j % 64)
				}
			}
		}
		sums := c.profileSums(rows, width, len(columns))
		if sums == nil {
			return nil
		}
		for i, pair := range pairs {
			keys[pair[0]], keys[pair[1]] = refine.Key(refine.Mix(sums[i])), refine.Key(refine.Mix(sums[i]))
		}
	}
	return keys
}

func (c *core) profileSums(rows []block, width, columns int) []uint64 {
	hashes := make([]uint64, columns+1)
	for ones := range hashes {
		hashes[ones] = refine.Mix(uint64(min(ones, columns-ones)))
	}
	count := len(rows) / width
	shares := make([][]uint64, parallel.Workers(c.Threads, c.invariantCost(profile)))
	parallel.Share(len(shares), count, func(worker int, items func(func(int) bool)) {
		sums, product := make([]uint64, count), make([]block, width)
		shares[worker] = sums
		for item := range items {
			i := count - 1 - item // the longest first
			for j := 0; j < i && c.ctx.Err() == nil; j++ {
				for k := range j {
					for b := range product {
						for w := range product[b] {
							product[b][w] = rows[i*width+b][w] ^ rows[j*width+b][w] ^ rows[k*width+b][w]
						}
					}
					total := addProfiles(sums[:k], rows, product, hashes)
					sums[i], sums[j], sums[k] = sums[i]+total, sums[j]+total, sums[k]+total
				}
			}
		}
	})
	if c.ctx.Err() != nil {
		return nil
	}
	for _, share := range shares[1:] {
		for i, sum := range share {
			shares[0][i] += sum
		}
	}
	return shares[0]
}

func addProfiles(sums []uint64, rows, product []block, hashes []uint64) (total uint64) {
	if len(product) == 1 { // up to 256 columns, which stay in registers
		x0, x1, x2, x3 := product[0][0], product[0][1], product[0][2], product[0][3]
		for l := range rows[:len(sums)] {
			y := &rows[l]
			hash := hashes[bits.OnesCount64(x0^y[0])+bits.OnesCount64(x1^y[1])+bits.OnesCount64(x2^y[2])+bits.OnesCount64(x3^y[3])]
			sums[l], total = sums[l]+hash, total+hash
		}
		return total
	}
	for l := range sums {
		ones := 0
		for b := range product {
			x, y := &product[b], &rows[l*len(product)+b]
			ones += bits.OnesCount64(x[0]^y[0]) + bits.OnesCount64(x[1]^y[1]) + bits.OnesCount64(x[2]^y[2]) + bits.OnesCount64(x[3]^y[3])
		}
		sums[l], total = sums[l]+hashes[ones], total+hashes[ones]
	}
	return total
}
