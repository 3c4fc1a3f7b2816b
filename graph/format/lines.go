package format

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/isoprop/isoprop/graph/format/internal/nauty"
	"github.com/isoprop/isoprop/graph/format/internal/textio"
)

// nextLineRecord streams the formats with one graph a line. Each line says
// which of them it is, so a file may mix them.
func (r *Reader) nextLineRecord() (Record, error) {
	for {
		r.parser.Line++
		line, err := r.readLine()
		if err != nil {
			return Record{}, err
		}
		line = nauty.CutHeader(bytes.TrimSpace(line))
		if len(line) == 0 {
			continue
		}
		record := Record{source: r.settings, line: r.parser.Line, text: line}
		if line[0] == ';' {
			record, err = r.applyIncrement(line)
			if err != nil {
				return Record{}, err
			}
		}
		r.previous = record
		return record, nil
	}
}

func (r *Reader) applyIncrement(line []byte) (Record, error) {
	if r.previous.text == nil && r.previous.graph == nil {
		return Record{}, r.parser.Fail("an incremental sparse6 line cannot come first")
	}
	base, err := r.previous.Graph()
	if err != nil {
		return Record{}, err
	}
	g, err := nauty.ParseLine(&r.parser, line, base)
	return Record{line: r.parser.Line, graph: g}, err
}

// readLine returns a copy of the next line, however long.
func (r *Reader) readLine() ([]byte, error) {
	const shortLine, chunk = 256, 16 << 10
	if cap(r.lines) < shortLine {
		r.lines = make([]byte, 0, chunk)
	}
	line := r.lines
	for {
		piece, err := r.input.ReadSlice('\n')
		line = append(line, piece...)
		switch {
		case int64(len(line)) > r.parser.MaxBytes:
			return nil, r.parser.ReadFailure(textio.ErrTooLarge)
		case errors.Is(err, bufio.ErrBufferFull):
		case err == nil, errors.Is(err, io.EOF) && len(line) > 0:
			r.lines = line[len(line):]
			return slices.Clip(line), nil
		case errors.Is(err, io.EOF):
			return nil, io.EOF
		default:
			return nil, r.parser.ReadFailure(err)
		}
	}
}
