package molecule

import (
	"errors"
	"fmt"
	"strings"
)

// ParseSMILES replaces the molecule by one that has yet to be perceived. It follows the OpenSMILES specification.
func (m *Molecule) ParseSMILES(text string) error {
	p := &lineParser{Molecule: m, scanner: scanner{text: text}}
	return p.parse()
}

func (p *lineParser) unexpected() error {
	switch {
	case p.at == len(p.text):
		return errors.New("a bracket is not closed")
	case strings.IndexByte("#,;&!~$@aADRXvxr", p.text[p.at]) >= 0:
		return errors.New("this looks like SMARTS, which goes after --smarts or in a .smarts file")
	}
	return fmt.Errorf("unexpected %q in SMILES", []rune(p.text[p.at:])[0])
}

func (p *lineParser) smilesBond() (b writtenBond) {
	switch c := p.text[p.at]; c {
	case '/', '\\':
		b.slope = slopeOf(c)
	case '$':
		b.order = Quadruple
	default:
		b.order = strings.IndexByte("-=#:", c) + Single
	}
	p.at++
	return b
}

func (p *lineParser) smilesAtom() error {
	if p.text[p.at] == '[' {
		return p.bracketAtom()
	}
	element := p.organicSymbol()
	if element == "" {
		return p.unexpected()
	}
	p.addAtom(spelled(Atom{Element: element}))
	return nil
}

// spelled takes a symbol in lower case for an aromatic atom.
func spelled(atom Atom) Atom {
	atom.Aromatic = atom.Element[0] >= 'a'
	if atom.Aromatic {
		atom.Element = strings.ToUpper(atom.Element[:1]) + atom.Element[1:]
	}
	return atom
}

func (p *lineParser) bracketAtom() error {
	const isotopeDigits = 3
	p.at++
	atom := Atom{Isotope: max(p.number(isotopeDigits), 0), Counted: true}
	atom.Element = p.symbol()
	if atom.Element == "" {
		return p.unexpected()
	}
	if p.accept("@") {
		atom.Parity = p.chirality()
	}
	if p.accept("H") {
		atom.Hydrogens = p.count()
	}
	atom.Charge = p.charge()
	if p.accept(":") {
		p.number(len(p.text)) // a class is no part of the molecule
	}
	if !p.accept("]") {
		return p.unexpected()
	}
	p.addAtom(spelled(atom))
	return nil
}
