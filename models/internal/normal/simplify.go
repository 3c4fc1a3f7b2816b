package normal

import (
	"context"
	"slices"

	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/models/internal/eval"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// normalizer rewrites expressions. Every rewriting keeps the value, so it may stop at any point.
type normalizer struct {
	ctx     context.Context
	program *expr.Program
	// e evaluates what is known. An error sets failed, and the expression then stays for the solver to meet.
	e      *eval.Evaluator
	failed bool
	// simplified remembers the larger nodes, since rewriting one may visit its operands again.
	simplified map[*expr.Node]*expr.Node
	steps      int
	// statements holds the places of those that each requirement comes from.
	statements map[*expr.Node][]int
}

const (
	// maxSteps is some seconds, and more than any model needs that is within the limit on constraints.
	maxSteps = 20 * expr.MaxExpansions
	// smallNode is the size up to which simplifying again costs less than remembering.
	smallNode = 24
)

func newNormalizer(ctx context.Context, p *expr.Program) *normalizer {
	z := &normalizer{ctx: ctx, program: p, simplified: map[*expr.Node]*expr.Node{}}
	z.statements = map[*expr.Node][]int{}
	for n, at := range p.StatementOf {
		z.statements[n] = []int{at}
	}
	z.e = eval.New(p, nil).Fork(func(*syntax.Error) { z.failed = true })
	return z
}

// spend counts work, and reports whether there may be more.
func (z *normalizer) spend(steps int) bool {
	const stepsPerPoll = 1 << 12
	if z.steps%stepsPerPoll+steps >= stepsPerPoll && z.ctx.Err() != nil {
		panic(syntax.Interruption{Err: z.ctx.Err()})
	}
	z.steps += steps
	return z.steps < maxSteps
}

// fold returns the constant for an expression that is the same everywhere, and any other as it is.
func (z *normalizer) fold(n *expr.Node) *expr.Node {
	if n.Unknown || n.Op == expr.OpConstant || !isClosed(n) {
		return n
	}
	defer func(before bool) { z.failed = before }(z.failed)
	z.failed = false
	folded := expr.ConstantNode(n.Type, n.At, z.e.Exact(n), n.Places)
	folded.Graph = n.Graph
	if z.failed {
		return n
	}
	return folded
}

func truth(at int, holds bool) *expr.Node {
	return expr.ConstantNode(expr.TruthType, at, expr.Integer(expr.AsInt(holds)), 0)
}

func isConstant(n *expr.Node, holds bool) bool {
	return n.Op == expr.OpConstant && n.Constant.Sign() == expr.AsInt(holds)
}

func (z *normalizer) simplify(n *expr.Node) *expr.Node {
	switch {
	case n.Op == expr.OpConstant || !z.spend(1):
		return n
	case !n.Unknown && n.Type != expr.NumberType && n.Type != expr.SymbolType:
		return z.fold(n)
	case n.Size <= smallNode:
		return z.rewrite(n)
	}
	if z.simplified[n] == nil {
		result := z.rewrite(n)
		z.simplified[n], z.simplified[result] = result, result
	}
	return z.simplified[n]
}

func (z *normalizer) simplifyAll(nodes []*expr.Node) []*expr.Node {
	results := make([]*expr.Node, len(nodes))
	for i, n := range nodes {
		results[i] = z.simplify(expr.Unaligned(n))
	}
	return results
}

// rewrite leaves what reads no image to the kernel, as it is written.
func (z *normalizer) rewrite(n *expr.Node) *expr.Node {
	if n.Op == expr.OpImage && !n.Operands[0].Unknown {
		return expr.Rebuild(n, z.simplifyAll(n.Operands))
	}
	switch {
	case !readsImage(n) && (!n.Unknown || len(z.program.Maps) == 0):
		return n
	case n.Op == expr.OpNot:
		return z.negate(n.Operands[0])
	case n.Op == expr.OpCompare:
		return z.compare(n)
	case n.Op == expr.OpDistinct && isDistinctAlready(n):
		return truth(n.At, true)
	case n.Op == expr.OpDistinct || n.Clauses != nil && !readsImage(n):
		return n
	case n.Clauses != nil:
		return z.comprehension(n.Op, n.At, n.Clauses, z.list(n.Op, n.At, z.simplifyAll(n.Operands)))
	case n.Op == expr.OpSum && !scopeOf(n).isLocal():
		return z.nodeOf(z.rollIfLong(z.linearOf(n)), n.At)
	case slices.Contains([]expr.Operation{expr.OpAll, expr.OpAny, expr.OpLeast, expr.OpGreatest}, n.Op):
		return z.list(n.Op, n.At, z.simplifyAll(n.Operands))
	case n.Op == expr.OpEdgeBetween:
		return z.edgeBetweenImages(expr.Rebuild(n, z.simplifyAll(n.Operands)))
	case n.Op == expr.OpWhen:
		return when(z.simplify(n.Operands[0]), z.simplify(n.Operands[1]))
	}
	return expr.Rebuild(n, z.simplifyAll(n.Operands))
}

func when(condition, value *expr.Node) *expr.Node {
	switch {
	case isConstant(condition, true):
		return value
	case isConstant(condition, false):
		return expr.IntNode(value.At, 0)
	case value.Op == expr.OpConstant:
		return expr.Product(value.At, value, condition)
	}
	return expr.When(condition, value)
}

// isDistinctAlready reports that an alldifferent is on the images of distinct vertices under one map.
func isDistinctAlready(n *expr.Node) bool {
	if len(n.Clauses) != 1 || len(n.Operands) != 1 || n.Clauses[0].Kind == expr.OverList {
		return false
	}
	image := n.Operands[0]
	if image.Op != expr.OpImage || expr.MayBeAbsent(image) || !image.Map.IsOneToOne() {
		return false
	}
	vertex := image.Operands[0]
	if vertex.Op == expr.OpNumbered {
		vertex = vertex.Operands[0]
	}
	return n.Clauses[0].Binds(vertex)
}

// negate returns the simplified opposite of a condition.
func (z *normalizer) negate(n *expr.Node) *expr.Node {
	switch {
	case !n.Unknown:
		return z.fold(expr.Negation(n))
	case n.Op == expr.OpNot:
		return z.simplify(n.Operands[0])
	case n.Op == expr.OpCompare:
		return z.simplify(expr.Comparison(n.At, n.Operands[0], expr.Opposite(n.Relation), n.Operands[1]))
	case (n.Op == expr.OpAll || n.Op == expr.OpAny) && !expr.IsOneEquality(n):
		opposites := make([]*expr.Node, len(n.Operands))
		for i, operand := range n.Operands {
			opposites[i] = expr.Negation(operand)
		}
		return z.simplify(expr.Aggregate(dual(n.Op), n.At, n.Clauses, opposites...))
	}
	return z.fold(expr.Negation(z.simplify(n)))
}

func dual(op expr.Operation) expr.Operation {
	if op == expr.OpAll {
		return expr.OpAny
	}
	return expr.OpAll
}

// list combines simplified operands. It is not for sums of several.
func (z *normalizer) list(op expr.Operation, at int, operands []*expr.Node) *expr.Node {
	logical := op == expr.OpAll || op == expr.OpAny
	var kept []*expr.Node
	for _, operand := range operands {
		switch {
		case logical && isConstant(operand, op == expr.OpAny):
			return operand
		case logical && operand.Op == expr.OpConstant:
		case operand.Op == op && operand.Clauses == nil && op != expr.OpSum && len(operand.Operands) > 0 && (!logical || canSplit(operand)):
			kept = append(kept, operand.Operands...)
		default:
			kept = append(kept, operand)
		}
	}
	if len(kept) == 1 {
		return kept[0]
	}
	n := expr.Aggregate(op, at, nil, kept...)
	if logical && !canSplit(n) || scopeOf(n).isLocal() || !areMany(kept) {
		return z.fold(n)
	}
	kept = z.roll(op, kept)
	if len(kept) == 1 {
		return kept[0]
	}
	return expr.Aggregate(op, at, nil, kept...)
}

// areMany reports that some terms are worth a table of their own. Up to two images make a pair.
func areMany(terms []*expr.Node) bool {
	count := 0
	for i := 0; i < len(terms) && count <= 2; i++ {
		if s := scopeOf(terms[i]); s.isLocal() {
			count += len(s.vertices)
		}
	}
	return count > 2
}

// substitute replaces the nodes for which a function returns another, and rebuilds what is above them.
func (z *normalizer) substitute(n *expr.Node, replace func(*expr.Node) *expr.Node) *expr.Node {
	z.spend(1)
	if other := replace(n); other != nil {
		return other
	}
	operands, clauses := z.substituteAll(n.Operands, replace), z.substituteClauses(n.Clauses, replace)
	if slices.Equal(operands, n.Operands) && slices.Equal(clauses, n.Clauses) {
		return n
	}
	changed := *n
	changed.Clauses = clauses
	result := expr.Rebuild(&changed, operands)
	if result.Graph != nil {
		return z.fold(result)
	}
	return result
}

func (z *normalizer) substituteAll(nodes []*expr.Node, replace func(*expr.Node) *expr.Node) (results []*expr.Node) {
	for _, n := range nodes {
		results = append(results, z.substitute(n, replace))
	}
	return results
}

func (z *normalizer) substituteClauses(clauses []*expr.Clause, replace func(*expr.Node) *expr.Node) (results []*expr.Clause) {
	for _, c := range clauses {
		changed := *c
		changed.Operands = z.substituteAll(c.Operands, replace)
		if c.Filter != nil {
			changed.Filter = z.substitute(c.Filter, replace)
		}
		if changed.Filter == c.Filter && slices.Equal(changed.Operands, c.Operands) {
			results = append(results, c)
		} else {
			results = append(results, &changed)
		}
	}
	return results
}

// each visits every value of some closed clauses, unless they are too many or cannot be evaluated.
func (z *normalizer) each(clauses []*expr.Clause, visit func() bool) (complete bool) {
	probe := expr.Aggregate(expr.OpAll, 0, clauses, truth(0, true))
	if !isClosed(probe) {
		return false
	}
	defer func(before bool) { z.failed = before }(z.failed)
	z.failed = false
	count := 0
	return z.e.Each(clauses, func() bool {
		count++
		return !z.failed && count <= expr.MaxExpansions && z.spend(1) && visit()
	}) && !z.failed
}

// count returns the number of values of some clauses, if it is known.
func (z *normalizer) count(clauses []*expr.Clause) (count int, known bool) {
	if c := clauses[0]; len(clauses) == 1 && c.Whole && c.Filter == nil {
		return c.Variable.Graph.Count(c.Variable.Type), true
	}
	known = z.each(clauses, func() bool {
		count++
		return true
	})
	return count, known
}

// expand writes out a body for each value of some clauses, if it can.
func (z *normalizer) expand(clauses []*expr.Clause, body *expr.Node) (terms []*expr.Node, ok bool) {
	if _, few := z.count(clauses); !few {
		return nil, false
	}
	valueOf := func(n *expr.Node) *expr.Node {
		if n.Op != expr.OpBound || !uses(n, clauses) {
			return nil
		}
		value := expr.ConstantNode(n.Type, n.At, expr.Integer(z.e.Slots[n.Value]), n.Places)
		value.Graph = n.Graph
		return value
	}
	ok = z.each(clauses, func() bool {
		terms = append(terms, z.substitute(body, valueOf))
		return true
	})
	return terms, ok
}

// edgeBetweenImages turns the edge between the images of an edge's ends into the image of that edge.
func (z *normalizer) edgeBetweenImages(n *expr.Node) *expr.Node {
	u, v := n.Operands[0], n.Operands[1]
	f := u.Map
	if u.Op != expr.OpImage || v.Op != expr.OpImage || v.Map != f || !f.KeepsEdges() || f.Target.HasParallels() {
		return n
	}
	from, to := u.Operands[0], v.Operands[0]
	var edge *expr.Node
	switch {
	case from.Op == expr.OpEnd && to.Op == expr.OpEnd && from.Value == 0 && to.Value == 1 && expr.Alike(from.Operands[0], to.Operands[0]):
		edge = from.Operands[0]
	case from.Op == expr.OpConstant && to.Op == expr.OpConstant && paths.Adjacent(f.Source.Graph, from.Value, to.Value):
		edge = expr.ConstantNode(expr.EdgeType, n.At, expr.Integer(paths.EdgesBetween(f.Source.Graph, from.Value, to.Value, nil)[0]), 0)
		edge.Graph = f.Source
	default:
		return n
	}
	image := expr.ItemNode(expr.OpEdgeImage, expr.EdgeType, n.At, n.Graph, n.Role, u, v, edge)
	image.Map = f
	return image
}
