package chemical

import (
	"bytes"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/graph/internal/molecule"
)

// OpenSMILES streams lines with a molecule and perhaps its name.
func OpenSMILES(s *parse.LineScanner) parse.Source {
	s.Chemistry = true
	m := &molecule.Molecule{}
	return skipping(s.Parser, func() (parse.Record, error) {
		found := s.ScanData("#")
		if word, _ := parse.NextField(s.Text); found && s.Graphs == 0 && bytes.EqualFold(word, []byte("smiles")) {
			found = s.ScanData("#")
		}
		if !found {
			return s.End()
		}
		s.Size, s.Kept = 0, s.Kept[:0]
		record := parse.Record{Line: s.Line, Text: bytes.Clone(s.Text)}
		smiles, rest := parse.NextField(record.Text)
		rest = bytes.TrimSpace(rest)
		if extension, name, closed := bytes.Cut(bytes.TrimPrefix(rest, []byte("|")), []byte("|")); closed && rest[0] == '|' && len(extension) > 0 {
			s.NoteOnce("the extensions of CXSMILES are dropped")
			rest = bytes.TrimSpace(name)
		}
		name, _, _ := bytes.Cut(rest, []byte("\t"))
		record.Title = string(name)
		if err := m.ParseSMILES(string(smiles)); err != nil {
			return record, s.Fail(err.Error())
		}
		s.Lose("the names and stereo marks of molecules")
		return moleculeRecord(s.Parser, m, record, true)
	})
}
