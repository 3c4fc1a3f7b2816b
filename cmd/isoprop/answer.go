package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/search"
)

// queryFlags say which solutions are wanted, and how to find them.
type queryFlags struct {
	count, all           bool
	distinct, noSymmetry bool
	limit                int64
	engine, cnf          string
	filter               string
	distanceBound        int
}

func (q *queryFlags) addTo(c *cobra.Command) {
	flags := c.Flags()
	flags.BoolVar(&q.count, "count", false, "count the solutions exactly")
	flags.BoolVar(&q.all, "all", false, "print every solution")
	flags.BoolVar(&q.distinct, "distinct", false, "one solution for each orbit of the source graph's symmetries; lists them unless --count")
	flags.BoolVar(&q.noSymmetry, "no-symmetry", false, "turn off symmetry breaking")
	flags.Int64Var(&q.limit, "limit", 0, "stop after `N` solutions")
	flags.StringVar(&q.filter, "filter", "auto", "consistency of the gip constraint: auto, edge, label, ill or parity")
	flags.StringVar(&q.engine, "engine", "auto", "cp, sat, or auto: CP, joined by SAT if it stalls")
	flags.StringVar(&q.cnf, "cnf", "", "write the problem to `FILE` as DIMACS CNF instead of solving it")
	flags.IntVar(&q.distanceBound, "distance-bound", 0, "greatest distance `D` that distance labels count (default all)")
}

// listing reports whether solutions are printed as they come.
func (q *queryFlags) listing() bool { return q.all || (q.limit > 0 || q.distinct) && !q.count }

func (q *queryFlags) options(a *app) (gip.Options, error) {
	if q.limit < 0 || q.distanceBound < 0 {
		return gip.Options{}, errors.New("--limit and --distance-bound cannot be negative")
	}
	filter, filterErr := gip.ParseFilter(q.filter)
	engine, engineErr := search.ParseEngine(q.engine)
	return gip.Options{
		Filter: filter, Engine: engine, DistanceBound: q.distanceBound, Threads: a.threads, Limit: q.limit, Seed: a.seed,
		Distinct: q.distinct, NoSymmetry: q.noSymmetry,
	}, cmp.Or(filterErr, engineErr)
}

// answer prints the outcome of a search, for every command that runs one.
type answer struct {
	*app
	query *queryFlags
	run   *runStats
	// yes and no head a text answer.
	yes, no string
	listed  int64
	// improving says that the search optimizes, and lists only improvements.
	improving        bool
	objective, bound string
}

// solution writes one solution, as text or, if j is not nil, as JSON members.
type solution func(j *jsonObject)

// list prints one of many solutions, and reports whether to go on.
func (r *answer) list(write solution) bool {
	r.listed++
	return r.out.record(func() {
		r.out.lastWords = func() {}
		if r.out.json {
			r.out.line(func(j *jsonObject) {
				j.text("status", search.Satisfiable.String())
				write(j)
			})
			return
		}
		fmt.Fprintf(r.out, "solution %d\n", r.listed)
		write(nil)
	})
}

// keepAsLastWords has a solution printed if the search cannot be stopped in time.
func (r *answer) keepAsLastWords(write solution) bool {
	return r.out.record(func() {
		r.out.lastWords = func() { r.writeVerdict(search.Result{Status: search.Satisfiable}, "", write) }
	})
}

func (r *answer) writeVerdict(result search.Result, reason string, first solution) {
	if r.out.json {
		r.concludeJSON(result, reason, first)
	} else {
		r.concludeText(result, reason, first)
	}
}

// conclude prints the verdict, with the first solution unless they were listed.
func (r *answer) conclude(result search.Result, reason string, first solution) exitStatus {
	r.run.solve, r.run.Stats, r.run.engine = r.run.lap(), result.Stats, result.Stats.Engine.String()
	status := r.exitStatusOf(result)
	if r.query.listing() || r.query.count || result.Status == search.Unsatisfiable || result.Status == search.Unknown {
		first = nil
	}
	if status == exitStopped && r.query.count {
		result.Status = search.Unknown
	}
	r.out.finish(func() { r.writeVerdict(result, reason, first) })
	if status == exitStopped {
		note("stopped before the answer was complete")
	}
	r.printStats(r.run)
	return status
}

func (r *answer) exitStatusOf(result search.Result) exitStatus {
	switch {
	case result.Status == search.Unsatisfiable:
		return exitNo
	case result.Complete:
		return exitYes
	case result.Status == search.Unknown, r.query.count, r.improving, r.query.listing() && (r.listed == 0 || r.listed != r.query.limit):
		return exitStopped
	}
	return exitYes
}

func (r *answer) concludeJSON(result search.Result, reason string, first solution) {
	if r.listed > 0 && !r.query.count && !r.stats && !r.improving {
		return // one line a solution, and no other
	}
	r.out.line(func(j *jsonObject) {
		j.text("status", result.Status.String())
		if r.query.count && result.Complete {
			j.text("count", result.Count.String())
		} else if r.query.count {
			j.text("count_at_least", result.Count.String())
		}
		if reason != "" {
			j.text("reason", reason)
		}
		if r.bound != "" {
			j.literal("bound", r.bound)
		}
		if first != nil {
			first(j)
		} else if r.objective != "" {
			j.literal("objective", r.objective)
		}
		r.addStats(j, r.run)
	})
}

func (r *answer) concludeText(result search.Result, reason string, first solution) {
	switch {
	case r.query.count && result.Complete:
		fmt.Fprintln(r.out, result.Count)
		if reason != "" {
			note(reason)
		}
	case r.query.count:
		fmt.Fprintln(r.out, "unknown: at least", result.Count)
	case result.Status == search.Unsatisfiable && reason != "":
		fmt.Fprintf(r.out, "%s: %s\n", r.no, reason)
	case result.Status == search.Unsatisfiable:
		fmt.Fprintln(r.out, r.no)
	case result.Status == search.Unknown:
		fmt.Fprintln(r.out, "unknown")
	case result.Status == search.Optimal && r.improving:
		fmt.Fprintln(r.out, result.Status)
	case r.improving && r.bound != "":
		fmt.Fprintf(r.out, "%s, not proved optimal; bound %s\n", r.yes, r.bound)
	case first != nil:
		fmt.Fprintln(r.out, r.yes)
	}
	if first != nil {
		first(nil)
	}
}
