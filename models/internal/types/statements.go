package types

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/models/internal/eval"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// meaning is what a name stands for: one of these.
type meaning struct {
	graph   *expr.Graph
	mapping *expr.Map
	array   *expr.Array
	value   *expr.Node
	formula *formula
	// at is where it is defined.
	at int
}

// checker reads statements in order, resolving names and types as it goes.
type checker struct {
	syntax.Parser
	program   *expr.Program
	directory string
	read      format.Options
	scope
	symbols map[graph.Value]int
	// symbolValues is the inverse of symbols.
	symbolValues []graph.Value
	variables    int
	// statement is the place of the one being read.
	statement int
}

// Limits on the size of a model once expanded.
const (
	maxVariables = 1_000_000
	maxWork      = 2_000_000_000
)

// Check loads the graphs of a model, and checks its names and types. It fails through the source.
func Check(s *syntax.Source, read format.Options) *expr.Program {
	p := &expr.Program{Source: s, Notes: read.Note, StatementOf: map[*expr.Node]int{}}
	c := checker{Parser: syntax.NewParser(s), program: p, directory: filepath.Dir(s.Name), read: read, scope: newScope()}
	c.symbols = map[graph.Value]int{}
	c.symbol(graph.Value{}) // a missing value reads as 0
	p.Roles.Add()           // the zero role
	c.statements()
	for _, f := range p.Maps {
		f.Label(p)
		f.ComparesSides = p.Roles.Root(f.SourceRole) == p.Roles.Root(f.TargetRole)
	}
	return p
}

func (c *checker) statements() {
	if c.Peek().Kind == syntax.EndToken {
		c.Fail(0, "the model is empty")
	}
	for c.Peek().Kind != syntax.EndToken {
		c.statement = c.Peek().At
		switch t := c.Next(); {
		case t.Is(";"):
		case t.Is("graph"):
			c.graphStatement()
		case t.Is("map"):
			c.mapStatement()
		case t.Is("var"):
			c.varStatement()
		case t.Is("let"):
			c.letStatement()
		case t.Is("require"):
			c.require(c.affordable(c.condition(c.Expression())))
		case t.Is("minimize") || t.Is("maximize"):
			c.objectiveStatement(t)
		default:
			c.Fail(t.At, fmt.Sprintf("expected a statement (%s), found %v%s", strings.Join(syntax.StatementWords(), ", "), t, syntax.Suggest(t.Text, syntax.StatementWords())))
		}
	}
}

func (c *checker) graphNamed(name syntax.Token) *expr.Graph {
	g := c.lookUp(name).graph
	if g == nil {
		c.Fail(name.At, fmt.Sprintf("%q is not a graph", name.Text))
	}
	return g
}

func (c *checker) affordable(n *expr.Node) *expr.Node {
	if n.Work > maxWork {
		c.Fail(n.At, fmt.Sprintf("this expands to about %.2g steps, more than the limit of %d", n.Work, maxWork))
	}
	return n
}

// require splits a requirement into parts that hold alone, since each may have a
// fast form. It leaves together what may guard a missing attribute.
func (c *checker) require(n *expr.Node) {
	switch {
	case n.Op == expr.OpAll && n.Clauses == nil:
		for i, part := range n.Operands {
			if rest := n.Operands[i+1:]; expr.IsGuard(part) && slices.ContainsFunc(rest, expr.NeedsGuard) {
				c.addRequirement(expr.Conjunction(n.At, n.Operands[i:]...))
				return
			}
			c.require(part)
		}
	case n.Op == expr.OpAll && len(n.Operands) == 1 && n.Operands[0].Op == expr.OpAll && n.Operands[0].Clauses == nil && !expr.IsOneEquality(n.Operands[0]) && !expr.NeedsGuard(n):
		for _, part := range n.Operands[0].Operands {
			c.require(expr.Aggregate(expr.OpAll, n.At, n.Clauses, part))
		}
	default:
		c.addRequirement(n)
	}
}

