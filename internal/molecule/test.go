package molecule

import (
	"errors"
	"math"
	"strings"
)

// Test is a parsed query of an atom or a bond. It is one of: a range of a property, a recursive pattern, or an operator with its parts.
type Test struct {
	Property  Property
	Low, High int
	Pattern   string
	Operator  Operator
	Parts     []*Test
}

// Operator joins tests.
type Operator uint8

// The operators. All without parts always holds.
const (
	All Operator = iota
	Some
	None
)

// Between tests a property.
func Between(property Property, low, high int) *Test {
	return &Test{Property: property, Low: low, High: high}
}

func is(property Property, value int) *Test { return Between(property, value, value) }

// ParseTest reads the query of an atom, which has no brackets around it, or of a bond.
func ParseTest(query string, ofBond bool) (*Test, error) {
	t := &testParser{lineParser: &lineParser{Molecule: &Molecule{}, scanner: scanner{text: query}, depth: 1}, ofBond: ofBond}
	test, err := t.bracket()
	if err == nil && t.at < len(query) {
		return nil, t.unexpectedInSMARTS()
	}
	return test, err
}

// testParser reads the expression of one atom or bond.
type testParser struct {
	*lineParser
	ofBond bool
	// atom collects what bears on stereochemistry.
	atom Atom
}

const valueDigits = 4

// bracket knows that an H with no more than an isotope and a charge is an atom, and no count.
func (t *testParser) bracket() (*Test, error) {
	ahead := t.scanner
	isotope := ahead.number(valueDigits)
	isHydrogen := ahead.accept("H")
	signed := ahead.isAt("+-")
	charge := ahead.charge()
	if !isHydrogen || !ahead.isAt("]:\x00") {
		return t.expression(0)
	}
	t.scanner = ahead
	parts := []*Test{is(AtomicNumber, 1)}
	if isotope >= 0 {
		parts = append(parts, is(Isotope, isotope))
	}
	if signed {
		parts = append(parts, is(Charge, charge))
	}
	return joined(All, parts), nil
}

func joined(operator Operator, parts []*Test) *Test {
	if len(parts) == 1 {
		return parts[0]
	}
	return &Test{Operator: operator, Parts: parts}
}

// expression reads parts between the operator of a level, loosest first.
func (t *testParser) expression(level int) (*Test, error) {
	const operators = ";,&"
	if level == len(operators) {
		return t.negation()
	}
	var parts []*Test
	for more := true; more; {
		part, err := t.expression(level + 1)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
		more = t.accept(operators[level : level+1])
		more = more || operators[level] == '&' && t.continues()
	}
	if operators[level] == ',' {
		return joined(Some, parts), nil
	}
	return joined(All, parts), nil
}

// continues reports that another test follows without an operator.
func (t *testParser) continues() bool {
	if t.ofBond {
		return t.isAt(`-=#:~@!/\$`)
	}
	return !t.isAt(";,:]\x00")
}

func (t *testParser) negation() (test *Test, err error) {
	negated := false
	for t.accept("!") {
		negated = !negated
	}
	if t.ofBond {
		test, err = t.bondPrimitive()
	} else {
		test, err = t.atomPrimitive()
	}
	if negated {
		test = &Test{Operator: None, Parts: []*Test{test}}
	}
	return test, err
}

func (t *testParser) bondPrimitive() (*Test, error) {
	switch symbol := t.acceptAny("-", "=", "#", ":", "$", "@", "~", "/", `\`); symbol {
	case "":
		return nil, t.unexpectedInSMARTS()
	case "~":
		return &Test{}, nil
	case "@":
		return is(InRing, 1), nil
	case "$":
		return is(Order, Quadruple), nil
	case "/", `\`:
		t.accept("?")
		return joined(Some, []*Test{is(Order, Single), is(Order, Aromatic)}), nil
	default:
		return is(Order, strings.Index("-=#:", symbol)+Single), nil
	}
}

func (t *testParser) atomPrimitive() (*Test, error) {
	switch {
	case t.accept("$("):
		pattern, err := t.recursion()
		return &Test{Pattern: pattern}, err
	case t.accept("@"):
		t.atom.Parity = t.chirality()
		if t.accept("?") {
			t.OtherStereo = "the mark @?"
		}
		return &Test{}, nil
	case t.accept("#"):
		if !t.isAt("0123456789{") {
			return nil, errors.New("expected an atomic number")
		}
		return t.values(AtomicNumber, 0, 0)
	case t.isAt("+-"):
		return is(Charge, t.charge()), nil
	case t.isAt("0123456789"):
		return t.values(Isotope, 0, 0)
	}
	start := t.at
	if symbol := t.symbol(); symbol != "" && symbol != "H" {
		return elementTest(symbol), nil
	}
	t.at = start
	return t.counted()
}

func elementTest(symbol string) *Test {
	if symbol == "*" {
		return &Test{}
	}
	atom := spelled(Atom{Element: symbol})
	return joined(All, []*Test{is(AtomicNumber, numberOf(atom.Element)), is(IsAromatic, asInt(atom.Aromatic))})
}

// counted reads a letter with a number. Without one, H, D, X and v mean 1, and the others any but 0.
func (t *testParser) counted() (*Test, error) {
	at := strings.IndexByte("HDXvhRrxaA", t.peek())
	if at < 0 {
		return nil, t.unexpectedInSMARTS()
	}
	t.at++
	switch letter := t.text[t.at-1]; letter {
	case 'a', 'A':
		return is(IsAromatic, asInt(letter == 'a')), nil
	case 'H':
		t.atom.Hydrogens = 1
		return t.values(Hydrogens, 1, 1)
	case 'D', 'X', 'v':
		return t.values(Hydrogens+Property(at), 1, 1)
	}
	return t.values(Hydrogens+Property(at), 1, math.MaxInt)
}

// values reads a number or a range such as {2-4}, and takes the given range if there is neither.
func (t *testParser) values(property Property, low, high int) (*Test, error) {
	if value := t.number(valueDigits); value >= 0 {
		return is(property, value), nil
	}
	if !t.accept("{") {
		return Between(property, low, high), nil
	}
	low = t.number(valueDigits)
	if !t.accept("-") {
		return nil, t.unexpectedInSMARTS()
	}
	high = t.number(valueDigits)
	if max(low, high) < 0 || !t.accept("}") {
		return nil, t.unexpectedInSMARTS()
	}
	if high < 0 {
		high = math.MaxInt
	}
	return Between(property, low, high), nil
}

func asInt(truth bool) int {
	if truth {
		return 1
	}
	return 0
}
