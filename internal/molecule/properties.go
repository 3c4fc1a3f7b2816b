package molecule

// Property is a number that a query can ask of an atom, or for Order and InRing of a bond.
type Property uint8

// The properties. Those from Hydrogens to RingBonds are SMARTS's H, D, X, v, h, R, r and x.
const (
	Hydrogens Property = 1 + iota
	Degree
	Connections
	Valence
	ImplicitHydrogens
	Rings
	SmallestRing
	RingBonds
	AtomicNumber
	IsAromatic
	Charge
	Isotope
	Donated
	Order
	InRing
	NumProperties
)

// Values returns a property of each atom or bond of a perceived molecule.
func (m *Molecule) Values(property Property) []int {
	if property == Order || property == InRing {
		values := make([]int, len(m.Bonds))
		for i, b := range m.Bonds {
			values[i] = asInt(b.Ring)
			if property == Order {
				values[i] = b.Order
			}
		}
		return values
	}
	values := make([]int, len(m.Atoms))
	var rings *ringFinder
	if property == Rings || property == SmallestRing {
		rings = m.allRings()
	}
	for a := range values {
		switch {
		case rings == nil:
			values[a] = m.value(property, a)
		case !m.Atoms[a].Ring:
		case property == Rings:
			values[a] = max(len(rings.through(a)), 1)
		default:
			values[a] = rings.smallest(rings.through(a))
		}
	}
	return values
}

func (m *Molecule) value(property Property, a int) int {
	switch atom := &m.Atoms[a]; property {
	case Hydrogens:
		count := atom.Hydrogens
		for _, i := range m.bondsAt[a] {
			count += asInt(m.Atoms[m.Bonds[i].other(a)].Element == "H")
		}
		return count
	case Degree:
		return len(m.bondsAt[a])
	case Connections:
		return len(m.bondsAt[a]) + atom.Hydrogens
	case Valence:
		return m.bonded(a) + atom.Hydrogens + asInt(atom.Aromatic && m.freeValence(a) > 0)
	case ImplicitHydrogens:
		return atom.Hydrogens
	case RingBonds:
		return m.ringBonds(a)
	case AtomicNumber:
		return numberOf(atom.Element)
	case IsAromatic:
		return asInt(atom.Aromatic)
	case Charge:
		return atom.Charge
	case Isotope:
		return atom.Isotope
	default:
		return atom.Donated
	}
}
