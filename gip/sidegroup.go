package gip

import (
	"context"
	"iter"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

type side int

const (
	sourceSide side = iota
	targetSide
)

// sideGroup finds the automorphisms of one graph of a Map that are symmetries of
// the whole model and fix what the search has fixed.
//
// They keep every cell of the store: whatever split a cell kept every solution,
// and they send solutions to solutions. So it is enough to study the open cells
// that are connected to the vertex in question.
type sideGroup struct {
	f *symmetries
	// g has every attribute that the model reads as a label, and a colour of its
	// own for every vertex that the model names.
	g     *structure.Graph
	cells *refine.Partition // nil under the Edge filter, and for subgraphs
	// moved is the orbits of the group of g, once they are worth knowing. Most
	// vertices are fixed by all of it, and need no look at their node.
	moved     *automorph.Orbits
	spentWork int64
	lastWork  int64
	place     []int32
	// byFixed remembers orbits by the set of fixed vertices, where there are no cells.
	byFixed map[string]*regionOrbits
	key     []byte
	none    regionOrbits
}

func newSideGroup(f *symmetries, s side) *sideGroup {
	original, reads := [2]*graph.Graph{f.source, f.target}[s], &f.reads[s]
	vertexLabels, edgeLabels := original.LabelAttributes()
	g := structure.Build(original.WithLabels(append(vertexLabels, reads.vertexAttributes...), append(edgeLabels, reads.edgeAttributes...)))[0]
	g.Color = reads.recolor(g)
	return &sideGroup{f: f, g: g, cells: f.store.cells(s), place: make([]int32, g.Order())}
}

// regionOrbits are the orbits of some vertices.
type regionOrbits struct {
	vertices []int32 // sorted
	// next links the members of each orbit in a ring, by index.
	next []int32
}

func (r *regionOrbits) covers(v int32) bool {
	_, found := slices.BinarySearch(r.vertices, v)
	return found
}

func (r *regionOrbits) orbit(v int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		first, found := slices.BinarySearch(r.vertices, v)
		if !found {
			return
		}
		for i := int32(first); yield(r.vertices[i]) && int(r.next[i]) != first; {
			i = r.next[i]
		}
	}
}

// setUpPasses is about how many passes over a graph it takes to set up a search of it.
const setUpPasses = 20

// alwaysFixed reports whether v is known to be fixed by the whole group.
func (s *sideGroup) alwaysFixed(ctx context.Context, v int32) (fixed bool, err error) {
	if s.moved == nil && (s.cells == nil || s.spentWork > setUpPasses*int64(s.g.Volume())) {
		s.moved, err = s.orbitsOf(ctx, s.g)
	}
	return s.moved != nil && s.moved.Size(v) == 1, err
}

// orbitsOfOpen is orbitsAround for a map without cells.
func (s *sideGroup) orbitsOfOpen(ctx context.Context, v int32) (orbits *regionOrbits, err error) {
	if fixed, err := s.alwaysFixed(ctx, v); fixed || err != nil {
		return &s.none, err
	}
	s.key = memory.Filled(s.key, len(s.f.vars)/8+1, 0)
	for u, x := range s.f.vars {
		if s.f.m.Fixed(x) {
			s.key[u/8] |= 1 << (u % 8)
		}
	}
	orbits = s.byFixed[string(s.key)]
	if orbits == nil {
		const maxRemembered = 1 << 22 // vertices
		if s.byFixed == nil || len(s.byFixed)*len(s.f.vars) > maxRemembered {
			s.byFixed = map[string]*regionOrbits{}
		}
		orbits, err = s.orbitsAround(ctx, v)
		s.byFixed[string(s.key)] = orbits
	}
	return orbits, err
}

func (s *sideGroup) orbitsAround(ctx context.Context, v int32) (*regionOrbits, error) {
	s.lastWork = 0
	if fixed, err := s.alwaysFixed(ctx, v); fixed || err != nil {
		return &s.none, err
	}
	vertices, class := s.region(v)
	slices.Sort(vertices)
	for i, w := range vertices {
		s.place[w] = int32(i + 1)
	}
	region := s.g.Region(vertices, s.place, class)
	for _, w := range vertices {
		s.place[w] = 0
	}
	orbits, err := s.orbitsOf(ctx, region)
	if err != nil {
		return nil, err
	}
	result := &regionOrbits{vertices: vertices, next: make([]int32, len(vertices))}
	for i := range result.next {
		result.next[i] = int32(i)
	}
	for i := range int32(len(vertices)) {
		root := orbits.Root(i)
		result.next[i], result.next[root] = result.next[root], result.next[i]
	}
	return result, nil
}

func (s *sideGroup) orbitsOf(ctx context.Context, g *structure.Graph) (*automorph.Orbits, error) {
	analysis, work, err := s.f.analyze(ctx, automorph.Equitable(g))
	if err != nil {
		return nil, err
	}
	s.lastWork = work + setUpPasses*int64(g.Volume())
	s.spentWork += s.lastWork
	return automorph.NewOrbits(g.Order(), analysis.Generators), nil
}

// region returns the open cells that are connected to v's, and their classes.
func (s *sideGroup) region(v int32) (vertices []int32, class func(int32) int32) {
	if s.cells == nil {
		for u, x := range s.f.vars {
			if !s.f.m.Fixed(x) {
				vertices = append(vertices, int32(u))
			}
		}
		return vertices, func(int32) int32 { return 0 }
	}
	add := func(v int32) {
		for _, member := range s.cells.Members(s.cells.Cell(v)) {
			vertices, s.place[member] = append(vertices, member), 1
		}
	}
	head := 0
	for add(v); head < len(vertices); head++ {
		for _, w := range s.g.Neighbors(vertices[head]) {
			if s.place[w] == 0 && !s.cells.Alone(w) {
				add(w)
			}
		}
	}
	return vertices, s.cells.Cell
}
