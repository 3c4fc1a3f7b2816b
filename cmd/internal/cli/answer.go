package cli

import (
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/search"
)

// answer prints the outcome of a search, for every command that runs one.
type answer struct {
	*app
	query *queryFlags
	run   *runStats
	// yes and no head a text answer.
	yes, no string
	// counted follows a number of solutions.
	counted         string
	pattern, target origin
	listed          int64
	// improving says that the search optimizes, and lists only improvements.
	improving  bool
	objectives []string
	bound      string
	// explanation may be nil.
	explanation *explanation
}

// solution writes one solution, as text or, if j is not nil, as JSON members.
type solution func(j *jsonObject)

// list prints one of many solutions, and reports whether to go on.
func (r *answer) list(write solution) bool {
	return r.out.record(func() {
		r.out.lastWords = func() {}
		r.writeListed(write)
	})
}

func (r *answer) writeListed(write solution) {
	r.listed++
	if r.out.json {
		r.out.line(func(j *jsonObject) {
			r.addHead(j, search.Satisfiable)
			write(j)
		})
		return
	}
	r.headline(strings.TrimSpace("solution " + strconv.FormatInt(r.listed, 10) + " " + r.counted))
	write(nil)
}

func (r *answer) addHead(j *jsonObject, status search.Status) {
	r.out.addStatus(j, status)
	if r.pattern.number > 0 {
		j.number("pattern", r.pattern.number)
		r.pattern.addTitle(j, "pattern_title")
	}
	if r.target.number > 0 {
		j.number("graph", r.target.number)
		r.target.addTitle(j, "title")
	}
}

// headline writes the first line of a text answer.
func (r *answer) headline(text string) {
	r.out.Write(append(r.appendPlace(r.out.AvailableBuffer()), text...))
	r.out.WriteByte('\n')
}

// place says which graphs an answer is about, where files hold many.
func (r *answer) place() string { return string(r.appendPlace(nil)) }

func (r *answer) appendPlace(dst []byte) []byte {
	if r.pattern.number > 0 {
		dst = append(append(dst, "pattern "...), r.pattern.spelled...)
	}
	if r.pattern.number > 0 && r.target.number > 0 {
		dst = append(dst, ", "...)
	}
	if r.target.number > 0 {
		dst = append(append(dst, "graph "...), r.target.spelled...)
	}
	if r.pattern.number > 0 || r.target.number > 0 {
		dst = append(dst, ": "...)
	}
	return dst
}

func (a *app) spell(o origin) origin {
	o.spelled = strconv.Itoa(o.number)
	if o.title != "" && a.input.Chemistry {
		o.spelled += " " + strconv.Quote(o.title)
	}
	return o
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
func (r *answer) conclude(result search.Result, reason string, first solution) (status exitStatus) {
	r.run.solve = r.run.lap()
	r.out.finish(func() { status = r.writeConclusion(result, reason, first) })
	return status
}

func (r *answer) writeConclusion(result search.Result, reason string, first solution) exitStatus {
	r.run.Stats, r.run.engine = result.Stats, result.Stats.Engine.String()
	status := r.exitStatusOf(result)
	if r.query.listing() || r.query.count || result.Status == search.Unsatisfiable || result.Status == search.Unknown {
		first = nil
	}
	if status == exitStopped && r.query.count {
		result.Status = search.Unknown
	}
	r.writeVerdict(result, reason, first)
	if status == exitStopped {
		r.note("stopped before the answer was complete")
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
	if r.listed > 0 && !r.query.count && !r.stats && !r.improving && r.explanation == nil {
		return // one line a solution, and no other
	}
	r.out.line(func(j *jsonObject) {
		r.addHead(j, result.Status)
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
		} else {
			addObjectives(j, r.objectives)
		}
		if r.explanation != nil {
			r.explanation.addTo(j)
		}
		r.addStats(j, r.run)
	})
}

func (r *answer) concludeText(result search.Result, reason string, first solution) {
	switch {
	case r.query.count && result.Complete:
		r.headline(strings.TrimSpace(result.Count.String() + " " + r.counted))
		if reason != "" && r.place() == "" {
			r.note(reason)
		}
	case r.query.count:
		r.headline(strings.TrimSpace("unknown: at least " + result.Count.String() + " " + r.counted))
	case result.Status == search.Unsatisfiable:
		r.headline(r.no + ": " + reason)
	case result.Status == search.Unknown:
		r.headline(strings.TrimSpace("unknown " + r.counted))
	case result.Status == search.Optimal && r.improving:
		r.headline(result.Status.String())
	case r.improving && r.bound != "":
		r.headline(r.yes + ", not proved optimal; bound " + r.bound)
	case first != nil:
		r.headline(r.yes)
	}
	if first != nil {
		first(nil)
	}
}

func addObjectives(j *jsonObject, objectives []string) {
	if len(objectives) > 0 {
		j.literal("objective", objectives[0])
	}
	if len(objectives) > 1 {
		j.literal("objectives", "["+strings.Join(objectives, ",")+"]")
	}
}
