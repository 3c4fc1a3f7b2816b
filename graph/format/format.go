// Package format reads and writes graph files. docs/formats.md describes each
// format, how it is detected, and the limits.
package format

import (
	"bufio"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/chemical"
	"github.com/isoprop/isoprop/graph/format/internal/dot"
	"github.com/isoprop/isoprop/graph/format/internal/gml"
	"github.com/isoprop/isoprop/graph/format/internal/nauty"
	"github.com/isoprop/isoprop/graph/format/internal/networks"
	"github.com/isoprop/isoprop/graph/format/internal/nodelink"
	"github.com/isoprop/isoprop/graph/format/internal/numbered"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/graph/format/internal/tabular"
	"github.com/isoprop/isoprop/graph/format/internal/textio"
	"github.com/isoprop/isoprop/graph/format/internal/xmlgraph"
)

// Format names a file format.
type Format string

// The formats.
const (
	DIMACS      Format = "dimacs"
	Graph6      Format = "graph6"
	Sparse6     Format = "sparse6"
	Digraph6    Format = "digraph6"
	EdgeList    Format = "edgelist"
	ARG         Format = "arg"
	LabelledARG Format = "arg-labelled"
	JSON        Format = "json"
	// The four variants of LAD. A file does not say which it is.
	LAD               Format = "lad"
	DirectedLAD       Format = "lad-directed"
	VertexLabelledLAD Format = "lad-vertex-labelled"
	LabelledLAD       Format = "lad-labelled"
	GraphML           Format = "graphml"
	GML               Format = "gml"
	DOT               Format = "dot"
	Dreadnaut         Format = "dreadnaut"
	// CSV is HeadedCSV if it has a known header, and else HeaderlessCSV, which is Glasgow's.
	CSV           Format = "csv"
	HeadedCSV     Format = "csv-header"
	HeaderlessCSV Format = "csv-glasgow"
	Matrix        Format = "matrix"
	MatrixMarket  Format = "mtx"
	METIS         Format = "metis"
	// Molfile covers SD files too.
	Molfile Format = "mol"
	// SMILES has a molecule a line, and implies Options.Chemistry.
	SMILES Format = "smiles"
	// SMARTS has a pattern a line, for gip.NewMoleculePattern, and implies Options.Chemistry.
	SMARTS Format = "smarts"
	// TVE is the t/v/e format of subgraph matchers and of gSpan.
	TVE           Format = "tve"
	KONECT        Format = "konect"
	SIF           Format = "sif"
	Pajek         Format = "pajek"
	GEXF          Format = "gexf"
	AdjacencyList Format = "adjlist"
	LGL           Format = "lgl"
	// TU is the file NAME_A.txt of a TU data set. The others are opened beside it.
	TU Format = "tu"
	// NTriples covers N-Quads too.
	NTriples Format = "ntriples"
	// Canon is the text of canonical forms. It is only read here; package symmetry makes it.
	Canon Format = "canon"
)

// codec is what the package knows of one format.
type codec struct {
	format     Format
	extensions []string
	aliases    []string // other tools' names for it
	// parse reads a whole file, and open streams one. Formats with one graph a line have neither.
	parse func(*parse.Parser, []byte) ([]*graph.Graph, error)
	open  func(*parse.LineScanner) parse.Source
	write func(*bufio.Writer, *graph.Graph) error
	many  bool // graphs may follow each other
	// merges is set where files habitually list an edge more than once.
	merges bool
	holds  feature
	// losses lists what else is lost, where attributes are free but have limits.
	losses func(*graph.Graph) []string
}

func codecs() []codec {
	codecTable.once.Do(func() { codecTable.all = listCodecs() })
	return codecTable.all
}

// codecTable is filled on first use, since its parsers refer back to it.
var codecTable struct {
	once sync.Once
	all  []codec
}

