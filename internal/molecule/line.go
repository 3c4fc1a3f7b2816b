package molecule

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// lineParser reads the chains, branches and ring bonds of a line of SMILES or SMARTS.
type lineParser struct {
	*Molecule
	scanner
	// depth is 0 in SMILES, and otherwise counts the SMARTS patterns around this place.
	depth int
	// previous is the atom that the next one bonds to, or -1.
	previous int
	bond     writtenBond
	branches []int
	closures map[int]closure
	// written lists the ligands of each marked centre in the order of the text.
	written map[int][]int
}

// writtenBond is zero where the text has no symbol.
type writtenBond struct {
	order, slope int
	query        string
	// backwards says that a dative bond starts at its second atom.
	backwards bool
}

// closure is an open ring bond. place is its index among the written ligands of its atom.
type closure struct {
	atom, place int
	writtenBond
}

func (p *lineParser) parse() error {
	if strings.Contains(strings.ReplaceAll(p.text, "->", ""), ">") {
		return errors.New("this is a reaction, which isoprop does not read")
	}
	start, err := p.parseRest()
	switch {
	case err != nil && p.depth > 0:
		return fmt.Errorf("column %d: %w", p.at+1, err)
	case err != nil && start < len(p.text):
		return fmt.Errorf("column %d: %w", start+1, err)
	}
	return err
}

// parseRest also returns where its last step began.
func (p *lineParser) parseRest() (start int, err error) {
	p.Reset()
	p.previous, p.closures = -1, map[int]closure{}
	for p.at < len(p.text) && len(p.Atoms) <= MaxAtoms {
		start = p.at
		if err := p.step(); err != nil {
			return start, err
		}
	}
	switch {
	case len(p.Atoms) > MaxAtoms:
		err = fmt.Errorf("more atoms than the limit of %d", MaxAtoms)
	case len(p.branches) > 0:
		err = errors.New("a branch is not closed")
	case len(p.closures) > 0:
		err = fmt.Errorf("ring bond %d is not closed", slices.Min(slices.Collect(maps.Keys(p.closures))))
	case p.bond != writtenBond{} || p.previous < 0:
		err = errors.New("expected an atom at the end")
	case p.depth > 0:
		p.index()
		err = p.checkAtoms()
	}
	if err == nil && p.Stereo {
		p.readParities()
	}
	return len(p.text), err
}

func (p *lineParser) step() error {
	isBond := p.isAt(`-=#:/\$<`) || p.depth > 0 && p.isAt("~@!")
	isRingBond := p.isAt("%0123456789")
	isAtom := !isBond && !isRingBond && !p.isAt("().")
	switch {
	case isAtom && p.depth > 0:
		return p.smartsAtom()
	case isAtom:
		return p.smilesAtom()
	case p.previous < 0 || p.bond != writtenBond{} && !isRingBond:
		return errors.New("expected an atom")
	case isRingBond:
		return p.ringBond()
	case isBond:
		return p.readBond()
	}
	return p.punctuation()
}

func (p *lineParser) punctuation() error {
	switch p.peek() {
	case '(':
		p.branches = append(p.branches, p.previous)
	case ')':
		if len(p.branches) == 0 {
			return errors.New("no branch is open")
		}
		p.previous, p.branches = p.branches[len(p.branches)-1], p.branches[:len(p.branches)-1]
	default:
		p.previous = -1
	}
	p.at++
	return nil
}

func (p *lineParser) readBond() (err error) {
	switch arrow := p.acceptAny("->", "<-"); {
	case arrow != "":
		p.bond = writtenBond{order: Dative, backwards: arrow == "<-"}
	case p.isAt("<"):
		return errors.New(`expected "<-"`)
	case p.depth > 0:
		p.bond, err = p.smartsBond()
	default:
		p.bond = p.smilesBond()
	}
	p.Stereo = p.Stereo || p.bond.slope != 0
	return err
}

func (p *lineParser) ringBond() error {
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
	bond, fits := open.with(p.bond)
	switch {
	case number < 0:
		return errors.New("expected the number of a ring bond")
	case !closes:
		p.closures[number] = closure{p.previous, len(p.written[p.previous]), p.bond}
		p.addLigand(p.previous, p.previous) // the closing atom takes this place
	case open.atom == p.previous || !fits:
		return fmt.Errorf("the two ends of ring bond %d do not fit", number)
	default:
		delete(p.closures, number)
		p.addBond(open.atom, p.previous, bond)
		p.addLigand(p.previous, open.atom)
		if ligands := p.written[open.atom]; ligands != nil {
			ligands[open.place] = p.previous
		}
	}
	p.bond = writtenBond{}
	return nil
}

// with joins the symbols at the two ends of a ring bond. The closing one reads backwards.
func (b writtenBond) with(closing writtenBond) (joined writtenBond, fits bool) {
	joined = writtenBond{cmp.Or(b.order, closing.order), cmp.Or(b.slope, -closing.slope), cmp.Or(b.query, closing.query), b.backwards}
	if b.order == 0 && closing.order == Dative {
		joined.backwards = !closing.backwards
	}
	sameQuery := closing.query == "" || closing.query == joined.query || closing.slope != 0
	return joined, sameQuery && (closing.order == 0 || closing.order == joined.order)
}

func (p *lineParser) addBond(from, to int, b writtenBond) {
	if b.backwards {
		from, to = to, from
	}
	order := Single
	if x, y := &p.Atoms[from], &p.Atoms[to]; (x.Aromatic || y.Aromatic) && (x.Aromatic || x.Element == "*") && (y.Aromatic || y.Element == "*") {
		order = Aromatic
	}
	if p.depth > 0 && b.order != Dative {
		b.query = cmp.Or(b.query, "-,:")
	}
	p.AddBond(Bond{Ends: [2]int{from, to}, Order: cmp.Or(b.order, order), Query: b.query, Slope: b.slope})
}

func (p *lineParser) addAtom(atom Atom) {
	a := len(p.Atoms)
	atom.Number = a + 1
	p.Atoms = append(p.Atoms, atom)
	if atom.Parity != 0 {
		p.startLigands(a)
	}
	if p.previous >= 0 {
		p.addBond(p.previous, a, p.bond)
		p.addLigand(p.previous, a)
	}
	p.previous, p.bond = a, writtenBond{}
}
