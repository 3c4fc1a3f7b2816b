package eval

import (
	"cmp"
	"math/big"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// Exact is value for any node.
func (e *Evaluator) Exact(n *expr.Node) *big.Int {
	if !n.Wide {
		return expr.Integer(e.Value(n))
	}
	return e.exactly(n)
}

func (e *Evaluator) exactly(n *expr.Node) (result *big.Int) {
	switch n.Op {
	case expr.OpConstant:
		return n.Constant
	case expr.OpAttribute:
		item := e.Value(n.Operands[0])
		e.checkPresent(n, item)
		if item == gip.Unmapped {
			return expr.Integer(0)
		}
		return n.Column.Large[item]
	case expr.OpElement:
		return n.Array.Large[e.Value(n.Operands[0])]
	case expr.OpGiven:
		e.Slots[n.Value] = e.Value(n.Operands[0])
		return e.Exact(n.Operands[1])
	case expr.OpDistance:
		return e.distance(n, e.MetricOf(n), e.Value(n.Operands[0]), e.Value(n.Operands[1]), wide.Infinite()).Big()
	case expr.OpProduct:
		return expr.Times(e.Exact(n.Operands[0]), e.Exact(n.Operands[1]))
	case expr.OpAbs:
		return new(big.Int).Abs(e.Exact(n.Operands[0]))
	case expr.OpRound:
		return decimal.RoundedQuotient(e.Exact(n.Operands[0]), n.Constant)
	case expr.OpPower:
		return expr.Raised(e.Exact(n.Operands[0]), n.Value)
	case expr.OpReal:
		x := e.Exact(n.Operands[0])
		if len(n.Operands) == 1 {
			return e.Real(n, x, x)
		}
		return e.Real(n, x, e.Exact(n.Operands[1]))
	case expr.OpWhen:
		if !e.Holds(n.Operands[0]) {
			return expr.Integer(0)
		}
		return e.Exact(n.Operands[1])
	}
	e.Items(n, func(item *expr.Node) bool {
		switch value := e.Exact(item); {
		case result == nil, n.Op == expr.OpLeast && value.Cmp(result) < 0, n.Op == expr.OpGreatest && value.Cmp(result) > 0:
			result = value
		case n.Op == expr.OpSum:
			result = expr.Plus(result, value)
		}
		return true
	})
	if result == nil && n.Op != expr.OpSum {
		e.NoExtreme(n)
	}
	return cmp.Or(result, expr.Integer(0))
}

// Given returns the value that n has for a value of its core.
func (e *Evaluator) Given(n, core *expr.Node, value *big.Int) *big.Int {
	var replaced func(n *expr.Node) *expr.Node
	replaced = func(n *expr.Node) *expr.Node {
		if n == core {
			constant := expr.ConstantNode(expr.NumberType, n.At, value, n.Places)
			constant.Wide = n.Wide
			return constant
		}
		if !n.Unknown {
			return n
		}
		copied := *n
		copied.Operands = nil
		for _, operand := range n.Operands {
			copied.Operands = append(copied.Operands, replaced(operand))
		}
		return &copied
	}
	return e.Exact(replaced(n))
}
