package models

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// tabulator compiles an expression in an item and its image to a table. Each largest part that
// reads only one of them becomes a vector, which is filled as it is read.
type tabulator struct {
	f     *namedMap
	e     *evaluator
	bound *clause
	edges bool
	// oriented says that the expression reads the images of an edge's ends.
	oriented  bool
	plainEdge int
	vectors   map[*node]*vector
	// bySide lists the vectors of the items and those of the images.
	bySide [2][]*vector
	// opaque says that some part is interpreted, so that the vectors do not tell everything.
	opaque bool
	// quiet turns an error into failed.
	quiet, failed bool
}

// formula is a compiled expression.
type formula func(item, image int) wide.Int

type vector struct {
	*tabulator
	n      *node
	side   int
	values []wide.Int
	known  []bool
	// untilBulk counts down the single fills after which all the rest are filled.
	untilBulk int
	// complete says that all are known, which spares looking that up.
	complete bool
}

const (
	itemSide = iota
	imageSide
)

// soleMap returns the map f if n quantifies over all vertices or edges x of its source, and has
// no unknown but f(x) and the images of the ends of x.
func soleMap(n *node) *namedMap {
	if len(n.clauses) != 1 || !n.clauses[0].whole || len(n.operands) != 1 {
		return nil
	}
	return soleMapOf(n.operands[0], n.clauses[0])
}

func soleMapOf(body *node, bound *clause) (f *namedMap) {
	var only func(part *node) bool
	only = func(part *node) bool {
		switch {
		case !part.unknown:
			return true
		case part.op == opImage || part.op == opEdgeImage:
			item := part.operands[len(part.operands)-1]
			if item.op == opEnd {
				item = item.operands[0]
			}
			f = cmp.Or(f, part.mapping)
			return f == part.mapping && f.partial == nil && bound.binds(item)
		}
		return (part.op != opElement || part.array.vars == nil) && !slices.ContainsFunc(part.operands, func(operand *node) bool { return !only(operand) })
	}
	if !only(body) {
		return nil
	}
	return f
}

func (c *clause) binds(n *node) bool { return n.op == opBound && n.value == c.variable.value }

// outsideImages is contains, but does not look into the argument of a map.
func outsideImages(n *node, test func(*node) bool) bool {
	return test(n) || n.op != opImage && n.op != opEdgeImage &&
		slices.ContainsFunc(n.children(), func(child *node) bool { return outsideImages(child, test) })
}

func fits(n *node) bool { return n.magnitude().BitLen() <= wide.MaxBits }

// tabulate makes the table of a body under a clause. It has the value otherwise where the clause's
// filter leaves an item out, and it drops so many low bits.
func (c *compiler) tabulate(f *namedMap, bound *clause, body *node, otherwise *big.Int, drop uint) *table.Table {
	t := &tabulator{f: f, e: c.fork(), bound: bound, edges: bound.variable.typ == edgeType, vectors: map[*node]*vector{}}
	t.oriented = t.edges && outsideImages(body, func(part *node) bool { return part.op == opImage })
	t.e.supposed = []supposition{{mapping: f}, {mapping: f}}
	abort := t.e.abort
	t.e.abort = func(err *Error) {
		t.failed = true
		if !t.quiet {
			abort(err)
		}
	}
	dropped := func(x *big.Int) wide.Int { return wide.FromBig(new(big.Int).Rsh(x, drop)) }
	result := &table.Table{Edges: t.edges, Oriented: t.oriented, Low: dropped(body.low), High: dropped(body.high)}
	if drop == 0 {
		result.At = t.compile(body)
	} else {
		t.opaque = true
		result.At = func(item, image int) wide.Int { return dropped(t.interpret(body, item, image)) }
	}
	if bound.filter != nil {
		passes, at, rest := t.compile(bound.filter), result.At, dropped(otherwise)
		result.Low, result.High = wide.Min(result.Low, rest), wide.Max(result.High, rest)
		result.At = func(item, image int) wide.Int {
			if passes(item, image).IsZero() {
				return rest
			}
			return at(item, image)
		}
	}
	if !t.opaque {
		result.Classes = [2]func(int) int32{t.classifier(itemSide), t.classifier(imageSide)}
	}
	if !t.edges {
		result.Boxes = t.boxes(body, otherwise, drop)
	}
	return result
}

