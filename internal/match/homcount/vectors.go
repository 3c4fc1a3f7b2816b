package homcount

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/memory"
)

// These functions fill vectors. They write each entry and then decide whether to keep it, since no such branch could be predicted.

func (x *node[N]) buffers(length int) ([]int32, []N) {
	if length > len(x.weightsBuffer) {
		x.listBuffer, x.weightsBuffer = make([]int32, 2*length), make([]N, 2*length)
	}
	return x.listBuffer[:length], x.weightsBuffer[:length]
}

func (x *node[N]) keep(count int) { x.list, x.weights = x.listBuffer[:count], x.weightsBuffer[:count] }

func isSet[N numeric](weight N) int {
	if weight != 0 {
		return 1
	}
	return 0
}

// past returns the first of some sorted arcs whose head comes after a vertex.
func past(to []int32, first, end, floor int32) int32 {
	if first == end || to[first] > floor {
		return first
	}
	for length := end - first; length > 1; {
		half := length / 2
		first += half & ((to[first+half] - floor - 1) >> 31)
		length -= half
	}
	return first + 1
}

func (m *machine[N]) row(x *node[N]) {
	g, v, floor := m.graph, m.images[x.level], m.floorOf(x)
	first, end := g.middle[v], g.start[v+1]
	if floor != v {
		first = past(g.to, g.start[v], end, floor)
	}
	if x.a.dense == nil {
		x.list, x.weights = g.to[first:end], m.ones[:end-first]
		return
	}
	list, weights := x.buffers(int(end - first))
	count := 0
	for i, weight := range x.a.dense[first:end] {
		list[count], weights[count] = g.to[int(first)+i], weight
		count += isSet(weight)
	}
	x.keep(count)
}

func (m *machine[N]) push(x *node[N]) {
	g, from, floor := m.graph, m.fresh(x.b), m.floorOf(x)
	if m.sums == nil {
		m.sums = memory.Make[N](g.order())
	}
	reached := m.reached[:0]
	for i, v := range from.list {
		first, end := g.start[v], g.start[v+1]
		reached = slices.Grow(reached, int(end-first))
		if x.a.dense == nil {
			reached = scatter(m.sums, reached, g.to[first:end], floor, from.weights[i])
		} else {
			reached = scatterWeighted(m.sums, reached, g.to[first:end], x.a.dense[first:end], floor, from.weights[i])
		}
	}
	m.reached = reached
	// A sum that has been 0 again has listed its vertex twice.
	list, weights := x.buffers(len(reached))
	sums, count := m.sums, 0
	for _, y := range reached {
		weight := sums[y]
		list[count], weights[count], sums[y] = y, weight, 0
		count += isSet(weight)
	}
	x.keep(count)
}

// scatter adds a weight at the heads after a vertex. reached must have room for them all.
func scatter[N numeric](sums []N, reached, heads []int32, floor int32, weight N) []int32 {
	count, reached := len(reached), reached[:cap(reached)]
	for i := len(heads) - 1; i >= 0 && heads[i] > floor; i-- {
		y := heads[i]
		old := sums[y]
		sums[y], reached[count] = old+weight, y
		count += 1 - isSet(old)
	}
	return reached[:count]
}

func scatterWeighted[N numeric](sums []N, reached, heads []int32, arcs []N, floor int32, weight N) []int32 {
	count, reached, arcs := len(reached), reached[:cap(reached)], arcs[:len(heads)]
	for i := len(heads) - 1; i >= 0 && heads[i] > floor; i-- {
		y := heads[i]
		old, added := sums[y], weight*arcs[i]
		sums[y], reached[count] = old+added, y
		count += isSet(added) &^ isSet(old)
	}
	return reached[:count]
}

func (m *machine[N]) pull(x *node[N]) {
	domain := m.fresh(x.c)
	if len(domain.list) == 0 {
		x.keep(0)
		return
	}
	g, other, floor := m.graph, m.spread(x.b), m.floorOf(x)
	ends := g.start[1:]
	if x.upward {
		ends = g.middle
	}
	list, weights := x.buffers(len(domain.list))
	count := 0
	for i, v := range domain.list {
		weight := domain.weights[i] * gatherPast(g.to, x.a.dense, other, g.start[v], ends[v], floor)
		list[count], weights[count] = v, weight
		count += isSet(weight)
	}
	x.keep(count)
}

// gatherPast is gather for a table that is 0 up to a vertex.
func gatherPast[N numeric](to []int32, arcs, table []N, first, end, floor int32) (total N) {
	if floor < 0 || arcs != nil {
		return gather(to, arcs, table, past(to, first, end, floor), end)
	}
	heads := to[first:end]
	for i := len(heads) - 1; i >= 0 && heads[i] > floor; i-- {
		total += table[heads[i]]
	}
	return total
}

func (m *machine[N]) product(x *node[N]) {
	from := m.fresh(x.b)
	list, weights := x.buffers(len(from.list))
	own, count := from.weights[:len(from.list)], 0
	switch {
	case x.b == x.c:
		count = copy(list, from.list)
		for i, weight := range own {
			weights[i] = weight * weight
		}
	case len(own) > 0:
		other := m.spread(x.c)
		for i, v := range from.list {
			weight := own[i] * other[v]
			list[count], weights[count] = v, weight
			count += isSet(weight)
		}
	}
	x.keep(count)
}

func (m *machine[N]) beyond(x *node[N]) {
	from, floor := m.fresh(x.b), m.floorOf(x)
	list, weights := x.buffers(len(from.list))
	count := 0
	for i, v := range from.list {
		list[count], weights[count] = v, from.weights[i]
		count += int(uint32(floor-v) >> 31)
	}
	x.keep(count)
}
