package molecule

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// Limits on the patterns within $(...).
const (
	maxRecursion      = 16
	maxRecursiveAtoms = 256
)

// ParseSMARTS replaces the molecule by a pattern whose atoms and bonds have only queries. Plain hydrogens become
// a count at their neighbour, unless the pattern is a recursive one that starts with them.
func (m *Molecule) ParseSMARTS(text string, recursive bool) error {
	p := &lineParser{Molecule: m, scanner: scanner{text: text}, depth: 1}
	if err := p.parse(); err != nil {
		return err
	}
	if recursive {
		m.Atoms[0].Element = "*"
	}
	m.foldHydrogens()
	for a := range m.Atoms {
		m.Atoms[a].Hydrogens = 0
	}
	return nil
}

func (p *lineParser) smartsAtom() error {
	start := p.at
	if !p.accept("[") {
		if p.organicSymbol() == "" && p.acceptAny("a", "A") == "" {
			return p.unexpectedInSMARTS()
		}
		p.addAtom(Atom{Element: "*", Query: p.text[start:p.at]})
		return nil
	}
	t := &testParser{lineParser: p, atom: Atom{Element: "*"}}
	test, err := t.bracket()
	if err != nil {
		return err
	}
	t.atom.Query = p.text[start+1 : p.at]
	if p.accept(":") {
		t.atom.Class = p.number(valueDigits)
	}
	if t.atom.Class < 0 || !p.accept("]") {
		return p.unexpectedInSMARTS()
	}
	if test.Property == AtomicNumber && test.Low == 1 {
		t.atom.Element = "H"
	}
	if t.atom.Parity != 0 && strings.ContainsAny(t.atom.Query, ",!") {
		p.OtherStereo = "a mark beside , or ! in SMARTS"
	}
	p.addAtom(t.atom)
	return nil
}

func (p *lineParser) smartsBond() (b writtenBond, err error) {
	start := p.at
	_, err = (&testParser{lineParser: p, ofBond: true}).expression(0)
	b.query = p.text[start:p.at]
	switch {
	case b.query == "=":
		b.order = Double
	case b.query == "/" || b.query == `\`:
		b.slope = slopeOf(b.query[0])
	case strings.ContainsAny(b.query, `/\`):
		p.Stereo, p.OtherStereo = true, "a slash among other tests of a bond"
	}
	return b, err
}

func (p *lineParser) unexpectedInSMARTS() error {
	switch p.peek() {
	case '^':
		return errors.New("isoprop does not perceive hybridization; use X or the bonds")
	case 0:
		if p.at == len(p.text) {
			return errors.New("the pattern ends too soon")
		}
	}
	return fmt.Errorf("unexpected %q in SMARTS", []rune(p.text[p.at:])[0])
}

// recursion reads the pattern after "$(", and its closing bracket.
func (p *lineParser) recursion() (pattern string, err error) {
	if p.depth > maxRecursion {
		return "", fmt.Errorf("recursion deeper than the limit of %d", maxRecursion)
	}
	start, end := p.at, p.at
	for open := 1; open > 0; end++ {
		if end == len(p.text) {
			return "", errors.New("this $( is not closed")
		}
		open += strings.Count(p.text[end:end+1], "(") - strings.Count(p.text[end:end+1], ")")
	}
	inner := &lineParser{Molecule: &Molecule{}, scanner: scanner{p.text[:end-1], start}, depth: p.depth + 1}
	_, err = inner.parseRest()
	p.at = inner.at
	switch {
	case err != nil:
		return "", err
	case len(inner.Atoms) > maxRecursiveAtoms:
		return "", fmt.Errorf("a recursive pattern has more atoms than the limit of %d", maxRecursiveAtoms)
	case inner.Stereo:
		p.Stereo, p.OtherStereo = true, "a mark within recursive SMARTS"
	}
	p.at = end
	return p.text[start : end-1], nil
}

// OffersHydrogen reports that a pattern has hydrogen as one choice for an atom, which a count of hydrogens cannot meet.
func OffersHydrogen(smarts string) bool {
	return strings.Contains(smarts, "#1") && regexp.MustCompile(`[\[;]#1,|,#1\D|\$\(\[#1\]`).MatchString(smarts)
}

// Both joins two queries, either of which may be empty.
func Both(query, more string) string {
	if query == "" || more == "" {
		return query + more
	}
	return query + ";" + more
}

// ElementQuery gives an element of a molfile, which may be a wildcard or a list, as SMARTS.
func ElementQuery(element string) string {
	switch element {
	case "", "*", "Ah", "R", "R#":
		return ""
	case "A":
		element = "NOT [H]"
	case "Q":
		element = "NOT [C,H]"
	case "Qh":
		element = "NOT [C]"
	case "X":
		element = "F,Cl,Br,I,At"
	case "Xh":
		element = "F,Cl,Br,I,At,H"
	}
	list, negated := strings.CutPrefix(element, "NOT ")
	symbols := strings.Split(strings.Trim(list, "[]"), ",")
	for i, symbol := range symbols {
		symbols[i] = fmt.Sprint("#", numberOf(symbol))
	}
	if negated {
		return "!" + strings.Join(symbols, ";!")
	}
	return strings.Join(symbols, ",")
}

// OrderQuery gives the order of a bond, which may be a molfile's query, as SMARTS. SMARTS has no test for a dative bond.
func OrderQuery(order int) string {
	return map[int]string{Single: "-", Double: "=", Triple: "#", Aromatic: ":", 5: "-,=", 6: "-,:", 7: "=,:", 8: "~", Quadruple: "$"}[order]
}
