package molecule

import (
	"slices"
	"strconv"

	"github.com/isoprop/isoprop/graph"
)

// Stage says how far a molecule has come when it is made a graph.
type Stage uint8

// The stages.
const (
	AsDrawn Stage = iota
	Perceived
	// AsPattern follows ParseSMARTS.
	AsPattern
)

// Labels names the attributes that equal molecules share. The last two are rare, and a label leaves out the missing values at its end.
func Labels() []string {
	return []string{"element", "charge", "isotope", "hydrogens", "donated", "polymer"}
}

// Labels is the function Labels, without those at the end that no atom has.
func (m *Molecule) Labels() []string {
	const usual = 4
	for a := range m.Atoms {
		if m.Atoms[a].Donated > 0 || m.Atoms[a].Polymer != "" {
			return Labels()
		}
	}
	return Labels()[:usual]
}

func unlessZero(number int) graph.Value {
	if number == 0 {
		return graph.Value{}
	}
	return graph.Int(number)
}

func unlessEmpty(text string) graph.Value {
	if text == "" {
		return graph.Value{}
	}
	return graph.Text(text)
}

// writer sets the attributes of a molecule's graph.
type writer struct {
	*Molecule
	*graph.Builder
}

func (w writer) atoms(name string, value func(*Atom) graph.Value) {
	for v := range w.Atoms {
		if own := value(&w.Atoms[v]); own.Kind() != graph.KindMissing {
			w.SetVertexAttribute(name, v, own)
		}
	}
}

func (w writer) bonds(name string, value func(*Bond) graph.Value) {
	for e := range w.Bonds {
		if own := value(&w.Bonds[e]); own.Kind() != graph.KindMissing {
			w.SetEdgeAttribute(name, e, own)
		}
	}
}

// Builder returns the graph, with the attributes that docs/chemistry.md lists.
func (m *Molecule) Builder(stage Stage, withParities bool) *graph.Builder {
	w := writer{m, m.skeleton()}
	w.atoms("polymer", func(a *Atom) graph.Value { return unlessEmpty(a.Polymer) })
	if stage != AsPattern {
		w.addDrawing()
	}
	if stage == AsDrawn {
		w.atoms("mass_difference", func(a *Atom) graph.Value { return unlessZero(a.MassDifference) })
		return w.Builder
	}
	w.atoms("drawn_hydrogens", func(a *Atom) graph.Value { return unlessZero(a.Drawn) })
	w.atoms("donated", func(a *Atom) graph.Value { return unlessZero(a.Donated) })
	w.atoms("query", func(a *Atom) graph.Value { return unlessEmpty(a.Query) })
	w.bonds("query", func(b *Bond) graph.Value { return unlessEmpty(b.Query) })
	if withParities {
		for v := range m.Atoms {
			w.SetVertexAttribute("position", v, graph.Int(v)) // parities follow this order, also after a shuffle
		}
		w.atoms("parity", func(a *Atom) graph.Value { return unlessZero(int(a.Parity)) })
		w.bonds("parity", func(b *Bond) graph.Value { return unlessZero(int(b.Parity)) })
	}
	if stage == AsPattern {
		w.atoms("atom_map", func(a *Atom) graph.Value { return unlessZero(a.Class) })
		w.bonds("order", func(b *Bond) graph.Value { return unlessZero(Dative * asInt(b.Order == Dative)) })
		return w.Builder
	}
	w.atoms("hydrogens", func(a *Atom) graph.Value { return graph.Int(a.Hydrogens) })
	w.atoms("aromatic", func(a *Atom) graph.Value { return graph.Bool(a.Aromatic) })
	w.atoms("ring", func(a *Atom) graph.Value { return graph.Bool(a.Ring) })
	w.bonds("aromatic", func(b *Bond) graph.Value { return graph.Bool(b.Order == Aromatic) })
	w.bonds("ring", func(b *Bond) graph.Value { return graph.Bool(b.Ring) })
	return w.Builder
}

