package search

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func TestASubproblemSurvivesItsEncoding(t *testing.T) {
	for _, random := range testgraphs.Seeds(50) {
		p := subproblem{bound: random.IntN(100) - 50}
		for range 1 + random.IntN(8) {
			d := Decision{Var: cp.Var(random.Int32()), Relation: Relation(random.IntN(4)), Value: random.IntN(100) - 50}
			p.steps = append(p.steps, step{Decision: d, kind: stepKind(random.IntN(int(weighted))), effect: effect(random.IntN(effects))})
		}
		p.steps = append(p.steps, step{kind: weighted, factor: new(big.Int).Lsh(big.NewInt(1+random.Int64N(1000)), 70)})
		decoded, err := decodeSubproblem(p.encode(), func(cp.Var) bool { return true })
		require.NoError(t, err)
		decoded.steps[len(p.steps)-1].Value = 0 // it held the length of the factor
		require.Equal(t, p, decoded)
	}
}
