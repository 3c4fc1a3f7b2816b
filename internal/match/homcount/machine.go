package homcount

import (
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/memory"
)

// machine evaluates the outermost loop of an expression on one thread.
type machine[N numeric] struct {
	job[N]
	root  *node[N]
	nodes map[*expr]*node[N]
	// images is by level. stamps is by depth, and changes whenever the image of the innermost loop does.
	images [maxOrder]int32
	stamps [maxOrder + 1]int64
	clock  int64
	// ones is as long as any list of neighbours, and sums is 0 between pushes.
	ones, sums []N
	reached    []int32
}

// node holds the value of an expression, until a loop that it depends on moves.
type node[N numeric] struct {
	*expr
	a, b, c *node[N]
	stamp   *int64
	seen    int64
	value   N
	// list and weights are the entries of a vector. They may lie in its buffers.
	list, listBuffer       []int32
	weights, weightsBuffer []N
	// dense is a table, or if isSpread the vector by vertex.
	dense    []N
	isSpread bool
}

func newMachine[N numeric](j job[N], loop *expr) *machine[N] {
	m := &machine[N]{job: j, nodes: map[*expr]*node[N]{}, ones: slices.Repeat([]N{1}, j.graph.greatestDegree())}
	m.root = m.nodeOf(loop)
	return m
}

func (m *machine[N]) nodeOf(e *expr) *node[N] {
	if e == nil || m.nodes[e] != nil {
		return m.nodes[e]
	}
	x := &node[N]{expr: e, stamp: &m.stamps[e.depth()], seen: -1}
	m.nodes[e] = x
	if e.isTable() {
		x.dense, x.isSpread, x.seen = m.tableOf(e), true, 0
	} else {
		x.a, x.b, x.c = m.nodeOf(e.a), m.nodeOf(e.b), m.nodeOf(e.c)
	}
	return x
}

func (m *machine[N]) loopOver(first, end int32) (total N) {
	for v := first; v < end; v++ {
		if weight := m.root.b.dense[v]; weight != 0 {
			total += weight * m.step(m.root, v)
		}
	}
	return total
}

func (m *machine[N]) step(loop *node[N], image int32) N {
	m.clock++
	m.images[loop.level], m.stamps[loop.level+1] = image, m.clock
	return m.fresh(loop.c).value
}

func (m *machine[N]) fresh(x *node[N]) *node[N] {
	if x.seen != *x.stamp {
		m.evaluate(x)
	}
	return x
}

func (m *machine[N]) evaluate(x *node[N]) {
	x.seen = *x.stamp
	if x.isSpread {
		for _, v := range x.list {
			x.dense[v] = 0
		}
		x.isSpread = false
	}
	switch x.op {
	case opRow:
		m.row(x)
	case opPush:
		m.push(x)
	case opPull:
		m.pull(x)
	case opProduct:
		m.product(x)
	case opBeyond:
		m.beyond(x)
	case opConstant:
		x.value = N(x.number)
	case opAt:
		x.value = m.spread(x.b)[m.images[x.level]]
	case opSum:
		x.value = sumOf(m.fresh(x.b).weights)
	case opLoop:
		x.value = m.loop(x)
	case opAdd:
		x.value = m.fresh(x.b).value + m.fresh(x.c).value
	default:
		x.value = m.fresh(x.b).value
		if x.value != 0 {
			x.value *= m.fresh(x.c).value
		}
	}
}

func (m *machine[N]) loop(x *node[N]) (total N) {
	domain := m.fresh(x.b)
	for i := 0; i < len(domain.list) && !m.stopped.Load(); i++ {
		total += domain.weights[i] * m.step(x, domain.list[i])
	}
	return total
}

// spread returns a table or a vector by vertex.
func (m *machine[N]) spread(x *node[N]) []N {
	if m.fresh(x).isSpread {
		return x.dense
	}
	if x.dense == nil {
		x.dense = memory.Make[N](m.graph.order())
	}
	dense, weights := x.dense, x.weights[:len(x.list)]
	for i, v := range x.list {
		dense[v] = weights[i]
	}
	x.isSpread = true
	return dense
}

// floorOf returns the vertex that all members must come after, or -1.
func (m *machine[N]) floorOf(x *node[N]) int32 {
	floor := int32(-1)
	for after := x.after; after != 0; after &= after - 1 {
		floor = max(floor, m.images[bits.TrailingZeros16(after)])
	}
	return floor
}
