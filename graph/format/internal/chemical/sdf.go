package chemical

import (
	"bytes"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/internal/molecule"
)

// sdfSplitter cuts an SD file into records.
type sdfSplitter struct {
	*parse.LineScanner
	// carried starts the next record, where no "$$$$" has ended the last.
	carried []byte
	// before counts the lines of earlier records.
	before   int
	molecule molecule.Molecule
	atoms    map[int]int
}

// OpenMolfile streams the records of a molfile or an SD file.
func OpenMolfile(s *parse.LineScanner) parse.Source {
	splitter := &sdfSplitter{LineScanner: s, atoms: map[int]int{}}
	return skipping(s.Parser, splitter.next)
}

func (s *sdfSplitter) next() (parse.Record, error) {
	text := s.Decode(s.cut())
	switch {
	case s.Failure != nil || len(bytes.TrimSpace(text)) == 0:
		return s.End()
	case bytes.HasPrefix(text, []byte("$RXN")) || bytes.HasPrefix(text, []byte("$RDFILE")):
		return parse.Record{}, &parse.Error{File: s.File, Line: s.before + 1, Cause: "this is a reaction, which isoprop does not read"}
	}
	record := parse.Record{Line: s.before + 1, Text: text}
	if !bytes.Contains(text, []byte("$$$$")) {
		record.Text = append(bytes.Clone(bytes.TrimRight(text, "\r\n")), "\n$$$$\n"...)
	}
	s.Line = s.before
	s.before += bytes.Count(text, []byte{'\n'})
	s.molecule.Reset()
	clear(s.atoms)
	m := &molParser{Parser: s.Parser, text: text, Molecule: &s.molecule, atoms: s.atoms}
	m.read()
	if m.err != nil {
		return record, m.err
	}
	s.Lose("the titles, data fields and stereo marks of molecules")
	record.Title = m.title
	if looksAtStereo(s.Parser) {
		m.ReadGeometry()
	}
	return moleculeRecord(s.Parser, m.Molecule, record, false)
}

// cut returns the next record. A counts line soon after "M  END" starts another.
func (s *sdfSplitter) cut() (text []byte) {
	const usualSize = 2048
	text, s.carried = append(make([]byte, 0, usualSize), s.carried...), nil
	for ended := 0; ; {
		s.Size = int64(len(text))
		s.ReadRaw()
		text = append(text, s.Raw...)
		switch {
		case len(s.Raw) == 0 || bytes.HasPrefix(s.Raw, []byte("$$$$")):
			return text
		case bytes.HasPrefix(s.Raw, []byte("M  END")):
			ended = len(text)
		case s.Raw[0] == '>':
			ended = 0
		case ended > 0 && isCountsLine(s.Raw):
			s.carried = text[ended:]
			return text[:ended:ended]
		}
	}
}
