package place

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
)

// Task says what one search is to do.
type Task struct {
	// Domains are part of the problem's.
	Domains []bitset.Set
	// Cuts narrow them further, in order.
	Cuts []Cut
	// MeetsAll asks for every map within the limits. Otherwise one will do, or the best.
	MeetsAll bool
	// Symmetric says that nothing but the limits' terms tells maps apart.
	Symmetric bool
	// Kernel is nil unless there are constraints that the placer does not know.
	Kernel Kernel
	// Visit is given the image of each item, and reports whether the map is accepted. Limits may then have fallen.
	Visit func(images []int) (accepted, more bool)
	// Poll is called after each PollSteps, and may also let limits fall.
	Poll      func(canPause bool) Verdict
	PollSteps int64
	// Patience scales the work that comes before a dearer method or a pause.
	Patience int64
}

// Kernel follows the search with all constraints.
type Kernel interface {
	// Assign reports whether a solution may be left. Either way Undo takes it back.
	Assign(item, image int) bool
	Undo()
	// Narrow takes the values that an item has lost out of a set.
	Narrow(item int, values bitset.Set)
}

// Cut gives an item a value, or says that it has not that value.
type Cut struct {
	Item, Value int32
	Not         bool
}

// Verdict says whether a search goes on, or why not.
type Verdict uint8

// The verdicts.
const (
	Continue Verdict = iota
	Stop
	Pause
	restart
)

// walk is a depth-first search.
type walk struct {
	*Placer
	Task
	domains []bitset.Set
	// values is by item, and -1 for an open one. path lists the others.
	values, path []int32
	levels       []*level
	choices      choices
	// followsLine says that there is a line, which the cuts have kept to.
	followsLine bool
	verdict     Verdict
	rest        []Cut
	// start and nextPoll are in steps. done is about the share of the tree that has been searched.
	start, nextPoll int64
	done            float64
	scratch
}

type scratch struct {
	queue, queueMemory, trial []int32
	queued, marked            []bool
	ties                      []openTie
	bySize, images            []int
	union                     bitset.Set
	rooms                     []float64
}

func (s *Placer) newWalk(task Task) *walk {
	w := &walk{Placer: s, Task: task, values: make([]int32, s.items), start: s.Steps, nextPoll: s.Steps}
	for u, domain := range task.Domains {
		own := slices.Clone(domain)
		for k, word := range s.Domains[u] {
			own[k] &= word
		}
		w.domains = append(w.domains, own)
	}
	w.choices.excess, w.choices.room = make([][]int, len(s.sums)), make([]int, len(s.sums))
	w.queued, w.marked, w.union = make([]bool, s.items), make([]bool, s.items), bitset.New(s.Values)
	w.queueMemory = make([]int32, 0, 16*s.items)
	w.followsLine = s.line != nil && s.line.fits(task.Cuts)
	s.readLimits()
	return w
}

// RaiseBound tells the leading sum what the root shows.
func (s *Placer) RaiseBound() {
	if len(s.sums) == 0 || s.sums[0].Raise == nil {
		return
	}
	w, own := s.newWalk(Task{Domains: s.Domains}), s.sums[0]
	if l := w.root(); w.propagate(l) && w.bound(l) {
		own.Raise(own.exactOf(own.limit - w.choices.room[0]))
	}
}

// Run returns Continue if it has come to its end. After a pause it returns what is left: each cut that is Not holds
// for all that follows, and each other divides it.
func (s *Placer) Run(task Task) (Verdict, []Cut) {
	w := s.newWalk(task)
	w.findSymmetries()
	w.failed.prepare(w)
	for w.verdict = restart; w.verdict == restart; {
		w.verdict, w.done = Continue, 0
		w.poll()
		if w.verdict == Continue {
			w.replay(w.root(), task.Cuts)
		}
	}
	slices.Reverse(w.rest)
	return w.verdict, w.rest
}

func (w *walk) replay(l *level, cuts []Cut) {
	for ; len(cuts) > 0 && cuts[0].Not; cuts = cuts[1:] {
		if w.failed.isOn {
			bitset.Remove(l.domain(cuts[0].Item), cuts[0].Value) // what others search is no failure
		} else {
			w.forbid(l, cuts[0].Item, cuts[0].Value)
		}
	}
	if len(cuts) == 0 {
		w.search(l, 1)
		return
	}
	if c := cuts[0]; bitset.Has(l.domain(c.Item), c.Value) {
		if next := w.place(l, c.Item, c.Value); next != nil {
			w.replay(next, cuts[1:])
		}
		w.lift(c.Item)
	}
}