func listCodecs() []codec {
	const anyEdges = loops | parallelEdges
	return []codec{
		{format: DIMACS, extensions: []string{".dimacs", ".dim", ".col", ".clq", ".bliss"}, parse: numbered.ParseDIMACS, write: numbered.WriteDIMACS,
			merges: true, holds: anyEdges | loneVertices | numberedVertexLabels},
		{format: Graph6, extensions: []string{".g6", ".graph6"}, write: nauty.WriteGraph6, many: true, holds: loneVertices},
		{format: Sparse6, extensions: []string{".s6", ".sparse6"}, write: nauty.WriteSparse6, many: true, holds: anyEdges | loneVertices},
		{format: Digraph6, extensions: []string{".d6", ".digraph6"}, write: nauty.WriteDigraph6, many: true, holds: direction | loops | loneVertices},
		{format: EdgeList, extensions: []string{".edgelist", ".edges", ".el", ".ncol"}, parse: tabular.ParseEdgeList, write: tabular.WriteEdgeList,
			merges: true, holds: direction | anyEdges | names | edgeColumns},
		{format: ARG, extensions: []string{".arg"}, parse: numbered.ParseARG, write: numbered.WriteARG, holds: direction | anyEdges | loneVertices},
		{format: LabelledARG, parse: numbered.ParseLabelledARG},
		{format: JSON, extensions: []string{".json", ".jsonl", ".cyjs"}, parse: nodelink.Parse, write: nodelink.Write, many: true, holds: everything},
		{format: LAD, extensions: []string{".lad"}, parse: numbered.LAD{}.Parse, write: numbered.LAD{}.Write, holds: loops | loneVertices},
		{format: DirectedLAD, aliases: []string{"directedlad"}, parse: numbered.LAD{Directed: true}.Parse, write: numbered.LAD{Directed: true}.Write,
			holds: direction | loops | loneVertices},
		{format: VertexLabelledLAD, aliases: []string{"vertexlabelledlad"}, parse: numbered.LAD{VertexLabels: true}.Parse},
		{format: LabelledLAD, aliases: []string{"labelledlad"}, parse: numbered.LAD{Directed: true, VertexLabels: true, EdgeLabels: true}.Parse},
		{format: GraphML, extensions: []string{".graphml"}, parse: xmlgraph.ParseGraphML, write: xmlgraph.WriteGraphML, holds: everything},
		{format: GML, extensions: []string{".gml"}, parse: gml.Parse, write: gml.Write, many: true, holds: everything, losses: gml.Losses},
		{format: DOT, extensions: []string{".dot", ".gv"}, parse: dot.Parse, write: dot.Write, many: true, holds: everything, losses: dot.Losses},
		{format: Dreadnaut, extensions: []string{".dre"}, parse: nauty.ParseDreadnaut},
		{format: CSV, extensions: []string{".csv", ".tsv"}, parse: tabular.CSVParser(tabular.EitherCSV), write: tabular.WriteCSV, holds: everything, losses: tabular.CSVLosses},
		{format: HeadedCSV, parse: tabular.CSVParser(tabular.HeadedCSV), write: tabular.WriteCSV, holds: everything, losses: tabular.CSVLosses},
		{format: HeaderlessCSV, parse: tabular.CSVParser(tabular.HeaderlessCSV)},
		{format: Matrix, extensions: []string{".matrix"}, parse: tabular.ParseMatrix},
		{format: MatrixMarket, extensions: []string{".mtx"}, parse: numbered.ParseMatrixMarket, write: numbered.WriteMatrixMarket, holds: direction | loops | loneVertices},
		{format: METIS, extensions: []string{".metis"}, parse: numbered.ParseMETIS},
		{format: Molfile, extensions: []string{".mol", ".sdf", ".sd"}, open: chemical.OpenMolfile},
		{format: SMILES, extensions: []string{".smi", ".smiles"}, open: chemical.OpenSMILES},
		{format: SMARTS, extensions: []string{".smarts", ".sma"}, open: chemical.OpenSMARTS},
		{format: TVE, extensions: []string{".tve", ".gspan", ".lg"}, open: numbered.OpenTVE, write: numbered.WriteTVE, many: true,
			merges: true, holds: anyEdges | loneVertices | freeAttributes, losses: numbered.TVELosses},
		{format: KONECT, extensions: []string{".konect"}, open: parse.OneGraph(networks.ReadKONECT)},
		{format: SIF, extensions: []string{".sif"}, open: networks.OpenSIF},
		{format: Pajek, extensions: []string{".net", ".paj", ".pajek"}, open: networks.OpenPajek},
		{format: GEXF, extensions: []string{".gexf"}, open: parse.OneGraph(xmlgraph.ReadGEXF)},
		{format: AdjacencyList, extensions: []string{".adjlist"}, open: networks.OpenAdjacencyList},
		{format: LGL, extensions: []string{".lgl"}, open: parse.OneGraph(networks.ReadLGL)},
		{format: TU, open: numbered.OpenTU},
		{format: NTriples, extensions: []string{".nt", ".nq"}, aliases: []string{"nquads"}, open: networks.OpenNTriples},
		{format: Canon, extensions: []string{".canon"}, many: true},
	}
}

func (f Format) codec() codec {
	all := codecs()
	if i := slices.IndexFunc(all, func(c codec) bool { return c.format == f }); i >= 0 {
		return all[i]
	}
	return codec{}
}

// Parse returns the format with the given name or usual file extension. The
// error lists the names.
func Parse(name string) (Format, error) {
	lower := strings.ToLower(name)
	for _, c := range codecs() {
		if string(c.format) == lower || slices.Contains(c.aliases, lower) || slices.Contains(c.extensions, "."+lower) {
			return c.format, nil
		}
	}
	return "", fmt.Errorf("unknown format %q; the formats are %s", name, Names())
}

// Names lists the formats, separated by commas.
func Names() string {
	var all []string
	for _, c := range codecs() {
		all = append(all, string(c.format))
	}
	return strings.Join(all, ", ")
}

// ByExtension returns the format that a file name suggests, ignoring the endings of
// compression and archives, or "" if it suggests none.
func ByExtension(path string) Format {
	extension := extensionOf(path)
	for _, c := range codecs() {
		if slices.Contains(c.extensions, extension) {
			return c.format
		}
	}
	// The MIVIA database numbers its pairs .A00 and .B00 to .A99 and .B99.
	if len(extension) == 4 && (extension[1] == 'a' || extension[1] == 'b') && parse.IsDigit(extension[2]) && parse.IsDigit(extension[3]) {
		return ARG
	}
	return ""
}

func extensionOf(path string) string { return strings.ToLower(filepath.Ext(textio.PlainName(path))) }

// HoldsMany reports whether graphs written one after another make a valid file.
func (f Format) HoldsMany() bool { return f.codec().many }

// Binary reports whether the format is not text.
func (f Format) Binary() bool { return f == ARG || f == LabelledARG }

// Writable reports whether Write takes the format.
func (f Format) Writable() bool { return f.codec().write != nil }
