package format

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/textio"
)

// parser is what the readers of all formats share: the options and the place
// in the file.
type parser struct {
	Options
	file string
	line int
	// texts holds the text of each graph, in formats where it can stand alone.
	texts [][]byte
	// graphs counts those that are finished.
	graphs int
	// admitted is the size that Admit was last told of.
	admitted int
	// encoding is the one that the file declares, if any.
	encoding string
	// said holds the losses, and the notes that are given only once.
	said                 []string
	respelled, undecoded bool
}

type parsedGraphs []*graph.Graph

func (graphs *parsedGraphs) add(p *parser, g *graph.Graph, text []byte) {
	*graphs, p.texts = append(*graphs, g), append(p.texts, text)
}

func (p *parser) fail(cause string) error { return &Error{File: p.file, Line: p.line, Cause: cause} }

func (p *parser) note(text string) {
	if p.Note != nil {
		p.Note(p.file + ": " + text)
	}
}

func (p *parser) isNews(text string) bool {
	known := slices.Contains(p.said, text)
	if !known {
		p.said = append(p.said, text)
	}
	return !known
}

func (p *parser) noteOnce(text string) {
	if p.isNews(text) {
		p.note(text)
	}
}

// lose reports something in the file that the graph does not keep.
func (p *parser) lose(what string) {
	if p.Loss != nil && p.isNews(what) {
		p.Loss(what)
	}
}

// decode returns text as UTF-8.
func (p *parser) decode(text []byte) []byte {
	if utf8.Valid(text) {
		return text
	}
	if decoded, known := textio.FromCodePage(text, p.encoding); known {
		return decoded
	}
	p.undecoded = true
	return textio.ValidUTF8(text, p.noteOnce)
}

func (p *parser) checkSize(vertices, edges int) error {
	if vertices > p.MaxVertices {
		return p.fail(fmt.Sprintf("%d vertices are more than the limit of %d (--max-vertices)", vertices, p.MaxVertices))
	}
	if edges > p.MaxEdges {
		return p.fail(fmt.Sprintf("%d edges are more than the limit of %d (--max-edges)", edges, p.MaxEdges))
	}
	const large, growth = 100_000, 8
	if p.Admit == nil || vertices+edges < max(large, p.admitted+p.admitted/growth) {
		return nil
	}
	p.admitted = vertices + edges
	if err := p.Admit(vertices, edges); err != nil {
		return p.fail(fmt.Sprintf("%d vertices and %d edges: %v", vertices, edges, err))
	}
	return nil
}

// habits says how a file's edges and attributes are meant.
type habits struct {
	merge          bool // a repeated edge is the same edge
	multigraph     bool // the file declares that it is not
	freeAttributes bool // no attribute is the format's own label
	listsBothEnds  bool // so repeats are no loss
	// vertexLabels and edgeLabels name the format's own label, if it is not "label".
	vertexLabels, edgeLabels []string
}

func (h habits) labels(asked, own []string) []string {
	switch {
	case asked != nil || h.freeAttributes:
		return asked
	case own != nil:
		return own
	}
	return []string{graph.LabelAttribute}
}

// finish builds the graph and applies the options to it.
func (p *parser) finish(b *graph.Builder, h habits) (*graph.Graph, error) {
	g, err := b.Build()
	if err != nil {
		return nil, p.fail(err.Error())
	}
	return p.applyOptions(g, h)
}

func (p *parser) applyOptions(g *graph.Graph, h habits) (*graph.Graph, error) {
	p.graphs++
	if err := p.checkSize(g.NumVertices(), g.NumEdges()); err != nil {
		return nil, err
	}
	if h.freeAttributes || h.vertexLabels != nil || h.edgeLabels != nil || p.VertexLabels != nil || p.EdgeLabels != nil {
		g = g.WithOptionalLabels(h.labels(p.VertexLabels, h.vertexLabels), h.labels(p.EdgeLabels, h.edgeLabels))
	}
	switch {
	case p.Direction == Directed:
		g = g.Bidirected()
	case p.Direction == Undirected && g.Directed():
		g, h.merge = g.Undirected(), !h.multigraph
	}
	if !h.merge || p.Multi {
		return g, nil
	}
	merged := g.MergeParallel()
	if p.Loss != nil && merged.NumEdges() < g.NumEdges() && !h.listsBothEnds && repeatsDiffer(g, merged) {
		p.lose("the attributes of repeated edges (--multi keeps them)")
	}
	return merged, nil
}

func repeatsDiffer(g, merged *graph.Graph) bool {
	return g.WithLabels(nil, g.EdgeAttributes()).MergeParallel().NumEdges() > merged.NumEdges()
}

func (p *parser) finishOnly(b *graph.Builder, h habits) ([]*graph.Graph, error) {
	return only(p.finish(b, h))
}

// nextLine cuts the first line off text and counts it.
func (p *parser) nextLine(text []byte) (line, rest []byte) {
	p.line++
	line, rest, _ = bytes.Cut(text, []byte{'\n'})
	return line, rest
}

func isDigit(c byte) bool { return c-'0' < 10 }

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\n' }

// nextField cuts the first run of non-blank bytes off line.
func nextField(line []byte) (field, rest []byte) {
	start := 0
	for start < len(line) && isSpace(line[start]) {
		start++
	}
	end := start
	for end < len(line) && !isSpace(line[end]) {
		end++
	}
	return line[start:end], line[end:]
}

// maxDigits keeps a parsed number within 63 bits.
const maxDigits = 18

// leadingNumber reads the digits at text[at:] and returns where they end.
func leadingNumber(text []byte, at int) (number, end int) {
	for end = at; end < len(text) && isDigit(text[end]); end++ {
		number = number*10 + int(text[end]-'0')
	}
	return number, end
}

func wholeNumber(field []byte) (int, bool) {
	number, end := leadingNumber(field, 0)
	return number, end == len(field) && end > 0 && end <= maxDigits
}

// excerpt quotes the start of a piece of the file for a message.
func excerpt(text []byte) string {
	const most = 40
	text = bytes.TrimSpace(text)
	if len(text) > most {
		return strconv.Quote(string(text[:most])) + "..."
	}
	return strconv.Quote(string(text))
}
