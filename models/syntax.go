package models

import (
	"fmt"
	"slices"
	"strings"
)

type syntaxKind uint8

const (
	literalSyntax syntaxKind = iota // a number, text, true or false
	nameSyntax
	operatorSyntax // the token is the operator; + - and or have any number of operands
	callSyntax     // the token is the function
	fieldSyntax    // the token is the field
	indexSyntax    // the first operand is indexed by the rest
	listSyntax     // in braces or brackets
)

// syntax is an expression as written.
type syntax struct {
	kind     syntaxKind
	token    token
	operands []*syntax
	// clauses are those of a call such as sum(i in 1..8: ...).
	clauses []clauseSyntax
}

type clauseSyntax struct {
	name           token
	domain, filter *syntax
}

// start returns where the expression begins.
func (e *syntax) start() int {
	if (e.kind == operatorSyntax || e.kind == fieldSyntax || e.kind == indexSyntax) && e.operands[0].start() < e.token.at {
		return e.operands[0].start()
	}
	return e.token.at
}

// maxNesting is far beyond what people write and far within the stack.
const maxNesting = 200

type parser struct {
	*source
	ahead []token
	depth int
}

func statementWords() []string {
	return []string{"graph", "map", "var", "let", "require", "minimize", "maximize"}
}

func isReserved(t token) bool {
	return slices.ContainsFunc(statementWords(), t.is) ||
		slices.ContainsFunc([]string{"and", "or", "not", "implies", "in", "where", "div", "mod", "true", "false"}, t.is)
}

func (p *parser) peek() token { return p.ahead[0] }

func (p *parser) peekAt(offset int) token { return p.ahead[min(offset, len(p.ahead)-1)] }

func (p *parser) next() token {
	t := p.ahead[0]
	if t.kind != endToken {
		p.ahead = p.ahead[1:]
	}
	return t
}

func (p *parser) accept(text string) bool {
	found := p.peek().is(text)
	if found {
		p.next()
	}
	return found
}

func (p *parser) unexpected(wanted string) {
	p.fail(p.peek().at, fmt.Sprintf("expected %s, found %v", wanted, p.peek()))
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected(fmt.Sprintf("%q", text))
	}
}

func (p *parser) name() token {
	if p.peek().kind != wordToken || isReserved(p.peek()) {
		p.unexpected("a name")
	}
	return p.next()
}

// nest counts a level until the returned function is called.
func (p *parser) nest() (leave func()) {
	before := p.depth
	if p.depth++; p.depth > maxNesting {
		p.fail(p.peek().at, fmt.Sprintf("nested deeper than the limit of %d", maxNesting))
	}
	return func() { p.depth = before }
}

func operator(t token, operands ...*syntax) *syntax {
	t.text = strings.ToLower(t.text)
	return &syntax{kind: operatorSyntax, token: t, operands: operands}
}

func (p *parser) expression() *syntax {
	defer p.nest()()
	left := p.chain("or", func() *syntax { return p.chain("and", p.negation) })
	if p.peek().is("implies") {
		return operator(p.next(), left, p.expression())
	}
	return left
}

func (p *parser) chain(word string, operand func() *syntax) *syntax {
	first := operand()
	if !p.peek().is(word) {
		return first
	}
	all := operator(p.peek(), first)
	for p.accept(word) {
		all.operands = append(all.operands, operand())
	}
	return all
}

func (p *parser) negation() *syntax {
	if !p.peek().is("not") {
		return p.comparison()
	}
	defer p.nest()()
	return operator(p.next(), p.negation())
}

func isComparison(t token) bool {
	return slices.ContainsFunc([]string{"==", "!=", "<", "<=", ">", ">=", "in"}, t.is)
}

func (p *parser) comparison() *syntax {
	left := p.interval()
	switch {
	case p.peek().is("="):
		p.fail(p.peek().at, `write "==" to compare`)
	case p.peek().is("not") && p.peekAt(1).is("in"):
		left = operator(p.next(), operator(p.next(), left, p.interval()))
	case isComparison(p.peek()):
		left = operator(p.next(), left, p.interval())
	}
	if isComparison(p.peek()) {
		p.fail(p.peek().at, `comparisons do not chain; join them with "and"`)
	}
	return left
}