func (t *tabulator) interpret(n *node, item, image int) *big.Int {
	t.suppose(item, image)
	return t.e.exact(n)
}

func (t *tabulator) suppose(item, image int) {
	e := t.e
	e.slots[t.bound.variable.value] = item
	if !t.edges {
		e.supposed[0].vertex, e.supposed[0].image = item, image
		return
	}
	edge, reversed := table.SplitEdgeImage(image)
	e.supposedEdge = edge + 1
	if !t.oriented {
		return
	}
	e.supposed[0].vertex, e.supposed[1].vertex = t.f.labelled[0].Edge(item)
	e.supposed[0].image, e.supposed[1].image = t.f.labelled[1].Edge(edge)
	if reversed {
		e.supposed[0].image, e.supposed[1].image = e.supposed[1].image, e.supposed[0].image
	}
}

func (t *tabulator) evaluate(n *node, item, image int) wide.Int {
	if n.wide {
		return wide.FromBig(t.interpret(n, item, image))
	}
	t.suppose(item, image)
	return wide.Of(t.e.value(n))
}

// vectorOf returns the vector of a part that reads only the item or only the image, or else nil.
func (t *tabulator) vectorOf(n *node) *vector {
	if t.vectors[n] != nil {
		return t.vectors[n]
	}
	if n.unknown && outsideImages(n, t.bound.binds) {
		return nil
	}
	v := &vector{tabulator: t, n: n, side: asInt(n.unknown)}
	t.vectors[n] = v
	t.bySide[v.side] = append(t.bySide[v.side], v)
	return v
}

func (t *tabulator) length(side int) int {
	switch {
	case !t.edges:
		return t.f.labelled[side].NumVertices()
	case side == itemSide:
		return t.f.labelled[side].NumEdges()
	}
	return table.EdgeImage(t.f.labelled[side].NumEdges(), false)
}

func (v *vector) at(index int) wide.Int {
	if v.complete || index < len(v.known) && v.known[index] {
		return v.values[index]
	}
	return v.fill(index)
}

func (v *vector) fill(index int) wide.Int {
	if v.known == nil {
		v.allocate()
	}
	v.untilBulk--
	if v.untilBulk == 0 {
		v.fillInOrder()
	}
	v.failed = false
	if v.side == itemSide {
		v.values[index] = v.evaluate(v.n, index, 0)
	} else {
		v.values[index] = v.evaluate(v.n, v.anyItem(), index)
	}
	v.known[index] = !v.failed
	return v.values[index]
}

// allocate plans a bulk fill only where each value takes constant time.
func (v *vector) allocate() {
	const share = 32
	length := v.length(v.side)
	v.values, v.known = memory.Make[wide.Int](length), make([]bool, length)
	if !contains(v.n, func(part *node) bool { return part.clauses != nil || part.op == opDistance || part.op == opReal }) {
		v.untilBulk = 1 + length/share
	}
}

// fillInOrder spares the cache misses of filling a long vector in the search's order.
func (v *vector) fillInOrder() {
	quiet := v.quiet
	for index := range v.values {
		v.peek(index)
	}
	v.quiet = quiet
	v.complete = !slices.Contains(v.known, false)
}

// anyItem returns an item to suppose where only the image is read. It is no loop, so that its ends can have two images.
func (t *tabulator) anyItem() int {
	for t.oriented && t.plainEdge+1 < t.length(itemSide) {
		if from, to := t.f.labelled[0].Edge(t.plainEdge); from != to {
			break
		}
		t.plainEdge++
	}
	return t.plainEdge
}

// peek is at for a value that the model may never need.
func (v *vector) peek(index int) (value wide.Int, defined bool) {
	v.quiet = true
	value = v.at(index)
	v.quiet = false
	return value, v.known[index]
}

// classifier numbers the distinct rows of one side's vectors.
func (t *tabulator) classifier(side int) func(int) int32 {
	vectors, classes := slices.Clone(t.bySide[side]), map[string]int32{}
	var text []byte
	return func(index int) int32 {
		text = text[:0]
		for _, v := range vectors {
			value, defined := v.peek(index)
			if !defined {
				return int32(-1 - index)
			}
			text = binary.AppendVarint(binary.AppendVarint(text, int64(value.Int())), int64(value.Down(64).Int()))
		}
		class, known := classes[string(text)]
		if !known {
			class = int32(len(classes))
			classes[string(text)] = class
		}
		return class
	}
}

