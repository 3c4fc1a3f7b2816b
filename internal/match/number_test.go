package match

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestNumbersCarryPastSixtyFourBits(t *testing.T) {
	numbers := []number{numberOf(new(big.Int).Lsh(big.NewInt(3), 64))}
	for _, small := range []uint64{0, 1, 2, 3, 1 << 32, 1<<32 + 1, 1 << 63, math.MaxUint64} {
		numbers = append(numbers, number{small: small})
	}
	for _, a := range numbers {
		for _, b := range numbers {
			require.Equal(t, new(big.Int).Add(a.big(), b.big()).String(), a.plus(b).big().String())
			require.Equal(t, new(big.Int).Mul(a.big(), b.big()).String(), a.times(b).big().String())
		}
	}
}
