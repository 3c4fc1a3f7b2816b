// Package chemical reads molecules: molfiles, SD files, SMILES and SMARTS.
package chemical

import (
	"slices"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/internal/molecule"
)

const stereoDropped = "stereochemistry is dropped, so stereoisomers compare as equal; --stereo keeps it in iso, uniq, canon and match"

// looksAtStereo reports that parities are kept, or that nothing has been said of them yet.
func looksAtStereo(p *parse.Parser) bool {
	return p.Chemistry && (p.Stereo || p.OnNote != nil && !slices.Contains(p.Said, stereoDropped))
}

// moleculeRecord ends a record of a molfile or of SMILES.
func moleculeRecord(p *parse.Parser, m *molecule.Molecule, record parse.Record, strict bool) (parse.Record, error) {
	h := parse.Habits{Merge: true, VertexLabels: []string{"element"}, EdgeLabels: []string{"order"}}
	if !p.Chemistry {
		const advice = "has alternating rings, charges or queries, which are compared as they are written; --chemistry compares molecules as a chemist would"
		if p.OnNote != nil && p.OnLoss == nil && !slices.Contains(p.Said, advice) && needsChemistry(m) {
			p.NoteOnce(advice)
		}
		return finish(p, m, molecule.AsDrawn, h, record)
	}
	if err := m.Perceive(strict); err != nil {
		return record, &parse.Error{File: p.File, Line: record.Line, Cause: err.Error()}
	}
	h.VertexLabels = m.Labels()
	return finish(p, m, molecule.Perceived, h, record)
}

func finish(p *parse.Parser, m *molecule.Molecule, stage molecule.Stage, h parse.Habits, record parse.Record) (_ parse.Record, err error) {
	hasStereo := false
	if looksAtStereo(p) {
		hasStereo, err = m.SettleStereo()
	}
	switch {
	case p.Stereo && err != nil:
		return record, &parse.Error{File: p.File, Line: record.Line, Cause: err.Error()}
	case !p.Stereo && hasStereo:
		p.NoteOnce(stereoDropped)
	}
	record.Graph, err = p.Finish(m.Builder(stage, p.Stereo && hasStereo), h)
	return record, err
}

func needsChemistry(m *molecule.Molecule) bool {
	isSpecial := func(a molecule.Atom) bool {
		return a.Charge != 0 || molecule.IsQuery(a.Element) || a.Query != "" || a.DegreeAsDrawn || a.RingBondsAsDrawn
	}
	if slices.ContainsFunc(m.Atoms, isSpecial) || slices.ContainsFunc(m.Bonds, func(b molecule.Bond) bool { return b.Order >= molecule.Aromatic || b.Query != "" }) {
		return true
	}
	perceived := m.Clone()
	return perceived.Perceive(false) == nil && slices.ContainsFunc(perceived.Atoms, func(a molecule.Atom) bool { return a.Aromatic })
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
