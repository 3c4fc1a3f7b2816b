package parse

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
)

// Settings are the options of package format, which explains them, as the parsers see them.
type Settings struct {
	// ForceDirected and ForceUndirected override what the file says. At most one is set.
	ForceDirected, ForceUndirected bool
	// WithHeader and WithoutHeader say whether the first row names the columns. At most one is set.
	WithHeader, WithoutHeader bool
	// FormatGiven is set if the user named the format, and FormatNamed if the file's extension does.
	FormatGiven, FormatNamed bool

	Multi, Ports, Chemistry, Stereo bool
	VertexLabels, EdgeLabels        []string
	VertexTables                    map[string]string
	SourceColumn, TargetColumn      string
	MaxVertices, MaxEdges           int
	MaxBytes                        int64

	OnSkip         func(err error)
	AdmitText      func(bytes int64) error
	Admit          func(vertices, edges int) error
	Open           func(path string) (io.ReadCloser, error)
	OnNote, OnLoss func(text string)
}

// Limits on one graph.
const (
	DefaultMaxVertices = 100_000_000
	DefaultMaxEdges    = 500_000_000
	DefaultMaxBytes    = 8 << 30
	// MaxNesting is far beyond real files and far within the stack.
	MaxNesting = 200
	TooDeep    = "nested deeper than the limit of 200"
	// MaxAttributes bounds memory, since each attribute takes a column.
	MaxAttributes     = 1000
	TooManyAttributes = "more attribute names than the limit of 1000"
)

// OpenFile opens a file through Open, if that is set.
func (o *Settings) OpenFile(path string) (file io.ReadCloser, err error) {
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

// AsStored reports whether the file decides the direction of edges.
func (o *Settings) AsStored() bool { return !o.ForceDirected && !o.ForceUndirected }

// DetectsHeader reports whether the rows decide if the first one is a header.
func (o *Settings) DetectsHeader() bool { return !o.WithHeader && !o.WithoutHeader }
