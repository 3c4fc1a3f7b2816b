package format

import (
	"bytes"

	"github.com/isoprop/isoprop/graph/internal/molecule"
)

// openSMILES streams lines with a molecule and perhaps its name.
func openSMILES(s *lineScanner) graphSource {
	s.Chemistry = true
	m := &molecule.Molecule{}
	return s.skipping(func() (Record, error) {
		found := s.scanData("#")
		if word, _ := nextField(s.text); found && s.graphs == 0 && bytes.EqualFold(word, []byte("smiles")) {
			found = s.scanData("#")
		}
		if !found {
			return s.end()
		}
		s.size, s.kept = 0, s.kept[:0]
		record := Record{line: s.line, text: bytes.Clone(s.text)}
		smiles, rest := nextField(record.text)
		rest = bytes.TrimSpace(rest)
		if extension, name, closed := bytes.Cut(bytes.TrimPrefix(rest, []byte("|")), []byte("|")); closed && rest[0] == '|' && len(extension) > 0 {
			s.noteOnce("the extensions of CXSMILES are dropped")
			rest = bytes.TrimSpace(name)
		}
		name, _, _ := bytes.Cut(rest, []byte("\t"))
		record.title = string(name)
		if err := m.ParseSMILES(string(smiles)); err != nil {
			return record, s.fail(err.Error())
		}
		s.lose("the names and stereo marks of molecules")
		return s.moleculeRecord(m, record, true)
	})
}
