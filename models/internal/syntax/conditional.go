package syntax

import (
	"slices"
	"strings"
)

// atConditional tells the keyword "if" from a name, by a "then" that follows an operand. No name can stand there.
func (p *Parser) atConditional() bool {
	if !p.Peek().Is("if") || p.Peek().At < p.noThenBefore {
		return false
	}
	depth, brackets := 0, false
	for i := 1; ; i++ {
		t := p.PeekAt(i)
		switch {
		case t.Is("(") || t.Is("[") || t.Is("{"):
			depth++
			brackets = true
		case depth > 0 && (t.Is(")") || t.Is("]") || t.Is("}")):
			depth--
		case depth == 0 && t.Is("then") && i > 1 && endsOperand(p.PeekAt(i-2), p.PeekAt(i-1)):
			return true
		case t.Kind == EndToken || depth == 0 && endsExpression(p.PeekAt(i-1), t):
			if !brackets {
				p.noThenBefore = t.At
			}
			return false
		case i > maxCondition:
			return false
		}
	}
}

// maxCondition bounds the tokens between "if" and "then", so that a name "if" costs little to tell.
const maxCondition = 10_000

func endsOperand(before, t Token) bool {
	if t.Kind == SymbolToken {
		return t.Is(")") || t.Is("]") || t.Is("}")
	}
	return before.Is(".") || !isReserved(t) || t.Is("true") || t.Is("false")
}

func endsExpression(before, t Token) bool {
	const closers = ")]},:;"
	return t.Kind == SymbolToken && strings.Contains(closers, t.Text) || !before.Is(".") && slices.ContainsFunc(StatementWords(), t.Is)
}

func (p *Parser) conditional() *Expression {
	e := operator(p.Next(), p.Expression())
	p.Expect("then")
	e.Operands = append(e.Operands, p.Expression())
	p.Expect("else")
	e.Operands = append(e.Operands, p.Expression())
	return e
}
