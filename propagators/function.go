package propagators

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// Function keeps result equal to evaluate of the arguments, and forbids the values for which
// that returns false. It waits until the arguments have at most limit combinations.
func Function(arguments []cp.Var, result cp.Var, limit int, evaluate func(values []int) (int, bool)) cp.Propagator {
	return &function{Arguments: slices.Clone(arguments), Result: result, Limit: max(limit, 1), Evaluate: evaluate}
}

// function keeps Result equal to any function of Arguments. It waits until the
// arguments have at most Limit combinations, tries them all, and is from then on
// domain consistent if the variables are distinct.
type function struct {
	trusted
	Arguments []cp.Var
	Result    cp.Var
	// Evaluate returns false for arguments that are not allowed.
	Evaluate func(arguments []int) (int, bool)
	Limit    int
	*functionScratch
}

// functionScratch is the memory that a Function needs only while it runs.
type functionScratch struct {
	// values and supported hold the arguments' domains end to end; argument i has
	// those from starts[i], and is now at cursor[i].
	values, starts, cursor []int
	supported              []bool
	tuple, results, listed []int
	reached                []uint64
}

func (f *function) Attach(m *cp.Model, self cp.Handle) {
	f.functionScratch = &functionScratch{}
	if previous, ok := m.Propagator(max(self-1, 0)).(*function); ok {
		f.functionScratch = previous.functionScratch // they come in thousands, and run one at a time
	}
	watchAll(m, self, cp.OnDomain, f.Arguments...)
	if !m.Fixed(f.Result) {
		m.Watch(self, f.Result, cp.OnDomain, 0)
	}
}

func (f *function) Propagate(m *cp.Model) cp.Status {
	combinations := 1
	for _, x := range f.Arguments {
		combinations = linear.Multiply(combinations, m.Size(x))
		if combinations > f.Limit {
			return cp.Fixpoint
		}
	}
	const stepsPerCall = 8
	m.Charge(stepsPerCall * combinations)
	f.tryAll(m)
	if len(f.results) == 0 {
		return cp.Failed
	}
	allHold := len(f.results) == combinations
	low, high := slices.Min(f.results), slices.Max(f.results)
	if !narrow(m, f.Result, 1, low, high) || m.Size(f.Result) <= f.Limit && !f.keepResults(m, low, high) {
		return cp.Failed
	}
	for i, x := range f.Arguments {
		for at := f.starts[i]; at < f.starts[i+1]; at++ {
			if !f.supported[at] && !m.Remove(x, f.values[at]) {
				return cp.Failed
			}
		}
	}
	if allHold && low == high {
		return cp.Subsumed
	}
	return cp.Pruned
}

// keepResults removes from Result the values between low and high that no arguments give.
func (f *function) keepResults(m *cp.Model, low, high int) bool {
	if !isCompact(m, f.Result) {
		slices.Sort(f.results)
		return keepOnly(m, f.Result, &f.listed, func(value int) bool {
			_, found := slices.BinarySearch(f.results, value)
			return found
		})
	}
	f.reached = memory.Filled(f.reached, (high-low)/64+1, 0)
	for _, result := range f.results {
		bitset.Add(f.reached, result-low)
	}
	for word, reached := range f.reached {
		if first := low + 64*word; !removeBits(m, f.Result, first, m.Bits(f.Result, first)&^reached) {
			return false
		}
	}
	return true
}

func (f *function) tryAll(m *cp.Model) {
	f.values, f.starts, f.results = f.values[:0], append(f.starts[:0], 0), f.results[:0]
	for _, x := range f.Arguments {
		f.values = m.AppendValues(f.values, x)
		f.starts = append(f.starts, len(f.values))
	}
	f.supported, f.tuple = memory.Filled(f.supported, len(f.values), false), memory.Filled(f.tuple, len(f.Arguments), 0)
	f.cursor = append(f.cursor[:0], f.starts[:len(f.Arguments)]...)
	for more := true; more; more = f.advance() {
		for i, at := range f.cursor {
			f.tuple[i] = f.values[at]
		}
		if result, ok := f.Evaluate(f.tuple); ok && m.Contains(f.Result, result) {
			f.results = append(f.results, result)
			for _, at := range f.cursor {
				f.supported[at] = true
			}
		}
	}
}

func (f *function) advance() bool {
	for i := range f.cursor {
		f.cursor[i]++
		if f.cursor[i] < f.starts[i+1] {
			return true
		}
		f.cursor[i] = f.starts[i]
	}
	return false
}
