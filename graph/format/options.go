package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
)

// Direction overrides what a file says about its edges.
type Direction uint8

// The choices of direction.
const (
	// AsStored follows the file, and is undirected where it is silent.
	AsStored Direction = iota
	// Directed reads each listed pair as an arc. Formats that store no order
	// of ends give both arcs.
	Directed
	// Undirected reads arcs as edges, and merges the repeats that this makes
	// unless Options.Multi is set or the file declares a multigraph.
	Undirected
)

// Header says whether the first row of an edge list or a CSV file names the columns.
type Header uint8

// The choices of header.
const (
	// DetectHeader takes a first row that differs in kind from the others as a header.
	DetectHeader Header = iota
	WithHeader
	WithoutHeader
)

// Options steer reading. The zero value detects everything.
type Options struct {
	// Format is detected from name and content if empty.
	Format    Format
	Direction Direction
	// Multi keeps repeated edges in formats whose habit is to merge them.
	Multi bool
	// VertexLabels and EdgeLabels name the attributes that maps must keep. If
	// nil, that is the format's own label, or nothing where attributes are
	// free. If empty but not nil, it is nothing.
	VertexLabels, EdgeLabels []string
	// VertexTables holds, by the name of a CSV file of edges, the path of one with a row
	// for each vertex.
	VertexTables map[string]string
	// Header, SourceColumn and TargetColumn apply to edge lists and CSV files. A column
	// is given by its heading, or its number from 1. Give both or neither.
	Header                     Header
	SourceColumn, TargetColumn string
	// Chemistry reads molecules as docs/chemistry.md describes. It is an error for other files.
	Chemistry bool
	// Skip, if not nil, is told of each record of molecules that cannot be read, and reading goes on.
	Skip func(err error)
	// MaxVertices, MaxEdges and MaxBytes (unpacked) bound each graph. Zero
	// means 100 million, 500 million and 8 GiB.
	MaxVertices, MaxEdges int
	MaxBytes              int64
	// Admit, if not nil, is told as a large graph grows, and before memory is taken for a declared
	// size. Its error ends the reading.
	Admit func(vertices, edges int) error
	// Open, if not nil, stands for the file system, for ReadFile and for the files that belong to another.
	Open func(path string) (io.ReadCloser, error)
	// Note, if not nil, is told of choices made that the file left open.
	Note func(text string)
	// Loss, if not nil, is told of what the file holds and its graphs do not, such as
	// "clusters".
	Loss func(what string)
}

const (
	defaultMaxVertices = 100_000_000
	defaultMaxEdges    = 500_000_000
	defaultMaxBytes    = 8 << 30
	// maxNesting is far beyond real files and far within the stack.
	maxNesting = 200
	tooDeep    = "nested deeper than the limit of 200"
	// maxAttributes bounds memory, since each attribute takes a column.
	maxAttributes     = 1000
	tooManyAttributes = "more attribute names than the limit of 1000"
)

func (o Options) withDefaults() Options {
	o.MaxVertices = cmp.Or(o.MaxVertices, defaultMaxVertices)
	o.MaxEdges = cmp.Or(o.MaxEdges, defaultMaxEdges)
	o.MaxBytes = cmp.Or(o.MaxBytes, defaultMaxBytes)
	return o
}

func (o *Options) open(path string) (file io.ReadCloser, err error) {
	if o.Open != nil {
		file, err = o.Open(path)
	} else {
		file, err = os.Open(path)
	}
	if err != nil {
		return nil, &Error{File: path, Cause: cmp.Or(errors.Unwrap(err), err).Error()}
	}
	return file, nil
}

// Error is a fault in a file.
type Error struct {
	File string
	// Line counts from 1. It is 0 in binary files and for the file as a whole.
	Line  int
	Cause string
}

// Error returns "file:line: cause".
func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Cause
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Cause)
}
