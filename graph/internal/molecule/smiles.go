package molecule

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// smilesParser follows the OpenSMILES specification.
type smilesParser struct {
	*Molecule
	text string
	at   int
	// previous is the atom that the next one bonds to, or -1. order is that of a bond written before it, or 0.
	previous, order int
	branches        []int
	closures        map[int]closure
}

type closure struct{ atom, order int }

// ParseSMILES replaces the molecule by one that has yet to be perceived.
func (m *Molecule) ParseSMILES(text string) error {
	if strings.Contains(strings.ReplaceAll(text, "->", ""), ">") {
		return errors.New("this is a reaction, which isoprop does not read")
	}
	m.Reset()
	p := &smilesParser{Molecule: m, text: text, previous: -1, closures: map[int]closure{}}
	for p.at < len(text) && len(p.Atoms) <= MaxAtoms {
		start := p.at
		if err := p.step(); err != nil {
			return fmt.Errorf("column %d: %w", start+1, err)
		}
	}
	switch {
	case len(p.Atoms) > MaxAtoms:
		return fmt.Errorf("more atoms than the limit of %d", MaxAtoms)
	case len(p.branches) > 0:
		return errors.New("a branch is not closed")
	case len(p.closures) > 0:
		return fmt.Errorf("ring bond %d is not closed", slices.Min(slices.Collect(maps.Keys(p.closures))))
	case p.order != 0 || p.previous < 0:
		return errors.New("expected an atom at the end")
	}
	return nil
}

func (p *smilesParser) accept(prefix string) bool {
	found := strings.HasPrefix(p.text[p.at:], prefix)
	if found {
		p.at += len(prefix)
	}
	return found
}

// number reads up to so many digits, or returns -1.
func (p *smilesParser) number(most int) int {
	value := -1
	for ; most > 0 && p.at < len(p.text) && p.text[p.at]-'0' < 10; most-- {
		value = 10*max(value, 0) + int(p.text[p.at]-'0')
		p.at++
	}
	return value
}

func (p *smilesParser) unexpected() error {
	switch {
	case p.at == len(p.text):
		return errors.New("a bracket is not closed")
	case strings.IndexByte("#,;&!~$@aADRXvxr", p.text[p.at]) >= 0:
		return errors.New("this looks like SMARTS, which isoprop does not read")
	}
	return fmt.Errorf("unexpected %q in SMILES", []rune(p.text[p.at:])[0])
}

func (p *smilesParser) step() error {
	c := p.text[p.at]
	switch {
	case c == '[':
		return p.bracketAtom()
	case strings.IndexByte(`-=#:/\().%0123456789`, c) < 0:
		return p.plainAtom()
	case p.previous < 0 || p.order != 0 && c != '%' && c-'0' >= 10:
		return errors.New("expected an atom")
	case c == '%' || c-'0' < 10:
		return p.ringBond()
	}
	p.at++
	switch c {
	case '(':
		p.branches = append(p.branches, p.previous)
	case ')':
		if len(p.branches) == 0 {
			return errors.New("no branch is open")
		}
		p.previous, p.branches = p.branches[len(p.branches)-1], p.branches[:len(p.branches)-1]
	case '.':
		p.previous = -1
	case '/', '\\':
		p.order, p.Stereo = unstated, true
	default:
		p.order = strings.IndexByte("-=#:", c) + Single
	}
	return nil
}

// unstated is the order of a bond that has only a direction.
const unstated = -1

func (p *smilesParser) ringBond() error {
	var number int
	switch {
	case p.accept("%("):
		number = p.number(5)
		if !p.accept(")") {
			number = -1
		}
	case p.accept("%"):
		number = p.number(2)
	default:
		number = p.number(1)
	}
	open, closes := p.closures[number]
	switch {
	case number < 0:
		return errors.New("expected the number of a ring bond")
	case !closes:
		p.closures[number] = closure{p.previous, p.order}
	case open.atom == p.previous || min(open.order, p.order) > 0 && open.order != p.order:
		return fmt.Errorf("the two ends of ring bond %d do not fit", number)
	default:
		delete(p.closures, number)
		p.addBond(open.atom, p.previous, max(open.order, p.order))
	}
	p.order = 0
	return nil
}

func (p *smilesParser) addBond(from, to, order int) {
	if order <= 0 {
		order = Single
		if a, b := &p.Atoms[from], &p.Atoms[to]; (a.Aromatic || b.Aromatic) && (a.Aromatic || a.Element == "*") && (b.Aromatic || b.Element == "*") {
			order = Aromatic
		}
	}
	p.Bonds = append(p.Bonds, Bond{Ends: [2]int{from, to}, Order: order})
}

func (p *smilesParser) addAtom(atom Atom) {
	atom.Number = len(p.Atoms) + 1
	atom.Aromatic = atom.Element[0] >= 'a'
	if atom.Aromatic {
		atom.Element = strings.ToUpper(atom.Element[:1]) + atom.Element[1:]
	}
	p.Atoms = append(p.Atoms, atom)
	if p.previous >= 0 {
		p.addBond(p.previous, len(p.Atoms)-1, p.order)
	}
	p.previous, p.order = len(p.Atoms)-1, 0
}

func (p *smilesParser) acceptAny(words ...string) string {
	for _, word := range words {
		if p.accept(word) {
			return word
		}
	}
	return ""
}

func (p *smilesParser) plainAtom() error {
	element := p.acceptAny("Cl", "C", "O", "N", "c", "n", "S", "F", "Br", "B", "P", "I", "o", "s", "p", "b", "*")
	if element == "" {
		return p.unexpected()
	}
	p.addAtom(Atom{Element: element})
	return nil
}

func (p *smilesParser) bracketAtom() error {
	const isotopeDigits = 3
	p.at++
	atom := Atom{Isotope: max(p.number(isotopeDigits), 0), Counted: true}
	atom.Element = p.acceptAny("se", "as", "te", "si", "c", "n", "o", "s", "p", "b", "*")
	for size := 2; size > 0 && atom.Element == ""; size-- {
		if symbol := p.text[p.at:min(p.at+size, len(p.text))]; numberOf(symbol) > 0 {
			atom.Element = p.acceptAny(symbol)
		}
	}
	if atom.Element == "" {
		return p.unexpected()
	}
	if p.accept("@") {
		p.Stereo = true
		p.acceptAny("@", "TH", "AL", "SP", "TB", "OH")
		p.number(2)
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
	p.addAtom(atom)
	return nil
}

// count reads a number that is 1 if left out.
func (p *smilesParser) count() int {
	value := p.number(2)
	return max(value, -value)
}

func (p *smilesParser) charge() (charge int) {
	sign := p.acceptAny("+", "-")
	if sign == "" {
		return 0
	}
	charge = p.count()
	for p.accept(sign) {
		charge++
	}
	if sign == "-" {
		return -charge
	}
	return charge
}
