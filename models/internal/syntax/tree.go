package syntax

// Kind is the form of an expression.
type Kind uint8

// The kinds.
const (
	Literal Kind = iota // a number, text, true or false
	Name
	Operator // the token is the operator; + - and or have any number of operands
	Call     // the token is the function
	Field    // the token is the field
	Index    // the first operand is indexed by the rest
	List     // in braces or brackets
)

// Expression is an expression as written.
type Expression struct {
	Kind     Kind
	Token    Token
	Operands []*Expression
	// Clauses are those of a call such as sum(i in 1..8: ...).
	Clauses []Clause
}

// Clause binds a quantifier's variable.
type Clause struct {
	Name           Token
	Domain, Filter *Expression
}

// Start returns where the expression begins.
func (e *Expression) Start() int {
	if (e.Kind == Operator || e.Kind == Field || e.Kind == Index) && e.Operands[0].Start() < e.Token.At {
		return e.Operands[0].Start()
	}
	return e.Token.At
}
