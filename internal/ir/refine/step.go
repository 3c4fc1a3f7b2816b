package refine

import (
	"math/bits"
	"slices"
)

// workspace holds the buffers of one step.
type workspace struct {
	reached []int32 // vertices with a count
	touched []int32 // cells with hits

	touchedBits []uint64

	buckets, sorted []int32
	packed          []uint64

	kindSize, kindsSeen, byKind []int32

	rows       bitRows
	prefetcher prefetcher
}

// refineBy splits every cell by the number of neighbours that its members have
// in the splitter. The loops differ only in speed: all make the same splits, in
// the same order, with the same hash.
func (p *Partition) refineBy(splitter int32) {
	members := p.Members(splitter)
	// Members of a cell have equal degree.
	volume := len(members) * int(p.g.Degree(members[0]))
	const stepOverhead = 8
	p.work += stepOverhead
	switch {
	case p.g.Kind != nil:
		p.work += 2 * int64(volume)
		p.refineByKinds(members)
	case len(members) == 1:
		p.work += int64(volume)
		p.hitOnce(p.g.Neighbors(members[0]))
	case volume >= len(p.order):
		p.countDense(members, volume)
	default:
		p.work += int64(volume)
		reached := 0
		for i, v := range members {
			p.prefetchMembers(members, i)
			reached = p.countSparse(p.g.Neighbors(v), reached)
		}
		p.splitReached(reached)
	}
}

// hit moves v among the hit members at the end of its cell.
func (p *Partition) hit(v, cell int32) {
	state := &p.cells[cell]
	if state.hits == 0 {
		p.touched = append(p.touched, cell)
	}
	state.hits++
	p.moveTo(v, cell+state.size-state.hits)
}

// hitOnce serves a singleton splitter, whose counts are 0 or 1. Adjacent
// singletons cannot split, but they enter the hash, which finds most
// mismatches long before the leaf.
func (p *Partition) hitOnce(neighbors []int32) {
	hash := p.hash
	for _, w := range neighbors {
		if cell := p.vertex[w].cell; cell < 0 {
			hash += mixSingleton(cell)
		} else {
			p.hit(w, cell)
		}
	}
	p.sortTouched()
	for _, cell := range p.touched {
		state := &p.cells[cell]
		hits := state.hits
		state.hits = 0
		hash += MixPair(cell, hits)
		if rest := state.size - hits; rest > 0 {
			p.cutOff(cell, cell+rest, hits)
			p.setSize(cell, rest)
			if state.queued || hits <= rest {
				p.enqueue(cell + rest)
			} else {
				p.enqueue(cell)
			}
		}
	}
	p.hash, p.touched = hash, p.touched[:0]
}

// countSparse counts the targets and lists each the first time, without a
// branch, so that the cache misses overlap.
func (p *Partition) countSparse(targets []int32, reached int) int {
	list, vertex := p.reached, p.vertex
	for _, w := range targets {
		state := &vertex[w]
		list[reached] = w
		if state.count == 0 {
			reached++
		}
		state.count++
	}
	return reached
}

func (p *Partition) splitReached(reached int) {
	for _, w := range p.reached[:reached] {
		if state := &p.vertex[w]; state.cell < 0 {
			state.count = 0
		} else {
			p.hit(w, state.cell)
		}
	}
	p.sortTouched()
	for _, cell := range p.touched {
		state := &p.cells[cell]
		firstHit := cell + state.size - state.hits
		state.hits = 0
		p.splitByCount(cell, firstHit)
	}
	p.touched = p.touched[:0]
}

// countDense serves a splitter that reaches most of the graph: listing what it
// reaches would cost more than looking at every cell.
func (p *Partition) countDense(members []int32, volume int) {
	if p.countByRows(members, volume) {
		return
	}
	p.work += int64(volume/2 + len(p.order))
	vertex := p.vertex
	for i, v := range members {
		p.prefetchMembers(members, i)
		for _, w := range p.g.Neighbors(v) {
			vertex[w].count++
		}
	}
	p.splitAllByCount()
}

func (p *Partition) splitAllByCount() {
	for cell := int32(0); int(cell) < len(p.order); {
		size := p.cells[cell].size
		if size == 1 {
			p.vertex[p.order[cell]].count = 0
		} else {
			p.splitByCount(cell, cell)
		}
		cell += size
	}
}

// refineByKinds treats each kind of pair as a graph of its own, in the order of
// kinds. That is exact, where a weighted count could collide.
func (p *Partition) refineByKinds(members []int32) {
	g := p.g
	if p.kindSize == nil {
		p.kindSize = make([]int32, len(g.Kinds))
	}
	kinds := p.kindsSeen[:0]
	for _, v := range members {
		for _, kind := range g.Kind[g.Start[v]:g.Start[v+1]] {
			p.kindSize[kind]++
			if p.kindSize[kind] == 1 {
				kinds = append(kinds, kind)
			}
		}
	}
	sortCells(kinds)
	total := int32(0)
	for _, kind := range kinds {
		total, p.kindSize[kind] = total+p.kindSize[kind], total
	}
	p.byKind = slices.Grow(p.byKind[:0], int(total))[:total]
	for _, v := range members {
		for at := g.Start[v]; at < g.Start[v+1]; at++ {
			cursor := &p.kindSize[g.Kind[at]]
			p.byKind[*cursor] = g.To[at]
			*cursor++
		}
	}
	from := int32(0)
	for _, kind := range kinds {
		targets := p.byKind[from:p.kindSize[kind]]
		from, p.kindSize[kind] = p.kindSize[kind], 0
		p.hash = Mix(p.hash + uint64(kind))
		if len(members) == 1 {
			p.hitOnce(targets)
		} else {
			p.splitReached(p.countSparse(targets, 0))
		}
	}
	p.kindsSeen = kinds
}

// sortTouched goes through a bit set where the cells are many for the graph's size.
func (p *Partition) sortTouched() {
	const fewCells, wordsPerCell = 4, 8
	words := len(p.order)/64 + 1
	if len(p.touched) <= fewCells || words > wordsPerCell*len(p.touched) {
		sortCells(p.touched)
		return
	}
	if p.touchedBits == nil {
		p.touchedBits = make([]uint64, words)
	}
	setBits(p.touchedBits, p.touched)
	next, touched := 0, p.touched
	for word, set := range p.touchedBits {
		for p.touchedBits[word] = 0; set != 0; set &= set - 1 {
			touched[next] = int32(word<<6 + bits.TrailingZeros64(set))
			next++
		}
	}
}

func sortCells(cells []int32) {
	const fewCells = 12
	if len(cells) > fewCells {
		slices.Sort(cells)
		return
	}
	for i := 1; i < len(cells); i++ {
		for j := i; j > 0 && cells[j-1] > cells[j]; j-- {
			cells[j-1], cells[j] = cells[j], cells[j-1]
		}
	}
}