// search takes a level that is such a part of the tree.
func (w *walk) search(l *level, part float64) {
	if len(l.open) == 0 {
		w.offer(w.values)
		return
	}
	if !w.propagate(l) || !w.bound(l) {
		return
	}
	key, isKnown := w.failed.lookUp(w, l)
	if isKnown {
		return
	}
	w.listBranches(l)
	if w.Partial && w.hasStars() && !w.MeetsAll {
		w.offerAssignment(l, w.sums[0].stars)
	}
	done, total := w.done, 0.0
	for _, b := range l.branches {
		total += b.size
	}
	for i := 0; i < len(l.branches) && w.verdict == Continue; i++ {
		own := part * l.branches[i].size / total
		w.try(l, i, own)
		done += own
		w.done = done
	}
	if w.verdict == Continue {
		w.failed.add(key)
	}
}

func (w *walk) try(l *level, i int, part float64) {
	b := l.branches[i]
	if !bitset.Has(l.domain(b.item), b.value) || len(w.sums) > 0 && b.bound > w.sums[0].limit {
		return
	}
	if next := w.place(l, b.item, b.value); next != nil {
		w.search(next, part)
	}
	w.lift(b.item)
	if w.verdict == Pause {
		w.leave(l, i, false)
		return
	}
	w.forbid(l, b.item, b.value)
	if w.Steps >= w.nextPoll && w.verdict == Continue {
		w.poll()
	}
	if w.verdict == Pause {
		w.leave(l, i, true)
	}
}

// leave notes, last first, that the branches before one are done, and whether that one is.
func (w *walk) leave(l *level, at int, isDone bool) {
	for i, b := range slices.Backward(l.branches[:at+1]) {
		w.rest = append(w.rest, Cut{b.item, b.value, i < at || isDone})
	}
}

func (w *walk) poll() {
	// A search that has been resumed must get somewhere before it pauses again.
	const beforePause = 3_000_000
	w.anneal()
	if w.verdict == Continue {
		w.ask(w.Steps-w.start > w.Patience*beforePause && w.done > 0)
	}
	if w.verdict == Continue && w.line.climbs(w) && !w.MeetsAll {
		w.verdict = restart
	}
	w.nextPoll = w.Steps + w.PollSteps
}

func (w *walk) ask(canPause bool) {
	w.outside(func() { w.verdict = w.Poll(canPause) })
}

// outside runs a function, and reads the limits, in the state that the kernel had at the start. The search starts again
// under stricter rules, which the placed items may break.
func (w *walk) outside(run func()) {
	for i := 0; w.Kernel != nil && i < len(w.path); i++ {
		w.Kernel.Undo()
	}
	run()
	if w.readLimits() && w.verdict == Continue {
		w.verdict = restart
	}
	for i := 0; w.Kernel != nil && i < len(w.path); i++ {
		w.Kernel.Assign(int(w.path[i]), w.image(int(w.values[w.path[i]])))
	}
}

// offer visits a whole map if it is within the limits.
func (w *walk) offer(values []int32) (accepted bool) {
	w.Steps += int64(4 * len(values))
	if slices.ContainsFunc(w.sums, func(own *sum) bool { return own.valueOf(values) > own.limit }) || w.violations(values) > 0 {
		return false
	}
	w.images = w.images[:0]
	for _, v := range values {
		w.images = append(w.images, w.image(int(v)))
	}
	w.outside(func() {
		var more bool
		accepted, more = w.Visit(w.images)
		if !more {
			w.verdict = Stop
		}
	})
	w.failed.isOn = w.failed.isOn && accepted
	return accepted
}

// violations counts the rules on pairs that a whole map breaks, each twice.
func (s *Placer) violations(values []int32) (count int) {
	for u, v := range values {
		for i := range s.rules.ties[u] {
			t := &s.rules.ties[u][i]
			count += asInt(!bitset.Has(s.allowedBy(t, int(v)), values[t.other]))
		}
	}
	return count
}
