package chemical

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/internal/molecule"
)

// openLines streams lines with a molecule or a pattern, and perhaps its name, under an optional heading.
func openLines(s *parse.LineScanner, heading string, read func(text, extension string, record parse.Record) (parse.Record, error)) parse.Source {
	s.Chemistry = true
	return skipping(s.Parser, func() (parse.Record, error) {
		found := s.ScanData("#")
		if word, _ := parse.NextField(s.Text); found && s.Graphs == 0 && bytes.EqualFold(word, []byte(heading)) {
			found = s.ScanData("#")
		}
		if !found {
			return s.End()
		}
		s.Size, s.Kept = 0, s.Kept[:0]
		record := parse.Record{Line: s.Line, Text: bytes.Clone(s.Text)}
		text, rest := parse.NextField(record.Text)
		rest = bytes.TrimSpace(rest)
		extension, name, closed := bytes.Cut(bytes.TrimPrefix(rest, []byte("|")), []byte("|"))
		if closed && rest[0] == '|' && len(extension) > 0 {
			s.NoteOnce("the extensions of CXSMILES are dropped")
		} else {
			extension, name = nil, rest
		}
		name, _, _ = bytes.Cut(bytes.TrimSpace(name), []byte("\t"))
		record.Title = string(name)
		return read(string(text), string(extension), record)
	})
}

// OpenSMILES streams molecules.
func OpenSMILES(s *parse.LineScanner) parse.Source {
	m := &molecule.Molecule{}
	return openLines(s, "smiles", func(text, extension string, record parse.Record) (parse.Record, error) {
		if err := m.ParseSMILES(text); err != nil {
			return record, s.Fail(err.Error())
		}
		if s.Stereo && extension != "" && regexp.MustCompile(`(^|,)([&o]\d+:|r(,|$))`).MatchString(extension) {
			m.OtherStereo = stereoGroups
		}
		s.Lose("the names and stereo marks of molecules")
		return moleculeRecord(s.Parser, m, record, true)
	})
}

// OpenSMARTS streams patterns.
func OpenSMARTS(s *parse.LineScanner) parse.Source {
	m := &molecule.Molecule{}
	return openLines(s, "smarts", func(text, _ string, record parse.Record) (parse.Record, error) {
		if err := m.ParseSMARTS(text, false); err != nil {
			return record, s.Fail(err.Error())
		}
		if molecule.OffersHydrogen(text) {
			s.NoteOnce("#1 as one choice for an atom finds no plain hydrogen, since those are counts; test H at the neighbour")
		}
		s.Lose("the names of patterns")
		return finish(s.Parser, m, molecule.AsPattern, parse.Habits{VertexLabels: []string{"query", "drawn_hydrogens", "donated"}, EdgeLabels: []string{"query"}}, record)
	})
}

// LooksLikeSMILES wants a molecule at the start of each row, and after it nothing that could be the other end of an edge.
func LooksLikeSMILES(head []byte) bool {
	const enoughRows, enoughAtoms = 20, 3
	var m molecule.Molecule
	rows, large, pairs := 0, 0, 0
	for line := range bytes.Lines(head) {
		cells := strings.FieldsFunc(string(line), func(r rune) bool { return strings.ContainsRune(" \t\r\n,;\"", r) })
		switch {
		case rows == enoughRows:
			return large > 0 && 2*pairs < rows
		case len(cells) == 0 || cells[0][0] == '#' || rows == 0 && strings.HasSuffix(strings.ToLower(cells[0]), "smiles"):
			continue
		case m.ParseSMILES(cells[0]) != nil:
			return false
		case len(m.Atoms) >= enoughAtoms && m.Perceive(true) == nil:
			large++
		}
		rows++
		if len(cells) > 1 && m.ParseSMILES(cells[1]) == nil {
			pairs++
		}
	}
	return large > 0 && 2*pairs < rows
}
