package flatzinc

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"time"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/solver/remote"
	"github.com/isoprop/isoprop/search"
)

// Options are the standard flags of a FlatZinc solver.
type Options struct {
	// All prints every solution, or with an objective each better one. Intermediate does only the latter.
	All, Intermediate bool
	// Limit, if positive, prints up to so many.
	Limit int64
	// Free ignores the search annotations.
	Free       bool
	Statistics bool
	// Threads is the most goroutines to keep busy, or 0 for all cores.
	Threads int
	Seed    uint64
	// Warnings, if not nil, gets a line for each annotation that is ignored, and for a proof that an invented bound spoils.
	Warnings io.Writer
}

func (o Options) warn(text string) {
	if o.Warnings != nil {
		fmt.Fprintln(o.Warnings, "warning:", text)
	}
}

// Solve writes the solutions and markers of FlatZinc's output format. The end of ctx is no error.
func (model *Model) Solve(ctx context.Context, w io.Writer, options Options) (err error) {
	defer fault.Catch(&err)
	start, finite := time.Now(), model.bounded()
	b := finite.build(options)
	how := b.searchOptions()
	if b.err != nil {
		return b.err
	}
	p := &printer{out: bufio.NewWriter(w), batching: model.goal == "satisfy", limit: options.Limit}
	p.streaming = p.batching || options.All || options.Intermediate || options.Limit > 0
	built := time.Now()
	result, err := b.search(ctx, how, p)
	if err != nil {
		return cmp.Or(p.out.Flush(), fmt.Errorf("%s: %w", model.file, err))
	}
	if !p.streaming {
		p.out.Write(p.last)
	}
	if doubt := model.doubt(remote.With(ctx, nil), finite, result); doubt != "" {
		options.warn(doubt)
		result.Complete = false
	}
	p.out.WriteString(marker(result))
	if options.Statistics {
		b.writeStatistics(p, result, built.Sub(start), time.Since(built))
	}
	return p.out.Flush()
}

func (b *builder) search(ctx context.Context, how search.Options, p *printer) (search.Result, error) {
	visit := func() bool { return p.take(b) }
	how.Replicate = func(context.Context, int) (search.Replica, error) {
		options := b.options
		options.Threads, options.Warnings = 1, nil
		twin := b.build(options)
		return search.Replica{Model: twin.m, Brancher: twin.searchOptions().Brancher, Visit: func() bool { return p.take(twin) }}, twin.err
	}
	switch {
	case b.goal == "minimize":
		return search.Minimize(ctx, b.m, b.variable(b.objective), how, visit)
	case b.goal == "maximize":
		return search.Maximize(ctx, b.m, b.variable(b.objective), how, visit)
	case how.Limit == 1:
		return search.Solve(ctx, b.m, how, visit)
	}
	if printed := b.project(); printed != nil {
		how.Engine, how.Replicate, how.Limit = search.CP, nil, 0
		visit = func() bool { return !printed.add(b.m) || p.take(b) }
	}
	return search.Solve(ctx, b.m, how, visit)
}

func (b *builder) outputVars() (vars []cp.Var) {
	for _, o := range b.outputs {
		vars = append(vars, b.each(elements(o.value)...)...)
	}
	return vars
}

// searchOptions also makes the constants of the objective and the output, which must exist before the search.
func (b *builder) searchOptions() search.Options {
	b.variable(b.objective)
	how := search.Options{Threads: b.options.Threads, Limit: b.options.Limit, Vars: b.outputVars()}
	if how.Limit <= 0 && b.goal == "satisfy" && !b.options.All {
		how.Limit = 1
	}
	if b.options.Free {
		return how
	}
	if list, restarts := b.branchers(b.solve.annotations); len(list) > 0 {
		how.Brancher, how.Restarts = search.Sequence(list...), restarts
	}
	return how
}
