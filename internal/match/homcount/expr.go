package homcount

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
)

type operation uint8

// The operations, with what they make of their operands a, b and c.
const (
	// Tables depend on no image.
	opSet   operation = iota
	opTimes           // a times b, entry by entry
	opLeaf            // at v, the sum of a[v→y] b[y]
	opEar             // at v→w, the sum of a[v→y] b[y] c[w→y]

	// Vectors.
	opRow     // at y, a[x→y] for the image x of a loop
	opPush    // at y, the sum of a[v→y] b[v]
	opPull    // at v, c[v] times the sum of a[v→y] b[y], perhaps only over the y before v
	opProduct // b times c, by going through b
	opBeyond  // b, after the images of some loops

	// Numbers.
	opConstant
	opAt      // b at the image of a loop
	opSum     // of all entries of b
	opLoop    // the sum of b[x] times c, with the image x
	opCliques // the number of cliques of some order in the sets a and b
	opMul
	opAdd
)

// shape says what an expression is. Equal shapes are one expression, so that each is computed once.
type shape struct {
	op      operation
	a, b, c *expr
	level   int
	// after has a bit for each loop whose image all members must come after.
	after uint16
	// number is a constant, or the order of a clique.
	number int
	onArcs bool
	// isLow says that the loop of a row takes no top, and upward that a pull looks only at earlier neighbours.
	isLow, upward bool
}

// expr is never changed once it is made, but for the notes of the planner.
type expr struct {
	shape
	id int
	// levels has a bit for each loop that it depends on.
	levels uint16
	// members is that of a set, and nil if that is full.
	members bitset.Set
	estimate

	transposed *expr
	visited    int
}

func (e *expr) isTable() bool { return e.op < opRow }

func (e *expr) isFull() bool { return e.op == opSet && e.members == nil }

func (e *expr) isEmpty() bool { return e.op == opSet && e.size == 0 }

// depth counts the loops that must be running for it to have a value.
func (e *expr) depth() int { return bits.Len16(e.levels) }

// algebra makes expressions.
type algebra struct {
	graph *numbered
	sizes sizes
	known map[shape]*expr
	// sets is by vertices (0) or arcs (1), and by content.
	sets           [2]map[string]*expr
	vertices, arcs *expr
	count, visits  int
	// absent and distinct stand on the pairs of a query whose images may not be adjacent, or not be equal.
	absent, distinct *expr
}

func newAlgebra(g *numbered, s sizes) *algebra {
	a := &algebra{graph: g, sizes: s, known: map[shape]*expr{}, sets: [2]map[string]*expr{{}, {}}}
	a.vertices, a.arcs = a.newSet(nil, false, 1), a.newSet(nil, true, 1)
	a.absent, a.distinct = a.newSet(nil, true, 1), a.newSet(nil, true, 1)
	a.arcs.transposed, a.absent.transposed, a.distinct.transposed = a.arcs, a.absent, a.distinct
	return a
}

func (a *algebra) newSet(members bitset.Set, onArcs bool, share float64) *expr {
	a.count++
	return &expr{shape: shape{onArcs: onArcs}, id: a.count, members: members, estimate: estimate{size: share}}
}

// setOf takes nil for the full set.
func (a *algebra) setOf(members bitset.Set, onArcs bool) *expr {
	full, length, known := a.vertices, a.graph.order(), a.sets[0]
	if onArcs {
		full, length, known = a.arcs, len(a.graph.to), a.sets[1]
	}
	count := members.Count()
	if members == nil || count == length {
		return full
	}
	text := make([]byte, 0, 8*len(members))
	for _, word := range members {
		text = binary.LittleEndian.AppendUint64(text, word)
	}
	if known[string(text)] == nil {
		known[string(text)] = a.newSet(members, onArcs, float64(count)/float64(length))
	}
	return known[string(text)]
}

func (a *algebra) make(s shape) *expr {
	if e := a.known[s]; e != nil {
		return e
	}
	a.count++
	e := &expr{shape: s, id: a.count, levels: s.after, estimate: a.sizes.estimateOf(s)}
	for _, operand := range [...]*expr{s.a, s.b, s.c} {
		if operand != nil {
			e.levels |= operand.levels
		}
	}
	switch s.op {
	case opRow, opAt:
		e.levels |= 1 << s.level
	case opLoop:
		e.levels &^= 1 << s.level
	}
	a.known[s] = e
	return e
}

func (a *algebra) transpose(e *expr) *expr {
	switch {
	case e.transposed != nil:
	case e.op == opTimes:
		e.transposed = a.times(a.transpose(e.a), a.transpose(e.b))
	case e.op == opEar:
		e.transposed = a.make(shape{op: opEar, a: e.c, b: e.b, c: e.a, onArcs: true})
	default:
		members, reverse := make(bitset.Set, len(e.members)), a.graph.reverse()
		for arc := range e.members.Members {
			bitset.Add(members, reverse[arc])
		}
		e.transposed = a.setOf(members, true)
	}
	return e.transposed
}

// times multiplies tables and vectors. nil stands for no factor.
func (a *algebra) times(x, y *expr) *expr {
	switch {
	case x == nil || y != nil && x.isFull():
		return y
	case y == nil || y.isFull() || x == y && x.op == opSet:
		return x
	case x.id > y.id:
		return a.times(y, x)
	case x.op == opSet && y.op == opSet:
		return a.intersect(x, y)
	case x.isTable() && y.isTable():
		return a.make(shape{op: opTimes, a: x, b: y, onArcs: x.onArcs})
	}
	// Looking up pays in what changes less often, and then in what is longer.
	if x.isTable() || !y.isTable() && (x.depth() < y.depth() || x.depth() == y.depth() && x.size > y.size) {
		x, y = y, x
	}
	return a.make(shape{op: opProduct, b: x, c: y})
}

func (a *algebra) intersect(x, y *expr) *expr {
	s := shape{op: opSet, a: x, b: y}
	if a.known[s] == nil {
		members := slices.Clone(x.members)
		for i, word := range y.members {
			members[i] &= word
		}
		a.known[s] = a.setOf(members, x.onArcs)
	}
	return a.known[s]
}

func (a *algebra) constant(value int) *expr { return a.make(shape{op: opConstant, number: value}) }

// mul puts first what is likely to be 0, since the other is then not computed.
func (a *algebra) mul(x, y *expr) *expr {
	switch one := a.constant(1); {
	case x == one:
		return y
	case y == one:
		return x
	case y.op < x.op || y.op == x.op && y.id < x.id:
		x, y = y, x
	}
	return a.make(shape{op: opMul, b: x, c: y})
}

// add takes equal numbers together.
func (a *algebra) add(numbers []*expr) (total *expr) {
	if len(numbers) == 0 {
		return a.constant(0)
	}
	slices.SortFunc(numbers, func(x, y *expr) int { return x.id - y.id })
	for first, end := 0, 1; first < len(numbers); end++ {
		if end < len(numbers) && numbers[end] == numbers[first] {
			continue
		}
		multiple := a.mul(a.constant(end-first), numbers[first])
		if total != nil {
			multiple = a.make(shape{op: opAdd, b: total, c: multiple})
		}
		total, first = multiple, end
	}
	return total
}

func (a *algebra) at(e *expr, level int) *expr {
	if e == nil || e.isFull() {
		return a.constant(1)
	}
	return a.make(shape{op: opAt, b: e, level: level})
}

func (a *algebra) sum(e *expr) *expr { return a.make(shape{op: opSum, b: e}) }
