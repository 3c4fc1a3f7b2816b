package gip

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/internal/automorph"
	"github.com/isoprop/isoprop/internal/embed"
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
)

func filterNames() []string { return []string{"auto", "edge", "label", "ill", "parity"} }

// String returns the name that ParseFilter reads.
func (f Filter) String() string { return filterNames()[f] }

// ParseFilter reads "auto", "edge", "label", "ill" or "parity".
func ParseFilter(name string) (Filter, error) {
	if i := slices.Index(filterNames(), strings.ToLower(name)); i >= 0 {
		return Filter(i), nil
	}
	return Auto, fmt.Errorf("unknown filter %q; the filters are %s", name, strings.Join(filterNames(), ", "))
}

// Options configure the constraint and the one-call functions. The zero value
// is the default.
type Options struct {
	Filter Filter
	Engine search.Engine
	// DistanceBound is the greatest distance that distance labels count, or 0
	// for all.
	DistanceBound int
	// Threads is the most goroutines to keep busy, or 0 for all cores.
	Threads int
	// Limit stops listing and counting after this many maps, if positive.
	Limit int64
	// Seed varies the choices that are free. It never changes an answer, but it
	// can change which map is found first.
	Seed uint64
	// Distinct lists and counts one map for each orbit of the source graph's
	// automorphisms.
	Distinct bool
	// NoSymmetry turns off symmetry breaking in the search, which changes only
	// the speed.
	NoSymmetry bool

	// impatient lets tests reach on small graphs what only hard ones need.
	impatient bool
	// sparse and off let them choose how subgraphs are matched.
	sparse bool
	off    embed.Filter
}

func (o Options) threads() int {
	if o.Threads > 0 {
		return o.Threads
	}
	return runtime.GOMAXPROCS(0)
}

func (o Options) engine() automorph.Options {
	return automorph.Options{Seed: o.Seed, Threads: o.threads(), Impatient: o.impatient}
}

// Search returns the options that concern the search.
func (o Options) Search() search.Options {
	return search.Options{Engine: o.Engine, Threads: o.Threads, Limit: o.Limit, Distinct: o.Distinct, NoSymmetry: o.NoSymmetry}
}

func (o Options) embedding() embed.Options {
	if o.Filter == Edge {
		o.off = embed.DegreeSequences | embed.CommonNeighbors | embed.HallSets
	}
	return embed.Options{Off: o.off, Sparse: o.sparse, Seed: o.Seed}
}
