package format

import (
	"bytes"

	"github.com/isoprop/isoprop/graph/internal/molecule"
)

// sdfSplitter cuts an SD file into records.
type sdfSplitter struct {
	*lineScanner
	// carried starts the next record, where no "$$$$" has ended the last.
	carried []byte
	// before counts the lines of earlier records.
	before   int
	molecule molecule.Molecule
	atoms    map[int]int
}

func openMolfile(s *lineScanner) graphSource {
	splitter := &sdfSplitter{lineScanner: s, atoms: map[int]int{}}
	return s.skipping(splitter.next)
}

func (s *sdfSplitter) next() (Record, error) {
	text := s.decode(s.cut())
	switch {
	case s.failure != nil || len(bytes.TrimSpace(text)) == 0:
		return s.end()
	case bytes.HasPrefix(text, []byte("$RXN")) || bytes.HasPrefix(text, []byte("$RDFILE")):
		return Record{}, &Error{File: s.file, Line: s.before + 1, Cause: "this is a reaction, which isoprop does not read"}
	}
	record := Record{line: s.before + 1, text: text}
	if !bytes.Contains(text, []byte("$$$$")) {
		record.text = append(bytes.Clone(bytes.TrimRight(text, "\r\n")), "\n$$$$\n"...)
	}
	s.line = s.before
	s.before += bytes.Count(text, []byte{'\n'})
	s.molecule.Reset()
	clear(s.atoms)
	m := &molParser{parser: s.parser, text: text, Molecule: &s.molecule, atoms: s.atoms}
	m.read()
	if m.err != nil {
		return record, m.err
	}
	s.lose("the titles, data fields and stereo marks of molecules")
	record.title = m.title
	return s.moleculeRecord(m.Molecule, record, false)
}

// cut returns the next record. A counts line soon after "M  END" starts another.
func (s *sdfSplitter) cut() (text []byte) {
	const usualSize = 2048
	text, s.carried = append(make([]byte, 0, usualSize), s.carried...), nil
	for ended := 0; ; {
		s.size = int64(len(text))
		s.readRaw()
		text = append(text, s.raw...)
		switch {
		case len(s.raw) == 0 || bytes.HasPrefix(s.raw, []byte("$$$$")):
			return text
		case bytes.HasPrefix(s.raw, []byte("M  END")):
			ended = len(text)
		case s.raw[0] == '>':
			ended = 0
		case ended > 0 && isCountsLine(s.raw):
			s.carried = text[ended:]
			return text[:ended:ended]
		}
	}
}