func (t *tabulator) compile(n *node) formula {
	if n.op == opConstant {
		value := wide.FromBig(n.constant)
		return func(int, int) wide.Int { return value }
	}
	if v := t.vectorOf(n); v != nil && v.side == itemSide {
		return func(item, _ int) wide.Int { return v.at(item) }
	} else if v != nil {
		return func(_, image int) wide.Int { return v.at(image) }
	}
	if isArithmetic(n) && !slices.ContainsFunc(n.operands, func(operand *node) bool { return !fits(operand) }) {
		var operands []formula
		for _, operand := range n.operands {
			operands = append(operands, t.compile(operand))
		}
		return t.operation(n, operands)
	}
	t.opaque = true
	return func(item, image int) wide.Int { return t.evaluate(n, item, image) }
}

// isArithmetic reports whether a node is a plain function of its operands, which has a compiled form.
func isArithmetic(n *node) bool {
	plain := []operation{opAll, opAny, opSum, opLeast, opGreatest, opNot, opCompare, opWhen, opProduct, opAbs, opRound, opPower, opReal}
	return n.clauses == nil && len(n.operands) > 0 && slices.Contains(plain, n.op)
}

func truthOf(holds bool) wide.Int { return wide.Of(asInt(holds)) }

func (t *tabulator) operation(n *node, operands []formula) formula {
	a, b := operands[0], operands[len(operands)-1]
	switch n.op {
	case opNot:
		return func(item, image int) wide.Int { return truthOf(a(item, image).IsZero()) }
	case opAbs:
		return func(item, image int) wide.Int { return a(item, image).Abs() }
	case opCompare:
		return compared(n.relation, a, b)
	case opPower:
		return func(item, image int) wide.Int {
			x, result := a(item, image), wide.Of(1)
			for range n.value {
				result = result.Mul(x)
			}
			return result
		}
	case opRound:
		return roundedBy(a, n.constant)
	case opReal:
		return t.real(n, a, b)
	}
	for _, next := range operands[1:] {
		a = combination(n.op, a, next)
	}
	return a
}

func compared(relation constraints.Relation, a, b formula) formula {
	results := [3]wide.Int{truthOf(accepts(relation, -1)), truthOf(accepts(relation, 0)), truthOf(accepts(relation, 1))}
	return func(item, image int) wide.Int { return results[1+a(item, image).Compare(b(item, image))] }
}

// combination reads b only where the interpreter would.
func combination(op operation, a, b formula) formula {
	switch op {
	case opSum:
		return func(item, image int) wide.Int { return a(item, image).Add(b(item, image)) }
	case opProduct:
		return func(item, image int) wide.Int { return a(item, image).Mul(b(item, image)) }
	case opLeast:
		return func(item, image int) wide.Int { return wide.Min(a(item, image), b(item, image)) }
	case opGreatest:
		return func(item, image int) wide.Int { return wide.Max(a(item, image), b(item, image)) }
	}
	return func(item, image int) wide.Int {
		if first := a(item, image); first.IsZero() != (op == opAny) {
			return first
		}
		return b(item, image)
	}
}

func roundedBy(a formula, divisor *big.Int) formula {
	small := wide.FromBig(divisor)
	return func(item, image int) wide.Int {
		const room = 61
		x := a(item, image)
		if !x.Abs().Add(small).Down(room).IsZero() {
			return wide.FromBig(decimal.RoundedQuotient(x.Big(), divisor))
		}
		return wide.Of((x.Abs().Int() + small.Int()/2) / small.Int() * x.Compare(wide.Int{}))
	}
}

func (t *tabulator) real(n *node, a, b formula) formula {
	f, unary := functionOf(n), len(n.operands) == 1
	unitX, unitY := math.Pow10(n.operands[0].places), math.Pow10(n.operands[len(n.operands)-1].places)
	return func(item, image int) wide.Int {
		x := a(item, image)
		y := x
		if !unary {
			y = b(item, image)
		}
		if f.Defined(x.Compare(wide.Int{}), y.Compare(wide.Int{})) && !math.IsInf(unitX*unitY, 0) {
			if value, ok := f.Quickly(x.Float()/unitX, y.Float()/unitY); ok {
				return wide.Of(value)
			}
		}
		return wide.FromBig(t.e.real(n, x.Big(), y.Big()))
	}
}
