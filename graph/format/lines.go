package format

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/textio"
)

// nextLineRecord streams the formats with one graph a line. Each line says
// which of them it is, so a file may mix them.
func (r *Reader) nextLineRecord() (Record, error) {
	for {
		r.parser.line++
		line, err := r.readLine()
		if err != nil {
			return Record{}, err
		}
		if line = cutHeader(bytes.TrimSpace(line)); len(line) == 0 {
			continue
		}
		record := Record{source: r.settings, line: r.parser.line, text: line}
		if line[0] == ';' {
			if record, err = r.applyIncrement(line); err != nil {
				return Record{}, err
			}
		}
		r.previous = record
		return record, nil
	}
}

func (r *Reader) applyIncrement(line []byte) (Record, error) {
	if r.previous.text == nil && r.previous.graph == nil {
		return Record{}, r.parser.fail("an incremental sparse6 line cannot come first")
	}
	base, err := r.previous.Graph()
	if err != nil {
		return Record{}, err
	}
	g, err := parseLine(&r.parser, line, base)
	return Record{line: r.parser.line, graph: g}, err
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
			return nil, r.parser.readFailure(textio.ErrTooLarge)
		case errors.Is(err, bufio.ErrBufferFull):
		case err == nil, errors.Is(err, io.EOF) && len(line) > 0:
			r.lines = line[len(line):]
			return slices.Clip(line), nil
		case errors.Is(err, io.EOF):
			return nil, io.EOF
		default:
			return nil, r.parser.readFailure(err)
		}
	}
}

func cutHeader(line []byte) []byte {
	if len(line) > 0 && line[0] == '>' {
		for _, header := range []string{">>graph6<<", ">>sparse6<<", ">>digraph6<<"} {
			line = bytes.TrimPrefix(line, []byte(header))
		}
	}
	return line
}

// parseLine reads one non-empty line; base is the graph of the line before.
func parseLine(p *parser, line []byte, base *graph.Graph) (*graph.Graph, error) {
	if isCanonicalForm(line) {
		return parseCanonicalForm(p, line)
	}
	marker, body := line[0], line
	if marker < sixBitBias {
		body = line[1:]
	}
	if at := firstNonSixBit(body); at >= 0 {
		return nil, p.fail(fmt.Sprintf("%q in column %d is not a graph6 character", body[at], at+1+len(line)-len(body)))
	}
	if marker == ';' {
		return parseIncrement(p, body, base)
	}
	vertices, body, ok := cutOrder(body)
	if !ok {
		return nil, p.fail("the line is cut short within the number of vertices")
	}
	if err := p.checkSize(vertices, 0); err != nil {
		return nil, err
	}
	switch {
	case marker == ':':
		return parseSparse6(p, vertices, body)
	case marker == '&' || marker == '+':
		return parseDigraph6(p, vertices, body, marker == '+')
	case marker >= sixBitBias:
		return parseGraph6(p, vertices, body)
	}
	return nil, p.fail(fmt.Sprintf("a graph6, sparse6 or digraph6 line cannot start with %q", marker))
}
