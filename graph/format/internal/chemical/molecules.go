// Package chemical reads molecules: molfiles, SD files and SMILES.
package chemical

import (
	"slices"
	"strconv"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/graph/internal/molecule"
)

// moleculeRecord ends a record of a molfile or of SMILES.
func moleculeRecord(p *parse.Parser, m *molecule.Molecule, record parse.Record, strict bool) (parse.Record, error) {
	h := parse.Habits{Merge: true, VertexLabels: []string{"element"}, EdgeLabels: []string{"order"}}
	if p.Chemistry {
		if err := m.Perceive(strict); err != nil {
			return record, &parse.Error{File: p.File, Line: record.Line, Cause: err.Error()}
		}
		h.VertexLabels = []string{"element", "charge", "isotope", "hydrogens"}
	}
	if p.Chemistry && m.Stereo {
		p.NoteOnce("stereo marks are dropped, so stereoisomers compare as equal")
	}
	const advice = "has alternating rings, charges or query atoms, which are compared as they are written; --chemistry compares molecules as a chemist would"
	if !p.Chemistry && p.OnNote != nil && p.OnLoss == nil && !slices.Contains(p.Said, advice) && needsChemistry(m) {
		p.NoteOnce(advice)
	}
	var err error
	record.Graph, err = p.Finish(buildMolecule(m, p.Chemistry), h)
	return record, err
}

func needsChemistry(m *molecule.Molecule) bool {
	if slices.ContainsFunc(m.Atoms, func(a molecule.Atom) bool { return a.Charge != 0 || molecule.IsQuery(a.Element) }) ||
		slices.ContainsFunc(m.Bonds, func(b molecule.Bond) bool { return b.Order >= molecule.Aromatic }) {
		return true
	}
	perceived := m.Clone()
	return perceived.Perceive(false) == nil && slices.ContainsFunc(perceived.Atoms, func(a molecule.Atom) bool { return a.Aromatic })
}

func unlessZero(number int) graph.Value {
	if number == 0 {
		return graph.Value{}
	}
	return graph.Int(number)
}

func buildMolecule(m *molecule.Molecule, perceived bool) *graph.Builder {
	inOrder := 0
	for inOrder < len(m.Atoms) && m.Atoms[inOrder].Number == inOrder+1 {
		inOrder++
	}
	b := graph.NewBuilder(inOrder, false)
	b.NumberFrom(1)
	for _, atom := range m.Atoms[inOrder:] {
		b.AddVertex(strconv.Itoa(atom.Number))
	}
	set := func(name string, value func(*molecule.Atom) graph.Value) {
		for v := range m.Atoms {
			b.SetVertexAttribute(name, v, value(&m.Atoms[v]))
		}
	}
	for axis := 0; axis < 3 && len(m.Atoms) > 0 && m.Atoms[0].Place[0].Kind() != graph.KindMissing; axis++ {
		set("xyz"[axis:axis+1], func(a *molecule.Atom) graph.Value { return a.Place[axis] })
	}
	set("element", func(a *molecule.Atom) graph.Value { return graph.Text(a.Element) })
	set("isotope", func(a *molecule.Atom) graph.Value { return unlessZero(a.Isotope) })
	set("radical", func(a *molecule.Atom) graph.Value { return unlessZero(a.Radical) })
	set("charge", func(a *molecule.Atom) graph.Value {
		if a.NoCharge {
			return graph.Value{}
		}
		return graph.Int(a.Charge)
	})
	b.Reserve(len(m.Bonds))
	for _, bond := range m.Bonds {
		b.SetEdgeAttribute("order", b.AddEdge(bond.Ends[0], bond.Ends[1]), graph.Int(bond.Order))
	}
	if !perceived {
		set("mass_difference", func(a *molecule.Atom) graph.Value { return unlessZero(a.MassDifference) })
		return b
	}
	set("hydrogens", func(a *molecule.Atom) graph.Value { return graph.Int(a.Hydrogens) })
	set("aromatic", func(a *molecule.Atom) graph.Value { return graph.Bool(a.Aromatic) })
	set("ring", func(a *molecule.Atom) graph.Value { return graph.Bool(a.Ring) })
	for e, bond := range m.Bonds {
		b.SetEdgeAttribute("aromatic", e, graph.Bool(bond.Order == molecule.Aromatic))
	}
	for e, bond := range m.Bonds {
		b.SetEdgeAttribute("ring", e, graph.Bool(bond.Ring))
	}
	return b
}

// skipping passes over the records that fail, if the options ask for that. A source signals a
// fault of the whole file with a record that has no line.
func skipping(p *parse.Parser, next parse.Source) parse.Source {
	number := 0
	return func() (parse.Record, error) {
		for {
			record, err := next()
			number++
			record.Number = number
			if err == nil || p.OnSkip == nil || record.Line == 0 {
				return record, err
			}
			p.Graphs++
			p.OnSkip(err)
		}
	}
}
