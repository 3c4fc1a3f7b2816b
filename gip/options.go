package gip

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/solver/tuning"
	"github.com/isoprop/isoprop/internal/store/subgraph"
	"github.com/isoprop/isoprop/search"
)

// Filter is the consistency that the gip constraint maintains. All filters give
// the same answers.
type Filter uint8

// The filters.
const (
	// Auto is ILL, with stronger filters where they pay.
	Auto Filter = iota
	// Edge is arc consistency on a binary constraint for each pair of vertices,
	// with all-different. It is a baseline, and limited to small graphs.
	Edge
	// Label compares the number of vertices at each distance.
	Label
	// ILL is iterated local labelling, also known as colour refinement.
	ILL
	// Parity is ILL, with distances at the root, and at every node Gaussian
	// elimination on the joins between small cells.
	Parity
	// Both is ILL and Label together, each run again after every assignment.
	Both
)

func filterNames() []string { return []string{"auto", "edge", "label", "ill", "parity", "both"} }

// String returns the name that ParseFilter reads.
func (f Filter) String() string { return filterNames()[f] }

// ParseFilter reads "auto", "edge", "label", "ill", "parity" or "both".
func ParseFilter(name string) (Filter, error) {
	if i := slices.Index(filterNames(), strings.ToLower(name)); i >= 0 {
		return Filter(i), nil
	}
	return Auto, fmt.Errorf("unknown filter %q; the filters are %s", name, strings.Join(filterNames(), ", "))
}

// Options configure the constraint and the one-call functions. The zero value
// is the default. Engine, Limit, Distinct and NoSymmetry also hold for the search of a model
// that the constraint is posted first in, where its own options leave them zero.
type Options struct {
	Filter Filter
	Engine search.Engine
	// DistanceBound is the greatest distance that distance labels count, or 0
	// for all.
	DistanceBound int
	// Threads is the most goroutines to keep busy, or 0 for all cores. With several, a function that
	// visits solutions may be called from any of them, but never from two at once.
	Threads int
	// Limit stops listing and counting after this many maps, if positive.
	Limit int64
	// Seed varies the choices that are free. It never changes an answer, but it
	// can change which map is found first.
	Seed uint64
	// Distinct lists and counts one map for each orbit of the source graph's
	// automorphisms.
	Distinct bool
	// DistinctSets has Pattern.Each and Pattern.Count keep one match for each set of target vertices.
	DistinctSets bool
	// WithEdges makes the image of each edge part of a solution, so that parallel edges are told apart. It goes
	// with every kind of map that keeps edges.
	WithEdges bool
	// NoSymmetry turns off symmetry breaking in the search, which changes only
	// the speed.
	NoSymmetry bool
	// Cache, unless it is nil, lets many patterns in one target share their work.
	Cache *Cache

	// Tests set these.
	thresholds *tuning.Thresholds
	off        subgraph.Filter
}

func (o Options) threads() int {
	if o.Threads > 0 {
		return o.Threads
	}
	return runtime.GOMAXPROCS(0)
}

func (o Options) forReplica(number int) Options {
	o.Threads = 1
	o.Seed += uint64(number)
	return o
}

func (o Options) engine() automorph.Options {
	return automorph.Options{Seed: o.Seed, Threads: o.threads(), Check: true, Thresholds: o.thresholds}
}

// Search returns the options that concern the search.
func (o Options) Search() search.Options {
	return search.Options{Engine: o.Engine, Threads: o.Threads, Limit: o.Limit, Distinct: o.Distinct, NoSymmetry: o.NoSymmetry}
}

func (o Options) embedding() subgraph.Options {
	if o.Filter == Edge {
		o.off = subgraph.DegreeSequences | subgraph.CommonNeighbors | subgraph.HallSets
	}
	return subgraph.Options{Off: o.off, Thresholds: o.thresholds, Seed: o.Seed}
}
