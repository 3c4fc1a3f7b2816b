package parse

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/textio"
)

// Record is one graph of a file.
type Record struct {
	Graph *graph.Graph
	// Line is where it starts, or 0.
	Line int
	// Text is the graph as the file spelled it, or nil if that cannot stand alone.
	Text []byte
	// Title and Number, which counts from 1, belong to molecules.
	Title  string
	Number int
}

// Source yields the graphs of a streamed file, and then io.EOF.
type Source func() (Record, error)

// LineScanner gives a streamed reader the lines of its file that are not blank.
type LineScanner struct {
	*Parser
	Input    *bufio.Reader
	SizeHint int // of the whole input, or 0
	// Text is the current line without blanks at its ends. The next scan overwrites it.
	Text []byte
	// Failure is a fault of the input as a whole, such as its size.
	Failure error

	Raw  []byte // the current line as read
	held bool   // the next scan gives the current line again
	Size int64  // bytes of the current graph
	Kept []byte // its text, up to maxKeptText
	long []byte // memory for lines that pass the buffer
}

// maxKeptText is the size up to which a streamed graph can be printed as it was read.
const maxKeptText = 1 << 20

// Scan moves to the next line, and reports whether there is one.
func (s *LineScanner) Scan() bool {
	if s.held {
		s.held = false
		return true
	}
	for s.Failure == nil {
		s.keep(s.Raw)
		s.ReadRaw()
		if len(s.Raw) == 0 {
			break
		}
		s.Line++
		s.Text = bytes.TrimSpace(s.Decode(s.Raw))
		if bytes.IndexByte(s.Text, 0) >= 0 {
			s.Failure = s.Fail("a zero byte in a text file")
		} else if len(s.Text) > 0 {
			return true
		}
	}
	return false
}

// ScanData is scan that skips lines which start with one of the comment marks.
func (s *LineScanner) ScanData(marks string) bool {
	for s.Scan() {
		if !StartsWithAny(s.Text, marks) {
			return true
		}
	}
	return false
}

// Hold leaves the current line to the next scan, and to the next graph.
func (s *LineScanner) Hold() { s.held = true }

// ReadRaw reads the next line into Raw as it stands, blank or not.
func (s *LineScanner) ReadRaw() {
	piece, err := s.Input.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		s.long = append(s.long[:0], piece...)
		for errors.Is(err, bufio.ErrBufferFull) && int64(len(s.long)) <= s.MaxBytes {
			piece, err = s.Input.ReadSlice('\n')
			s.long = append(s.long, piece...)
		}
		piece = s.long
	}
	s.Raw = piece
	if s.Size+int64(len(piece)) > s.MaxBytes {
		err = textio.ErrTooLarge
	}
	if err != nil && !errors.Is(err, io.EOF) {
		s.Raw = nil
		s.Failure = s.ReadFailure(err)
	}
}

func (s *LineScanner) keep(text []byte) {
	s.Size += int64(len(text))
	if s.Size > maxKeptText {
		return
	}
	// Few large steps touch less memory than the many small ones of append.
	const small, growth = 8 << 10, 16
	if size := len(s.Kept) + len(text); size > max(cap(s.Kept), small) {
		s.Kept = append(make([]byte, 0, min(growth*size, maxKeptText)), s.Kept...)
	}
	s.Kept = append(s.Kept, text...)
}

// InBulk lets a reader take whole lines straight from the buffer. The function returns
// how many bytes and lines it took.
func (s *LineScanner) InBulk(take func(text []byte) (size, lines int)) {
	s.keep(s.Raw)
	s.Raw = nil
	text, _ := s.Input.Peek(s.Input.Buffered()) // what is buffered cannot fail
	size, lines := take(text)
	s.keep(text[:size])
	s.Line += lines
	_, _ = s.Input.Discard(size)
}

// Head returns the start of the file. Call it before the first scan.
func (s *LineScanner) Head() []byte {
	head, _ := s.Input.Peek(textio.BufferSize) // an error comes back on the next read
	return head
}

// Record ends a graph. A failure of the input comes before the faults that it causes.
func (s *LineScanner) Record(g *graph.Graph, err error) (Record, error) {
	switch {
	case s.Failure != nil:
		return Record{}, s.Failure
	case err != nil:
		return Record{}, err
	}
	record := Record{Graph: g}
	if s.Size <= maxKeptText {
		record.Text = s.Decode(s.Kept)
	}
	s.Size = 0
	s.Kept = nil
	return record, nil
}

// End is what a source returns after its last graph.
func (s *LineScanner) End() (Record, error) {
	if s.Graphs == 0 {
		return s.Record(nil, &Error{File: s.File, Cause: "the file holds no graph"})
	}
	return s.Record(nil, io.EOF)
}

// OneGraph streams a format whose file is one graph.
func OneGraph(read func(*LineScanner) (*graph.Graph, error)) func(*LineScanner) Source {
	return func(s *LineScanner) Source {
		return func() (Record, error) {
			if !s.Scan() {
				return s.End()
			}
			s.Hold()
			return s.Record(read(s))
		}
	}
}

// LineStream gives a scanner's lines as they stand, so that they are decoded and within the limit.
type LineStream struct {
	Lines *LineScanner
	rest  []byte
}

func (l *LineStream) Read(buffer []byte) (int, error) {
	if s := l.Lines; len(l.rest) == 0 {
		if !s.held {
			s.keep(s.Raw)
			s.ReadRaw()
		}
		s.held = false
		l.rest = s.Decode(s.Raw)
	}
	if len(l.rest) == 0 {
		return 0, io.EOF
	}
	size := copy(buffer, l.rest)
	l.rest = l.rest[size:]
	return size, nil
}
