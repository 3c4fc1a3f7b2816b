package plain

import (
	"math/big"
	"slices"
)

// Number is an integer in two's complement, lowest bit first. Its last bit is its sign.
type Number []Lit

// Case is a value that holds if its literal does.
type Case struct {
	Value *big.Int
	If    Lit
}

func (n Number) bit(i int) Lit { return n[min(i, len(n)-1)] }

func (n Number) trimmed() Number {
	for len(n) > 1 && n[len(n)-1] == n[len(n)-2] {
		n = n[:len(n)-1]
	}
	return n
}

// Constant returns a known number.
func Constant(value *big.Int) Number {
	n := make(Number, value.BitLen()+1)
	for i := range n {
		n[i] = Truth(value.Bit(i) == 1)
	}
	return n
}

// Int is Constant for a small number.
func Int(value int) Number { return Constant(big.NewInt(int64(value))) }

// Between returns a new variable within bounds.
func (c *Circuit) Between(low, high *big.Int) Number {
	n := make(Number, max(low.BitLen(), high.BitLen())+1)
	for i := range n {
		n[i] = c.Fresh()
	}
	c.Clause(-c.Less(n, Constant(low)))
	c.Clause(-c.Less(Constant(high), n))
	return n
}

// OfCases returns the value of the one case that holds, or 0 if none does.
func (c *Circuit) OfCases(cases []Case) Number {
	width := 0
	for _, k := range cases {
		width = max(width, k.Value.BitLen())
	}
	n := make(Number, width+1)
	for i := range n {
		var ones []Lit
		for _, k := range cases {
			if k.Value.Bit(i) == 1 {
				ones = append(ones, k.If)
			}
		}
		n[i] = c.Or(ones...)
	}
	return n
}

// Choose returns one of two numbers.
func (c *Circuit) Choose(condition Lit, then, otherwise Number) Number {
	n := make(Number, max(len(then), len(otherwise)))
	for i := range n {
		n[i] = c.choose(condition, then.bit(i), otherwise.bit(i))
	}
	return n.trimmed()
}

func (c *Circuit) add(a, b Number, carry Lit) Number {
	sum := make(Number, max(len(a), len(b))+1)
	for i := range sum {
		differ := c.xor(a.bit(i), b.bit(i))
		sum[i], carry = c.xor(differ, carry), c.choose(differ, carry, a.bit(i))
	}
	return sum.trimmed()
}

// Minus returns a - b.
func (c *Circuit) Minus(a, b Number) Number {
	complement := make(Number, len(b))
	for i, l := range b {
		complement[i] = -l
	}
	return c.add(a, complement, True)
}

// Sum adds numbers in a balanced tree.
func (c *Circuit) Sum(terms ...Number) Number {
	switch {
	case len(terms) == 0 || c.err != nil:
		return Int(0)
	case len(terms) == 1:
		return terms[0]
	}
	return c.add(c.Sum(terms[:len(terms)/2]...), c.Sum(terms[len(terms)/2:]...), False)
}

// Times returns a product.
func (c *Circuit) Times(a, b Number) Number {
	rows := make([]Number, len(b))
	for i, l := range b {
		rows[i] = c.Choose(l, slices.Concat(slices.Repeat(Number{False}, i), a), Int(0))
	}
	return c.Minus(c.Sum(rows[:len(b)-1]...), rows[len(b)-1]) // the sign weighs negatively
}

// Less is true exactly if a < b.
func (c *Circuit) Less(a, b Number) Lit {
	less, sign := False, max(len(a), len(b))-1
	for i := range sign {
		less = c.choose(c.xor(a.bit(i), b.bit(i)), b.bit(i), less)
	}
	return c.choose(c.xor(a.bit(sign), b.bit(sign)), a.bit(sign), less)
}

// Equal is true exactly if a = b.
func (c *Circuit) Equal(a, b Number) Lit {
	differ := make([]Lit, max(len(a), len(b)))
	for i := range differ {
		differ[i] = c.xor(a.bit(i), b.bit(i))
	}
	return -c.Or(differ...)
}
