// Package automorph is the individualization-refinement engine: automorphism
// groups, isomorphisms and canonical labellings, all exact.
//
// It first takes a graph apart (reduce.go) until only cores are left, on which
// nothing but search helps (core.go). Random choices and hashes decide only how
// long that takes.
package automorph

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/solver/tuning"
)

// Technique is a set of pruning techniques. The first four are from López-Presa,
// Chiroque and Fernández Anta, "Novel techniques to speed up the computation of
// the automorphism group of a graph".
type Technique uint

// The techniques.
const (
	EarlyDetection Technique = 1 << iota
	Backjumping
	DynamicSelector
	ConflictRecording
	// OrbitPruning skips equivalent siblings off the first path.
	OrbitPruning
	// CosetPruning leaves a subtree as soon as it has given an automorphism.
	CosetPruning
	Preprocessing
	// Sweeping looks at all children of a node before it descends into any more.
	Sweeping
	RandomWalks
	Invariants
	Restarts
	// Parity splits small cells by linear algebra; see package parity.
	Parity

	AllTechniques Technique = 1<<iota - 1
)

// TechniqueNames returns a name for each bit of a Technique, lowest first.
func TechniqueNames() []string {
	return []string{
		"early-detection", "backjumping", "dynamic-selector", "conflict-recording", "orbit-pruning", "coset-pruning",
		"preprocessing", "sweeping", "random-walks", "invariants", "restarts", "parity",
	}
}

// Options configure a Solver.
type Options struct {
	// Canonical asks for labellings that are the same in every run. Otherwise
	// they are consistent only within one Solver.
	Canonical bool
	// Off never changes a group, nor a canonical labelling.
	Off  Technique
	Seed uint64
	// Threads is the most goroutines to keep busy; 0 is one.
	Threads int
	// Check has Analyze test every generator against the graph.
	Check bool
	// FewGenerators leaves out some that others imply. A search wants them, since they fix more vertices.
	FewGenerators bool
	Thresholds    *tuning.Thresholds
}

// Solver analyses graphs one after another.
type Solver struct {
	Options
	// Nodes counts individualizations, and Failures those that led nowhere.
	Nodes, Failures int64
	// Work counts elementary steps, as refine.Partition does.
	Work int64

	ctx    context.Context
	random *rand.Rand
	solved map[uint64][]*core
}

// NewSolver returns a solver that stops when ctx ends.
func NewSolver(ctx context.Context, options Options) *Solver {
	return &Solver{Options: options, ctx: ctx, random: rand.New(rand.NewPCG(options.Seed, 0))}
}

func (s *Solver) uses(t Technique) bool { return s.Off&t == 0 }

// Analysis is what a Solver finds out about a graph.
type Analysis struct {
	// Labelling lists the vertices so that graphs are isomorphic exactly if
	// their labellings, side by side, are an isomorphism.
	Labelling  []int32
	Generators []Permutation
	order      product
	// copied marks the subtrees that need no generators of their own.
	copied []bool
}

// GroupOrder returns the number of automorphisms.
func (a *Analysis) GroupOrder() *big.Int { return a.order.value() }

// Equitable returns the coarsest equitable partition of a graph.
func Equitable(g *structure.Graph) *refine.Partition {
	p := refine.New(g)
	p.Start()
	p.Refine()
	return p
}

// Analyze studies the automorphisms that keep every cell of an equitable
// partition. It leaves the partition as it was, and fails only if ctx ends or
// a check does.
func (s *Solver) Analyze(p *refine.Partition) (*Analysis, error) {
	if p.Discrete() {
		return &Analysis{Labelling: slices.Clone(p.Order())}, nil
	}
	r := &reducer{Solver: s, Analysis: &Analysis{Labelling: make([]int32, 0, len(p.Order()))}, vertices: len(p.Order())}
	r.reduce(piece{Partition: p})
	if s.ctx.Err() != nil {
		return nil, s.ctx.Err()
	}
	if s.Check && !allAutomorphisms(p.Graph(), r.Generators) {
		return nil, ErrFaultyGenerator
	}
	return r.Analysis, nil
}

// Isomorphism returns a map from one equitable partition's graph to the other's
// that keeps every cell, or nil, and generators of the first one's group.
func (s *Solver) Isomorphism(source, target *refine.Partition) (image []int32, generators []Permutation, err error) {
	from, err := s.Analyze(source)
	if err != nil {
		return nil, nil, err
	}
	to, err := s.Analyze(target)
	if err != nil {
		return nil, nil, err
	}
	image = make([]int32, len(from.Labelling))
	for i, u := range from.Labelling {
		image[u] = to.Labelling[i]
	}
	a, b, marks := source.Graph(), target.Graph(), newNeighborMarks(len(image))
	for u, v := range image {
		if u := int32(u); source.Cell(u) != target.Cell(v) || a.ColorOf(u) != b.ColorOf(v) || !marks.keepsEdges(a, b, image, u) {
			return nil, nil, nil
		}
	}
	return image, from.Generators, nil
}
