package cli

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/search"
)

// queryFlags say which solutions are wanted, and how to find them.
type queryFlags struct {
	cnfFlags
	count, all              bool
	distinct, noSymmetry    bool
	distinctSets, withEdges bool
	explain                 bool
	limit                   int64
	engine, filter          string
	distanceBound           int
}

func (q *queryFlags) addTo(c *cobra.Command) {
	flags := c.Flags()
	flags.BoolVar(&q.count, "count", false, "count the solutions exactly")
	flags.BoolVar(&q.all, "all", false, "print every solution")
	flags.BoolVar(&q.distinct, "distinct", false, "one solution for each orbit of the source graph's symmetries; lists them unless --count")
	flags.BoolVar(&q.noSymmetry, "no-symmetry", false, "turn off symmetry breaking")
	flags.Int64Var(&q.limit, "limit", 0, "stop after `N` solutions")
	flags.StringVar(&q.filter, "filter", "auto", "consistency of the gip constraint: auto, edge, label, ill, both or parity")
	flags.StringVar(&q.engine, "engine", "auto", "cp, sat, or auto: CP, joined by SAT if it stalls")
	q.cnfFlags.addTo(c)
	flags.IntVar(&q.distanceBound, "distance-bound", 0, "greatest distance `D` that distance labels count (default all)")
}

// listing reports whether solutions are printed as they come.
func (q *queryFlags) listing() bool {
	return q.all || (q.limit > 0 || q.distinct || q.distinctSets) && !q.count
}

func (q *queryFlags) options(a *app) (gip.Options, error) {
	if q.limit < 0 || q.distanceBound < 0 {
		return gip.Options{}, errors.New("--limit and --distance-bound cannot be negative")
	}
	if a.drawing != "" && (q.count || q.listing() || q.cnf != "") {
		return gip.Options{}, errors.New("--draw shows one answer, so it cannot go with --count, --all, --limit, --distinct or --cnf")
	}
	filter, filterErr := gip.ParseFilter(q.filter)
	engine, engineErr := search.ParseEngine(q.engine)
	return gip.Options{
		Filter: filter, Engine: engine, DistanceBound: q.distanceBound, Threads: a.threads, Limit: q.limit, Seed: a.seed,
		Distinct: q.distinct, DistinctSets: q.distinctSets, WithEdges: q.withEdges, NoSymmetry: q.noSymmetry,
	}, cmp.Or(filterErr, engineErr, q.check())
}
