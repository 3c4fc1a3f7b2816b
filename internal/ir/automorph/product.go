package automorph

import (
	"math/big"
	"math/bits"
	"slices"
)

// product is a group order being multiplied up. The zero value is 1.
type product struct {
	small uint64 // a factor still growing, or 0
	large []*big.Int
}

func (p *product) times(factor int) {
	if high, low := bits.Mul64(max(p.small, 1), uint64(factor)); high == 0 {
		p.small = low
	} else {
		p.large, p.small = append(p.large, new(big.Int).SetUint64(p.small)), uint64(factor)
	}
}

func (p *product) timesFactorial(n int) {
	for factor := 2; factor <= n; factor++ {
		p.times(factor)
	}
}

// value multiplies in a balanced tree, since an order may have millions of digits.
func (p *product) value() *big.Int {
	factors := append(slices.Clone(p.large), new(big.Int).SetUint64(max(p.small, 1)))
	for len(factors) > 1 {
		factors = append(factors[2:], new(big.Int).Mul(factors[0], factors[1]))
	}
	return factors[0]
}
