package flatzinc

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"strconv"
	"time"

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
	// Warn, if not nil, is told of annotations that are ignored, and of proofs that an invented bound spoils.
	Warn func(text string)
}

// Solve writes the solutions and markers of FlatZinc's output format. The end of ctx is no error.
func (model *Model) Solve(ctx context.Context, w io.Writer, options Options) error {
	start := time.Now()
	b := model.build(options)
	how, optimizing := b.searchOptions(), model.goal != "satisfy"
	objective := b.variable(model.objective)
	for _, o := range model.outputs {
		b.each(elements(o.value)...) // constants must exist before the search
	}
	if b.err != nil {
		return b.err
	}
	out, built := bufio.NewWriter(w), time.Now()
	streaming, flushed, found := !optimizing || options.All || options.Intermediate || options.Limit > 0, built, 0
	var last []byte
	visit := func() bool {
		if last, found = b.appendSolution(last[:0]), found+1; !streaming {
			return true
		}
		const burst = 100 // after which solutions that follow closely share a write
		if _, err := out.Write(last); err != nil || found > burst && time.Since(flushed) < time.Millisecond && !optimizing {
			return err == nil
		}
		flushed = time.Now()
		return out.Flush() == nil
	}
	var result search.Result
	var err error
	switch model.goal {
	case "minimize":
		result, err = search.Minimize(ctx, b.m, objective, how, visit)
	case "maximize":
		result, err = search.Maximize(ctx, b.m, objective, how, visit)
	default:
		result, err = search.Solve(ctx, b.m, how, visit)
	}
	if err != nil {
		return cmp.Or(out.Flush(), fmt.Errorf("%s: %w", model.file, err))
	}
	if !streaming {
		out.Write(last)
	}
	if out.WriteString(marker(result)); options.Statistics {
		writeStatistics(out, result.Stats, found, built.Sub(start), time.Since(built))
	}
	return out.Flush()
}

func (b *builder) searchOptions() search.Options {
	how := search.Options{Threads: b.options.Threads, Limit: b.options.Limit}
	if how.Limit <= 0 && b.goal == "satisfy" && !b.options.All {
		how.Limit = 1
	}
	if list, restarts := b.branchers(b.solve.annotations); len(list) > 0 && !b.options.Free {
		how.Brancher, how.Restarts = search.Sequence(list...), restarts
		return how
	}
	for _, o := range b.outputs {
		how.Vars = append(how.Vars, b.each(elements(o.value)...)...)
	}
	return how
}

func marker(result search.Result) string {
	switch {
	case result.Status == search.Unsatisfiable:
		return "=====UNSATISFIABLE=====\n"
	case result.Status == search.Unknown:
		return "=====UNKNOWN=====\n"
	case result.Complete:
		return "==========\n"
	}
	return ""
}

func (b *builder) appendSolution(text []byte) []byte {
	for _, o := range b.outputs {
		if text = append(append(text, o.name...), " = "...); o.value.kind == array {
			text = append(appendShape(text, o.shape), '[')
		}
		for i, e := range elements(o.value) {
			if i > 0 {
				text = append(text, ", "...)
			}
			if value := b.m.Value(b.variable(e)); o.boolean {
				text = strconv.AppendBool(text, value == 1)
			} else {
				text = strconv.AppendInt(text, int64(value), 10)
			}
		}
		if o.value.kind == array {
			text = append(text, "])"...)
		}
		text = append(text, ";\n"...)
	}
	return append(text, "----------\n"...)
}

func appendShape(text []byte, shape []expression) []byte {
	text = fmt.Appendf(text, "array%dd(", len(shape))
	for _, dimension := range shape {
		s := span{1, 0}
		if len(dimension.spans) > 0 {
			s = dimension.spans[0]
		}
		text = fmt.Appendf(text, "%d..%d, ", s.low, s.high)
	}
	return text
}

func writeStatistics(w io.Writer, s search.Stats, solutions int, building, solving time.Duration) {
	const lead = "%%%mzn-stat"
	fmt.Fprintf(w, "%s: initTime=%.6f\n%[1]s: solveTime=%.6[3]f\n", lead, building.Seconds(), solving.Seconds())
	counts := [...]int64{int64(solutions), s.Nodes, s.Failures, s.Propagations, s.Restarts, int64(s.MaxDepth)}
	for i, name := range [...]string{"solutions", "nodes", "failures", "propagations", "restarts", "peakDepth"} {
		fmt.Fprintf(w, "%s: %s=%d\n", lead, name, counts[i])
	}
	fmt.Fprintln(w, lead+"-end")
}
