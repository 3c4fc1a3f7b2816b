// Package normal brings a checked model to a form that depends on what it means, and not on how it is worded.
//
//   - A term is a condition, or a summand. Its scope is the set of images that it reads.
//   - A family is an aggregate with one term for each vertex or edge of a map's source, whose scope is that item.
//
// Variables that one equation defines are substituted, negations go inward, conjunctions are split and
// sums are flattened. Terms of one shape become a family, whether they came from a quantifier, a
// range or a line each. The scope of what is left picks its method.
package normal

import (
	"context"
	"slices"

	"github.com/isoprop/isoprop/models/internal/expr"
)

// Form is a model in normal form.
type Form struct {
	Requirements []Step
	// Objective has no node if the model has none.
	Objective Step
	// Definitions holds the value of each variable that has been substituted.
	Definitions map[Element]*expr.Node
}

// Element is one variable of an array.
type Element struct {
	Array *expr.Array
	Index int
}

// Step is a requirement or an objective, with the way to solve it.
type Step struct {
	Method Method
	// Map is the one that the method works on, or nil.
	Map  *expr.Map
	Node *expr.Node
	// Statements holds the places of those that it comes from.
	Statements []int
}

// Method is how a step is solved.
type Method uint8

// The methods, from the fastest on.
const (
	// Label keeps an attribute equal by making it a label of both graphs.
	Label Method = iota
	// Pin takes values from the domain of one vertex.
	Pin
	// VertexRule and EdgeRule filter the candidates of each item.
	VertexRule
	EdgeRule
	// Sum is a budget or an objective that adds up tables, and Extreme one that takes their least or greatest value.
	Sum
	Extreme
	// Placement is a sum or an extreme of terms on one or two images of a small map.
	Placement
	// Relation has the matcher check forward a condition on a few images.
	Relation
	// Totals are kernel constraints on the sums and extremes of tables.
	Totals
	// Pair is a kernel constraint for each two images.
	Pair
	// Kernel constraints serve all else.
	Kernel
)

func (m Method) String() string {
	return [...]string{"label", "pin", "vertex rule", "edge rule", "sum", "extreme", "placement", "relation", "totals", "pair", "kernel"}[m]
}

// Of returns the normal form. It fails through the program's source if ctx ends.
func Of(ctx context.Context, p *expr.Program) *Form {
	z := newNormalizer(ctx, p)
	form := &Form{}
	requirements, objective := p.Requirements, p.Objective.Node
	if len(p.Maps) > 0 && len(p.Arrays) > 0 {
		requirements, objective, form.Definitions = z.substituteDefined()
	}
	var terms []*expr.Node
	for _, n := range requirements {
		first := len(terms)
		terms = appendConjuncts(terms, z.statement(n))
		for _, part := range terms[first:] {
			z.inherit(part, n)
		}
	}
	for _, n := range z.roll(expr.OpAll, terms) {
		if !isConstant(n, true) {
			step := classifyRequirement(z.withMeasures(n))
			step.Statements = slices.Compact(slices.Sorted(slices.Values(z.statements[n])))
			form.Requirements = append(form.Requirements, step)
		}
	}
	if objective != nil {
		form.Objective = classifyObjective(z.withMeasures(z.objective(objective)), p.Objective.Maximize)
		form.Objective.Statements = []int{p.Objective.At}
	}
	form.placeBudgets()
	return form
}

// statement leaves as written what reads one of several parallel edges, since only that wording has a meaning.
func (z *normalizer) statement(n *expr.Node) *expr.Node {
	if readsAmbiguousEdge(n) {
		return n
	}
	return z.simplify(n)
}

func readsAmbiguousEdge(n *expr.Node) bool {
	return expr.Contains(n, func(part *expr.Node) bool {
		return part.Op == expr.OpEdgeImage && part.Map.Ambiguous && !part.Map.Chooses
	})
}

// objective makes tables of even a few terms, since they tie nothing else together.
func (z *normalizer) objective(n *expr.Node) *expr.Node {
	if !readsImage(n) || readsAmbiguousEdge(n) {
		return n
	}
	return z.nodeOf(z.rollSum(z.linearOf(n)), n.At)
}

func appendConjuncts(terms []*expr.Node, n *expr.Node) []*expr.Node {
	if n.Op != expr.OpAll || n.Clauses != nil || !canSplit(n) {
		return append(terms, n)
	}
	for _, operand := range n.Operands {
		terms = appendConjuncts(terms, operand)
	}
	return terms
}

// inherit notes that a node comes from the same statements as another.
func (z *normalizer) inherit(n, from *expr.Node) {
	if n != from {
		z.statements[n] = append(z.statements[n], z.statements[from]...)
	}
}
