package normal

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// definer substitutes the variables that one equation defines, by a whole number that reads only maps.
// The solver then sees through them.
type definer struct {
	*normalizer
	definitions map[Element]*expr.Node
	// barred holds the arrays that must stay variables, and defined those with a definition.
	barred, defined map[*expr.Array]bool
	// credit is the work that the substituted copies may still take to evaluate.
	credit float64
}

const (
	// usesPerDefinition is how often a definition may be copied, on average. Each copy of a sum is bounded by itself.
	usesPerDefinition = 16
	// maxRounds is how often the equations are read, for those that use a variable before its own.
	maxRounds = 8
)

func (z *normalizer) substituteDefined() (requirements []*expr.Node, objective *expr.Node, definitions map[Element]*expr.Node) {
	p := z.program
	d := &definer{normalizer: z, definitions: map[Element]*expr.Node{}, barred: map[*expr.Array]bool{}, defined: map[*expr.Array]bool{}, credit: expr.MaxExpansions}
	for _, n := range append(slices.Clip(p.Requirements), cmp.Or(p.Objective.Node, truth(0, true))) {
		d.bar(n, readsAmbiguousEdge(n))
	}
	requirements = p.Requirements
	for round, before := 0, -1; round < maxRounds && len(d.definitions) > before; round++ {
		before = len(d.definitions)
		requirements = d.takeDefinitions(requirements)
	}
	for i, n := range requirements {
		requirements[i] = d.replace(n)
		d.inherit(requirements[i], n)
	}
	if p.Objective.Node != nil {
		objective = d.replace(p.Objective.Node)
	}
	if len(d.definitions) == 0 || d.credit < 0 {
		return p.Requirements, p.Objective.Node, nil
	}
	return requirements, objective, d.definitions
}

// bar notes the variables whose declared range or whose being unknown matters where they stand.
func (d *definer) bar(n *expr.Node, matters bool) {
	if !n.Unknown {
		return
	}
	if expr.IsVariable(n) && (matters || n.Operands[0].Unknown) {
		d.barred[n.Array] = true
	}
	multiplies := n.Op == expr.OpPower || n.Op == expr.OpProduct && n.Operands[0].Unknown && n.Operands[1].Unknown
	indexes := n.Op == expr.OpElement || n.Op == expr.OpDistinct
	for _, operand := range n.Operands {
		d.bar(operand, matters || multiplies || indexes || expr.IsPartialFunction(n))
	}
}

func (d *definer) isCandidate(n *expr.Node) bool {
	return expr.IsVariable(n) && !d.barred[n.Array] && slices.Contains(d.program.Arrays, n.Array)
}

// takeDefinitions replaces each equation that defines a variable by the limits of that variable.
func (d *definer) takeDefinitions(requirements []*expr.Node) (left []*expr.Node) {
	for _, n := range requirements {
		before, kept := len(d.definitions), len(left)
		for _, equation := range d.equationsOf(n) {
			left = append(left, d.take(equation))
			d.inherit(left[len(left)-1], n)
		}
		if len(d.definitions) == before {
			left = append(left[:kept], n)
		}
	}
	return left
}

func (d *definer) equationsOf(n *expr.Node) []*expr.Node {
	clauses := []*expr.Clause(nil)
	for n.Op == expr.OpAll && len(n.Operands) == 1 {
		clauses, n = append(clauses, n.Clauses...), n.Operands[0]
	}
	if n.Op == expr.OpNot && n.Operands[0].Op == expr.OpCompare {
		inner := n.Operands[0]
		n = expr.Comparison(inner.At, inner.Operands[0], expr.Opposite(inner.Relation), inner.Operands[1])
	}
	if n.Op != expr.OpCompare || n.Relation != constraints.Equal || !expr.Contains(n, d.isCandidate) {
		return nil
	}
	if clauses == nil {
		return []*expr.Node{n}
	}
	equations, ok := d.expand(clauses, n)
	if !ok {
		return nil
	}
	return equations
}

