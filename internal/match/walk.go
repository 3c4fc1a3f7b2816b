package match

import "math/big"

// Walk says what one search of a space is to do.
type Walk struct {
	// Symmetry must keep the domains and the tables.
	Symmetry *Symmetry
	// Cuts narrow the domains further.
	Cuts []Cut
	// Visit is called with each match, which is valid during the call. If it is nil, the matches are counted.
	Visit func(image []int32) (accepted, more bool)
	// CheapestFirst orders the images by what they add to the first sum. Such a walk cannot pause.
	CheapestFirst bool
	// Limit, unless it is 0, is a count at which it may stop.
	Limit uint64
	// Poll is asked for Continue, Stop or Pause after each PollSteps.
	Poll      func(Progress) Verdict
	PollSteps int64
}

// Cut keeps the images of an item up to a value, or if Above those from it on, or if also Past those after it.
type Cut struct {
	Vertex, Value int32
	Above, Past   bool
}

// Progress describes a running walk.
type Progress struct {
	// Steps counts from the start, and Fruitful is how many of them came before the last match.
	Steps, Fruitful int64
	// CanPause says that it has met a match, and that a pause would soon take effect.
	CanPause bool
}

// Verdict says whether a walk goes on, or why not.
type Verdict uint8

// The verdicts.
const (
	Continue Verdict = iota
	Stop
	Pause
	restart
)

// Outcome is what a walk has done. With the verdict Continue it has come to its end.
type Outcome struct {
	Verdict
	// Count has each match that keeps the orderings.
	Count *big.Int
	// Rest is what a pause has left. Each cut that is Above holds for all of it. Each of the others
	// divides what the earlier ones leave, and the later ones hold only on its own side.
	Rest []Cut
}

// role says what a count stands for.
type role uint8

const (
	// aside is a factor, while other parts still wait.
	aside role = iota
	// last stands for matches.
	last
	// spine does too, and what is left of it can be told by cuts.
	spine
)

// walk is a depth-first search of a space.
type walk struct {
	Walk
	state
	budget
	hiding
	// verdict unwinds the search, unless it is Continue. pausing waits for the spine.
	verdict Verdict
	pausing bool
	rest    []Cut
	// These are all in steps. Until a match comes after began, the walk restarts now and then.
	start, began, lastMatch, nextPoll, nextRestart int64
	// conflicts counts, until then, how often each vertex was left without an image.
	conflicts []float32
	// depth counts the levels with a choice, and refuted the images that the first has been through in this try.
	depth, refuted int
	key            []byte
	taken, shown   []int32
}

// Run walks the matches of the current domains.
func (s *Space) Run(what Walk) Outcome {
	if s.empty {
		return Outcome{Count: new(big.Int)}
	}
	s.plans.walks++
	w := &walk{Walk: what, start: s.Steps, lastMatch: s.Steps, conflicts: make([]float32, len(s.candidates))}
	w.state = newState(s, s.planFor(what.Symmetry, s.narrowedBy(what.Cuts)))
	w.nextPoll = s.Steps + w.PollSteps
	defer w.liftAll()
	var total number
	if open, alive := w.enter(); alive {
		total = w.solveRoot(w.groupOf(open))
	}
	if w.verdict == Continue && total.reaches(what.Limit) {
		w.verdict = Stop
	}
	return Outcome{w.verdict, new(big.Int).Set(total.big()), w.rest}
}

// solveRoot gives each part of a count its own restarts.
func (w *walk) solveRoot(g *group) number {
	if w.CheapestFirst {
		return w.withRestarts(func() (number, failingSet) { return w.solve(g, w.Limit, last) })
	}
	if !w.multiplies(g) {
		return w.withRestarts(func() (number, failingSet) { return w.solve(g, w.Limit, spine) })
	}
	total, parts := number{small: 1}, w.partsOf(g)
	for i := 0; i < len(parts) && total.small > 0; i++ {
		r := last
		if i == len(parts)-1 {
			r = spine
		}
		limit := total.shortOf(w.Limit)
		total = total.times(w.withRestarts(func() (number, failingSet) { return w.product(parts[i:i+1], limit, r) }))
	}
	return total
}

// withRestarts runs a search again and again with more steps, until it meets a match in time or ends.
func (w *walk) withRestarts(search func() (number, failingSet)) (count number) {
	// The first try takes about 0.1 ms. Growing slowly gives the conflicts many chances to change the order.
	const firstSteps, growth = 30_000, 1.3
	w.Steps++
	w.began = w.Steps
	for steps := float64(firstSteps); w.verdict == Continue; steps *= growth {
		w.nextRestart, w.refuted = w.Steps+int64(steps), 0
		count, _ = search()
		if w.verdict != restart {
			break
		}
		w.verdict = Continue
	}
	return count
}

// shallowRun is how many images the first level must have refuted to show that the tree is wide and not deep. A
// restart would then only repeat the work.
const shallowRun = 1000

func (w *walk) hasMatched() bool { return w.lastMatch >= w.began }

func (w *walk) noteMatch(r role) {
	if r != aside {
		w.lastMatch = w.Steps
	}
}

func (w *walk) blame(u int32) {
	if !w.hasMatched() {
		w.conflicts[u]++
	}
}

func (w *walk) poll() {
	w.nextPoll = w.Steps + w.PollSteps
	if w.verdict != Continue {
		return
	}
	canPause := w.hasMatched() || len(w.Cuts) > 0
	verdict := w.Poll(Progress{w.Steps - w.start, w.lastMatch - w.start, canPause})
	w.pausing = verdict == Pause
	switch {
	case verdict == Stop:
		w.verdict = Stop
	case !w.hasMatched() && !w.pausing && w.Steps > w.nextRestart && w.refuted < shallowRun:
		w.verdict = restart
	}
}

// multiplies reports that a group is only counted, and that no sum can tie its vertices together.
func (w *walk) multiplies(g *group) bool {
	return w.Visit == nil && !w.mayRepeat() && w.affords(g.spread)
}

// solve counts or visits the matches of a group. With 0 it returns a failing set.
func (w *walk) solve(g *group, limit uint64, r role) (number, failingSet) {
	switch {
	case w.needsWitness(g):
		return w.witness(g, r)
	case w.multiplies(g):
		return w.product(w.partsOf(g), limit, r)
	case len(g.options) == 0 && w.Visit == nil:
		return number{}, w.placed // a sum has no room
	case len(g.options) == 0:
		return w.visit(), w.placed
	case w.Visit != nil || len(g.options) > 1 || w.mayRepeat():
		return w.branch(g, limit, r)
	}
	count := w.countAffordable(g.options[0].vertex)
	if count.small > 0 {
		w.noteMatch(r)
	}
	return count, w.placed
}

func (w *walk) visit() (count number) {
	const stepsPerVisit = 100
	w.Steps += stepsPerVisit
	accepted, more := w.Visit(w.originalImage())
	if accepted {
		w.lastMatch = w.Steps
		count.small = 1
	}
	if !more {
		w.verdict = Stop
	}
	if w.CheapestFirst {
		w.readLimits(w.sums)
	}
	return count
}
