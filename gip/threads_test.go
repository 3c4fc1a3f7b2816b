package gip_test

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/propagators"
	"github.com/isoprop/isoprop/search"
)

// The kernel decides the two constrained vertices and a candidate space counts the rest, so
// eager threads leave a branch in the queue before each count.
func TestThreadsThatCountInStepsAgreeWithListing(t *testing.T) {
	var replicas atomic.Int64
	for seed, recipes := range [][2]string{{"cycle 6", "hypercube 4"}, {"path 6", "grid 5 5"}, {"cycle 8", "torus 4 5"}, {"tree 6", "random 16 0.3"}} {
		pattern := gip.NewPattern(testgraphs.Make(t, recipes[0]), gip.Subgraph)
		target := testgraphs.Make(t, recipes[1]).Shuffle(uint64(seed))
		var want int64
		must(pattern.Each(t.Context(), target, gip.Options{Threads: 1}, func(image []int) bool {
			if image[0] < image[3] {
				want++
			}
			return true
		}))
		build := func() *cp.Model {
			m := cp.NewModel()
			f := must(pattern.Post(m, target, gip.Eager(gip.Options{})))
			m.AddPropagator(propagators.Lex([]cp.Var{f.Var(0)}, []cp.Var{f.Var(3)}, false))
			return m
		}
		options := search.Options{Threads: 3, Engine: search.CP}
		options.Replicate = func(context.Context, int) (search.Replica, error) {
			replicas.Add(1)
			return search.Replica{Model: build()}, nil
		}
		require.Equal(t, want, must(search.Count(t.Context(), build(), options)).Count.Int64(), recipes)
	}
	require.Positive(t, replicas.Load())
}
