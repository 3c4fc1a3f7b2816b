package normal

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// comprehension is an aggregate over some clauses. Its body is simplified.
type comprehension struct {
	*normalizer
	op      expr.Operation
	at      int
	clauses []*expr.Clause
	body    *expr.Node
}

// comprehension applies the first rewriting that fits. Each returns nil where it does not.
func (z *normalizer) comprehension(op expr.Operation, at int, clauses []*expr.Clause, body *expr.Node) *expr.Node {
	if len(clauses) == 0 {
		return body
	}
	c := comprehension{z, op, at, clauses, body}
	rewritings := []func() *expr.Node{c.asKnown, c.merged, c.complemented, c.overNames, c.withoutTargets, c.split, c.asFamily, c.asEdges, c.lifted, c.unrolled}
	for i := 0; i < len(rewritings) && z.spend(1); i++ {
		if result := rewritings[i](); result != nil {
			return result
		}
	}
	return c.node()
}

func (c comprehension) node() *expr.Node { return expr.Aggregate(c.op, c.at, c.clauses, c.body) }

func (c comprehension) with(clauses []*expr.Clause, body *expr.Node) *expr.Node {
	return c.comprehension(c.op, c.at, clauses, body)
}

func (c comprehension) isLogical() bool { return c.op == expr.OpAll || c.op == expr.OpAny }

// canBeEmpty reports that the aggregate has a value without items, so that its clauses may be nested at will.
func (c comprehension) canBeEmpty() bool { return c.isLogical() || c.op == expr.OpSum }

func (c comprehension) asKnown() *expr.Node {
	switch {
	case c.body.Unknown:
		return nil
	case c.isLogical() && isConstant(c.body, c.op == expr.OpAll):
		return c.body
	}
	return c.fold(c.node())
}

// merged takes in the clauses of an aggregate of the same kind that is the only unknown of the body.
func (c comprehension) merged() *expr.Node {
	if !c.canBeEmpty() {
		return nil
	}
	clauses, body := c.innerOf(c.body)
	if clauses == nil || scopeOf(c.body).isOneItem() {
		return nil
	}
	return c.with(slices.Concat(c.clauses, clauses), c.simplify(body))
}

func (c comprehension) innerOf(n *expr.Node) ([]*expr.Clause, *expr.Node) {
	if n.Op == c.op && n.Clauses != nil && len(n.Operands) == 1 {
		return n.Clauses, n.Operands[0]
	}
	if condition, value := indicator(n); c.op == expr.OpSum && condition != nil && isUnique(condition) {
		return condition.Clauses, expr.When(condition.Operands[0], value)
	}
	distributes := c.isLogical() && n.Op == dual(c.op) || c.op == expr.OpSum && n.Op == expr.OpProduct
	at := slices.IndexFunc(n.Operands, isUnknown)
	if !distributes || n.Clauses != nil || at < 0 || slices.ContainsFunc(n.Operands[at+1:], isUnknown) {
		return nil, nil
	}
	clauses, body := c.innerOf(n.Operands[at])
	if clauses == nil {
		return nil, nil
	}
	operands := slices.Clone(n.Operands)
	operands[at] = body
	return clauses, expr.Rebuild(n, operands)
}

// split gives each part of a body its own aggregate, since their scopes may be smaller.
func (c comprehension) split() *expr.Node {
	if c.op == expr.OpSum {
		return c.splitSum()
	}
	if c.body.Op != c.op || c.body.Clauses != nil || c.isLogical() && !canSplit(c.body) {
		return nil
	}
	if c.op != expr.OpAll && scopeOf(c.body).isLocal() {
		return nil // a conjunction may hold a label or a pin
	}
	var parts []*expr.Node
	for _, operand := range c.body.Operands {
		parts = append(parts, c.with(c.clauses, expr.Unaligned(operand)))
	}
	return c.list(c.op, c.at, parts)
}

func (c comprehension) splitSum() *expr.Node {
	body := newLinear()
	c.add(body, whole(1), c.body, nil)
	isAtom := len(body.terms) == 1 && body.terms[0].atom == c.body
	if isAtom || len(body.terms) > 1 && scopeOf(c.body).isOneItem() {
		return nil
	}
	sum := newLinear()
	for _, t := range body.terms {
		c.add(sum, t.factor, c.with(c.clauses, t.atom), nil)
	}
	c.add(sum, body.constant, c.fold(expr.Aggregate(expr.OpSum, c.at, c.clauses, expr.IntNode(c.at, 1))), nil)
	return c.nodeOf(sum, c.at)
}

// asFamily is for a body that reads one item. The clauses that do not choose the item go inside.
func (c comprehension) asFamily() *expr.Node {
	s := scopeOf(c.body)
	if !s.isOneItem() {
		return nil
	}
	item := s.item()
	if !uses(item, c.clauses) {
		return c.node()
	}
	own := slices.IndexFunc(c.clauses, func(clause *expr.Clause) bool { return clause.Whole && clause.Binds(item) })
	switch {
	case own >= 0 && len(c.clauses) == 1:
		return c.asCanonical()
	case own >= 0 && c.canBeEmpty():
		return c.nestedIn(own)
	}
	end := len(c.clauses)
	for c.canBeEmpty() && !uses(item, c.clauses[end-1:end]) {
		end--
	}
	if end < len(c.clauses) {
		c.clauses, c.body = c.clauses[:end], expr.Aggregate(c.op, c.at, c.clauses[end:], c.body)
	}
	return c.writtenOut()
}

