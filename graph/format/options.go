package format

import (
	"cmp"
	"io"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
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

func (o Options) settings() parse.Settings {
	var skip func(error)
	if o.Skip != nil {
		skip = func(err error) {
			publish(&err)
			o.Skip(err)
		}
	}
	return parse.Settings{
		ForceDirected: o.Direction == Directed, ForceUndirected: o.Direction == Undirected,
		WithHeader: o.Header == WithHeader, WithoutHeader: o.Header == WithoutHeader,
		FormatGiven: o.Format != "",
		Multi:       o.Multi, Chemistry: o.Chemistry,
		VertexLabels: o.VertexLabels, EdgeLabels: o.EdgeLabels, VertexTables: o.VertexTables,
		SourceColumn: o.SourceColumn, TargetColumn: o.TargetColumn,
		MaxVertices: cmp.Or(o.MaxVertices, parse.DefaultMaxVertices),
		MaxEdges:    cmp.Or(o.MaxEdges, parse.DefaultMaxEdges),
		MaxBytes:    cmp.Or(o.MaxBytes, parse.DefaultMaxBytes),
		OnSkip:      skip, Admit: o.Admit, Open: o.Open, OnNote: o.Note, OnLoss: o.Loss,
	}
}
