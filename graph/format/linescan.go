package format

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/textio"
)

// graphSource yields the graphs of a streamed file, and then io.EOF.
type graphSource func() (Record, error)

// lineScanner gives a streamed reader the lines of its file that are not blank.
type lineScanner struct {
	*parser
	input    *bufio.Reader
	sizeHint int // of the whole input, or 0
	// text is the current line without blanks at its ends. The next scan overwrites it.
	text []byte
	// failure is a fault of the input as a whole, such as its size.
	failure error

	raw  []byte // the current line as read
	held bool   // the next scan gives the current line again
	size int64  // bytes of the current graph
	kept []byte // its text, up to maxKeptText
	long []byte // memory for lines that pass the buffer
}

// maxKeptText is the size up to which a streamed graph can be printed as it was read.
const maxKeptText = 1 << 20

// scan moves to the next line, and reports whether there is one.
func (s *lineScanner) scan() bool {
	if s.held {
		s.held = false
		return true
	}
	for s.failure == nil {
		s.keep(s.raw)
		s.readRaw()
		if len(s.raw) == 0 {
			break
		}
		s.line++
		s.text = bytes.TrimSpace(s.decode(s.raw))
		if bytes.IndexByte(s.text, 0) >= 0 {
			s.failure = s.fail("a zero byte in a text file")
		} else if len(s.text) > 0 {
			return true
		}
	}
	return false
}

// scanData is scan that skips lines which start with one of the comment marks.
func (s *lineScanner) scanData(marks string) bool {
	for s.scan() {
		if !startsWithAny(s.text, marks) {
			return true
		}
	}
	return false
}

// hold leaves the current line to the next scan, and to the next graph.
func (s *lineScanner) hold() { s.held = true }

func (s *lineScanner) readRaw() {
	piece, err := s.input.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		s.long = append(s.long[:0], piece...)
		for errors.Is(err, bufio.ErrBufferFull) && int64(len(s.long)) <= s.MaxBytes {
			piece, err = s.input.ReadSlice('\n')
			s.long = append(s.long, piece...)
		}
		piece = s.long
	}
	s.raw = piece
	if s.size+int64(len(piece)) > s.MaxBytes {
		err = textio.ErrTooLarge
	}
	if err != nil && !errors.Is(err, io.EOF) {
		s.raw = nil
		s.failure = s.readFailure(err)
	}
}

func (s *lineScanner) keep(text []byte) {
	s.size += int64(len(text))
	if s.size > maxKeptText {
		return
	}
	// Few large steps touch less memory than the many small ones of append.
	const small, growth = 8 << 10, 16
	if size := len(s.kept) + len(text); size > max(cap(s.kept), small) {
		s.kept = append(make([]byte, 0, min(growth*size, maxKeptText)), s.kept...)
	}
	s.kept = append(s.kept, text...)
}

// inBulk lets a reader take whole lines straight from the buffer. The function returns
// how many bytes and lines it took.
func (s *lineScanner) inBulk(take func(text []byte) (size, lines int)) {
	s.keep(s.raw)
	s.raw = nil
	text, _ := s.input.Peek(s.input.Buffered()) // what is buffered cannot fail
	size, lines := take(text)
	s.keep(text[:size])
	s.line += lines
	_, _ = s.input.Discard(size)
}

// head returns the start of the file. Call it before the first scan.
func (s *lineScanner) head() []byte {
	head, _ := s.input.Peek(textio.BufferSize) // an error comes back on the next read
	return head
}

// record ends a graph. A failure of the input comes before the faults that it causes.
func (s *lineScanner) record(g *graph.Graph, err error) (Record, error) {
	switch {
	case s.failure != nil:
		return Record{}, s.failure
	case err != nil:
		return Record{}, err
	}
	record := Record{graph: g}
	if s.size <= maxKeptText {
		record.text = s.decode(s.kept)
	}
	s.size = 0
	s.kept = nil
	return record, nil
}

// end is what a source returns after its last graph.
func (s *lineScanner) end() (Record, error) {
	if s.graphs == 0 {
		return s.record(nil, &Error{File: s.file, Cause: "the file holds no graph"})
	}
	return s.record(nil, io.EOF)
}

// oneGraph streams a format whose file is one graph.
func oneGraph(read func(*lineScanner) (*graph.Graph, error)) func(*lineScanner) graphSource {
	return func(s *lineScanner) graphSource {
		return func() (Record, error) {
			if !s.scan() {
				return s.end()
			}
			s.hold()
			return s.record(read(s))
		}
	}
}

// lineStream gives a scanner's lines as they stand, so that they are decoded and within the limit.
type lineStream struct {
	lines *lineScanner
	rest  []byte
}

func (l *lineStream) Read(buffer []byte) (int, error) {
	if s := l.lines; len(l.rest) == 0 {
		if !s.held {
			s.keep(s.raw)
			s.readRaw()
		}
		s.held = false
		l.rest = s.decode(s.raw)
	}
	if len(l.rest) == 0 {
		return 0, io.EOF
	}
	size := copy(buffer, l.rest)
	l.rest = l.rest[size:]
	return size, nil
}
