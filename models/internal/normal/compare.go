package normal

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// compare simplifies a comparison as one of the difference of its sides with 0.
func (z *normalizer) compare(n *expr.Node) *expr.Node {
	a, b := n.Operands[0], n.Operands[1]
	if a.Type != expr.NumberType && a.Type != expr.TruthType {
		return z.fold(expr.Rebuild(n, z.simplifyAll(n.Operands)))
	}
	local := scopeOf(n).isLocal()
	difference := z.linearOf(a)
	z.add(difference, whole(-1), b, z.simplify)
	if !local || !slices.ContainsFunc(difference.atoms(), isUnknown) {
		difference = z.foldKnown(difference)
	}
	c := comparison{z, n.At, difference, n.Relation}
	for _, rewrite := range []func() *expr.Node{c.asConstant, c.asQuantifier, c.asSpread, c.withoutSlack} {
		if result := rewrite(); result != nil {
			return result
		}
	}
	if local || !readsImage(n) {
		return expr.Rebuild(n, z.simplifyAll(n.Operands))
	}
	rolled := z.rollIfLong(difference)
	limit := numberNode(n.At, times(rolled.constant, whole(-1)))
	return expr.Comparison(n.At, z.nodeOf(newLinear(rolled.terms...), n.At), n.Relation, limit)
}

func isUnknown(n *expr.Node) bool { return n.Unknown }

// comparison relates a sum to 0. Its methods return nil where they do not apply.
type comparison struct {
	*normalizer
	at       int
	sum      *linear
	relation constraints.Relation
}

// outcomes reports whether the comparison holds for some value of a range, and whether it fails for some.
func (c comparison) outcomes(low, high *big.Rat) (holds, fails bool) {
	for sign := low.Sign(); sign <= high.Sign(); sign++ {
		accepted := expr.Accepts(c.relation, sign)
		holds, fails = holds || accepted, fails || !accepted
	}
	return holds, fails
}

// asConstant drops a limit that no map can pass, unless that would hide a missing attribute.
func (c comparison) asConstant() *expr.Node {
	s := c.spanOf(c.sum)
	holds, fails := c.outcomes(s.ends[0], s.ends[1])
	if holds && fails || slices.ContainsFunc(c.sum.atoms(), expr.MayLackAValue) {
		return nil
	}
	return truth(c.at, holds)
}

// asQuantifier turns a limit on a least or greatest value into one on each value.
func (c comparison) asQuantifier() *expr.Node {
	at := slices.IndexFunc(c.sum.atoms(), isUnknown)
	if at < 0 || slices.ContainsFunc(c.sum.atoms()[at+1:], isUnknown) {
		return nil
	}
	extreme, factor := c.sum.terms[at].atom, c.sum.terms[at].factor
	if extreme.Op != expr.OpLeast && extreme.Op != expr.OpGreatest || scopeOf(extreme).isOneItem() || !readsImage(extreme) || !c.hasItems(extreme) {
		return nil
	}
	others := &linear{slices.Delete(slices.Clone(c.sum.terms), at, at+1), c.sum.constant}
	limit := expr.Product(c.at, expr.IntNode(c.at, -1), c.nodeOf(others, c.at))
	quantified := func(relation constraints.Relation) *expr.Node {
		op := expr.OpAny
		if rises := (extreme.Op == expr.OpGreatest) == (factor.Sign() > 0); rises == expr.Accepts(relation, -1) {
			op = expr.OpAll
		}
		var items []*expr.Node
		for _, item := range extreme.Operands {
			items = append(items, expr.Comparison(c.at, term{factor, expr.Unaligned(item)}.node(), relation, limit))
		}
		return expr.Aggregate(op, c.at, extreme.Clauses, items...)
	}
	switch c.relation {
	case constraints.Equal:
		return c.simplify(expr.Conjunction(c.at, quantified(constraints.AtMost), quantified(constraints.AtLeast)))
	case constraints.NotEqual:
		return c.simplify(expr.Disjunction(c.at, quantified(constraints.Less), quantified(constraints.Greater)))
	}
	return c.simplify(quantified(c.relation))
}

// hasItems reports that an aggregate is known to have a value.
func (z *normalizer) hasItems(n *expr.Node) bool {
	if n.Clauses == nil {
		return len(n.Operands) > 0
	}
	count, known := z.count(n.Clauses)
	return known && count > 0
}

// withoutSlack turns a comparison that tells only one end of a sum from the rest into one on each
// summand, as in count(...) == 0.
func (c comparison) withoutSlack() *expr.Node {
	atoms := c.sum.atoms()
	isCondition := len(atoms) == 1 && atoms[0].Type == expr.TruthType
	isLong := slices.ContainsFunc(atoms, isLongSum) || areMany(atoms)
	if !isCondition && (!isLong || !slices.ContainsFunc(atoms, readsImage)) {
		return nil
	}
	s := c.spanOf(c.sum)
	rests := [2][2]*big.Rat{{new(big.Rat).Add(s.ends[0], s.step), s.ends[1]}, {s.ends[0], new(big.Rat).Sub(s.ends[1], s.step)}}
	for end, rest := range rests {
		atEnd := expr.Accepts(c.relation, s.ends[end].Sign())
		holds, fails := c.outcomes(rest[0], rest[1])
		switch {
		case !s.exact[end]:
		case atEnd && !holds:
			return c.simplify(c.allAt(end))
		case !atEnd && !fails:
			return c.negate(c.allAt(end))
		}
	}
	return nil
}

// allAt says that the sum is at its least (0) or its greatest (1).
func (c comparison) allAt(end int) *expr.Node {
	var conditions []*expr.Node
	for _, t := range c.sum.terms {
		highest := (end == 1) == (t.factor.Sign() > 0)
		if isLongSum(t.atom) {
			conditions = append(conditions, expr.Aggregate(expr.OpAll, c.at, t.atom.Clauses, isAt(t.atom.Operands[0], highest)))
		} else {
			conditions = append(conditions, isAt(t.atom, highest))
		}
	}
	return expr.Conjunction(c.at, conditions...)
}

func isAt(n *expr.Node, highest bool) *expr.Node {
	switch {
	case n.Type == expr.TruthType && highest:
		return n
	case n.Type == expr.TruthType:
		return expr.Negation(n)
	case highest:
		return expr.Comparison(n.At, n, constraints.AtLeast, expr.ConstantNode(expr.NumberType, n.At, n.High, n.Places))
	}
	return expr.Comparison(n.At, n, constraints.AtMost, expr.ConstantNode(expr.NumberType, n.At, n.Low, n.Places))
}
