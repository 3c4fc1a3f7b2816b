package refine

import "slices"

// Start splits the one cell by colour and degree and queues the first
// refinement. It returns a hash of the result.
func (p *Partition) Start() Step {
	if p.g.Color != nil {
		for v, color := range p.g.Color {
			p.vertex[v].count = color
		}
		p.splitAllByCount()
		p.hash = Mix(p.hash)
	}
	for v := range p.vertex {
		p.vertex[v].count = p.g.Degree(int32(v))
	}
	p.splitAllByCount()
	// Degrees are the counts for the cell of all vertices, which is why one
	// cell could be left out of the queue. They say nothing about each kind.
	if p.g.Kind != nil {
		for cell := range p.Cells {
			if !p.cells[cell].queued {
				p.enqueue(cell)
			}
		}
	}
	return p.finishStep(0)
}

// SplitAll splits every cell by the non-negative key of each vertex, ascending,
// and queues the refinement that follows.
func (p *Partition) SplitAll(keys []int32) Step {
	mark := len(p.splits)
	for v, key := range keys {
		p.vertex[v].count = key
	}
	p.work += int64(len(keys))
	p.splitAllByCount()
	return p.finishStep(mark)
}

// SplitCell is SplitAll for one cell; keys runs parallel to its Members.
func (p *Partition) SplitCell(cell int32, keys []int32) Step {
	mark := len(p.splits)
	for i, v := range p.Members(cell) {
		p.vertex[v].count = keys[i]
	}
	p.splitByCount(cell, cell)
	return p.finishStep(mark)
}

// Settle drops the queued refinement, for a caller who knows that the
// partition is equitable or does not need it to be.
func (p *Partition) Settle() { p.clearQueues() }

// splitByCount splits a cell by count, ascending, and clears the counts.
// Members before firstHit have count zero and are not visited.
func (p *Partition) splitByCount(cell, firstHit int32) {
	end := cell + p.cells[cell].size
	hit, vertex := p.order[firstHit:end], p.vertex
	low, high := vertex[hit[0]].count, vertex[hit[0]].count
	for _, v := range hit[1:] {
		count := vertex[v].count
		low, high = min(low, count), max(high, count)
	}
	if low != high {
		p.sortByCount(hit, firstHit, low, high)
	} else if high == 0 {
		return
	}
	mark, keptSize := len(p.splits), firstHit-cell
	for start := firstHit; start < end; {
		count, next := vertex[p.order[start]].count, start
		for ; next < end && vertex[p.order[next]].count == count; next++ {
			vertex[p.order[next]].count = 0
		}
		if count != 0 {
			p.hash += MixPair(start, count)
		}
		if start == cell {
			keptSize = next - cell
		} else {
			p.cutOff(cell, start, next-start)
		}
		start = next
	}
	if len(p.splits) > mark {
		p.setSize(cell, keptSize)
		p.enqueueFragments(cell, p.splits[mark:])
	}
}

// enqueueFragments leaves out the largest fragment unless the whole cell was
// waiting: counts to it follow from the others. This is what bounds refinement
// by O((n + m) log n) (Hopcroft 1971).
func (p *Partition) enqueueFragments(cell int32, fragments []Split) {
	skipped := cell
	if !p.cells[cell].queued {
		for _, fragment := range fragments {
			if p.cells[fragment.Start].size > p.cells[skipped].size {
				skipped = fragment.Start
			}
		}
		if skipped != cell {
			p.enqueue(cell)
		}
	}
	for _, fragment := range fragments {
		if fragment.Start != skipped {
			p.enqueue(fragment.Start)
		}
	}
}

// sortByCount sorts the vertices at positions from first on.
func (p *Partition) sortByCount(vertices []int32, first, low, high int32) {
	vertex := p.vertex
	p.work += int64(len(vertices))
	if spread := int(high-low) + 1; spread <= 2*len(vertices) {
		p.buckets = slices.Grow(p.buckets[:0], spread)[:spread]
		p.sorted = append(p.sorted[:0], vertices...)
		buckets := p.buckets
		clear(buckets)
		for _, v := range vertices {
			buckets[vertex[v].count-low]++
		}
		for i, next := 0, int32(0); i < spread; i++ {
			next, buckets[i] = next+buckets[i], next
		}
		for _, v := range p.sorted {
			state := &vertex[v]
			cursor := &buckets[state.count-low]
			vertices[*cursor], state.position = v, first+*cursor
			*cursor++
		}
		return
	}
	p.packed = p.packed[:0]
	for _, v := range vertices {
		p.packed = append(p.packed, uint64(vertex[v].count)<<32|uint64(v))
	}
	slices.Sort(p.packed)
	for i, packed := range p.packed {
		vertices[i], vertex[int32(packed)].position = int32(packed), first+int32(i)
	}
}
