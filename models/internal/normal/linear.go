package normal

import (
	"math/big"

	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// linear is a flattened sum. Its factors and its constant are decimals.
type linear struct {
	terms    []term
	constant *big.Rat
}

// term is a multiple of a simplified value that is no sum of several.
type term struct {
	factor *big.Rat
	atom   *expr.Node
}

func newLinear(terms ...term) *linear { return &linear{terms, new(big.Rat)} }

func whole(n int) *big.Rat { return big.NewRat(int64(n), 1) }

func times(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

func ratOf(digits *big.Int, places int) *big.Rat {
	return new(big.Rat).SetFrac(digits, decimal.Power(places))
}

func numberNode(at int, value *big.Rat) *expr.Node {
	places, _ := value.FloatPrec()
	digits := expr.Times(value.Num(), decimal.Power(places))
	return expr.ConstantNode(expr.NumberType, at, digits.Quo(digits, value.Denom()), places)
}

func (z *normalizer) linearOf(n *expr.Node) *linear {
	l := newLinear()
	z.add(l, whole(1), n, z.simplify)
	return l
}

// add flattens n, and passes each atom through a function once.
func (z *normalizer) add(l *linear, factor *big.Rat, n *expr.Node, prepare func(*expr.Node) *expr.Node) {
	multiple, rest := z.splitProduct(n)
	switch {
	case factor.Sign() == 0:
	case n.Op == expr.OpConstant:
		l.constant.Add(l.constant, times(factor, ratOf(n.Constant, n.Places)))
	case n.Op == expr.OpSum && n.Clauses == nil:
		for _, operand := range n.Operands {
			z.add(l, factor, operand, prepare)
		}
	case multiple != nil:
		z.add(l, times(factor, multiple), rest, prepare)
	case prepare != nil:
		z.add(l, factor, prepare(n), nil)
	case n.Op == expr.OpNot:
		l.constant.Add(l.constant, factor)
		z.add(l, times(factor, whole(-1)), n.Operands[0], nil)
	default:
		l.terms = append(l.terms, term{factor, n})
	}
}

// splitProduct takes a constant factor off a product. An attribute of a named vertex stays in a
// local term, as that of a quantified one would.
func (z *normalizer) splitProduct(n *expr.Node) (factor *big.Rat, rest *expr.Node) {
	for i := 0; n.Op == expr.OpProduct && i < 2; i++ {
		known, other := n.Operands[i], n.Operands[1-i]
		if !known.Unknown && known.Op != expr.OpConstant && !scopeOf(other).isLocal() {
			known = z.fold(known)
		}
		if known.Op == expr.OpConstant {
			return ratOf(known.Constant, known.Places), other
		}
	}
	return nil, nil
}

// foldKnown moves the terms that are the same everywhere into the constant.
func (z *normalizer) foldKnown(l *linear) *linear {
	folded := &linear{constant: l.constant}
	for _, t := range l.terms {
		if value := z.fold(t.atom); value.Op == expr.OpConstant {
			folded.constant = new(big.Rat).Add(folded.constant, times(t.factor, ratOf(value.Constant, value.Places)))
		} else {
			folded.terms = append(folded.terms, t)
		}
	}
	return folded
}

func (t term) node() *expr.Node {
	if t.factor.Cmp(whole(1)) == 0 {
		return t.atom
	}
	return expr.Product(t.atom.At, numberNode(t.atom.At, t.factor), t.atom)
}

func (z *normalizer) nodeOf(l *linear, at int) *expr.Node {
	var summands []*expr.Node
	for _, t := range l.terms {
		summands = append(summands, t.node())
	}
	if l.constant.Sign() != 0 || summands == nil {
		summands = append(summands, numberNode(at, l.constant))
	}
	if len(summands) == 1 {
		return summands[0]
	}
	return expr.Aggregate(expr.OpSum, at, nil, summands...)
}

func (l *linear) atoms() (atoms []*expr.Node) {
	for _, t := range l.terms {
		atoms = append(atoms, t.atom)
	}
	return atoms
}

// span is a range of decimals. exact says, of each end, that a sum is there just if all its parts are at theirs.
type span struct {
	ends  [2]*big.Rat
	exact [2]bool
	// step is the least by which a value can differ from an end.
	step *big.Rat
}

func (z *normalizer) spanOf(l *linear) span {
	s := span{ends: [2]*big.Rat{new(big.Rat).Set(l.constant), new(big.Rat).Set(l.constant)}, exact: [2]bool{true, true}}
	for _, t := range l.terms {
		own := z.spanOfAtom(t.atom)
		for end := range s.ends {
			from := end ^ expr.AsInt(t.factor.Sign() < 0)
			s.ends[end].Add(s.ends[end], times(t.factor, own.ends[from]))
			s.exact[end] = s.exact[end] && own.exact[from]
		}
		step := times(new(big.Rat).Abs(t.factor), own.step)
		if s.step == nil || step.Cmp(s.step) < 0 {
			s.step = step
		}
	}
	return s
}

func isLongSum(n *expr.Node) bool { return n.Op == expr.OpSum && n.Clauses != nil && n.Unknown }

func (z *normalizer) spanOfAtom(n *expr.Node) span {
	s := span{[2]*big.Rat{ratOf(n.Low, n.Places), ratOf(n.High, n.Places)}, [2]bool{true, true}, ratOf(expr.Integer(1), n.Places)}
	if !isLongSum(n) {
		return s
	}
	count, known := z.count(n.Clauses)
	for end, each := range [2]*big.Int{n.Operands[0].Low, n.Operands[0].High} {
		s.exact[end] = known || each.Sign() == 0
		if known {
			s.ends[end] = times(whole(count), ratOf(each, n.Places))
		}
	}
	return s
}