// take returns what is left to require of an equation.
func (d *definer) take(equation *expr.Node) *expr.Node {
	difference := newLinear()
	d.add(difference, whole(1), equation.Operands[0], nil)
	d.add(difference, whole(-1), equation.Operands[1], nil)
	for at, t := range difference.terms {
		element, ok := d.elementOf(t.atom)
		if !ok || d.definitions[element] != nil || new(big.Rat).Abs(t.factor).Cmp(whole(1)) != 0 {
			continue
		}
		rest := &linear{slices.Delete(slices.Clone(difference.terms), at, at+1), difference.constant}
		value := newLinear()
		d.add(value, times(t.factor, whole(-1)), d.nodeOf(rest, equation.At), nil)
		if d.define(element, d.nodeOf(value, equation.At)) {
			return limitsOf(element.Array, d.definitions[element])
		}
	}
	return equation
}

func (d *definer) elementOf(n *expr.Node) (Element, bool) {
	if !d.isCandidate(n) {
		return Element{}, false
	}
	index := d.fold(n.Operands[0])
	return Element{n.Array, index.Value}, index.Op == expr.OpConstant
}

func (d *definer) define(element Element, written *expr.Node) bool {
	// It must fit wherever the variable did, also in a long sum.
	const maxBits = 40
	credit := d.credit
	value := d.replace(written)
	isDeclared := func(n *expr.Node) bool { return expr.IsVariable(n) && slices.Contains(d.program.Arrays, n.Array) }
	if d.credit < 0 || value.Places > 0 || value.Wide || value.Magnitude().BitLen() > maxBits || expr.Contains(value, isDeclared) {
		d.credit = credit
		return false
	}
	d.definitions[element], d.defined[element.Array] = d.fold(value), true
	d.credit += usesPerDefinition * min(written.Work, value.Work)
	return true
}

func limitsOf(a *expr.Array, value *expr.Node) *expr.Node {
	at := value.At
	if a.Values == nil {
		low, high := a.Element.Bounds()
		return expr.Between(at, value, expr.IntNode(at, low), expr.IntNode(at, high))
	}
	operands := []*expr.Node{value}
	for _, member := range a.Values {
		operands = append(operands, expr.IntNode(at, member))
	}
	return expr.NewNode(expr.OpMember, expr.TruthType, at, operands...)
}

// replace puts the definitions in. Where it cannot, it spends all the credit.
func (d *definer) replace(n *expr.Node) *expr.Node {
	return d.substitute(n, func(part *expr.Node) *expr.Node {
		switch {
		case !part.Unknown || d.credit < 0:
			return part
		case expr.IsVariable(part):
			return d.replaceElement(part)
		case part.Clauses != nil && d.choosesDefined(part):
			return d.replaceInEach(part)
		}
		return nil
	})
}

func (d *definer) replaceElement(n *expr.Node) *expr.Node {
	element, ok := d.elementOf(n)
	value := d.definitions[element]
	if !ok || value == nil {
		return n // an index that cannot be evaluated is an error wherever it is read
	}
	d.credit -= value.Work
	return value
}

// choosesDefined reports that the clauses of an aggregate choose among the elements of a defined array.
func (d *definer) choosesDefined(n *expr.Node) bool {
	return expr.Contains(n, func(part *expr.Node) bool {
		return expr.IsVariable(part) && d.defined[part.Array] && !isClosed(part)
	})
}

func (d *definer) replaceInEach(n *expr.Node) *expr.Node {
	var items []*expr.Node
	terms, ok := d.expand(n.Clauses, expr.NewNode(expr.OpDistinct, expr.TruthType, n.At, n.Operands...))
	if !ok {
		d.credit = -1
		return n
	}
	for _, operands := range terms {
		for _, operand := range operands.Operands {
			items = append(items, d.replace(operand))
		}
	}
	return expr.Aggregate(n.Op, n.At, nil, items...)
}
