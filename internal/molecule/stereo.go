package molecule

import (
	"fmt"
	"slices"
)

// Parity tells the two arrangements of a centre or a double bond apart, and is 0 where none is stated.
//
// The ligands of an atom are its neighbours in order, then a hydrogen, then a lone pair. A centre is Even if, seen from
// the first, the others run clockwise. A double bond is Even if the first ligands of its two ends are on one side.
type Parity int

// The parities.
const (
	Even          Parity = 1
	Odd           Parity = -1
	contradictory Parity = 2
)

func (p Parity) times(q Parity) Parity {
	if product := p * q; product >= Odd && product <= Even {
		return product
	}
	return contradictory
}

// ParityOf returns that of the permutation which sorts a list.
func ParityOf(list []int) Parity {
	parity := Even
	for i, item := range list {
		for _, later := range list[i+1:] {
			if later < item {
				parity = -parity
			}
		}
	}
	return parity
}

// ligandBonds lists the bonds at an atom but one, in the order of their far ends.
func (m *Molecule) ligandBonds(a, except int) []int {
	bonds := slices.DeleteFunc(slices.Clone(m.bondsAt[a]), func(i int) bool { return i == except })
	slices.SortFunc(bonds, func(i, j int) int { return m.Bonds[i].other(a) - m.Bonds[j].other(a) })
	return bonds
}

// moveLigandLast keeps the parities at an atom true when its neighbour becomes a count of hydrogens.
func (m *Molecule) moveLigandLast(a, hydrogen int) {
	passing := func(except int) Parity {
		parity := Even
		for _, i := range m.bondsAt[a] {
			if i != except && m.Bonds[i].other(a) > hydrogen {
				parity = -parity
			}
		}
		return parity
	}
	if m.Atoms[a].Parity != 0 {
		m.Atoms[a].Parity *= passing(-1)
	}
	for _, i := range m.bondsAt[a] {
		if m.Bonds[i].Parity != 0 {
			m.Bonds[i].Parity = m.Bonds[i].Parity.times(passing(i))
		}
	}
}

// SettleStereo keeps the parities of a perceived molecule only where its bonds hold an arrangement, and reports whether
// any is left. Whether the ligands differ is not its concern.
func (m *Molecule) SettleStereo() (found bool, err error) {
	if m.OtherStereo != "" {
		return true, fmt.Errorf("--stereo cannot compare %s", m.OtherStereo)
	}
	var rings *ringFinder
	allRings := func() *ringFinder {
		if rings == nil {
			rings = m.allRings()
		}
		return rings
	}
	for a := range m.Atoms {
		atom := &m.Atoms[a]
		if multiple, _ := m.multipleBonds(a); atom.Parity != 0 && (len(m.bondsAt[a]) > 4 || len(m.bondsAt[a]) == 2 && multiple == 2) {
			return true, fmt.Errorf("--stereo cannot compare the arrangement at atom %d, which is not tetrahedral", atom.Number)
		}
		if atom.Parity != 0 && !m.isCentre(a, allRings) {
			atom.Parity = 0
		}
		found = found || atom.Parity != 0
	}
	for i := range m.Bonds {
		b := &m.Bonds[i]
		if b.Parity != 0 && !m.isRigid(i, allRings) {
			b.Parity = 0
		}
		if b.Parity == contradictory {
			return true, fmt.Errorf("the slashes at the double bond of atoms %d and %d contradict each other", m.Atoms[b.Ends[0]].Number, m.Atoms[b.Ends[1]].Number)
		}
		found = found || b.Parity != 0
	}
	return found, nil
}

func (m *Molecule) isCentre(a int, rings func() *ringFinder) bool {
	atom := &m.Atoms[a]
	ligands := len(m.bondsAt[a]) + atom.Hydrogens
	switch {
	case IsQuery(atom.Element):
		return len(m.bondsAt[a]) >= 3
	case atom.Hydrogens > 1 || atom.Aromatic || ligands < 3 || ligands > 4:
		return false
	case ligands == 4:
		return true
	case atom.Element == "N":
		return atom.Ring && atom.Hydrogens == 0 && m.bonded(a) == 3 && rings().stopsInversion(a)
	}
	return slices.Contains([]string{"P", "As", "S", "Se"}, atom.Element)
}

// stopsInversion reports that an atom is in a ring of three, or is a bridgehead.
func (f *ringFinder) stopsInversion(a int) bool {
	rings := f.through(a)
	for i, r := range rings {
		for _, other := range rings[:i] {
			shared := slices.DeleteFunc(slices.Clone(f.rings[r]), func(bond int) bool { return !slices.Contains(f.rings[other], bond) })
			if len(shared) > 1 && f.ringBonds(a) == 3 {
				return true
			}
		}
	}
	return f.smallest(rings) == 3
}

// isRigid reports that a bond is double, and has room for both arrangements.
func (m *Molecule) isRigid(bond int, rings func() *ringFinder) bool {
	const roomyRing = 8
	b := &m.Bonds[bond]
	for _, a := range b.Ends {
		multiple, _ := m.multipleBonds(a)
		if ligands := len(m.bondsAt[a]) - 1 + m.Atoms[a].Hydrogens; ligands < 1 || ligands > 2 || m.Atoms[a].Hydrogens > 1 || multiple > 1 {
			return false
		}
	}
	return b.Order == Double && (!b.Ring || rings().smallest(rings().ringsAt[bond]) >= roomyRing)
}
