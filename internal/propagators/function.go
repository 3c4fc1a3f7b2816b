package propagators

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
)

// Function keeps Result equal to any function of Arguments. It waits until the
// arguments have at most Limit combinations, tries them all, and is from then on
// domain consistent if the variables are distinct.
type Function struct {
	Arguments []cp.Var
	Result    cp.Var
	// Evaluate returns false for arguments that are not allowed.
	Evaluate func(arguments []int) (int, bool)
	Limit    int
	// Scratch may be shared by all the Functions of a model.
	*FunctionScratch
}

// FunctionScratch is the memory that a Function needs only while it runs.
type FunctionScratch struct {
	// values and supported hold the arguments' domains end to end; argument i has
	// those from starts[i], and is now at cursor[i].
	values, starts, cursor []int
	supported              []bool
	tuple, results, listed []int
	reached                []uint64
}

// Attach implements cp.Propagator.
func (f *Function) Attach(m *cp.Model, self cp.Handle) {
	if f.FunctionScratch == nil {
		f.FunctionScratch = &FunctionScratch{}
	}
	watchAll(m, self, cp.OnDomain, f.Arguments...)
	if !m.Fixed(f.Result) {
		m.Watch(self, f.Result, cp.OnDomain, 0)
	}
}

// Propagate implements cp.Propagator.
func (f *Function) Propagate(m *cp.Model) cp.Status {
	combinations := 1
	for _, x := range f.Arguments {
		if combinations = Multiply(combinations, m.Size(x)); combinations > f.Limit {
			return cp.Fixpoint
		}
	}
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
func (f *Function) keepResults(m *cp.Model, low, high int) bool {
	if !isCompact(m, f.Result) {
		slices.Sort(f.results)
		return keepOnly(m, f.Result, &f.listed, func(value int) bool {
			_, found := slices.BinarySearch(f.results, value)
			return found
		})
	}
	f.reached = resized(f.reached, (high-low)/64+1, 0)
	for _, result := range f.results {
		f.reached[(result-low)>>6] |= 1 << ((result - low) & 63)
	}
	for word, reached := range f.reached {
		if first := low + 64*word; !removeBits(m, f.Result, first, m.Bits(f.Result, first)&^reached) {
			return false
		}
	}
	return true
}

func (f *Function) tryAll(m *cp.Model) {
	f.values, f.starts, f.results = f.values[:0], append(f.starts[:0], 0), f.results[:0]
	for _, x := range f.Arguments {
		f.values = m.AppendValues(f.values, x)
		f.starts = append(f.starts, len(f.values))
	}
	f.supported, f.tuple = resized(f.supported, len(f.values), false), resized(f.tuple, len(f.Arguments), 0)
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

func (f *Function) advance() bool {
	for i := range f.cursor {
		if f.cursor[i]++; f.cursor[i] < f.starts[i+1] {
			return true
		}
		f.cursor[i] = f.starts[i]
	}
	return false
}
