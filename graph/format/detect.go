package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/isoprop/isoprop/graph/format/internal/chemical"
	"github.com/isoprop/isoprop/graph/format/internal/nauty"
	"github.com/isoprop/isoprop/graph/format/internal/networks"
	"github.com/isoprop/isoprop/graph/format/internal/nodelink"
	"github.com/isoprop/isoprop/graph/format/internal/numbered"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/graph/format/internal/tabular"
	"github.com/isoprop/isoprop/graph/format/internal/textio"
	"github.com/isoprop/isoprop/graph/format/internal/xmlgraph"
)

// detect settles the format: by a telling extension, else by content.
func (r *Reader) detect() (Format, error) {
	named := ByExtension(r.name)
	if named != "" && named != EdgeList && named != CSV {
		return named, nil
	}
	head, err := r.input.Peek(textio.BufferSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return "", r.parser.ReadFailure(err)
	}
	head = bytes.TrimSpace(head)
	if _, _, found := networks.KONECTHeader(head); found {
		return KONECT, nil
	}
	switch {
	case len(head) == 0:
		return "", r.parser.Fail("the file is empty")
	case named == CSV && r.parser.SourceColumn == "" && r.parser.DetectsHeader() && chemical.LooksLikeSMILES(head):
		return "", r.parser.Fail("this seems to be a table of SMILES; save that column as a .smi file, or give --format csv to read edges")
	case named != "":
		return named, nil
	case bytes.IndexByte(head, 0) >= 0 && foreignKind(r.name, nil) == "":
		return "", r.parser.Fail("binary data; for a MIVIA file give --format arg or --format arg-labelled")
	case numbered.TUCompanion(&r.parser, "graph_indicator") != "":
		return TU, nil
	}
	if format := bySignature(head); format != "" {
		return format, nil
	}
	if kind := foreignKind(r.name, head); kind != "" {
		return "", r.parser.Fail(fmt.Sprintf("this seems to be %s, which isoprop does not read; --format names a format to read it as", kind))
	}
	if r.parser.SourceColumn == "" && !startsWithGraph6(head) && chemical.LooksLikeSMILES(head) {
		return SMILES, nil
	}
	if format := cmp.Or(lineFormat(head), byOpening(head)); format != "" {
		return format, nil
	}
	text, err := r.readWhole()
	if err != nil {
		return "", err
	}
	r.whole = text
	return detectTable(&r.parser, r.name, text)
}

// bySignature knows the formats whose start no other file has.
func bySignature(head []byte) Format {
	_, molecule := chemical.CountsLine(head)
	switch {
	case molecule:
		return Molfile
	case numbered.IsMatrixMarket(head):
		return MatrixMarket
	case networks.LooksLikeNTriples(head):
		return NTriples
	case xmlgraph.Root(head) == "graphml":
		return GraphML
	case xmlgraph.Root(head) == "gexf":
		return GEXF
	case nodelink.Detect(head):
		return JSON
	case nauty.IsCanonicalForm(head):
		return Canon
	case numbered.LooksLikeDIMACS(head):
		return DIMACS
	}
	return ""
}

// byOpening knows formats by their first rows.
func byOpening(head []byte) Format {
	switch {
	case numbered.LooksLikeTVE(head):
		return TVE
	case networks.LooksLikePajek(head):
		return Pajek
	case networks.HasNetworkXStamp(head):
		return AdjacencyList
	case networks.LooksLikeLGL(head):
		return LGL
	}
	return byOpeningWords(head)
}

// byOpeningWords knows the languages by how they start, after comments.
func byOpeningWords(head []byte) Format {
	starts := func(pattern string) bool { return regexp.MustCompile(`(?is)^` + pattern).Match(head) }
	if parse.IsDigit(head[0]) {
		return ""
	}
	switch {
	case starts(`(\s|#[^\n]*\n|//[^\n]*\n|/\*.*?\*/)*(strict\s+)?(di)?graph\b\s*("[^"]*"|[^\s{\[,]*)\s*\{\s*($|[^'])`):
		return DOT
	case starts(`(\s|#[^\n]*\n|[a-z]\w*\s+("[^"]*"|[\d.]+\s))*graph\s*\[`):
		return GML
	case starts(`(\s|![^\n]*\n|"[^"]*"|A\w\+?|-?[a-z]\s|\$\s*=?\s*\d+)*n\s*=\s*\d+`):
		return Dreadnaut
	}
	return ""
}

// detectTable chooses among the formats that are only rows of words. The reader of edge
// lists still wants evidence for one.
func detectTable(p *parse.Parser, name string, text []byte) (Format, error) {
	rows, delimited := parse.LeadingRows(text), 0
	for _, row := range rows {
		if tabular.IsDelimited(row) {
			delimited++
		}
	}
	verdict := tabular.JudgeMatrix(text)
	switch {
	case len(rows) == 0:
		return EdgeList, nil
	case verdict == tabular.SurelyMatrix:
		return Matrix, nil
	case 2*delimited > len(rows) && !tabular.DeclaresEdges(text) && !parse.EndsInDictionary(rows[0]):
		return CSV, nil
	case verdict == tabular.PerhapsMatrix:
		return "", p.Fail("these rows may be a matrix or a list of edges; choose --format matrix or edgelist")
	case len(rows[0]) == 1 && parse.IsWhole(rows[0][0]):
		return "", p.Fail("it starts with one number, as a LAD file does; give --format lad, lad-directed, lad-vertex-labelled, lad-labelled, matrix or adjlist")
	case !numbered.IsMETIS(text, rows[0]):
		return EdgeList, nil
	case extensionOf(name) == ".graph":
		return METIS, nil
	}
	return "", p.Fail("these rows may be a METIS file or a list of edges; choose --format metis or edgelist")
}

func lineFormat(head []byte) Format {
	line, _, _ := bytes.Cut(head, []byte{'\n'})
	line = nauty.CutHeader(bytes.TrimSpace(line))
	if len(line) == 0 {
		return Graph6
	}
	format := Graph6
	switch line[0] {
	case ':', ';':
		format, line = Sparse6, line[1:]
	case '&', '+':
		format, line = Digraph6, line[1:]
	}
	if nauty.FirstNonSixBit(line) >= 0 {
		return ""
	}
	return format
}

// startsWithGraph6 looks at the length of the first line, which its first character gives. Only so can "FCOOO" be told from a molecule.
func startsWithGraph6(head []byte) bool {
	const offset, bitsPerByte = 63, 6
	line, _, _ := bytes.Cut(head, []byte{'\n'})
	line = bytes.TrimSpace(line)
	n := int(line[0]) - offset
	return nauty.FirstNonSixBit(line) < 0 && len(line) == 1+(n*(n-1)/2+bitsPerByte-1)/bitsPerByte
}
