// Package molecule holds atoms and bonds as a file gives them, and perceives what a chemist sees:
// hydrogen counts, rings and aromaticity. It follows the rules of RDKit's default model.
package molecule

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
)

// Bond orders, as molfiles number them. Those between Aromatic and Dative are queries. Molfiles have no Quadruple.
const (
	Single = 1 + iota
	Double
	Triple
	Aromatic
	Dative    = 9
	Quadruple = 11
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
	// Drawn counts the hydrogens that the file has as atoms, and Donated the dative bonds that start here.
	Drawn, Donated int
	// Polymer describes the repeating unit that the atom is in.
	Polymer string
	// Query is what the atom asks as part of a pattern, in SMARTS. Class is its number in an atom map.
	Query string
	Class int
	// DegreeAsDrawn and RingBondsAsDrawn ask that its image have as many as it has.
	DegreeAsDrawn, RingBondsAsDrawn bool
	Parity                          Parity
}

// Bond joins two atoms, given by their places.
type Bond struct {
	Ends  [2]int
	Order int
	Ring  bool
	Query string
	// Slope is 1 or -1 if the second end is above or below the first: by a slash in SMILES, or a wedge in a molfile.
	Slope int
	// Wavy says that a molfile leaves the arrangement here open.
	Wavy   bool
	Parity Parity
}

func (b *Bond) other(atom int) int { return b.Ends[0] + b.Ends[1] - atom }

// Molecule is one record.
type Molecule struct {
	Atoms []Atom
	Bonds []Bond
	// Stereo says that the record has stereo marks. OtherStereo names a kind of them that no parity can hold.
	Stereo      bool
	OtherStereo string
	// bondsAt lists the bonds of each atom.
	bondsAt [][]int
}

// Reset empties the molecule, and keeps its memory.
func (m *Molecule) Reset() {
	*m = Molecule{Atoms: m.Atoms[:0], Bonds: m.Bonds[:0], bondsAt: m.bondsAt}
}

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

// bonded adds up the orders at an atom. An aromatic bond or a query counts as 1, and a dative bond only at its acceptor.
func (m *Molecule) bonded(a int) (sum int) {
	for _, i := range m.bondsAt[a] {
		switch order := m.Bonds[i].Order; {
		case order <= Triple:
			sum += order
		case order == Quadruple:
			sum += 4
		default:
			sum++
		}
	}
	return sum - m.Atoms[a].Donated
}

// AddBond adds a bond. A dative one starts at its donor.
func (m *Molecule) AddBond(b Bond) {
	m.Bonds = append(m.Bonds, b)
	if b.Order == Dative {
		m.Atoms[b.Ends[0]].Donated++
	}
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
	m.completeQueries()
	return nil
}

func (m *Molecule) completeQueries() {
	for a := range m.Atoms {
		atom := &m.Atoms[a]
		if atom.DegreeAsDrawn {
			atom.Query = Both(atom.Query, fmt.Sprint("D", len(m.bondsAt[a])))
		}
		if atom.RingBondsAsDrawn {
			atom.Query = Both(atom.Query, fmt.Sprint("x", m.ringBonds(a)))
		}
	}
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
			m.Atoms[b.other(a)].Drawn++
			m.moveLigandLast(b.other(a), a)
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
