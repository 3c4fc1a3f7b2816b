package pattern

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// Numbering is a graph with its vertices in another order, and with sorted lists of neighbours.
type Numbering struct {
	*structure.Graph
	// Original is by new number, and Own is its inverse.
	Original, Own []int32
}

// HubsFirst numbers a graph so that each vertex has few neighbours before it: the reverse of an order of
// degeneracy, to within a quarter. Vertices of low degree lie near their neighbours, which spares the cache.
func HubsFirst(g *structure.Graph) *Numbering {
	order := peel(g, g.BreadthFirst())
	slices.Reverse(order)
	return Renumber(g, order)
}

// peel takes away, again and again, the vertices with at most so many neighbours left. That number rises
// when there are none. It reuses the memory of its list.
func peel(g *structure.Graph, vertices []int32) []int32 {
	// Lists of up to short neighbours cost the same in any order.
	const short = 12
	var left []int32
	order := vertices[:0]
	for _, v := range vertices {
		if g.Degree(v) <= short {
			order = append(order, v)
		} else {
			left = append(left, v)
		}
	}
	degrees := make([]int32, g.Order())
	for _, v := range left {
		for _, w := range g.Neighbors(v) {
			degrees[w]++
		}
	}
	isLeft := make([]bool, g.Order())
	for _, v := range left {
		isLeft[v] = true
	}
	for most := int32(short); len(left) > 0; most += most / 4 {
		take := func(v int32) {
			if isLeft[v] && degrees[v] <= most {
				isLeft[v] = false
				order = append(order, v)
			}
		}
		head := len(order)
		for _, v := range left {
			take(v)
		}
		for ; head < len(order); head++ {
			for _, w := range g.Neighbors(order[head]) {
				degrees[w]--
				take(w)
			}
		}
		left = slices.DeleteFunc(left, func(v int32) bool { return !isLeft[v] })
	}
	return order
}

// Renumber gives each vertex its place in an order. It reads g from first to last, since a write that misses
// the cache holds nothing up.
func Renumber(g *structure.Graph, order []int32) *Numbering {
	h := &structure.Graph{Start: memory.Make[int32](len(g.Start)), To: memory.Make[int32](len(g.To)), Kinds: g.Kinds}
	own := memory.Make[int32](len(order))
	for v, old := range order {
		own[old] = int32(v)
	}
	for old, v := range own {
		h.Start[v+1] = g.Degree(int32(old))
	}
	for v := range order {
		h.Start[v+1] += h.Start[v]
	}
	for _, old := range order[:len(g.Color)] {
		h.Color = append(h.Color, g.Color[old])
	}
	if g.Kind != nil {
		h.Kind = memory.Make[int32](len(g.To))
	}
	copyLists(g, h, own)
	sortLists(h)
	return &Numbering{h, order, own}
}

// batch is how many reads that may miss the cache are made in one loop without branches, where they overlap.
const batch = 256

func copyLists(g, h *structure.Graph, own []int32) {
	var starts [batch]int32
	var heads []int32
	for first := 0; first < len(own); first += batch {
		vertices := own[first:min(first+batch, len(own))]
		for i, v := range vertices {
			starts[i] = h.Start[v]
		}
		from := g.Start[first : first+len(vertices)+1]
		heads = append(heads[:0], g.To[from[0]:from[len(vertices)]]...)
		for i, w := range heads {
			heads[i] = own[w]
		}
		for i, start := range starts[:len(vertices)] {
			for k, w := range heads[from[i]-from[0] : from[i+1]-from[0]] {
				h.To[int(start)+k] = w
			}
			if g.Kind != nil {
				copy(h.Kind[start:], g.Kind[from[i]:from[i+1]])
			}
		}
	}
}

// sortLists has each vertex enter itself in the lists of its neighbours, which so come out sorted.
func sortLists(g *structure.Graph) {
	to, kinds, next := memory.Make[int32](len(g.To)), slices.Clone(g.Kind), slices.Clone(g.Start)
	for v := range int32(g.Order()) {
		for at := g.Start[v]; at < g.Start[v+1]; at++ {
			w := g.To[at]
			to[next[w]] = v
			if kinds != nil {
				kinds[next[w]] = g.Kinds[g.Kind[at]].Reverse
			}
			next[w]++
		}
	}
	g.To, g.Kind = to, kinds
}
