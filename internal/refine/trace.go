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
