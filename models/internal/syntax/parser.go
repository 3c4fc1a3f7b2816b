// Package syntax turns the text of a model into trees of expressions.
package syntax

import (
	"fmt"
	"slices"
	"strings"
)

// maxNesting is far beyond what people write and far within the stack.
const maxNesting = 200

// Parser reads tokens and expressions. Package types reads the statements with it.
type Parser struct {
	*Source
	ahead []Token
	depth int
	// noThenBefore is a place up to which no conditional starts.
	noThenBefore int
}

// StatementWords lists the words that start a statement.
func StatementWords() []string {
	return []string{"graph", "map", "var", "let", "require", "minimize", "maximize"}
}

func isReserved(t Token) bool {
	return slices.ContainsFunc(StatementWords(), t.Is) ||
		slices.ContainsFunc([]string{"and", "or", "not", "implies", "in", "where", "div", "mod", "true", "false"}, t.Is)
}

// Peek returns the next token and stays before it.
func (p *Parser) Peek() Token { return p.ahead[0] }

// PeekAt looks past offset tokens.
func (p *Parser) PeekAt(offset int) Token { return p.ahead[min(offset, len(p.ahead)-1)] }

// Next moves past a token and returns it.
func (p *Parser) Next() Token {
	t := p.ahead[0]
	if t.Kind != EndToken {
		p.ahead = p.ahead[1:]
	}
	return t
}

// Accept moves past a word or sign if it comes next, and reports whether it did.
func (p *Parser) Accept(text string) bool {
	found := p.Peek().Is(text)
	if found {
		p.Next()
	}
	return found
}

// Unexpected fails at the next token.
func (p *Parser) Unexpected(wanted string) {
	p.Fail(p.Peek().At, fmt.Sprintf("expected %s, found %v", wanted, p.Peek()))
}

// Expect is Accept for what must come next.
func (p *Parser) Expect(text string) {
	if !p.Accept(text) {
		p.Unexpected(fmt.Sprintf("%q", text))
	}
}

// Name reads a name.
func (p *Parser) Name() Token {
	if p.Peek().Kind != WordToken || isReserved(p.Peek()) {
		p.Unexpected("a name")
	}
	return p.Next()
}

// nest counts a level until the returned function is called.
func (p *Parser) nest() (leave func()) {
	before := p.depth
	p.depth++
	if p.depth > maxNesting {
		p.Fail(p.Peek().At, fmt.Sprintf("nested deeper than the limit of %d", maxNesting))
	}
	return func() { p.depth = before }
}

func operator(t Token, operands ...*Expression) *Expression {
	t.Text = strings.ToLower(t.Text)
	return &Expression{Kind: Operator, Token: t, Operands: operands}
}

// Expression reads a whole expression.
func (p *Parser) Expression() *Expression {
	defer p.nest()()
	if p.atConditional() {
		return p.conditional()
	}
	left := p.chain("or", func() *Expression { return p.chain("and", p.negation) })
	if p.Peek().Is("implies") {
		return operator(p.Next(), left, p.Expression())
	}
	return left
}

func (p *Parser) chain(word string, operand func() *Expression) *Expression {
	first := operand()
	if !p.Peek().Is(word) {
		return first
	}
	all := operator(p.Peek(), first)
	for p.Accept(word) {
		all.Operands = append(all.Operands, operand())
	}
	return all
}

func (p *Parser) negation() *Expression {
	if !p.Peek().Is("not") {
		return p.comparison()
	}
	defer p.nest()()
	return operator(p.Next(), p.negation())
}

func isComparison(t Token) bool {
	return slices.ContainsFunc([]string{"==", "!=", "<", "<=", ">", ">=", "in"}, t.Is)
}

func (p *Parser) comparison() *Expression {
	left := p.Interval()
	switch {
	case p.Peek().Is("="):
		p.Fail(p.Peek().At, `write "==" to compare`)
	case p.Peek().Is("not") && p.PeekAt(1).Is("in"):
		left = operator(p.Next(), operator(p.Next(), left, p.Interval()))
	case isComparison(p.Peek()):
		left = operator(p.Next(), left, p.Interval())
	}
	if isComparison(p.Peek()) {
		p.Fail(p.Peek().At, `comparisons do not chain; join them with "and"`)
	}
	return left
}

// Interval reads a sum, or a range low..high of two.
func (p *Parser) Interval() *Expression {
	low := p.sum()
	if p.Peek().Is("..") {
		return operator(p.Next(), low, p.sum())
	}
	return low
}

