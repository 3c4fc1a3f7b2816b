package format

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/nauty"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/graph/format/internal/textio"
	"github.com/isoprop/isoprop/internal/fault"
)

// Reader yields the graphs of one input in order. docs/formats.md says which
// formats are streamed; the others are read whole.
type Reader struct {
	parser   parse.Parser
	codec    codec
	input    *bufio.Reader
	sizeHint int
	// name suggests the format. It is the member's in an archive.
	name string

	settings *parse.Parser // a copy for records, which other goroutines read
	lines    []byte        // memory for the next lines
	previous Record        // what an incremental sparse6 line builds on
	parsed   []*graph.Graph
	text     []byte // the whole input, if it holds one graph
	finished bool
	whole    []byte // the input, if detection had to read it all
	source   parse.Source
}

// NewReader unpacks and decodes input as needed and detects its format. The
// name serves detection and messages. Errors here and later are of type *Error.
func NewReader(input io.Reader, name string, options Options) (_ *Reader, err error) {
	defer fault.Catch(&err)
	defer publish(&err)
	r := &Reader{parser: parse.Parser{Settings: options.settings(), File: name}}
	r.settings = new(r.parser)
	unpacked, err := textio.Unpack(input, r.parser.MaxBytes)
	if err != nil {
		return nil, r.parser.ReadFailure(err)
	}
	r.input, r.sizeHint, r.name = unpacked.Reader, unpacked.SizeHint, cmp.Or(unpacked.Member, name)
	format := options.Format
	if format == "" && ByExtension(r.name) == ARG {
		format = ARG
	}
	if !format.Binary() {
		r.input = textio.Decode(r.input)
		r.parser.Encoding = textio.DeclaredEncoding(r.input)
	}
	if format == "" {
		format, err = r.detect()
		if err != nil {
			return nil, err
		}
	}
	r.codec = format.codec()
	if r.codec.format == "" {
		return nil, r.parser.Fail(fmt.Sprintf("unknown format %q", format))
	}
	r.parser.FormatNamed = ByExtension(r.name) == format
	if cause := options.misfit(name, format); cause != "" {
		return nil, r.parser.Fail(cause)
	}
	if r.codec.open != nil {
		r.source = r.codec.open(&parse.LineScanner{Parser: &r.parser, Input: r.input, SizeHint: r.sizeHint})
	}
	return r, nil
}

// Format returns the format given or detected.
func (r *Reader) Format() Format { return r.codec.format }

// Record is one graph of an input, perhaps not yet parsed, so that several
// goroutines can share the parsing.
type Record struct {
	source *parse.Parser // never changed
	line   int
	text   []byte
	graph  *graph.Graph
	title  string
	number int
}

// Graph returns the record's graph.
func (r Record) Graph() (_ *graph.Graph, err error) {
	defer fault.Catch(&err)
	defer publish(&err)
	if r.graph != nil {
		return r.graph, nil
	}
	p := *r.source
	p.Line = r.line
	return nauty.ParseLine(&p, r.text, nil)
}

// Text returns the graph as the input spelled it, without a header or a final
// line end for line formats, or nil if that text cannot stand alone.
func (r Record) Text() []byte { return r.text }

// Molecule returns the title of a molecule, which may be empty, and its number from 1 in a file, with
// skipped records counted. The number is 0 for other graphs.
func (r Record) Molecule() (title string, number int) { return r.title, r.number }

// Next returns the next record, or io.EOF after the last.
func (r *Reader) Next() (_ Record, err error) {
	defer fault.Catch(&err)
	defer publish(&err)
	if r.source != nil {
		next, err := r.source()
		return Record{graph: next.Graph, line: next.Line, text: next.Text, title: next.Title, number: next.Number}, err
	}
	if r.codec.parse == nil {
		return r.nextLineRecord()
	}
	if !r.finished {
		r.finished = true
		if err := r.parseAll(); err != nil {
			return Record{}, err
		}
	}
	if len(r.parsed) == 0 {
		return Record{}, io.EOF
	}
	record := Record{graph: r.parsed[0], text: r.text}
	r.parsed = r.parsed[1:]
	if len(r.parser.Texts) > 0 {
		record.text, r.parser.Texts = r.parser.Texts[0], r.parser.Texts[1:]
	}
	return record, nil
}

func (r *Reader) parseAll() error {
	data, err := r.readWhole()
	if err != nil {
		return err
	}
	r.parsed, err = r.codec.parse(&r.parser, data)
	if len(r.parsed) == 1 {
		r.text = data
	}
	return err
}

func (r *Reader) readWhole() ([]byte, error) {
	if r.whole != nil {
		return r.whole, nil
	}
	data, err := textio.ReadAll(r.input, r.sizeHint, r.parser.MaxBytes, r.parser.AdmitText)
	if err != nil {
		if !r.codec.format.Binary() && !errors.Is(err, textio.ErrTooLarge) {
			r.parser.Line = bytes.Count(data, []byte{'\n'}) + 1
		}
		return nil, r.parser.ReadFailure(err)
	}
	if r.codec.format.Binary() {
		return data, nil
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, r.parser.Fail("the file is empty")
	}
	return r.parser.Decode(data), nil
}

// Read returns the graph of an input that holds exactly one.
func Read(input io.Reader, name string, options Options) (_ *graph.Graph, err error) {
	defer fault.Catch(&err)
	defer publish(&err)
	r, err := NewReader(input, name, options)
	if err != nil {
		return nil, err
	}
	record, err := r.Next()
	if errors.Is(err, io.EOF) {
		return nil, &parse.Error{File: name, Cause: "holds no graph"}
	} else if err != nil {
		return nil, err
	}
	g, err := record.Graph()
	if err != nil {
		return nil, err
	}
	second, err := r.Next()
	if errors.Is(err, io.EOF) {
		return g, nil
	} else if err != nil {
		return nil, err
	}
	if _, err := second.Graph(); err != nil {
		return nil, err
	}
	return nil, &parse.Error{File: name, Line: second.line, Cause: "holds more than one graph, where one is expected"}
}

// ReadFile returns the graph of a file that holds exactly one.
func ReadFile(path string, options Options) (_ *graph.Graph, err error) {
	defer publish(&err)
	files := options.settings()
	file, err := files.OpenFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(file, path, options)
}