func (m *Molecule) skeleton() *graph.Builder {
	inOrder := 0
	for inOrder < len(m.Atoms) && m.Atoms[inOrder].Number == inOrder+1 {
		inOrder++
	}
	b := graph.NewBuilder(inOrder, false)
	b.NumberFrom(1)
	for a := inOrder; a < len(m.Atoms); a++ {
		b.AddVertex(strconv.Itoa(m.Atoms[a].Number))
	}
	b.Reserve(len(m.Bonds))
	for _, bond := range m.Bonds {
		b.AddEdge(bond.Ends[0], bond.Ends[1])
	}
	return b
}

func (w writer) addDrawing() {
	for axis := 0; axis < 3 && len(w.Atoms) > 0 && w.Atoms[0].Place[0].Kind() != graph.KindMissing; axis++ {
		w.atoms("xyz"[axis:axis+1], func(a *Atom) graph.Value { return a.Place[axis] })
	}
	w.atoms("element", func(a *Atom) graph.Value { return graph.Text(a.Element) })
	w.atoms("isotope", func(a *Atom) graph.Value { return unlessZero(a.Isotope) })
	w.atoms("radical", func(a *Atom) graph.Value { return unlessZero(a.Radical) })
	w.atoms("charge", func(a *Atom) graph.Value {
		if a.NoCharge {
			return graph.Value{}
		}
		return graph.Int(a.Charge)
	})
	w.bonds("order", func(b *Bond) graph.Value { return graph.Int(b.Order) })
}

// IsPattern reports that a graph was made of SMARTS.
func IsPattern(g *graph.Graph) bool {
	return slices.Contains(g.VertexAttributes(), "query") && !slices.Contains(g.VertexAttributes(), "element")
}

// FromGraph returns as much of a perceived molecule as its properties need.
func FromGraph(g *graph.Graph) *Molecule {
	m := &Molecule{Atoms: make([]Atom, g.NumVertices()), Bonds: make([]Bond, g.NumEdges()), bondsAt: make([][]int, g.NumVertices())}
	present, yes := g.VertexAttributes(), graph.Bool(true)
	read := func(name string, field func(*Atom) *int) {
		if !slices.Contains(present, name) {
			return
		}
		for v := range m.Atoms {
			if value := g.VertexAttribute(name, v); value.Kind() == graph.KindNumber {
				*field(&m.Atoms[v]), _ = value.Int()
			}
		}
	}
	read("charge", func(a *Atom) *int { return &a.Charge })
	read("isotope", func(a *Atom) *int { return &a.Isotope })
	read("hydrogens", func(a *Atom) *int { return &a.Hydrogens })
	read("radical", func(a *Atom) *int { return &a.Radical })
	read("donated", func(a *Atom) *int { return &a.Donated })
	room := make([]int, 2*len(m.Bonds))
	for v := range m.Atoms {
		m.Atoms[v].Element = g.VertexAttribute("element", v).String()
		m.Atoms[v].Aromatic = g.VertexAttribute("aromatic", v) == yes
		m.bondsAt[v], room = room[:0:g.Degree(v)], room[g.Degree(v):]
	}
	for e := range m.Bonds {
		b := &m.Bonds[e]
		b.Ends[0], b.Ends[1] = g.Edge(e)
		b.Order, _ = g.EdgeAttribute("order", e).Int()
		b.Ring = g.EdgeAttribute("ring", e) == yes
		for _, a := range b.Ends {
			m.Atoms[a].Ring = m.Atoms[a].Ring || b.Ring
			m.bondsAt[a] = append(m.bondsAt[a], e)
		}
	}
	return m
}

// FromGraphReads names the attributes that FromGraph reads.
func FromGraphReads() (vertexAttributes, edgeAttributes []string) {
	return []string{"element", "charge", "isotope", "hydrogens", "radical", "donated", "aromatic"}, []string{"order", "ring"}
}
