package structure

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/memory"
)

// BreadthFirst lists all vertices, one component after the other.
func (g *Graph) BreadthFirst() []int32 {
	// So many lists are read in one loop without branches, where their cache misses overlap.
	const batch = 256
	order := memory.Make[int32](g.Order() + 1)
	seen := memory.Make[uint8](g.Order())
	var lists [batch][]int32
	var heads []int32
	end := 0
	for done, root := 0, 0; done < g.Order(); {
		if done == end {
			root += slices.Index(seen[root:], 0)
			order[end], seen[root] = int32(root), 1
			end++
		}
		count := min(batch, end-done)
		for i, v := range order[done : done+count] {
			lists[i] = g.Neighbors(v)
		}
		done += count
		heads = heads[:0]
		for _, list := range lists[:count] {
			if len(list) > 0 {
				heads = append(heads, list[0])
			}
		}
		for _, list := range lists[:count] {
			heads = append(heads, list[min(len(list), 1):]...)
		}
		for _, w := range heads {
			order[end] = w
			end += int(1 - seen[w])
			seen[w] = 1
		}
	}
	return order[:end]
}
