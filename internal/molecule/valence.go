package molecule

import "slices"

// freeValence returns how far an atom is from the next valence that its element and charge allow.
func (m *Molecule) freeValence(a int) int {
	atom := &m.Atoms[a]
	number, shift := numberOf(atom.Element), atom.Charge
	if outerElectrons(number) < 4 || number == carbon && shift > 0 {
		shift = -shift
	}
	if number == 1 {
		shift = min(shift, -shift)
	}
	used := m.bonded(a) + atom.Hydrogens + [...]int{0, 2, 1, 2}[atom.Radical&3]
	for _, digit := range valences(number) {
		if free := int(digit-'0') + shift - used; free >= 0 {
			return free
		}
	}
	return 0
}

func (m *Molecule) countHydrogens(a int) {
	switch atom := &m.Atoms[a]; {
	case atom.Counted:
	case atom.Valence > 0:
		atom.Hydrogens = max(atom.Valence-1-m.bonded(a), 0)
	default:
		atom.Hydrogens = m.freeValence(a)
	}
}

// separateCharges gives one spelling to nitro groups, N-oxides, azides, ylides and the oxides of halogens.
func (m *Molecule) separateCharges() {
	for a := range m.Atoms {
		atom := &m.Atoms[a]
		if atom.Charge != 0 {
			continue
		}
		valence := m.bonded(a) + atom.Hydrogens
		if atom.Aromatic {
			valence++
		}
		switch atom.Element {
		case "N":
			if valence == 5 && !m.polarize(a, Double, "O") {
				m.polarize(a, Triple, "N")
			}
		case "P":
			if valence == 5 && len(m.bondsAt[a]) == 3 && slices.ContainsFunc(m.bondsAt[a], func(i int) bool { return m.isInnerDoubleBond(a, i) }) {
				m.polarize(a, Double, "O")
			}
		case "Cl", "Br", "I":
			onlyOxygen := !slices.ContainsFunc(m.bondsAt[a], func(i int) bool { return m.Atoms[m.Bonds[i].other(a)].Element != "O" })
			for more := onlyOxygen && valence%2 == 1; more; {
				more = m.polarize(a, Double, "O")
			}
		}
	}
}

func (m *Molecule) isInnerDoubleBond(a, bond int) bool {
	other := m.Bonds[bond].other(a)
	return m.Bonds[bond].Order == Double && len(m.bondsAt[other]) > 1 && (m.Atoms[other].Element == "C" || m.Atoms[other].Element == "N")
}

// polarize lowers one bond to a neutral atom of an element, and reports whether there was one.
func (m *Molecule) polarize(a, order int, element string) bool {
	for _, i := range m.bondsAt[a] {
		if other := &m.Atoms[m.Bonds[i].other(a)]; m.Bonds[i].Order == order && other.Element == element && other.Charge == 0 {
			m.Bonds[i].Order--
			other.Charge--
			m.Atoms[a].Charge++
			return true
		}
	}
	return false
}
