package post

import (
	"encoding/binary"
	"math"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/models/internal/eval"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// tabulator compiles an expression in an item and its image to a table. Each largest part that
// reads only one of them becomes a vector, which is filled as it is read.
type tabulator struct {
	f     *expr.Map
	e     *eval.Evaluator
	bound *expr.Clause
	edges bool
	// oriented says that the expression reads the images of an edge's ends.
	oriented  bool
	plainEdge int
	vectors   map[*expr.Node]*vector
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
	n      *expr.Node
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

func fits(n *expr.Node) bool { return n.Magnitude().BitLen() <= wide.MaxBits }

// tabulate makes the table of a body under a clause. It has the value otherwise where the clause's
// filter leaves an item out, and it drops so many low bits.
func (c *compiler) tabulate(f *expr.Map, bound *expr.Clause, body *expr.Node, otherwise *big.Int, drop uint) *table.Table {
	t := &tabulator{f: f, e: c.fork(), bound: bound, edges: bound.Variable.Type == expr.EdgeType, vectors: map[*expr.Node]*vector{}}
	t.oriented = t.edges && expr.OutsideImages(body, func(part *expr.Node) bool { return part.Op == expr.OpImage })
	t.e.Supposed = []eval.Supposition{{Map: f}, {Map: f}}
	abort := t.e.Abort
	t.e.Abort = func(err *syntax.Error) {
		t.failed = true
		if !t.quiet {
			abort(err)
		}
	}
	dropped := func(x *big.Int) wide.Int { return wide.FromBig(new(big.Int).Rsh(x, drop)) }
	result := &table.Table{Edges: t.edges, Oriented: t.oriented, Low: dropped(body.Low), High: dropped(body.High)}
	if drop == 0 {
		result.At = t.compile(body)
	} else {
		t.opaque = true
		result.At = func(item, image int) wide.Int { return dropped(t.interpret(body, item, image)) }
	}
	if bound.Filter != nil {
		passes, at, rest := t.compile(bound.Filter), result.At, dropped(otherwise)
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

func (t *tabulator) interpret(n *expr.Node, item, image int) *big.Int {
	t.suppose(item, image)
	return t.e.Exact(n)
}

func (t *tabulator) suppose(item, image int) {
	e := t.e
	e.Slots[t.bound.Variable.Value] = item
	if !t.edges {
		e.Supposed[0].Vertex, e.Supposed[0].Image = item, image
		return
	}
	edge, reversed := table.SplitEdgeImage(image)
	e.SupposedEdge = edge + 1
	if !t.oriented {
		return
	}
	e.Supposed[0].Vertex, e.Supposed[1].Vertex = t.f.Labelled[0].Edge(item)
	e.Supposed[0].Image, e.Supposed[1].Image = t.f.Labelled[1].Edge(edge)
	if reversed {
		e.Supposed[0].Image, e.Supposed[1].Image = e.Supposed[1].Image, e.Supposed[0].Image
	}
}

func (t *tabulator) evaluate(n *expr.Node, item, image int) wide.Int {
	if n.Wide {
		return wide.FromBig(t.interpret(n, item, image))
	}
	t.suppose(item, image)
	return wide.Of(t.e.Value(n))
}

// vectorOf returns the vector of a part that reads only the item or only the image, or else nil.
func (t *tabulator) vectorOf(n *expr.Node) *vector {
	if t.vectors[n] != nil {
		return t.vectors[n]
	}
	if n.Unknown && expr.OutsideImages(n, t.bound.Binds) {
		return nil
	}
	v := &vector{tabulator: t, n: n, side: expr.AsInt(n.Unknown)}
	t.vectors[n] = v
	t.bySide[v.side] = append(t.bySide[v.side], v)
	return v
}

func (t *tabulator) length(side int) int {
	switch {
	case !t.edges:
		return t.f.Labelled[side].NumVertices()
	case side == itemSide:
		return t.f.Labelled[side].NumEdges()
	}
	return table.EdgeImage(t.f.Labelled[side].NumEdges(), false)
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
	if !expr.Contains(v.n, func(part *expr.Node) bool {
		return part.Clauses != nil || part.Op == expr.OpDistance || part.Op == expr.OpReaches || part.Op == expr.OpReal
	}) {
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
		if from, to := t.f.Labelled[0].Edge(t.plainEdge); from != to {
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

func (t *tabulator) compile(n *expr.Node) formula {
	if n.Op == expr.OpConstant {
		value := wide.FromBig(n.Constant)
		return func(int, int) wide.Int { return value }
	}
	if v := t.vectorOf(n); v != nil && v.side == itemSide {
		return func(item, _ int) wide.Int { return v.at(item) }
	} else if v != nil {
		return func(_, image int) wide.Int { return v.at(image) }
	}
	if isArithmetic(n) && !slices.ContainsFunc(n.Operands, func(operand *expr.Node) bool { return !fits(operand) }) {
		var operands []formula
		for _, operand := range n.Operands {
			operands = append(operands, t.compile(operand))
		}
		return t.operation(n, operands)
	}
	t.opaque = true
	return func(item, image int) wide.Int { return t.evaluate(n, item, image) }
}

// isArithmetic reports whether a node is a plain function of its operands, which has a compiled form.
func isArithmetic(n *expr.Node) bool {
	plain := []expr.Operation{expr.OpAll, expr.OpAny, expr.OpSum, expr.OpLeast, expr.OpGreatest, expr.OpNot, expr.OpCompare, expr.OpWhen, expr.OpProduct, expr.OpAbs, expr.OpRound, expr.OpPower, expr.OpReal}
	return n.Clauses == nil && len(n.Operands) > 0 && slices.Contains(plain, n.Op)
}

func truthOf(holds bool) wide.Int { return wide.Of(expr.AsInt(holds)) }

func (t *tabulator) operation(n *expr.Node, operands []formula) formula {
	a, b := operands[0], operands[len(operands)-1]
	switch n.Op {
	case expr.OpNot:
		return func(item, image int) wide.Int { return truthOf(a(item, image).IsZero()) }
	case expr.OpAbs:
		return func(item, image int) wide.Int { return a(item, image).Abs() }
	case expr.OpCompare:
		return compared(n.Relation, a, b)
	case expr.OpPower:
		return func(item, image int) wide.Int {
			x, result := a(item, image), wide.Of(1)
			for range n.Value {
				result = result.Mul(x)
			}
			return result
		}
	case expr.OpRound:
		return roundedBy(a, n.Constant)
	case expr.OpReal:
		return t.real(n, a, b)
	}
	for _, next := range operands[1:] {
		a = combination(n.Op, a, next)
	}
	return a
}

func compared(relation constraints.Relation, a, b formula) formula {
	results := [3]wide.Int{truthOf(expr.Accepts(relation, -1)), truthOf(expr.Accepts(relation, 0)), truthOf(expr.Accepts(relation, 1))}
	return func(item, image int) wide.Int { return results[1+a(item, image).Compare(b(item, image))] }
}

// combination reads b only where the interpreter would.
func combination(op expr.Operation, a, b formula) formula {
	switch op {
	case expr.OpSum:
		return func(item, image int) wide.Int { return a(item, image).Add(b(item, image)) }
	case expr.OpProduct:
		return func(item, image int) wide.Int { return a(item, image).Mul(b(item, image)) }
	case expr.OpLeast:
		return func(item, image int) wide.Int { return wide.Min(a(item, image), b(item, image)) }
	case expr.OpGreatest:
		return func(item, image int) wide.Int { return wide.Max(a(item, image), b(item, image)) }
	}
	return func(item, image int) wide.Int {
		if first := a(item, image); first.IsZero() != (op == expr.OpAny) {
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

func (t *tabulator) real(n *expr.Node, a, b formula) formula {
	f, unary := expr.FunctionOf(n), len(n.Operands) == 1
	unitX, unitY := math.Pow10(n.Operands[0].Places), math.Pow10(n.Operands[len(n.Operands)-1].Places)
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
		return wide.FromBig(t.e.Real(n, x.Big(), y.Big()))
	}
}
