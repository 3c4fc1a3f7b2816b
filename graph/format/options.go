package format

import (
	"cmp"
	"fmt"
	"io"
	"strings"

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
	// Stereo keeps the parities of their centres and double bonds, which gip.NewMoleculePattern then follows.
	Stereo bool
	// Ports makes the attributes tailport and headport part of each edge's label. An undirected edge becomes two arcs,
	// so that each port stays with its end.
	Ports bool
	// Skip, if not nil, is told of each record of molecules that cannot be read, and reading goes on.
	Skip func(err error)
	// MaxVertices, MaxEdges and MaxBytes (unpacked) bound each graph. Zero
	// means 100 million, 500 million and 8 GiB.
	MaxVertices, MaxEdges int
	MaxBytes              int64
	// Admit, if not nil, is told as a large graph grows, and before memory is taken for a declared
	// size. Its error ends the reading.
	Admit func(vertices, edges int) error
	// AdmitText is the same for the bytes of a large input that is read whole.
	AdmitText func(bytes int64) error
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
		Multi:       o.Multi, Chemistry: o.Chemistry, Stereo: o.Stereo, Ports: o.Ports,
		VertexLabels: o.VertexLabels, EdgeLabels: o.EdgeLabels, VertexTables: o.VertexTables,
		SourceColumn: o.SourceColumn, TargetColumn: o.TargetColumn,
		MaxVertices: cmp.Or(o.MaxVertices, parse.DefaultMaxVertices),
		MaxEdges:    cmp.Or(o.MaxEdges, parse.DefaultMaxEdges),
		MaxBytes:    cmp.Or(o.MaxBytes, parse.DefaultMaxBytes),
		OnSkip:      skip, Admit: o.Admit, AdmitText: o.AdmitText, Open: o.Open, OnNote: o.Note, OnLoss: o.Loss,
	}
}

// misfit says why the options do not go with a file, or returns "".
func (o Options) misfit(name string, format Format) string {
	impliesChemistry := format == SMILES || format == SMARTS
	switch {
	case o.VertexTables[name] != "" && format != CSV && format != HeadedCSV && format != HeaderlessCSV:
		return fmt.Sprintf("a vertex table goes with a CSV file, and this is %s", format)
	case (o.Chemistry || o.Stereo) && format != Molfile && !impliesChemistry:
		return fmt.Sprintf("chemistry applies to molfiles and SMILES, and this is %s", format)
	case o.Stereo && !o.Chemistry && !impliesChemistry:
		return "stereochemistry needs chemistry"
	case impliesChemistry && o.Format == "" && ByExtension(name) != format && (!o.Chemistry || format == SMARTS):
		// Only the name tells a caller that the other inputs need chemistry too.
		return fmt.Sprintf("this seems to be %s; --format %s reads it as that", strings.ToUpper(string(format)), format)
	case o.Ports && (format == Molfile || impliesChemistry):
		return "molecules have no ports"
	case (o.SourceColumn == "") != (o.TargetColumn == ""):
		return "give both --source-column and --target-column, or neither"
	}
	return ""
}
