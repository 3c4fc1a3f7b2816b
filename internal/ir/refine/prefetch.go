package refine

// On a large graph each splitter is a chain of cache misses: its vertex, that
// vertex's list, each neighbour, each neighbour's cell. Walking one link of the
// chain at a time for many splitters lets the processor overlap the misses. It
// changes no state.
const (
	// prefetchOrder is the number of vertices from which they outgrow the cache.
	prefetchOrder = 30_000
	// prefetchBatch is how many vertices are fetched ahead together.
	prefetchBatch = 64
	// prefetchDegree is the longest list worth fetching ahead; the loop over a
	// longer one overlaps its own misses.
	prefetchDegree = 32
)

type prefetcher struct {
	vertices, neighbors []int32
	sink                int32 // keeps the compiler from dropping the loads
}

// prefetchQueue fetches what the next cells of a queue will need.
func (p *Partition) prefetchQueue(q *fifo) {
	vertices := p.prefetcher.vertices[:0]
	for q.fetched = q.head; q.fetched < len(q.cells) && len(vertices) < prefetchBatch; q.fetched++ {
		cell := q.cells[q.fetched]
		vertices = append(vertices, p.order[cell])
		if size := p.cells[cell].size; q != &p.singletons && size < prefetchBatch {
			vertices = append(vertices, p.order[cell+1:cell+size]...)
		}
	}
	p.prefetcher.vertices = vertices
	if len(vertices) > 1 {
		p.prefetchCells(p.prefetchLists(vertices))
	}
}

// prefetchLists fetches the short lists of the vertices and returns their entries.
func (p *Partition) prefetchLists(vertices []int32) []int32 {
	f, g := &p.prefetcher, p.g
	sink, neighbors := int32(0), f.neighbors[:0]
	for _, v := range vertices {
		if first := int(g.Start[v]); first < len(g.To) {
			sink += g.To[first]
		}
	}
	for _, v := range vertices {
		if list := g.Neighbors(v); len(list) <= prefetchDegree {
			neighbors = append(neighbors, list...)
		}
	}
	for _, w := range neighbors {
		sink += p.vertex[w].cell
	}
	f.sink, f.neighbors = sink, neighbors
	return neighbors
}

// prefetchCells fetches what moving the vertices to the ends of their cells needs.
func (p *Partition) prefetchCells(vertices []int32) {
	sink, open := int32(0), 0
	for _, w := range vertices {
		vertices[open] = w
		if p.vertex[w].cell >= 0 {
			open++
		}
	}
	for _, w := range vertices[:open] {
		sink += p.cells[p.vertex[w].cell].size + p.order[p.vertex[w].position]
	}
	for _, w := range vertices[:open] {
		cell := p.vertex[w].cell
		sink += p.vertex[p.order[cell+p.cells[cell].size-1]].position
	}
	p.prefetcher.sink += sink
}

// prefetchMembers is called for each member of a splitter, and fetches the lists
// of a large one a batch at a time.
func (p *Partition) prefetchMembers(members []int32, i int) {
	if i%prefetchBatch == 0 && len(members)-i >= prefetchBatch && len(p.order) >= prefetchOrder {
		p.prefetchLists(members[i : i+prefetchBatch])
	}
}
