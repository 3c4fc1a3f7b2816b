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
	parse func(*parser, []byte) ([]*graph.Graph, error)
	open  func(*lineScanner) graphSource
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
		{format: DIMACS, extensions: []string{".dimacs", ".dim", ".col", ".clq", ".bliss"}, parse: parseDIMACS, write: writeDIMACS,
			merges: true, holds: anyEdges | loneVertices | numberedVertexLabels},
		{format: Graph6, extensions: []string{".g6", ".graph6"}, write: writeGraph6, many: true, holds: loneVertices},
		{format: Sparse6, extensions: []string{".s6", ".sparse6"}, write: writeSparse6, many: true, holds: anyEdges | loneVertices},
		{format: Digraph6, extensions: []string{".d6", ".digraph6"}, write: writeDigraph6, many: true, holds: direction | loops | loneVertices},
		{format: EdgeList, extensions: []string{".edgelist", ".edges", ".el", ".ncol"}, parse: parseEdgeList, write: writeEdgeList,
			merges: true, holds: direction | anyEdges | names | edgeColumns},
		{format: ARG, extensions: []string{".arg"}, parse: parseARG, write: writeARG, holds: direction | anyEdges | loneVertices},
		{format: LabelledARG, parse: parseLabelledARG},
		{format: JSON, extensions: []string{".json", ".jsonl", ".cyjs"}, parse: parseJSON, write: writeJSON, many: true, holds: everything},
		{format: LAD, extensions: []string{".lad"}, parse: ladVariant{}.parse, write: ladVariant{}.write, holds: loops | loneVertices},
		{format: DirectedLAD, aliases: []string{"directedlad"}, parse: ladVariant{directed: true}.parse, write: ladVariant{directed: true}.write,
			holds: direction | loops | loneVertices},
		{format: VertexLabelledLAD, aliases: []string{"vertexlabelledlad"}, parse: ladVariant{vertexLabels: true}.parse},
		{format: LabelledLAD, aliases: []string{"labelledlad"}, parse: ladVariant{directed: true, vertexLabels: true, edgeLabels: true}.parse},
		{format: GraphML, extensions: []string{".graphml"}, parse: parseGraphML, write: writeGraphML, holds: everything},
		{format: GML, extensions: []string{".gml"}, parse: parseGML, write: writeGML, many: true, holds: everything, losses: gmlLosses},
		{format: DOT, extensions: []string{".dot", ".gv"}, parse: parseDOT, write: writeDOT, many: true, holds: everything, losses: dotLosses},
		{format: Dreadnaut, extensions: []string{".dre"}, parse: parseDreadnaut},
		{format: CSV, extensions: []string{".csv", ".tsv"}, parse: csvParser(CSV), write: writeCSV, holds: everything, losses: csvLosses},
		{format: HeadedCSV, parse: csvParser(HeadedCSV), write: writeCSV, holds: everything, losses: csvLosses},
		{format: HeaderlessCSV, parse: csvParser(HeaderlessCSV)},
		{format: Matrix, extensions: []string{".matrix"}, parse: parseMatrix},
		{format: MatrixMarket, extensions: []string{".mtx"}, parse: parseMatrixMarket, write: writeMatrixMarket, holds: direction | loops | loneVertices},
		{format: METIS, extensions: []string{".metis"}, parse: parseMETIS},
		{format: Molfile, extensions: []string{".mol", ".sdf", ".sd"}, open: openMolfile},
		{format: SMILES, extensions: []string{".smi", ".smiles"}, open: openSMILES},
		{format: TVE, extensions: []string{".tve", ".gspan", ".lg"}, open: openTVE, write: writeTVE, many: true,
			merges: true, holds: anyEdges | loneVertices | freeAttributes, losses: tveLosses},
		{format: KONECT, extensions: []string{".konect"}, open: oneGraph(readKONECT)},
		{format: SIF, extensions: []string{".sif"}, open: openSIF},
		{format: Pajek, extensions: []string{".net", ".paj", ".pajek"}, open: openPajek},
		{format: GEXF, extensions: []string{".gexf"}, open: oneGraph(readGEXF)},
		{format: AdjacencyList, extensions: []string{".adjlist"}, open: openAdjacencyList},
		{format: LGL, extensions: []string{".lgl"}, open: oneGraph(readLGL)},
		{format: TU, open: openTU},
		{format: NTriples, extensions: []string{".nt", ".nq"}, aliases: []string{"nquads"}, open: oneGraph(readNTriples)},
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

// ByExtension returns the format that a file name suggests, ignoring a final
// ".gz", or "" if it suggests none.
func ByExtension(path string) Format {
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	for _, c := range codecs() {
		if slices.Contains(c.extensions, extension) {
			return c.format
		}
	}
	// The MIVIA database numbers its pairs .A00 and .B00 to .A99 and .B99.
	if len(extension) == 4 && (extension[1] == 'a' || extension[1] == 'b') && isDigit(extension[2]) && isDigit(extension[3]) {
		return ARG
	}
	return ""
}

// HoldsMany reports whether graphs written one after another make a valid file.
func (f Format) HoldsMany() bool { return f.codec().many }

// Binary reports whether the format is not text.
func (f Format) Binary() bool { return f == ARG || f == LabelledARG }

// Writable reports whether Write takes the format.
func (f Format) Writable() bool { return f.codec().write != nil }