// addRequirement makes a copy, since a named expression may be part of several statements.
func (c *checker) addRequirement(n *expr.Node) {
	own := *n
	c.program.Requirements = append(c.program.Requirements, &own)
	c.program.StatementOf[&own] = c.statement
}

func (c *checker) objectiveStatement(keyword syntax.Token) {
	objective := expr.Objective{Node: c.affordable(c.number(c.Expression())), Maximize: keyword.Is("maximize"), At: keyword.At}
	c.program.Objectives = append(c.program.Objectives, objective)
	c.program.Objective = c.program.Objectives[0]
	for _, condition := range expr.Definedness(objective.Node) {
		c.require(condition)
	}
}

// checkAttribute fails unless one of the graphs has the attribute, or nothing to
// carry it.
func (c *checker) checkAttribute(name syntax.Token, owner expr.Type, graphs ...*expr.Graph) {
	var known, names []string
	carriers := 0
	for _, g := range graphs {
		known, names, carriers = append(known, g.Attributes(owner)...), append(names, g.Name), carriers+g.Count(owner)
	}
	if carriers > 0 && name.Text != graph.LabelAttribute && !slices.Contains(known, name.Text) {
		what := map[expr.Type]string{expr.VertexType: "vertex", expr.EdgeType: "edge"}[owner]
		c.Fail(name.At, fmt.Sprintf("no %s of %s has the attribute %q%s", what, strings.Join(slices.Compact(names), " or "), name.Text, syntax.Suggest(name.Text, known)))
	}
}

func (c *checker) varStatement() {
	name := c.Name()
	a := &expr.Array{Name: name.Text}
	if c.Accept("[") {
		for _, dimension := range c.Items("]") {
			first, last := c.constantRange(dimension)
			a.First, a.Size = append(a.First, first), append(a.Size, min(max(last-first+1, 0), maxVariables+1))
			if a.Length() > maxVariables {
				break
			}
		}
	}
	c.variables += a.Length()
	if c.variables > maxVariables {
		c.Fail(name.At, fmt.Sprintf("more variables than the limit of %d", maxVariables))
	}
	c.Expect("in")
	domain := c.Interval()
	var low, high int
	if domain.Kind != syntax.List {
		low, high = c.constantRange(domain)
	} else {
		for _, item := range domain.Operands {
			a.Values = append(a.Values, c.constantInt(item))
		}
		a.Values, low = slices.Compact(slices.Sorted(slices.Values(a.Values))), 1
		if a.Values != nil {
			low, high = a.Values[0], a.Values[len(a.Values)-1]
		}
	}
	if low > high {
		c.Fail(domain.Start(), fmt.Sprintf("%q has no value to take", name.Text))
	}
	a.Element = expr.NewNode(expr.OpElement, expr.NumberType, name.At).Within(expr.Integer(low), expr.Integer(high), 0)
	a.Element.Unknown = true
	c.define(name, meaning{array: a})
	a.Number = c.program.ArrayCount
	c.program.ArrayCount++
	c.program.Arrays = append(c.program.Arrays, a)
}

func (c *checker) constantRange(e *syntax.Expression) (first, last int) {
	if e.Kind != syntax.Operator || !e.Token.Is("..") {
		c.Fail(e.Start(), "expected a range such as 1..8")
	}
	return c.constantInt(e.Operands[0]), c.constantInt(e.Operands[1])
}

func (c *checker) constantInt(e *syntax.Expression) int { return c.fold(c.wholeNumber(e)).Value }

// fold evaluates an expression outside any quantifier.
func (c *checker) fold(n *expr.Node) *expr.Node {
	if n.Unknown || expr.HasFreeVariable(n, nil) {
		c.Fail(n.At, "expected a constant")
	}
	e := eval.New(c.program, nil)
	folded := expr.ConstantNode(n.Type, n.At, e.Exact(c.affordable(n)), n.Places)
	folded.Graph, folded.Role = n.Graph, n.Role
	return folded
}
