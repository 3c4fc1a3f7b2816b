package wide_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func TestArithmeticAgreesWithBigIntegers(t *testing.T) {
	for _, random := range testgraphs.Seeds(2000) {
		number := func() *big.Int {
			x := big.NewInt(random.Int64() - random.Int64())
			return x.Mul(x, big.NewInt(random.Int64N(1<<random.IntN(37))))
		}
		x, y, factor, shift := number(), number(), random.IntN(2000)-1000, random.UintN(100)
		a, b := wide.FromBig(x), wide.FromBig(y)
		require.Equal(t, new(big.Int).Add(x, y).String(), a.Add(b).Big().String())
		require.Equal(t, new(big.Int).Sub(x, y).String(), a.Sub(b).Big().String())
		require.Equal(t, new(big.Int).Mul(x, big.NewInt(int64(factor))).String(), a.Times(factor).Big().String())
		require.Equal(t, new(big.Int).Rsh(x, shift).String(), a.Down(shift).Big().String())
		require.Equal(t, x.Cmp(y), a.Compare(b))
		require.True(t, a.Less(wide.Infinite()))
	}
}
