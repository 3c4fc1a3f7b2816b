package cnf

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/solver/linear"
)

// maxPairs is the most pairs of values for which a sum stays listed.
const maxPairs = 1500

// Add returns a + b.
func (f *Formula) Add(a, b *Number) *Number {
	if a.low == a.high {
		a, b = b, a
	}
	switch {
	case b.low == b.high:
		return f.affine(a, 1, b.low)
	case a.values == nil || b.values == nil || len(a.values)*len(b.values) > maxPairs:
		return f.addDigits(a, b)
	}
	var sums []int
	for _, x := range a.values {
		for _, y := range b.values {
			sums = append(sums, x+y)
		}
	}
	slices.Sort(sums)
	sum := f.newListed(slices.Compact(sums))
	for _, x := range a.values {
		for _, y := range b.values {
			f.Clause(-f.AtMost(a, x), -f.AtMost(b, y), f.AtMost(sum, x+y))
			f.Clause(f.AtMost(a, x-1), f.AtMost(b, y-1), -f.AtMost(sum, x+y-1))
		}
	}
	return sum
}

func (f *Formula) addDigits(a, b *Number) *Number {
	sum := &Number{low: a.low + b.low, high: a.high + b.high}
	digit := func(digits []Lit, i int) Lit {
		if i < len(digits) {
			return digits[i]
		}
		return False
	}
	carry, left, right := False, f.digitsOf(a), f.digitsOf(b)
	for i := range bits.Len(uint(sum.high - sum.low)) {
		x, y := digit(left, i), digit(right, i)
		odd := f.xor(x, y)
		sum.digits, carry = append(sum.digits, f.xor(odd, carry)), f.Or(f.And(x, y), f.And(odd, carry))
	}
	return sum
}

// affine returns factor*n + offset. For a listed number that takes no clause.
func (f *Formula) affine(n *Number, factor, offset int) *Number {
	a, b := factor*n.low+offset, factor*n.high+offset
	switch {
	case a == b:
		return Constant(a)
	case n.values == nil && factor == 1:
		return &Number{low: a, high: b, digits: n.digits}
	case n.values == nil:
		return f.affineDigits(n, factor, offset)
	}
	result := &Number{low: min(a, b), high: max(a, b)}
	for i := range n.values {
		value := n.values[i]
		atMost := f.AtMost(n, value)
		if factor < 0 {
			value = n.values[len(n.values)-1-i]
			atMost = -f.AtMost(n, value-1)
		}
		result.values, result.atMost = append(result.values, factor*value+offset), append(result.atMost, atMost)
	}
	return result
}

func (f *Formula) affineDigits(n *Number, factor, offset int) *Number {
	span, digits := n.high-n.low, n.digits
	offset += factor * n.low
	if factor < 0 {
		// Inverting all digits subtracts from the greatest number that they hold.
		span, digits = 1<<len(digits)-1, nil
		for _, digit := range n.digits {
			digits = append(digits, -digit)
		}
		offset, factor = offset+factor*span, -factor
	}
	terms := []*Number{Constant(offset)}
	for shift := range bits.Len(uint(factor)) {
		if factor>>shift&1 == 1 {
			terms = append(terms, &Number{high: span << shift, digits: append(slices.Repeat([]Lit{False}, shift), digits...)})
		}
	}
	return f.Total(terms)
}

// Total adds numbers in a balanced tree.
func (f *Formula) Total(numbers []*Number) *Number {
	switch {
	case len(numbers) == 0 || f.Failed():
		return Constant(0)
	case len(numbers) == 1:
		return numbers[0]
	}
	return f.Add(f.Total(numbers[:len(numbers)/2]), f.Total(numbers[len(numbers)/2:]))
}

// Terms returns the number for each term.
func (f *Formula) Terms(terms ...linear.Term) []*Number {
	numbers := make([]*Number, len(terms))
	for i, t := range terms {
		numbers[i] = f.affine(f.Of(t.Var), t.Coefficient, 0)
	}
	return numbers
}

// Negative returns -n.
func (f *Formula) Negative(n *Number) *Number { return f.affine(n, -1, 0) }

// Between requires the total of the numbers to be in low..high if the condition holds.
func (f *Formula) Between(condition Lit, numbers []*Number, low, high int) {
	// The widest goes last, to be compared with the rest rather than added.
	numbers = slices.Clone(numbers)
	slices.SortStableFunc(numbers, func(a, b *Number) int { return cmp.Compare(a.high-a.low, b.high-b.low) })
	a, b := f.Total(numbers[:max(len(numbers)-1, 0)]), f.Total(numbers[max(len(numbers)-1, 0):])
	if a.values == nil || b.values == nil {
		a, b = Constant(0), f.Add(a, b)
	}
	for _, x := range a.values {
		f.Clause(-condition, f.AtMost(a, x-1), f.AtMost(b, high-x))
		f.Clause(-condition, -f.AtMost(a, x), -f.AtMost(b, low-x-1))
	}
}

// Same requires a == b if the condition holds.
func (f *Formula) Same(condition Lit, a, b *Number) {
	f.Between(condition, []*Number{a, f.Negative(b)}, 0, 0)
}

// Differ requires a != b + offset if the condition holds.
func (f *Formula) Differ(condition Lit, a, b *Number, offset int) {
	if a.values == nil || b.values == nil {
		f.Clause(-condition, -f.Is(f.Add(a, f.Negative(b)), offset))
		return
	}
	for _, value := range a.values {
		if other := f.Is(b, value-offset); other != False {
			f.Clause(-condition, -f.Is(a, value), -other)
		}
	}
}

// Multiply returns a*b, or nil if that may not fit a word.
func (f *Formula) Multiply(a, b *Number) *Number {
	const maxBits = 58
	if bits.Len(uint(max(a.high, -a.low)))+bits.Len(uint(max(b.high, -b.low))) > maxBits {
		return nil
	}
	// With a = a.low + A and b = b.low + B, the product is a.low*b + b.low*A + A*B.
	terms := []*Number{f.affine(b, a.low, 0), f.affine(a, b.low, -a.low*b.low)}
	for shift, digit := range f.digitsOf(a) {
		partial := &Number{high: (b.high - b.low) << shift, digits: slices.Repeat([]Lit{False}, shift)}
		for _, other := range f.digitsOf(b) {
			partial.digits = append(partial.digits, f.And(digit, other))
		}
		terms = append(terms, partial)
	}
	return f.Total(terms)
}
