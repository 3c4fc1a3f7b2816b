package molecule

import (
	"math"
	"slices"
)

type vector [3]float64

func (v vector) minus(w vector) vector { return vector{v[0] - w[0], v[1] - w[1], v[2] - w[2]} }

func (v vector) dot(w vector) float64 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

func (v vector) cross(w vector) vector {
	return vector{v[1]*w[2] - v[2]*w[1], v[2]*w[0] - v[0]*w[2], v[0]*w[1] - v[1]*w[0]}
}

func (v vector) unit() vector {
	length := math.Sqrt(v.dot(v))
	if length == 0 {
		return v
	}
	return vector{v[0] / length, v[1] / length, v[2] / length}
}

// signOf is 0 for a value within the tolerance.
func signOf(value, tolerance float64) Parity {
	switch {
	case value > tolerance:
		return Even
	case value < -tolerance:
		return Odd
	}
	return 0
}

// drawing is a molecule with its coordinates as numbers.
type drawing struct {
	*Molecule
	places []vector
	flat   bool
}

// ReadGeometry finds the parities of a molfile before it is perceived: from the coordinates, and from the wedges if those lie in a plane.
func (m *Molecule) ReadGeometry() {
	m.index()
	d := drawing{Molecule: m, places: make([]vector, len(m.Atoms)), flat: true}
	for a, atom := range m.Atoms {
		for axis, value := range atom.Place {
			d.places[a][axis], _ = value.Float64()
		}
		d.flat = d.flat && d.places[a][2] == 0
	}
	if m.Stereo && !slices.ContainsFunc(d.places, func(place vector) bool { return place != vector{} }) {
		m.OtherStereo = "marks without coordinates"
	}
	for a := range m.Atoms {
		if degree := len(m.bondsAt[a]); degree == 3 || degree == 4 {
			m.Atoms[a].Parity = d.centre(a)
		} else if d.flat && slices.ContainsFunc(m.bondsAt[a], func(i int) bool { return m.Bonds[i].Slope != 0 && m.Bonds[i].Ends[0] == a }) {
			m.Atoms[a].Parity = Even // SettleStereo drops or refuses it
		}
	}
	for i, b := range m.Bonds {
		if b.Order == Double && !b.Wavy {
			const inLine = 0.02
			axis := d.direction(i, b.Ends[0])
			m.Bonds[i].Parity = signOf(d.side(i, b.Ends[0], axis).dot(d.side(i, b.Ends[1], axis)), inLine)
		}
	}
}

func (d drawing) direction(bond, from int) vector {
	return d.places[d.Bonds[bond].other(from)].minus(d.places[from]).unit()
}

func (d drawing) centre(a int) Parity {
	// With three neighbours, the centre itself stands for the fourth ligand.
	var corners [4]vector
	for rank, i := range d.ligandBonds(a, -1) {
		corners[rank] = d.direction(i, a)
		if b := &d.Bonds[i]; b.Ends[0] == a && b.Wavy {
			return 0
		} else if b.Ends[0] == a && d.flat {
			corners[rank][2] = float64(b.Slope)
		}
	}
	const planar = 0.05
	return signOf(corners[1].minus(corners[0]).dot(corners[2].minus(corners[0]).cross(corners[3].minus(corners[0]))), planar)
}

// side is normal to the plane of a double bond and the first ligand at one end. It is zero where the drawing leaves that open.
func (d drawing) side(double, a int, axis vector) (normal vector) {
	for rank, i := range d.ligandBonds(a, double) {
		switch own := axis.cross(d.direction(i, a)); {
		case d.Bonds[i].Wavy && d.Bonds[i].Ends[0] == a:
			return vector{}
		case rank == 0:
			normal = own
		default:
			normal = normal.minus(own)
		}
	}
	return normal
}
