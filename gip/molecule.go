package gip

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/cost/relation"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/molecule"
	"github.com/isoprop/isoprop/internal/stereo"
	"github.com/isoprop/isoprop/internal/substructure"
)

// moleculeQuery holds what a molecule as a pattern asks beyond its labels.
type moleculeQuery struct {
	*substructure.Query
	// elements is nil unless the pattern has parities.
	elements func() ([]stereo.Element, error)
}

// NewMoleculePattern is NewPattern for SMARTS, and for molecules read with format.Options.Chemistry. It ignores
// hydrogen counts, keeps charge and isotope only where the pattern states one, and follows the
// pattern's queries and drawn hydrogens. If it was read with format.Options.Stereo, so must the targets be.
func NewMoleculePattern(g *graph.Graph, mode Mode) *Pattern {
	q := &moleculeQuery{Query: substructure.New(g)}
	if len(stereo.Stated(g)) > 0 {
		q.elements = sync.OnceValues(func() ([]stereo.Element, error) { return stereo.Elements(context.Background(), g) })
	}
	p := NewPattern(q.View(g), mode)
	p.query = q
	return p
}

func (q *moleculeQuery) hasRules() bool { return q != nil && (q.HasTests() || q.elements != nil) }

// demands is a query on one target. The zero value asks nothing.
type demands struct {
	substructure.Rules
	elements []stereo.Element
	images   stereo.Index
}

// against returns the target with the labels that the query keeps, and the other demands on it.
func (q *moleculeQuery) against(ctx context.Context, target *graph.Graph, cache *Cache) (view *graph.Graph, d demands, err error) {
	if q == nil {
		return target, d, nil
	}
	t := cache.moleculeOf(target)
	d.Rules, err = t.Rules(q.Query)
	if err == nil && q.elements != nil {
		d.elements, err = q.elements()
	}
	if err == nil && len(d.elements) > 0 {
		var images []stereo.Element
		images, err = stereo.Elements(ctx, target)
		d.images = stereo.NewIndex(images)
	}
	return t.View(q.Query), d, err
}

func (d demands) post(f *Map) {
	var source, target Reads
	source.VertexAttributes, source.EdgeAttributes = substructure.Reads()
	target.VertexAttributes, target.EdgeAttributes = molecule.FromGraphReads()
	if d.Vertices != nil {
		f.Declare(source, target, func() { f.RelateVertices(d.Vertices) })
	}
	if d.Edges != nil {
		f.Declare(source, target, func() { f.RelateEdges(d.Edges) })
	}
	for _, e := range d.elements {
		vertices := e.Vertices()
		r := &relation.Relation{Test: func(images []int) bool {
			return d.images.Keeps(e, func(u int) int { return images[slices.Index(vertices, u)] })
		}}
		for _, u := range vertices {
			r.Items = append(r.Items, int32(u))
		}
		f.Declare(Reads{Named: vertices}, Reads{All: true}, func() { f.require(r) })
	}
}

// check takes a map that keeps labels and edges.
func (d demands) check(source, target *graph.Graph, image []int) error {
	for u := 0; d.Vertices != nil && u < len(image); u++ {
		if !d.Vertices(u, image[u]) {
			return fmt.Errorf("atom %s does not allow atom %s", source.Name(u), target.Name(image[u]))
		}
	}
	for e := 0; d.Edges != nil && e < source.NumEdges(); e++ {
		from, to := source.Edge(e)
		if !slices.ContainsFunc(paths.EdgesBetween(target, image[from], image[to], nil), func(there int) bool { return d.Edges(e, there) }) {
			return fmt.Errorf("the bond between atoms %s and %s does not allow its image", source.Name(from), source.Name(to))
		}
	}
	return d.images.Check(source, d.elements, image)
}
