package refine

import (
	"math/bits"

	"github.com/isoprop/isoprop/internal/data/bitset"
)

// bitRows is the adjacency matrix of a dense graph, for counting 64 neighbours
// at a time. It is built only once lists have cost several times as much, and
// only where it is smaller than the lists.
type bitRows struct {
	words      int
	bits, mask []uint64
	listWork   int
}

// rowsPayAfter is how many passes over the lists justify building rows.
const rowsPayAfter = 2

// countByRows refines by a splitter, if rows are the cheaper way to.
func (p *Partition) countByRows(members []int32, volume int) bool {
	r, n := &p.rows, len(p.order)
	words := (n + 63) / 64
	// A word costs about as much as an entry of a list, and singletons are skipped.
	cost := (n - len(p.splits)) * words
	if cost >= volume || 2*n*words > len(p.g.To) {
		return false
	}
	if r.bits == nil {
		r.listWork += volume
		if r.listWork < rowsPayAfter*len(p.g.To) {
			return false
		}
		r.words, r.bits, r.mask = words, make([]uint64, n*words), make([]uint64, words)
		for v := range n {
			setBits(r.bits[v*words:], p.g.Neighbors(int32(v)))
		}
	}
	p.work += int64(cost/2 + n)
	setBits(r.mask, members)
	for v := range p.vertex {
		if state := &p.vertex[v]; state.cell >= 0 {
			state.count = int32(CountCommon(r.bits[v*words:(v+1)*words], r.mask))
		}
	}
	clear(r.mask)
	p.splitAllByCount()
	return true
}

func setBits(row []uint64, vertices []int32) {
	for _, v := range vertices {
		bitset.Add(row, v)
	}
}

// CountCommon returns the number of bits set in both a and b.
func CountCommon(a, b []uint64) int {
	count := 0
	b = b[:len(a)]
	for i, word := range a {
		count += bits.OnesCount64(word & b[i])
	}
	return count
}
