package post

import (
	"math"
	"math/big"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// boxes bounds an expression by interval arithmetic. The vectors of the images are the coordinates.
type boxes struct {
	*tabulator
	coordinates []func(image int) interval
	whole       enclosure
}

type interval = table.Interval

// enclosure is an expression compiled for boxes.
type enclosure func(item int, box []interval) interval

// maxFloatBits keeps products of intervals finite.
const maxFloatBits = 400

func (t *tabulator) boxes(body *expr.Node, otherwise *big.Int, drop uint) table.Boxes {
	if expr.Contains(body, func(n *expr.Node) bool { return n.Magnitude().BitLen() > maxFloatBits || n.Places > maxFloatBits/4 }) {
		return nil
	}
	b := &boxes{tabulator: t}
	inner, rest, scale := b.enclose(body), between64(otherwise, otherwise), math.Ldexp(1, -int(drop))
	passes := func(int, []interval) interval { return interval{Low: 1, High: 1} }
	if t.bound.Filter != nil {
		passes = b.enclose(t.bound.Filter)
	}
	b.whole = func(item int, box []interval) interval {
		values := rest
		if passes(item, box).High > 0 {
			values = inner(item, box)
		}
		return interval{Low: math.Floor(values.Low * scale), High: values.High * scale}
	}
	if len(b.coordinates) == 0 {
		return nil
	}
	return b
}

func (b *boxes) Dimensions() int { return len(b.coordinates) }

func (b *boxes) AppendPoint(dst []interval, image int) []interval {
	for _, coordinate := range b.coordinates {
		dst = append(dst, coordinate(image))
	}
	return dst
}

func (b *boxes) Range(item int, box []interval) interval { return b.whole(item, box) }

func between64(low, high *big.Int) interval {
	from, _ := low.Float64()
	to, _ := high.Float64()
	return table.Padded(from, to)
}

// point returns an interval for each entry of a vector.
func (b *boxes) point(v *vector) func(index int) interval {
	anything := between64(v.n.Low, v.n.High)
	return func(index int) interval {
		value, defined := v.peek(index)
		if !defined || !fitsFloat(value.Float()) {
			return anything
		}
		return table.Padded(value.Float(), value.Float())
	}
}

// fitsFloat is false for a value that was too large for its vector.
func fitsFloat(x float64) bool { return math.Abs(x) < 0x1p120 }

func (b *boxes) enclose(n *expr.Node) enclosure {
	anything := between64(n.Low, n.High)
	if n.Op == expr.OpConstant {
		return func(int, []interval) interval { return anything }
	}
	if v := b.vectorOf(n); v != nil {
		point, dimension := b.point(v), len(b.coordinates)
		if v.side == itemSide {
			return func(item int, _ []interval) interval { return point(item) }
		}
		b.coordinates = append(b.coordinates, point)
		return func(_ int, box []interval) interval { return box[dimension] }
	}
	if !isArithmetic(n) {
		return func(int, []interval) interval { return anything }
	}
	first := b.enclose(n.Operands[0])
	if apply := unaryRange(n); apply != nil {
		return func(item int, box []interval) interval { return apply(first(item, box)) }
	}
	apply := binaryRange(n)
	for _, operand := range n.Operands[1:] {
		left, right := first, b.enclose(operand)
		first = func(item int, box []interval) interval { return apply(left(item, box), right(item, box)) }
	}
	return first
}

func sizeOf(x interval) interval {
	return interval{Low: max(0, x.Low, -x.High), High: max(x.High, -x.Low)}
}

// loosely allows for a few roundings, and for one to a whole number.
func loosely(low, high float64) interval {
	const slip = 0x1p-40
	return interval{Low: math.Floor(low - math.Abs(low)*slip), High: math.Ceil(high + math.Abs(high)*slip)}
}

func unaryRange(n *expr.Node) func(x interval) interval {
	switch {
	case n.Op == expr.OpNot:
		return func(x interval) interval { return interval{Low: 1 - x.High, High: 1 - x.Low} }
	case n.Op == expr.OpAbs:
		return sizeOf
	case n.Op == expr.OpPower:
		return func(x interval) interval {
			if n.Value%2 == 0 {
				x = sizeOf(x)
			}
			result := interval{Low: 1, High: 1}
			for range n.Value {
				result = table.Padded(result.Low*x.Low, result.High*x.High)
			}
			return result
		}
	case n.Op == expr.OpRound:
		divisor, _ := n.Constant.Float64()
		return func(x interval) interval { return loosely(x.Low/divisor, x.High/divisor) }
	case n.Op == expr.OpReal && len(n.Operands) == 1:
		apply := realRange(n)
		return func(x interval) interval { return apply(x, x) }
	}
	return nil
}

func binaryRange(n *expr.Node) func(x, y interval) interval {
	switch n.Op {
	case expr.OpSum:
		return func(x, y interval) interval { return table.Padded(x.Low+y.Low, x.High+y.High) }
	case expr.OpAll, expr.OpLeast:
		return func(x, y interval) interval { return interval{Low: min(x.Low, y.Low), High: min(x.High, y.High)} }
	case expr.OpAny, expr.OpGreatest:
		return func(x, y interval) interval { return interval{Low: max(x.Low, y.Low), High: max(x.High, y.High)} }
	case expr.OpCompare:
		return comparedRange(n.Relation)
	case expr.OpReal:
		return realRange(n)
	}
	return func(x, y interval) interval {
		a, b, c, d := x.Low*y.Low, x.Low*y.High, x.High*y.Low, x.High*y.High
		return table.Padded(min(a, b, c, d), max(a, b, c, d))
	}
}

func comparedRange(relation constraints.Relation) func(x, y interval) interval {
	var results [3]float64
	for i := range results {
		results[i] = float64(expr.AsInt(expr.Accepts(relation, i-1)))
	}
	return func(x, y interval) interval {
		result := interval{Low: 1}
		for i, possible := range [3]bool{x.Low < y.High, x.Low <= y.High && y.Low <= x.High, x.High > y.Low} {
			if possible {
				result = interval{Low: min(result.Low, results[i]), High: max(result.High, results[i])}
			}
		}
		return result
	}
}

// realRange uses that each function is monotone in each argument, wherever it is defined.
func realRange(n *expr.Node) func(x, y interval) interval {
	f, anything := expr.FunctionOf(n), between64(n.Low, n.High)
	unitX, unitY := math.Pow10(n.Operands[0].Places), math.Pow10(n.Operands[len(n.Operands)-1].Places)
	return func(x, y interval) interval {
		if f == decimal.Quotient && y.Low*y.High <= 0 || !f.Defined(int(max(min(x.Low, 1), -1)), int(max(min(y.Low, 1), -1))) {
			return anything
		}
		low, high := math.Inf(1), math.Inf(-1)
		for i, corner := range [4][2]float64{{x.Low, y.Low}, {x.High, y.High}, {x.Low, y.High}, {x.High, y.Low}} {
			if i < 2*len(n.Operands) {
				value, slip := f.Estimate(corner[0]/unitX, corner[1]/unitY)
				low, high = min(low, value-slip), max(high, value+slip)
			}
		}
		if math.IsNaN(low) || math.IsInf(high, 1) {
			return anything
		}
		return loosely(low, high)
	}
}
