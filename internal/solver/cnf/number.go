package cnf

import (
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/cp"
)

// Number is an integer in a formula. A listed one has literals for each value,
// which propagate well; any other is an offset plus binary digits.
type Number struct {
	low, high int

	// values is sorted. is[i] says that the number is values[i], and atMost[i] that
	// it is no greater. Either list is made from the other when first needed.
	values     []int
	is, atMost []Lit

	// digits are those of the number minus low, lowest first.
	digits []Lit
}

// maxListed is the largest interval whose values are listed.
const maxListed = 300

func isListed(m *cp.Model, x cp.Var) bool {
	// Binary digits would miss the gaps of a vertex variable or a sparse one.
	return m.Size(x) <= maxListed || x < 0 || m.Size(x) <= (m.Max(x)-m.Min(x))/2
}

// Constant returns a fixed number.
func Constant(value int) *Number {
	return &Number{low: value, high: value, values: []int{value}, is: []Lit{True}}
}

// Of returns the number for a variable.
func (f *Formula) Of(x cp.Var) *Number {
	if n := f.numbers[x]; n != nil {
		return n
	}
	m := f.Model
	n := &Number{low: m.Min(x), high: m.Max(x)}
	switch size := m.Size(x); {
	case size == 1:
		n = Constant(n.low)
	case size == 2:
		first := f.NewLit()
		n.values, n.is = []int{n.low, n.high}, []Lit{first, -first}
	case isListed(m, x):
		n.values, n.is = m.AppendValues(nil, x), f.newLits(size)
		slices.Sort(n.values)
		f.Clause(n.is...)
		f.AtMostOne(n.is)
	default:
		n.digits = f.newLits(bits.Len(uint(n.high - n.low)))
		f.Clause(f.digitsAtMost(n.digits, n.high-n.low))
		f.excludeGaps(n, x)
	}
	f.numbers[x] = n
	return n
}

func (f *Formula) excludeGaps(n *Number, x cp.Var) {
	const maxScanned = 1 << 20
	gaps := n.high - n.low + 1 - f.Model.Size(x)
	for value := n.low; gaps > 0 && value-n.low < maxScanned; value++ {
		if !f.Model.Contains(x, value) {
			f.Clause(-f.Is(n, value))
			gaps--
		}
	}
	f.Partial = f.Partial || gaps > 0
}

// Values returns the values of a listed number, or nil.
func (n *Number) Values() []int { return n.values }

// Cases returns the number that has values[i] when is[i] holds. Exactly one does.
func (f *Formula) Cases(values []int, is []Lit) *Number {
	n := f.newListed(slices.Compact(slices.Sorted(slices.Values(values))))
	for i, value := range values {
		f.Clause(-is[i], f.AtMost(n, value))
		f.Clause(-is[i], -f.AtMost(n, value-1))
	}
	return n
}

func (f *Formula) newListed(values []int) *Number {
	n := &Number{low: values[0], high: values[len(values)-1], values: values, atMost: append(f.newLits(len(values)-1), True)}
	for i := 1; i < len(values); i++ {
		f.Clause(-n.atMost[i-1], n.atMost[i])
	}
	return n
}

// Is returns the literal for n == value.
func (f *Formula) Is(n *Number, value int) Lit {
	if n.values == nil {
		if value < n.low || value > n.high {
			return False
		}
		all := True
		for i, digit := range n.digits {
			all = f.And(all, digit*Lit(2*((value-n.low)>>i&1)-1))
		}
		return all
	}
	i, found := slices.BinarySearch(n.values, value)
	if !found {
		return False
	}
	if n.is == nil {
		n.is = make([]Lit, len(n.values))
	}
	if n.is[i] == 0 {
		n.is[i] = f.And(f.AtMost(n, value), -f.AtMost(n, value-1))
	}
	return n.is[i]
}

// AtMost returns the literal for n <= value.
func (f *Formula) AtMost(n *Number, value int) Lit {
	switch {
	case value < n.low:
		return False
	case value >= n.high:
		return True
	case n.values == nil:
		return f.digitsAtMost(n.digits, value-n.low)
	case len(n.values) == 2 && n.atMost == nil:
		return n.is[0]
	case n.atMost == nil:
		n.atMost = f.newListed(n.values).atMost
		below := False
		for i, is := range n.is {
			f.Clause(-is, n.atMost[i])
			f.Clause(-is, -below)
			f.Clause(is, -n.atMost[i], below)
			below = n.atMost[i]
		}
	}
	above, _ := slices.BinarySearch(n.values, value+1)
	return n.atMost[above-1]
}

func (f *Formula) digitsAtMost(digits []Lit, limit int) Lit {
	within := True
	for i, digit := range digits {
		if limit>>i&1 == 1 {
			within = f.Or(-digit, within)
		} else {
			within = f.And(-digit, within)
		}
	}
	return within
}

func (f *Formula) digitsOf(n *Number) []Lit {
	if n.digits == nil && n.values != nil {
		n.digits = f.newLits(bits.Len(uint(n.high - n.low)))
		for _, value := range n.values {
			for i, digit := range n.digits {
				f.Clause(-f.Is(n, value), digit*Lit(2*((value-n.low)>>i&1)-1))
			}
		}
	}
	return n.digits
}

// Value reads a variable's number off a model of the formula.
func (n *Number) Value(holds func(Lit) bool) int {
	if n.values != nil {
		return n.values[slices.IndexFunc(n.is, holds)]
	}
	value := n.low
	for i, digit := range n.digits {
		if holds(digit) {
			value += 1 << i
		}
	}
	return value
}
