package gip_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

// BenchmarkIsomorphism is for profiling; internal/bench compares with peers.
func BenchmarkIsomorphism(b *testing.B) {
	for _, recipe := range []string{"random 200 0.1", "random 1000 0.01", "random 1000 0.1", "random 5000 0.1", "sparse 1000000 1500000", "grid 1000 1000"} {
		b.Run(recipe, func(b *testing.B) {
			source := testgraphs.Make(b, recipe)
			target := source.Shuffle(1)
			for b.Loop() {
				_, err := gip.Isomorphism(b.Context(), source, target, gip.Options{Filter: gip.ILL, Threads: 1})
				require.NoError(b, err)
			}
		})
	}
}
