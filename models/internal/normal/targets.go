package normal

import (
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// These functions drop a clause over the vertices w of a target, where only w = f(v) counts.

// indicator returns the condition without which a summand is 0, and its value otherwise. It returns nil if there is none.
func indicator(n *expr.Node) (condition, value *expr.Node) {
	switch {
	case !n.Unknown:
	case n.Op == expr.OpWhen:
		return n.Operands[0], n.Operands[1]
	case n.Type == expr.TruthType:
		return n, expr.IntNode(n.At, 1)
	case n.Op == expr.OpProduct:
		for i, operand := range n.Operands {
			condition, value = indicator(operand)
			if condition != nil {
				return condition, expr.Product(n.At, value, n.Operands[1-i])
			}
		}
	}
	return nil, nil
}

// operandsOf returns those of a conjunction or disjunction, or else the condition alone.
func operandsOf(n *expr.Node, op expr.Operation) []*expr.Node {
	if n.Op == op && n.Clauses == nil {
		return n.Operands
	}
	return []*expr.Node{n}
}

// imageComparedWith returns f(x), if a condition relates it so to a known vertex or edge, and that.
func imageComparedWith(n *expr.Node, relation constraints.Relation) (image, other *expr.Node) {
	for i := 0; i < 2 && n.Op == expr.OpCompare && n.Relation == relation; i++ {
		image, other = n.Operands[i], n.Operands[1-i]
		if image.Map != nil && !itemOf(image).Unknown && !other.Unknown && (image.Op == expr.OpImage || !image.Map.Ambiguous) {
			return image, other
		}
	}
	return nil, nil
}

func itemOf(image *expr.Node) *expr.Node { return image.Operands[len(image.Operands)-1] }

// isUnique reports that an exists has at most one witness, since no two vertices share an image.
func isUnique(n *expr.Node) bool {
	if n.Op != expr.OpAny || len(n.Clauses) != 1 || !n.Clauses[0].Whole || len(n.Operands) != 1 {
		return false
	}
	return slices.ContainsFunc(operandsOf(n.Operands[0], expr.OpAll), func(condition *expr.Node) bool {
		image, other := imageComparedWith(condition, constraints.Equal)
		return image != nil && image.Map.IsOneToOne() && n.Clauses[0].Binds(itemOf(image)) && !uses(other, n.Clauses)
	})
}

// complemented takes what nothing maps onto as all, less what something does.
func (c comprehension) complemented() *expr.Node {
	condition, value := indicator(c.body)
	if c.op != expr.OpSum || condition == nil || value.Unknown || condition.Op != expr.OpAll || expr.MayFail(value) {
		return nil
	}
	mapped := c.negate(condition)
	if !isUnique(mapped) {
		return nil
	}
	sum := newLinear()
	c.add(sum, whole(1), c.with(c.clauses, value), nil)
	c.add(sum, whole(-1), c.with(c.clauses, when(mapped, value)), nil)
	return c.nodeOf(sum, c.at)
}

func (c comprehension) withoutTargets() *expr.Node {
	join, relation, condition := expr.OpAll, constraints.Equal, c.body
	var value *expr.Node
	switch c.op {
	case expr.OpAll:
		join, relation = expr.OpAny, constraints.NotEqual
	case expr.OpSum:
		condition, value = indicator(c.body)
	}
	if condition == nil || !c.canBeEmpty() {
		return nil
	}
	operands := operandsOf(condition, join)
	for at, operand := range operands {
		image, target := imageComparedWith(operand, relation)
		own := slices.IndexFunc(c.clauses, func(clause *expr.Clause) bool { return image != nil && clause.Whole && clause.Binds(target) })
		if own < 0 || !c.canDrop(own, image) {
			continue
		}
		clauses, filters := c.without(own)
		body := expr.Aggregate(join, c.at, nil, inOrder(join, operands, at, c.clauses[own], guardsOf(image, filters))...)
		if value != nil {
			body = expr.When(body, value)
		}
		return c.with(clauses, c.simplify(c.substitute(body, func(n *expr.Node) *expr.Node {
			if c.clauses[own].Binds(n) {
				return image
			}
			return nil
		})))
	}
	return nil
}

// canDrop reports that nothing needs the variable of a clause to be known.
func (c comprehension) canDrop(own int, image *expr.Node) bool {
	dropped := c.clauses[own : own+1]
	usesDropped := func(n *expr.Node) bool { return uses(n, dropped) }
	needsItKnown := func(n *expr.Node) bool {
		inClauses := slices.ContainsFunc(n.Children()[len(n.Operands):], usesDropped)
		return inClauses || (expr.IsPartialFunction(n) || n.Map != nil) && usesDropped(n)
	}
	for _, clause := range c.clauses[own:] {
		if slices.ContainsFunc(clause.Operands, usesDropped) || clause.Filter != nil && expr.Contains(clause.Filter, needsItKnown) {
			return false
		}
	}
	return !usesDropped(image) && !expr.Contains(c.body, needsItKnown)
}

// without returns the other clauses, and the filters that have to wait for the image.
func (c comprehension) without(own int) (clauses []*expr.Clause, filters []*expr.Node) {
	for i, clause := range c.clauses {
		kept := *clause
		if kept.Filter != nil && (i == own || filters != nil || uses(kept.Filter, c.clauses[own:own+1])) {
			filters = append(filters, kept.Filter)
			kept.Filter = nil
		}
		if i != own {
			clauses = append(clauses, &kept)
		}
	}
	return clauses, filters
}

func guardsOf(image *expr.Node, filters []*expr.Node) []*expr.Node {
	if !expr.MayBeAbsent(image) {
		return filters
	}
	return append([]*expr.Node{expr.NewNode(expr.OpHas, expr.TruthType, image.At, image)}, filters...)
}

// inOrder replaces one operand by guards. They come before all that reads the dropped clause.
func inOrder(join expr.Operation, operands []*expr.Node, at int, dropped *expr.Clause, guards []*expr.Node) []*expr.Node {
	if join == expr.OpAny {
		for i, guard := range guards {
			guards[i] = expr.Negation(guard)
		}
	}
	first := slices.IndexFunc(operands, func(n *expr.Node) bool { return uses(n, []*expr.Clause{dropped}) })
	return slices.Concat(operands[:first], guards, operands[first:at], operands[at+1:])
}

// overNames turns a range that only spells the names of all vertices of a graph into one over that graph.
func (c comprehension) overNames() *expr.Node {
	clause := c.clauses[0]
	if len(c.clauses) != 1 || clause.Kind != expr.OverRange || clause.Whole || clause.Filter != nil {
		return nil
	}
	var named *expr.Node
	expr.Contains(c.body, func(n *expr.Node) bool {
		if n.Op == expr.OpNumbered && clause.Binds(n.Operands[0]) {
			named = n
		}
		return named != nil
	})
	if count, known := c.count(c.clauses); named == nil || !known || count != named.Graph.NumVertices() {
		return nil
	}
	allFound := c.each(c.clauses, func() bool { return c.e.Value(named) >= 0 })
	whole := expr.ItemClause(c.at, named.Graph, expr.VertexType, clause.Variable.Value)
	readsNumber := false
	body := c.substitute(c.body, func(n *expr.Node) *expr.Node {
		readsNumber = readsNumber || clause.Binds(n)
		if expr.Alike(n, named) {
			return whole.Variable
		}
		return nil
	})
	if !allFound || readsNumber {
		return nil
	}
	return c.with([]*expr.Clause{whole}, c.simplify(body))
}
