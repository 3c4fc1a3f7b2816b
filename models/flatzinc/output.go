package flatzinc

import (
	"bufio"
	"fmt"
	"strconv"
	"time"

	"github.com/isoprop/isoprop/search"
)

// printer writes solutions as they come, or keeps only the last.
type printer struct {
	out *bufio.Writer
	// streaming says that each solution is printed, and batching that those that follow closely may share a write.
	streaming, batching bool
	// limit, if positive, is the most to take.
	limit, found int64
	last         []byte
	flushed      time.Time
}

// take reports whether more solutions are wanted.
func (p *printer) take(b *builder) bool {
	const burst = 100
	p.last = b.appendSolution(p.last[:0])
	p.found++
	if !p.streaming {
		return true
	}
	_, err := p.out.Write(p.last)
	if err == nil && (!p.batching || p.found <= burst || time.Since(p.flushed) >= time.Millisecond) {
		p.flushed = time.Now()
		err = p.out.Flush()
	}
	return err == nil && p.found != p.limit
}

func marker(result search.Result) string {
	switch {
	case result.Status == search.Unsatisfiable && result.Complete:
		return "=====UNSATISFIABLE=====\n"
	case result.Status == search.Unknown || result.Status == search.Unsatisfiable:
		return "=====UNKNOWN=====\n"
	case result.Complete:
		return "==========\n"
	}
	return ""
}

func (b *builder) appendSolution(text []byte) []byte {
	for _, o := range b.outputs {
		text = append(append(text, o.name...), " = "...)
		if o.value.kind == array {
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

func (b *builder) writeStatistics(p *printer, r search.Result, building, solving time.Duration) {
	const lead = "%%%mzn-stat"
	write := func(name string, value int64) { fmt.Fprintf(p.out, "%s: %s=%d\n", lead, name, value) }
	fmt.Fprintf(p.out, "%s: initTime=%.6f\n%[1]s: solveTime=%.6[3]f\n", lead, building.Seconds(), solving.Seconds())
	write("solutions", p.found)
	if b.goal != "satisfy" && p.found > 0 {
		write("objective", int64(r.Objective))
	}
	if b.goal != "satisfy" && p.found > 0 && (r.Complete || !b.invented) {
		write("objectiveBound", int64(r.Bound))
	}
	write("variables", int64(len(b.vars)))
	write("intVariables", int64(len(b.vars)-b.booleans))
	write("boolVariables", int64(b.booleans))
	write("propagators", int64(b.m.NumPropagators()))
	write("nodes", r.Stats.Nodes)
	write("failures", r.Stats.Failures)
	write("propagations", r.Stats.Propagations)
	write("restarts", r.Stats.Restarts)
	write("peakDepth", int64(r.Stats.MaxDepth))
	fmt.Fprintln(p.out, lead+"-end")
}
