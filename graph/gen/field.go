package gen

import "fmt"

// field is the finite field of q = p^k elements. An element is a polynomial over
// GF(p), written as the number with its coefficients as digits in base p.
type field struct {
	p, q int
	// power and logarithm are taken to a primitive element.
	power, logarithm []int
}

// maxFieldOrder is beyond any field whose graphs fit the limits.
const maxFieldOrder = 1 << 15

func newField(q int) (*field, error) {
	if q > maxFieldOrder {
		return nil, errTooLarge()
	}
	p, rest := 2, q
	for p < q && q%p != 0 {
		p++
	}
	for rest > 1 && rest%p == 0 {
		rest /= p
	}
	if q < 2 || rest != 1 {
		return nil, fmt.Errorf("%d is not a power of a prime", q)
	}
	f := &field{p: p, q: q, power: make([]int, q-1), logarithm: make([]int, q)}
	for reduction := 1; !f.tryPrimitive(reduction); {
		reduction++
	}
	return f, nil
}

// tryPrimitive fills the tables under the rule x^k = reduction, and reports
// whether the powers of x reach every non-zero element.
func (f *field) tryPrimitive(reduction int) bool {
	element := 1
	for exponent := range f.power {
		if exponent > 0 && element <= 1 {
			return false
		}
		f.power[exponent], f.logarithm[element] = element, exponent
		element = f.addMultiple(element*f.p%f.q, element*f.p/f.q, reduction)
	}
	return element == 1
}

// addMultiple returns a + scalar*b.
func (f *field) addMultiple(a, scalar, b int) int {
	sum := 0
	for place := 1; place < f.q; place *= f.p {
		sum += (a/place + scalar*(b/place)) % f.p * place
	}
	return sum
}

func (f *field) add(a, b int) int { return f.addMultiple(a, 1, b) }

func (f *field) multiply(a, b int) int {
	if a == 0 || b == 0 {
		return 0
	}
	return f.power[(f.logarithm[a]+f.logarithm[b])%(f.q-1)]
}

// differBySquare reports whether a - b is a non-zero square, for odd q.
func (f *field) differBySquare(a, b int) bool {
	return a != b && f.logarithm[f.addMultiple(a, f.p-1, b)]%2 == 0
}
