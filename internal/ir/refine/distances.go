package refine

import (
	"context"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/structure"
)

// Distances computes distance labels: for each vertex, a hash of how many
// members of each cell lie at each distance, along the arcs and against them.
// Unreachable vertices are the rest of each cell, so they count too. It searches
// from 64 vertices at once and keeps no table.
type Distances struct {
	// Bound is the greatest distance looked at, or 0 for all.
	Bound int

	sums           []uint64
	keys           []int32
	masks          []searchMasks
	frontier, next []int32
	visited        []int32
	// spread holds the frontier masks while gather reads them, and is zero otherwise.
	spread []uint64
}

// searchMasks has a bit for each source of the batch.
type searchMasks struct{ seen, frontier, next uint64 }

// DistanceCost estimates the work of Keys, in the units of Partition.Work. On
// graphs of large diameter the searches share little, so this is a low estimate.
func DistanceCost(g *structure.Graph) int64 {
	const levelsPerBatch = 4
	return int64(g.Order()/64+1) * int64(g.Volume()) * levelsPerBatch
}

// Keys returns a key for each vertex, for SplitAll, or nil if ctx ended. The
// slice is reused.
func (d *Distances) Keys(ctx context.Context, p *Partition) []int32 {
	n := len(p.order)
	if len(d.sums) != n {
		d.sums, d.spread, d.keys, d.masks = make([]uint64, n), make([]uint64, n), make([]int32, n), make([]searchMasks, n)
	}
	clear(d.sums)
	directed := p.g.Directed()
	for first := 0; first < n; first += 64 {
		if ctx.Err() != nil {
			return nil
		}
		sources := p.order[first:min(first+64, n)]
		d.search(p, sources, false)
		if directed {
			d.search(p, sources, true)
		}
	}
	for v, sum := range d.sums {
		d.keys[v] = Key(sum)
	}
	return d.keys
}

// Key shortens a hash to a key for SplitAll.
func Key(hash uint64) int32 { return int32(hash >> 33) }

func (d *Distances) search(p *Partition, sources []int32, backward bool) {
	// Sources are in cell order, so each cell is one run of bits.
	var cellBits, cellHash [64]uint64
	for i := 0; i < len(sources); {
		cell, end := p.Cell(sources[i]), i
		for end < len(sources) && p.Cell(sources[end]) == cell {
			end++
		}
		for first := i; i < end; i++ {
			cellBits[i], cellHash[i] = (1<<(end-first)-1)<<first, Mix(uint64(cell))
			d.masks[sources[i]] = searchMasks{seen: 1 << i, frontier: 1 << i}
		}
	}
	d.frontier, d.visited = append(d.frontier[:0], sources...), append(d.visited[:0], sources...)
	gathered := false // which leaves visited incomplete
	for distance := 1; len(d.frontier) > 0 && (d.Bound == 0 || distance <= d.Bound); distance++ {
		if p.g.Kind == nil && len(d.frontier) > len(p.order)/wideFrontier {
			d.gather(p)
			gathered = true
		} else {
			d.advance(p, backward)
		}
		level := Mix(uint64(distance)<<1) | 1
		if backward {
			level = Mix(uint64(distance)<<1+1) | 1
		}
		for _, w := range d.frontier {
			if p.Alone(w) {
				continue
			}
			for arrived := d.masks[w].frontier; arrived != 0; {
				i := bits.TrailingZeros64(arrived)
				d.sums[w] += uint64(bits.OnesCount64(arrived&cellBits[i])) * cellHash[i] * level
				arrived &^= cellBits[i]
			}
		}
	}
	if gathered {
		clear(d.masks)
		return
	}
	for _, v := range d.visited {
		d.masks[v] = searchMasks{}
	}
}

// advance moves every search of the batch one step on.
func (d *Distances) advance(p *Partition, backward bool) {
	g, masks, next := p.g, d.masks, d.next[:0]
	for _, v := range d.frontier {
		spreading := masks[v].frontier
		p.work += int64(g.Degree(v))
		for at := g.Start[v]; at < g.Start[v+1]; at++ {
			w := &masks[g.To[at]]
			fresh := spreading &^ w.seen
			if fresh == 0 {
				continue
			}
			if g.Kind != nil {
				if kind := g.Kinds[g.Kind[at]]; backward && !kind.In || !backward && !kind.Out {
					continue
				}
			}
			if w.next == 0 {
				next = append(next, g.To[at])
			}
			w.next |= fresh
		}
	}
	for _, v := range next {
		w := &masks[v]
		if w.seen == 0 {
			d.visited = append(d.visited, v)
		}
		w.seen, w.frontier, w.next = w.seen|w.next, w.next, 0
	}
	d.frontier, d.next = next, d.frontier
}

// wideFrontier is the share of the vertices from which gather is faster than advance.
const wideFrontier = 5

// gather is advance from the receiving end. It looks at every edge, but takes no branch.
func (d *Distances) gather(p *Partition) {
	g, masks, spread := p.g, d.masks, d.spread
	for _, v := range d.frontier {
		spread[v] = masks[v].frontier
	}
	next, count := slices.Grow(d.next[:0], len(masks))[:len(masks)], 0
	for v := range masks {
		arrived, w := uint64(0), &masks[v]
		for _, u := range g.Neighbors(int32(v)) {
			arrived |= spread[u]
		}
		arrived &^= w.seen
		w.seen, w.frontier, next[count] = w.seen|arrived, arrived, int32(v)
		if arrived != 0 {
			count++
		}
	}
	clear(spread)
	p.work += int64(len(g.To)) / 2
	d.frontier, d.next = next[:count], d.frontier
}
