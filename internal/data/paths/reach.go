package paths

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
)

// components is the graph of strong components. Each reaches only those with lower numbers.
type components struct {
	of         []int32
	successors [][]int32
	// reached holds, for some components, all that they reach. words is its size.
	reached map[int32]bitset.Set
	words   int
}

// Reaches reports whether a path leads from one vertex to another.
func (m *Metric) Reaches(from, to int) bool {
	if m.components == nil {
		m.components = m.findComponents()
	}
	c := m.components
	a, b := c.of[from], c.of[to]
	return a == b || a > b && len(c.successors[a]) > 0 && bitset.Has(c.reachedFrom(a), b)
}

func (c *components) reachedFrom(first int32) bitset.Set {
	if set := c.reached[first]; set != nil {
		return set
	}
	set := bitset.New(int(first))
	for stack := []int32{first}; len(stack) > 0; {
		last := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, next := range c.successors[last] {
			if !bitset.Has(set, next) {
				bitset.Add(set, next)
				stack = append(stack, next)
			}
		}
	}
	c.words += len(set)
	if c.words > 1<<16 && c.words > maxHeld() {
		clear(c.reached)
		c.words = 0
	}
	c.reached[first] = set
	return set
}

func (m *Metric) usable(edges []int32, i int) bool {
	return edges == nil || !m.Lengths[edges[i]].IsInfinite()
}

// findComponents is Kosaraju's method. The vertex that a search against the arcs leaves last is in a sink.
func (m *Metric) findComponents() *components {
	c := &components{of: slices.Repeat([]int32{-1}, m.Graph.NumVertices()), reached: map[int32]bitset.Set{}}
	for _, root := range slices.Backward(m.finishingOrder()) {
		if c.of[root] >= 0 {
			continue
		}
		own := int32(len(c.successors))
		var successors []int32
		c.of[root] = own
		for stack := []int32{root}; len(stack) > 0; {
			heads, edges := m.arcs(stack[len(stack)-1], 0)
			stack = stack[:len(stack)-1]
			for i, w := range heads {
				switch {
				case !m.usable(edges, i) || c.of[w] == own:
				case c.of[w] < 0:
					c.of[w] = own
					stack = append(stack, w)
				default:
					successors = append(successors, c.of[w])
				}
			}
		}
		slices.Sort(successors)
		c.successors = append(c.successors, slices.Compact(successors))
	}
	return c
}

func (m *Metric) finishingOrder() (order []int32) {
	// next is 1 more than the number of arcs tried at each vertex.
	next := make([]int32, m.Graph.NumVertices())
	var stack []int32
	for root := range int32(len(next)) {
		if next[root] == 0 {
			next[root] = 1
			stack = append(stack, root)
		}
		for len(stack) > 0 {
			v := stack[len(stack)-1]
			heads, edges := m.arcs(v, m.direction(true))
			i := int(next[v]) - 1
			next[v]++
			switch {
			case i == len(heads):
				order, stack = append(order, v), stack[:len(stack)-1]
			case next[heads[i]] == 0 && m.usable(edges, i):
				next[heads[i]] = 1
				stack = append(stack, heads[i])
			}
		}
	}
	return order
}
