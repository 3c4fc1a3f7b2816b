package gip

import (
	"slices"

	"github.com/isoprop/isoprop/internal/ir/structure"
)

// modelReads is all that the rest of the model can tell about the vertices and
// edges of each graph. Symmetry breaking uses only automorphisms that keep it.
type modelReads [2]sideReads

type sideReads struct {
	vertexAttributes, edgeAttributes []string
	// named vertices must stay fixed, and each of sets must stay a set.
	named []int32
	sets  [][]int
	// everything says that all vertices are named.
	everything bool
}

// span is a range of propagator handles, or of the model's edits.
type span struct{ first, end int }

// declarations records what the model's symmetries are known to keep.
type declarations struct {
	reads              modelReads
	propagators, edits []span // in order
	// promised says that a caller of Declare vouches for the functions it posts.
	promised, declaring bool
}

func covered(spans []span, i int) bool {
	at, _ := slices.BinarySearchFunc(spans, i, func(s span, i int) int { return s.end - 1 - i })
	return at < len(spans) && spans[at].first <= i
}

// declare runs post, whose effects are invariant under whatever keeps f.reads.
func (f *Map) declare(post func()) {
	if f.declaring {
		post()
		return
	}
	f.declaring = true
	propagators, edits := f.m.NumPropagators(), len(f.m.Edits())
	post()
	f.declaring = false
	f.propagators = append(f.propagators, span{propagators, f.m.NumPropagators()})
	f.edits = append(f.edits, span{edits, len(f.m.Edits())})
}

// allReads adds what nothing has declared. A propagator that says nothing about
// its symmetries pins the variables that it watches and all their values, and so
// does a change made by hand.
func (f *Map) allReads() modelReads {
	reads := f.reads
	source, target := &reads[sourceSide], &reads[targetSide]
	source.named, target.named = slices.Clip(source.named), slices.Clip(target.named)
	pinnedCells := map[int32]bool{}
	pin := func(u int32) {
		source.named = append(source.named, u)
		from, to := f.store.cells(sourceSide), f.store.cells(targetSide)
		if from == nil {
			target.everything = true
		} else if !pinnedCells[from.Cell(u)] {
			pinnedCells[from.Cell(u)] = true
			target.named = append(target.named, to.Members(from.Cell(u))...)
		}
	}
	for i, x := range f.m.Edits() {
		if u, owned := f.vertexOf(x); owned && !covered(f.edits, i) {
			pin(int32(u))
		}
	}
	undeclared := f.m.NumPropagators()
	for _, s := range f.propagators {
		undeclared -= s.end - s.first
	}
	for u := 0; undeclared > 0 && u < len(f.vars); u++ {
		for h := range f.m.Watchers(f.vars[u]) {
			if !covered(f.propagators, int(h)) {
				pin(int32(u))
				break
			}
		}
	}
	return reads
}

// recolor returns colours for g that also tell named vertices and sets apart.
func (r *sideReads) recolor(g *structure.Graph) []int32 {
	colors := make([]int32, g.Order())
	copy(colors, g.Color)
	fresh := int32(len(colors))
	for _, set := range r.sets {
		renamed := map[int32]int32{}
		for _, v := range set {
			if renamed[colors[v]] == 0 {
				renamed[colors[v]], fresh = fresh, fresh+1
			}
			colors[v] = renamed[colors[v]]
		}
	}
	for _, v := range r.named {
		colors[v] = fresh + v
	}
	for v := 0; r.everything && v < len(colors); v++ {
		colors[v] = int32(v)
	}
	return colors
}