// asCanonical is for a family, which may say what the map has a better form for.
func (c comprehension) asCanonical() *expr.Node {
	unfiltered := *c.clauses[0]
	unfiltered.Filter = nil
	if count, known := c.count(c.clauses); known && count == int(unfiltered.Typical) {
		c.clauses = []*expr.Clause{&unfiltered}
	}
	isGiven := func(image, other *expr.Node) bool { return image.Op == expr.OpImage && !other.Unknown }
	if body := c.body; c.op == expr.OpAll && body.Op == expr.OpCompare && body.Relation == constraints.Equal && c.clauses[0].Variable.Type == expr.VertexType {
		if isGiven(body.Operands[0], body.Operands[1]) || isGiven(body.Operands[1], body.Operands[0]) {
			return cmp.Or(c.writtenOut(), c.node())
		}
	}
	return c.node()
}

// nestedIn puts one clause outside the others. Its filter waits for the variables that it may read.
func (c comprehension) nestedIn(own int) *expr.Node {
	outer, inner := *c.clauses[own], slices.Delete(slices.Clone(c.clauses), own, own+1)
	if outer.Filter != nil && own > 0 {
		before := *inner[own-1]
		before.Filter = expr.Conjunction(c.at, cmp.Or(before.Filter, truth(c.at, true)), outer.Filter)
		inner[own-1], outer.Filter = &before, nil
	}
	return expr.Aggregate(c.op, c.at, []*expr.Clause{&outer}, expr.Aggregate(c.op, c.at, inner, c.body))
}

// asEdges is for a body on two vertices that are adjacent for every value of the clauses.
func (c comprehension) asEdges() *expr.Node {
	s := scopeOf(c.body)
	if !s.isLocal() || len(s.vertices) != 2 || !s.f.TakesTables(expr.EdgeType) {
		return nil
	}
	adjacent := c.each(c.clauses, func() bool {
		_, joined := edgeBetween(s.f, c.e.Value(s.vertices[0]), c.e.Value(s.vertices[1]))
		return joined
	})
	if !adjacent {
		return nil
	}
	return c.writtenOut()
}

// lifted turns a quantified inequality between a family and other unknowns, such as a tolerance
// that is a variable, into one on the family's extreme.
func (c comprehension) lifted() *expr.Node {
	body := c.body
	if !c.isLogical() || body.Op != expr.OpCompare || body.Relation == constraints.Equal || body.Relation == constraints.NotEqual {
		return nil
	}
	difference, inner, outer := newLinear(), newLinear(), newLinear()
	c.add(difference, whole(1), body.Operands[0], nil)
	c.add(difference, whole(-1), body.Operands[1], nil)
	outer.constant.Neg(difference.constant)
	for _, t := range difference.terms {
		if uses(t.atom, c.clauses) {
			inner.terms = append(inner.terms, t)
		} else {
			outer.terms = append(outer.terms, term{times(t.factor, whole(-1)), t.atom})
		}
	}
	if c.op == expr.OpAll && relatedMap(c.node()) != nil {
		return nil
	}
	op := expr.OpLeast
	if (c.op == expr.OpAll) == expr.Accepts(body.Relation, -1) {
		op = expr.OpGreatest
	}
	each := c.nodeOf(inner, c.at)
	if s := scopeOf(each); !s.isOneItem() || !s.f.TakesTables(s.item().Type) || !c.hasItems(c.node()) {
		return nil
	}
	return expr.Comparison(c.at, c.comprehension(op, c.at, c.clauses, each), body.Relation, c.nodeOf(outer, c.at))
}

// unrolled writes out a few values, so that the aggregates in the body have nothing left to wait for.
func (c comprehension) unrolled() *expr.Node {
	// Each value may get tables of its own, and more of those would cost more than kernel constraints do.
	const few = 1000
	waits := func(n *expr.Node) bool { return n.Clauses != nil && readsImage(n) && uses(n, c.clauses) }
	if !expr.Contains(c.body, waits) {
		return nil
	}
	if count, known := c.count(c.clauses); !known || count > few {
		return nil
	}
	return c.writtenOut()
}

func (c comprehension) writtenOut() *expr.Node {
	terms, ok := c.expand(c.clauses, c.body)
	switch {
	case !ok:
		return nil
	case c.op != expr.OpSum:
		return c.list(c.op, c.at, c.simplifyAll(terms))
	}
	sum := newLinear()
	for _, n := range terms {
		c.add(sum, whole(1), n, c.simplify)
	}
	return c.nodeOf(c.rollIfLong(sum), c.at)
}
