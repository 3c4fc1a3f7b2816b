package refine

// Step is a hash of all that one splitter did and saw. Different steps prove
// different states; equal ones only suggest equal states.
type Step uint64

// Idle reports whether the step split nothing.
func (s Step) Idle() bool { return s&1 == 0 }

// Mix scrambles a word, so that sums of results make a hash of a multiset.
func Mix(x uint64) uint64 {
	x = (x ^ x>>32 + 0x9e3779b97f4a7c15) * 0xd6e8feb86659fd93
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return x ^ x>>32
}

// MixPair is Mix for two halves of a word.
func MixPair(high, low int32) uint64 { return Mix(uint64(uint32(high))<<32 | uint64(uint32(low))) }

// mixSingleton is a cheaper Mix for the innermost loop.
func mixSingleton(cell int32) uint64 {
	x := uint64(cell) * 0x9e3779b97f4a7c15
	return x ^ x>>29
}

func (p *Partition) finishStep(mark int) Step {
	step := Step(p.hash << 1)
	if len(p.splits) > mark {
		step |= 1
	}
	p.hash = 0
	return step
}

// Step refines by the next queued splitter. It returns false if the partition
// is already equitable.
func (p *Partition) Step() (Step, bool) {
	splitter, ok := p.nextSplitter()
	if !ok {
		return 0, false
	}
	mark := len(p.splits)
	p.refineBy(splitter)
	return p.finishStep(mark), true
}

// Refine makes the partition equitable.
func (p *Partition) Refine() {
	for ok := true; ok; {
		_, ok = p.Step()
	}
}

// Record refines and appends the steps to trace.
func (p *Partition) Record(trace []Step) []Step {
	for step, ok := p.Step(); ok; step, ok = p.Step() {
		trace = append(trace, step)
	}
	return trace
}

// Match refines for as long as the steps equal those of trace, and reports
// whether all did. After false, only Undo is valid.
func (p *Partition) Match(trace []Step) bool {
	for _, want := range trace {
		if step, ok := p.Step(); !ok || step != want {
			return false
		}
	}
	_, more := p.nextSplitter()
	return !more
}

// Follow is Match that returns 0, or a hash of where and how the first step
// differs, and whether the trace is idle there. With skipIdle it passes over the
// splitters that split nothing in the trace: for an equivalent state that gives
// the same partition far sooner, and for another it may give one that is not
// equitable.
func (p *Partition) Follow(trace []Step, skipIdle bool) (difference uint64, atIdleStep bool) {
	for skipIdle && len(trace) > 0 && trace[len(trace)-1].Idle() {
		trace = trace[:len(trace)-1]
	}
	for i, want := range trace {
		if skipIdle && want.Idle() {
			p.nextSplitter()
		} else if step, ok := p.Step(); !ok || step != want {
			return Mix(uint64(step)+uint64(i)) | 1, want.Idle()
		}
	}
	p.clearQueues()
	return 0, false
}

// Contest finds the least trace among refinements from states with equal marks.
type Contest struct {
	// Trace and Mark are those of the best refinement so far.
	Trace   []Step
	Mark    int
	entered bool
}

// Reset forgets all entries.
func (c *Contest) Reset() { c.Trace, c.entered = c.Trace[:0], false }

// Enter refines p and compares it with the best so far, as cmp.Compare does. It
// stops as soon as p has lost.
func (c *Contest) Enter(p *Partition) int {
	for i := 0; c.entered; i++ {
		step, ok := p.Step()
		switch {
		case !ok && i == len(c.Trace) && p.Mark() >= c.Mark:
			return min(p.Mark()-c.Mark, 1)
		case ok && (i == len(c.Trace) || step > c.Trace[i]):
			return 1
		case !ok:
			c.Trace, c.entered = c.Trace[:i], false
		case step < c.Trace[i]:
			c.Trace, c.entered = append(c.Trace[:i], step), false
		}
	}
	c.Trace, c.entered = p.Record(c.Trace), true
	c.Mark = p.Mark()
	return -1
}

// Heat is a Contest of the beginnings of traces. Whatever loses here would lose there.
type Heat struct {
	trace   []Step
	entered bool
}

// Enter compares as Contest.Enter does. Where it takes the lead, it refines for about so much work. Only Undo is then valid.
func (h *Heat) Enter(p *Partition, work int64) int {
	end := p.work + work
	for i := 0; h.entered; i++ {
		if i == len(h.trace) {
			return 0
		}
		step, ok := p.Step()
		switch {
		case !ok:
			h.trace = h.trace[:i]
			return -1
		case step > h.trace[i]:
			return 1
		case step < h.trace[i]:
			h.trace, h.entered = append(h.trace[:i], step), false
		}
	}
	for h.entered = true; p.work < end; {
		step, ok := p.Step()
		if !ok {
			break
		}
		h.trace = append(h.trace, step)
	}
	return -1
}