func (p *Parser) sum() *Expression {
	first := p.product()
	if !p.Peek().Is("+") && !p.Peek().Is("-") {
		return first
	}
	all := operator(Token{SymbolToken, "+", p.Peek().At}, first)
	for p.Peek().Is("+") || p.Peek().Is("-") {
		if sign := p.Next(); sign.Is("+") {
			all.Operands = append(all.Operands, p.product())
		} else {
			all.Operands = append(all.Operands, operator(sign, p.product()))
		}
	}
	return all
}

func (p *Parser) product() *Expression {
	defer p.restoreDepth(p.depth)
	left := p.unary()
	for p.Peek().Is("*") || p.Peek().Is("/") || p.Peek().Is("div") || p.Peek().Is("mod") {
		p.nest()
		left = operator(p.Next(), left, p.unary())
	}
	return left
}

func (p *Parser) restoreDepth(depth int) { p.depth = depth }

func (p *Parser) unary() *Expression {
	defer p.restoreDepth(p.depth)
	if p.Peek().Is("-") {
		p.nest()
		return operator(p.Next(), p.unary())
	}
	e := p.primary()
	for t := p.Peek(); t.Is(".") || t.Is("["); t = p.Peek() {
		p.nest()
		if p.Next().Is("[") {
			e = &Expression{Kind: Index, Token: t, Operands: append([]*Expression{e}, p.Items("]")...)}
			continue
		}
		if p.Peek().Kind != WordToken && p.Peek().Kind != TextToken {
			p.Unexpected("the name of an attribute")
		}
		e = &Expression{Kind: Field, Token: p.Next(), Operands: []*Expression{e}}
	}
	if p.Peek().Is("^") {
		p.nest()
		return operator(p.Next(), e, p.unary())
	}
	return e
}

func (p *Parser) primary() *Expression {
	switch t := p.Peek(); {
	case t.Kind == NumberToken || t.Kind == TextToken || t.Is("true") || t.Is("false"):
		return &Expression{Kind: Literal, Token: p.Next()}
	case p.Accept("("):
		e := p.Expression()
		p.Expect(")")
		return e
	case p.Accept("{"):
		return &Expression{Kind: List, Token: t, Operands: p.Items("}")}
	case p.Accept("["):
		return &Expression{Kind: List, Token: t, Operands: p.Items("]")}
	case p.atConditional():
		p.Fail(t.At, `put this "if" in parentheses`)
	case t.Kind != WordToken || isReserved(t):
		p.Unexpected("an expression")
	}
	e := &Expression{Kind: Name, Token: p.Next()}
	if p.Accept("(") {
		e.Kind = Call
		p.arguments(e)
	}
	return e
}

// Items reads expressions between commas, up to a closing sign.
func (p *Parser) Items(closing string) (items []*Expression) {
	for !p.Accept(closing) {
		items = append(items, p.Expression())
		if !p.Peek().Is(closing) && !p.Accept(",") {
			p.Unexpected(fmt.Sprintf(`"," or %q`, closing))
		}
	}
	return items
}

// atClause looks for "a in" or "a, b in".
func (p *Parser) atClause() bool {
	offset := 0
	for p.PeekAt(offset).Kind == WordToken && p.PeekAt(offset+1).Is(",") {
		offset += 2
	}
	return p.PeekAt(offset).Kind == WordToken && p.PeekAt(offset+1).Is("in")
}

func (p *Parser) arguments(call *Expression) {
	isPath := call.Token.Is("distance") || call.Token.Is("reaches")
	for isPath && len(call.Operands) < 2 && !p.Peek().Is(")") {
		call.Operands = append(call.Operands, p.Expression())
		if !p.Peek().Is(")") {
			p.Expect(",")
		}
	}
	if !p.atClause() {
		call.Operands = append(call.Operands, p.Items(")")...)
		return
	}
	for more := true; more; more = p.Accept(",") {
		names := []Token{p.Name()}
		for p.Accept(",") {
			names = append(names, p.Name())
		}
		p.Expect("in")
		domain := p.Interval()
		for _, name := range names {
			p.nest()
			call.Clauses = append(call.Clauses, Clause{Name: name, Domain: domain})
		}
		if p.Accept("where") {
			call.Clauses[len(call.Clauses)-1].Filter = p.Expression()
		}
	}
	if !call.Token.Is("count") && !isPath || !p.Peek().Is(")") {
		p.Expect(":")
		call.Operands = append(call.Operands, p.Expression())
	}
	p.Expect(")")
}

// NewParser starts at the first token.
func NewParser(s *Source) Parser { return Parser{Source: s, ahead: s.tokens()} }
