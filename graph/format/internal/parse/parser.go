// Package parse holds what the readers of all formats share: the limits, the scanners of lines, fields and JSON,
// and the builders of graphs.
package parse

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"unicode/utf8"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/textio"
)

// Parser is what the readers of all formats share: the options and the place
// in the file.
type Parser struct {
	Settings
	File string
	Line int
	// Texts holds the text of each graph, in formats where it can stand alone.
	Texts [][]byte
	// Graphs counts those that are finished.
	Graphs int
	// admitted is the size that Admit was last told of.
	admitted int
	// Encoding is the one that the file declares, if any.
	Encoding string
	// Said holds the losses, and the notes that are given only once.
	Said                 []string
	respelled, Undecoded bool
}

// Graphs collects the graphs of a file that is read whole.
type Graphs []*graph.Graph

func (graphs *Graphs) add(p *Parser, g *graph.Graph, text []byte) {
	*graphs, p.Texts = append(*graphs, g), append(p.Texts, text)
}

// Fail returns an error at the current line.
func (p *Parser) Fail(cause string) error {
	return &Error{File: p.File, Line: p.Line, Cause: cause}
}

// Note tells the user of a choice that the file left open.
func (p *Parser) Note(text string) {
	if p.OnNote != nil {
		p.OnNote(p.File + ": " + text)
	}
}

func (p *Parser) isNews(text string) bool {
	known := slices.Contains(p.Said, text)
	if !known {
		p.Said = append(p.Said, text)
	}
	return !known
}

// NoteOnce is Note, unless the same has been said.
func (p *Parser) NoteOnce(text string) {
	if p.isNews(text) {
		p.Note(text)
	}
}

// Lose reports something in the file that the graph does not keep.
func (p *Parser) Lose(what string) {
	if p.OnLoss != nil && p.isNews(what) {
		p.OnLoss(what)
	}
}

// Drop is Lose for something that may bear on an answer, so it is a note where no one asks for losses.
func (p *Parser) Drop(what string) {
	p.Lose(what)
	if p.OnLoss == nil {
		p.NoteOnce("dropped " + what)
	}
}

// Decode returns text as UTF-8.
func (p *Parser) Decode(text []byte) []byte {
	if utf8.Valid(text) {
		return text
	}
	if decoded, known := textio.FromCodePage(text, p.Encoding); known {
		return decoded
	}
	p.Undecoded = true
	return textio.ValidUTF8(text, p.NoteOnce)
}

// CheckSize refuses a graph that passes the limits or the memory.
func (p *Parser) CheckSize(vertices, edges int) error {
	if vertices > p.MaxVertices {
		return p.Fail(fmt.Sprintf("%d vertices are more than the limit of %d (--max-vertices)", vertices, p.MaxVertices))
	}
	if edges > p.MaxEdges {
		return p.Fail(fmt.Sprintf("%d edges are more than the limit of %d (--max-edges)", edges, p.MaxEdges))
	}
	const large, growth = 100_000, 8
	if p.Admit == nil || vertices+edges < max(large, p.admitted+p.admitted/growth) {
		return nil
	}
	p.admitted = vertices + edges
	if err := p.Admit(vertices, edges); err != nil {
		return p.Fail(fmt.Sprintf("%d vertices and %d edges: %v", vertices, edges, err))
	}
	return nil
}

// Habits says how a file's edges and attributes are meant.
type Habits struct {
	Merge          bool // a repeated edge is the same edge
	Multigraph     bool // the file declares that it is not
	FreeAttributes bool // no attribute is the format's own label
	ListsBothEnds  bool // so repeats are no loss
	// VertexLabels and EdgeLabels name the format's own label, if it is not "label".
	VertexLabels, EdgeLabels []string
}

func (h Habits) labels(asked, own []string) []string {
	switch {
	case asked != nil || h.FreeAttributes:
		return asked
	case own != nil:
		return own
	}
	return []string{graph.LabelAttribute}
}

// Finish builds the graph and applies the options to it.
func (p *Parser) Finish(b *graph.Builder, h Habits) (*graph.Graph, error) {
	g, err := b.Build()
	if err != nil {
		return nil, p.Fail(err.Error())
	}
	return p.ApplyOptions(g, h)
}

// ApplyOptions chooses labels and direction, and merges repeated edges.
func (p *Parser) ApplyOptions(g *graph.Graph, h Habits) (*graph.Graph, error) {
	p.Graphs++
	if err := p.CheckSize(g.NumVertices(), g.NumEdges()); err != nil {
		return nil, err
	}
	if h.FreeAttributes || h.VertexLabels != nil || h.EdgeLabels != nil || p.VertexLabels != nil || p.EdgeLabels != nil {
		g = g.WithOptionalLabels(h.labels(p.VertexLabels, h.VertexLabels), h.labels(p.EdgeLabels, h.EdgeLabels))
	}
	switch {
	case p.ForceDirected && !p.Ports:
		g = g.Bidirected()
	case p.ForceUndirected && g.Directed():
		g, h.Merge = g.Undirected(), !h.Multigraph
	}
	if p.Ports {
		var err error
		g, err = withPorts(g)
		if err != nil {
			return nil, p.Fail(err.Error())
		}
	}
	if !h.Merge || p.Multi {
		return g, nil
	}
	merged := g.MergeParallel()
	if p.OnLoss != nil && merged.NumEdges() < g.NumEdges() && !h.ListsBothEnds && repeatsDiffer(g, merged) {
		p.Lose("the attributes of repeated edges (--multi keeps them)")
	}
	return merged, nil
}

func repeatsDiffer(g, merged *graph.Graph) bool {
	return g.WithLabels(nil, g.EdgeAttributes()).MergeParallel().NumEdges() > merged.NumEdges()
}

// FinishOnly is Finish for a format with one graph a file.
func (p *Parser) FinishOnly(b *graph.Builder, h Habits) ([]*graph.Graph, error) {
	return Only(p.Finish(b, h))
}

// ReadFailure words an error of the input for the user.
func (p *Parser) ReadFailure(err error) error {
	var pathError *fs.PathError
	switch {
	case errors.Is(err, textio.ErrTooLarge):
		return p.Fail(fmt.Sprintf("larger than the limit of %d bytes (--max-bytes)", p.MaxBytes))
	case errors.Is(err, io.ErrUnexpectedEOF):
		return p.Fail("the compressed data is cut short")
	case errors.As(err, &pathError):
		err = pathError.Err
	}
	return p.Fail(err.Error())
}
