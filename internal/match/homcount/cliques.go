package homcount

import (
	"math/bits"
	"sync/atomic"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
)

// cliques counts each clique from its last vertex. The earlier neighbours of that are few, and become a matrix of bits.
type cliques struct {
	*numbered
	size           int
	vertices, arcs bitset.Set
	stopped        *atomic.Bool
	// column is by vertex. Those outside the matrix have the column 0, which no set holds.
	column  []int32
	members []int32
	words   int
	// rows holds the earlier neighbours of each column, and sets a set for each depth.
	rows, sets []uint64
}

func newCliques(g *numbered, e *expr, stopped *atomic.Bool) *cliques {
	return &cliques{numbered: g, size: e.number, vertices: e.b.members, arcs: e.a.members, stopped: stopped, column: memory.Make[int32](g.order())}
}

func (c *cliques) countFrom(first, end int32) (count uint64) {
	for v := first; v < end; v++ {
		if int(c.middle[v]-c.start[v]) < c.size-1 || c.vertices != nil && !bitset.Has(c.vertices, v) {
			continue
		}
		c.fillMatrix(v)
		count += c.countWithin(c.sets[:c.words], c.sets[c.words:], c.size-1)
	}
	return count
}

func (c *cliques) fillMatrix(v int32) {
	c.members = c.members[:0]
	for arc := c.start[v]; arc < c.middle[v]; arc++ {
		if y := c.to[arc]; (c.arcs == nil || bitset.Has(c.arcs, arc)) && (c.vertices == nil || bitset.Has(c.vertices, y)) {
			c.members = append(c.members, y)
			c.column[y] = int32(len(c.members))
		}
	}
	c.words = bitset.Words(len(c.members) + 1)
	c.rows, c.sets = memory.Filled(c.rows, c.words*(len(c.members)+1), 0), memory.Filled(c.sets, c.words*c.size, 0)
	for i, y := range c.members {
		bitset.Add(c.sets, i+1)
		if i > 0 {
			c.fillRow(c.rows[(i+1)*c.words:][:(i+1)/64+1], y)
		}
	}
	for _, y := range c.members {
		c.column[y] = 0
	}
}

func (c *cliques) fillRow(row []uint64, y int32) {
	heads, column := c.to[c.start[y]:c.middle[y]], c.column
	if len(row) == 1 && c.arcs == nil {
		var word uint64
		for _, z := range heads {
			word |= 1 << (column[z] & 63)
		}
		row[0] = word
		return
	}
	for i, z := range heads {
		if at := column[z]; at != 0 && (c.arcs == nil || bitset.Has(c.arcs, int(c.start[y])+i)) {
			bitset.Add(row, at)
		}
	}
}

// countWithin needs a size of at least 2.
func (c *cliques) countWithin(set, spare []uint64, size int) (count uint64) {
	for i, word := range set {
		for ; word != 0; word &= word - 1 {
			row, common := c.rows[(i<<6+bits.TrailingZeros64(word))*c.words:][:i+1], spare[:i+1]
			members := 0
			for k, own := range row {
				common[k] = own & set[k]
				members += bits.OnesCount64(common[k])
			}
			switch {
			case size == 2:
				count += uint64(members)
			case members < size-1:
			case size == 3 && i == 0:
				count += c.pairsWithin(common[0])
			case size == 3 || !c.stopped.Load():
				count += c.countWithin(common, spare[i+1:], size-1)
			}
		}
	}
	return count
}

func (c *cliques) pairsWithin(set uint64) (count uint64) {
	rows, words := c.rows, c.words
	for rest := set & (set - 1); rest != 0; rest &= rest - 1 {
		count += uint64(bits.OnesCount64(set & rows[bits.TrailingZeros64(rest)*words]))
	}
	return count
}