func (p *parser) interval() *syntax {
	low := p.sum()
	if p.peek().is("..") {
		return operator(p.next(), low, p.sum())
	}
	return low
}

func (p *parser) sum() *syntax {
	first := p.product()
	if !p.peek().is("+") && !p.peek().is("-") {
		return first
	}
	all := operator(token{symbolToken, "+", p.peek().at}, first)
	for p.peek().is("+") || p.peek().is("-") {
		if sign := p.next(); sign.is("+") {
			all.operands = append(all.operands, p.product())
		} else {
			all.operands = append(all.operands, operator(sign, p.product()))
		}
	}
	return all
}

func (p *parser) product() *syntax {
	defer p.restoreDepth(p.depth)
	left := p.unary()
	for p.peek().is("*") || p.peek().is("/") || p.peek().is("div") || p.peek().is("mod") {
		p.nest()
		left = operator(p.next(), left, p.unary())
	}
	return left
}

func (p *parser) restoreDepth(depth int) { p.depth = depth }

func (p *parser) unary() *syntax {
	defer p.restoreDepth(p.depth)
	if p.peek().is("-") {
		p.nest()
		return operator(p.next(), p.unary())
	}
	e := p.primary()
	for t := p.peek(); t.is(".") || t.is("["); t = p.peek() {
		if p.nest(); p.next().is("[") {
			e = &syntax{kind: indexSyntax, token: t, operands: append([]*syntax{e}, p.items("]")...)}
			continue
		}
		if p.peek().kind != wordToken && p.peek().kind != textToken {
			p.unexpected("the name of an attribute")
		}
		e = &syntax{kind: fieldSyntax, token: p.next(), operands: []*syntax{e}}
	}
	if p.peek().is("^") {
		p.nest()
		return operator(p.next(), e, p.unary())
	}
	return e
}

func (p *parser) primary() *syntax {
	switch t := p.peek(); {
	case t.kind == numberToken || t.kind == textToken || t.is("true") || t.is("false"):
		return &syntax{kind: literalSyntax, token: p.next()}
	case p.accept("("):
		e := p.expression()
		p.expect(")")
		return e
	case p.accept("{"):
		return &syntax{kind: listSyntax, token: t, operands: p.items("}")}
	case p.accept("["):
		return &syntax{kind: listSyntax, token: t, operands: p.items("]")}
	case t.kind != wordToken || isReserved(t):
		p.unexpected("an expression")
	}
	e := &syntax{kind: nameSyntax, token: p.next()}
	if p.accept("(") {
		e.kind = callSyntax
		p.arguments(e)
	}
	return e
}

func (p *parser) items(closing string) (items []*syntax) {
	for !p.accept(closing) {
		if items = append(items, p.expression()); !p.peek().is(closing) && !p.accept(",") {
			p.unexpected(fmt.Sprintf(`"," or %q`, closing))
		}
	}
	return items
}

// atClause looks for "a in" or "a, b in".
func (p *parser) atClause() bool {
	offset := 0
	for p.peekAt(offset).kind == wordToken && p.peekAt(offset+1).is(",") {
		offset += 2
	}
	return p.peekAt(offset).kind == wordToken && p.peekAt(offset+1).is("in")
}

func (p *parser) arguments(call *syntax) {
	if !p.atClause() {
		call.operands = p.items(")")
		return
	}
	for more := true; more; more = p.accept(",") {
		names := []token{p.name()}
		for p.accept(",") {
			names = append(names, p.name())
		}
		p.expect("in")
		domain := p.interval()
		for _, name := range names {
			p.nest()
			call.clauses = append(call.clauses, clauseSyntax{name: name, domain: domain})
		}
		if p.accept("where") {
			call.clauses[len(call.clauses)-1].filter = p.expression()
		}
	}
	if !call.token.is("count") || !p.peek().is(")") {
		p.expect(":")
		call.operands = []*syntax{p.expression()}
	}
	p.expect(")")
}
