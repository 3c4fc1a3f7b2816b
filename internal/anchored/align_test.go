package anchored_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph/gen"
	"github.com/isoprop/isoprop/internal/anchored"
	"github.com/isoprop/isoprop/internal/store/partial"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func TestTheSmallerOfTwoTreesIsMappedOneToOne(t *testing.T) {
	for seed, random := range testgraphs.Seeds(60) {
		orders := [2]int{65 + random.IntN(30), 65 + random.IntN(30)}
		a, _ := gen.Make(fmt.Sprint("tree ", orders[0]), seed)
		b, _ := gen.Make(fmt.Sprint("tree ", orders[1]), seed)
		gains := partial.NewGains(a, b.Shuffle(seed), partial.Rates{SameVertex: 2, OtherVertex: 1, SameEdge: 2, OtherEdge: 1})
		image := anchored.Align(t.Context(), gains, func(partial.Problem) ([]int, int64) { return nil, 0 })
		used := slices.DeleteFunc(image, func(v int32) bool { return v == partial.Unmapped })
		require.Len(t, used, min(orders[0], orders[1]), seed)
		require.Len(t, slices.Compact(slices.Sorted(slices.Values(used))), len(used), seed)
	}
}
