// Package molecule holds atoms and bonds as a file gives them, and perceives what a chemist sees:
// hydrogen counts, rings and aromaticity. It follows the rules of RDKit's default model.
package molecule

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
)

// Bond orders, as molfiles number them. Those after Aromatic are queries.
const (
	Single = 1 + iota
	Double
	Triple
	Aromatic
	AnyBond = 8
)

// MaxAtoms is far beyond any molecule, and keeps the search for rings quick.
const MaxAtoms = 100_000

// Atom is one atom.
type Atom struct {
	// Number names it.
	Number                                   int
	Element                                  string
	Place                                    [3]graph.Value
	Charge, Isotope, Radical, MassDifference int
	// NoCharge says that the file's charge could not be read.
	NoCharge bool
	// Hydrogens is as stated if Counted. Valence, plus 1, is the total that a molfile states.
	Hydrogens, Valence int
	Counted            bool
	Aromatic, Ring     bool
}

// Bond joins two atoms, given by their places.
type Bond struct {
	Ends  [2]int
	Order int
	Ring  bool
}

func (b *Bond) other(atom int) int { return b.Ends[0] + b.Ends[1] - atom }

// Molecule is one record.
type Molecule struct {
	Atoms []Atom
	Bonds []Bond
	// Stereo says that the record has stereo marks.
	Stereo bool
	// bondsAt lists the bonds of each atom.
	bondsAt [][]int
}

// Reset empties the molecule, and keeps its memory.
func (m *Molecule) Reset() { m.Atoms, m.Bonds, m.Stereo = m.Atoms[:0], m.Bonds[:0], false }

// Clone returns a copy to perceive.
func (m *Molecule) Clone() *Molecule {
	return &Molecule{Atoms: slices.Clone(m.Atoms), Bonds: slices.Clone(m.Bonds)}
}

func (m *Molecule) index() {
	m.bondsAt = slices.Grow(m.bondsAt[:0], len(m.Atoms))[:len(m.Atoms)]
	for a := range m.bondsAt {
		m.bondsAt[a] = m.bondsAt[a][:0]
	}
	for i, b := range m.Bonds {
		for _, a := range b.Ends {
			m.bondsAt[a] = append(m.bondsAt[a], i)
		}
	}
}

// bonded adds up the orders at an atom. An aromatic bond or a query counts as 1.
func (m *Molecule) bonded(a int) (sum int) {
	for _, i := range m.bondsAt[a] {
		if order := m.Bonds[i].Order; order <= Triple {
			sum += order
		} else {
			sum++
		}
	}
	return sum
}

// Perceive brings a molecule to the form that is compared. Aromatic bonds that cannot be made
// single and double are an error if strict, and otherwise stay, as they should in a query.
func (m *Molecule) Perceive(strict bool) error {
	if len(m.Atoms) > MaxAtoms {
		return fmt.Errorf("more atoms than the limit of %d", MaxAtoms)
	}
	m.index()
	if err := m.checkAtoms(); err != nil {
		return err
	}
	m.findRingBonds()
	m.separateCharges()
	if err := m.kekulize(strict); err != nil {
		return err
	}
	for a := range m.Atoms {
		m.countHydrogens(a)
	}
	m.foldHydrogens()
	m.findAromaticRings()
	return nil
}

func (m *Molecule) checkAtoms() error {
	seenFrom := make([]int, len(m.Atoms))
	for a := range m.Atoms {
		atom := &m.Atoms[a]
		for _, i := range m.bondsAt[a] {
			if other := m.Bonds[i].other(a); seenFrom[other] == a+1 {
				return fmt.Errorf("atom %d has two bonds to atom %d", atom.Number, m.Atoms[other].Number)
			}
			seenFrom[m.Bonds[i].other(a)] = a + 1
		}
		if atom.MassDifference != 0 && atom.Isotope == 0 {
			atom.Isotope = usualMass(atom.Element) + atom.MassDifference
		}
		switch {
		case atom.NoCharge:
			return fmt.Errorf("the charge of atom %d cannot be read", atom.Number)
		case atom.MassDifference != 0 && atom.Isotope == atom.MassDifference:
			return fmt.Errorf(`atom %d has a mass difference; give its isotope in a line "M  ISO"`, atom.Number)
		case numberOf(atom.Element) == 0 && !IsQuery(atom.Element):
			return fmt.Errorf("atom %d is %q, which is neither an element nor a query that isoprop knows", atom.Number, atom.Element)
		}
	}
	return nil
}

// foldHydrogens turns each plain hydrogen at a heavier atom into a count.
func (m *Molecule) foldHydrogens() {
	if !slices.ContainsFunc(m.Atoms, func(a Atom) bool { return a.Element == "H" }) {
		return
	}
	place := make([]int, len(m.Atoms))
	for a, atom := range m.Atoms {
		if atom.Element != "H" || atom.Isotope != 0 || atom.Charge != 0 || len(m.bondsAt[a]) != 1 {
			continue
		}
		if b := &m.Bonds[m.bondsAt[a][0]]; b.Order == Single && m.Atoms[b.other(a)].Element != "H" {
			m.Atoms[b.other(a)].Hydrogens++
			place[a] = -1
		}
	}
	kept := m.Atoms[:0]
	for a, atom := range m.Atoms {
		if place[a] == 0 {
			place[a] = len(kept)
			kept = append(kept, atom)
		}
	}
	for i, b := range m.Bonds {
		m.Bonds[i].Ends = [2]int{place[b.Ends[0]], place[b.Ends[1]]}
	}
	m.Atoms, m.Bonds = kept, slices.DeleteFunc(m.Bonds, func(b Bond) bool { return min(b.Ends[0], b.Ends[1]) < 0 })
	m.index()
}
