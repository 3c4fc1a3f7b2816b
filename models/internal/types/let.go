package types

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// formula is a named expression with parameters. It is checked anew for each call.
type formula struct {
	parameters []syntax.Token
	body       *syntax.Expression
}

// These limits stop named expressions that double at each level.
const (
	maxCopied   = 2_000_000
	maxFormulas = 200
)

func (c *checker) letStatement() {
	name := c.Name()
	if c.Accept("(") {
		c.formulaStatement(name)
		return
	}
	c.Expect("=")
	e := c.Expression()
	_, shadowed := c.meaningOf(e.Token.Text)
	switch {
	case e.Kind == syntax.List:
		c.define(name, meaning{array: c.listArray(name.Text, e)})
	case e.Kind == syntax.Call && e.Token.Is("matrix") && !shadowed:
		c.define(name, meaning{array: c.matrix(name.Text, e)})
	default:
		value := c.value(e)
		if !value.Unknown {
			value = c.fold(value)
		}
		c.define(name, meaning{value: value})
	}
}

func (c *checker) listArray(name string, e *syntax.Expression) *expr.Array {
	a := &expr.Array{Name: name}
	items := []*syntax.Expression{e}
	for len(items) > 0 && items[0].Kind == syntax.List {
		rows, size := items, len(items[0].Operands)
		a.First, a.Size, items = append(a.First, 1), append(a.Size, size), nil
		for _, row := range rows {
			if row.Kind != syntax.List || len(row.Operands) != size {
				c.Fail(row.Start(), fmt.Sprintf("expected a list of %d items, like the first", size))
			}
			items = append(items, row.Operands...)
		}
	}
	elements := []*expr.Node{}
	for _, item := range items {
		elements = append(elements, c.fold(c.value(item)))
	}
	elements = expr.Aligned(elements...)
	a.Element = c.commonType(e, elements)
	for _, element := range elements {
		a.Constants = append(a.Constants, element.Value)
		if a.Element.Wide {
			a.Large = append(a.Large, element.Constant)
		}
	}
	return a
}

func (c *checker) formulaStatement(name syntax.Token) {
	f := &formula{}
	var names []string
	for more := true; more; more = c.Accept(",") {
		parameter := c.Name()
		if slices.Contains(names, parameter.Text) {
			c.Fail(parameter.At, fmt.Sprintf("%q is already defined", parameter.Text))
		}
		f.parameters, names = append(f.parameters, parameter), append(names, parameter.Text)
	}
	c.Expect(")")
	c.Expect("=")
	f.body = c.Expression()
	c.checkNames(f.body, name, names)
	c.define(name, meaning{formula: f})
}

// checkNames finds the mistakes that do not wait for a call.
func (c *checker) checkNames(e *syntax.Expression, formula syntax.Token, locals []string) {
	_, known := c.meaningOf(e.Token.Text)
	isBuiltIn := e.Kind == syntax.Call && (slices.ContainsFunc(functionNames(), e.Token.Is) || slices.ContainsFunc(rangeNames(), e.Token.Is))
	if (e.Kind == syntax.Name || e.Kind == syntax.Call) && !known && !isBuiltIn && !slices.Contains(locals, e.Token.Text) {
		if e.Token.Text == formula.Text {
			c.Fail(e.Token.At, fmt.Sprintf("%q cannot use itself", formula.Text))
		}
		c.lookUp(e.Token, slices.Concat(locals, functionNames())...)
	}
	for _, clause := range e.Clauses {
		c.checkNames(clause.Domain, formula, locals)
		locals = append(slices.Clip(locals), clause.Name.Text)
		if clause.Filter != nil {
			c.checkNames(clause.Filter, formula, locals)
		}
	}
	for _, operand := range e.Operands {
		c.checkNames(operand, formula, locals)
	}
}

func (c *checker) apply(call *syntax.Expression, m meaning) *expr.Node {
	arguments := map[string]meaning{}
	for i, written := range c.operandsOf(call, len(m.formula.parameters)) {
		arguments[m.formula.parameters[i].Text] = meaning{value: c.value(written)}
	}
	if c.depth == maxFormulas {
		c.Fail(call.Token.At, fmt.Sprintf("named expressions are nested deeper than the limit of %d", maxFormulas))
	}
	outer := c.scope
	c.locals, c.horizon = arguments, m.at
	c.depth++
	value := c.value(m.formula.body)
	c.locals, c.horizon, c.depth = outer.locals, outer.horizon, outer.depth
	return value
}

// copy counts the parts that a name stands for.
func (c *checker) copy(at int, parts float64) {
	c.copied += parts
	if c.copied > maxCopied {
		c.Fail(at, fmt.Sprintf("written out, the named expressions have more than the limit of %d parts", maxCopied))
	}
}
