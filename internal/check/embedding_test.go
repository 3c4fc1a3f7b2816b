package check_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func TestEmbeddingsAgreeWithThePlainChecker(t *testing.T) {
	valid := 0
	for seed, random := range testgraphs.Seeds(2000) {
		style, induced := testgraphs.RandomStyle(random), seed%2 == 0
		a, b := style.Random(t, random, 1+random.IntN(3)), style.Random(t, random, 3+random.IntN(3))
		c, image := check.NewEmbeddings(a, b, induced), make([]int, a.NumVertices())
		for range 60 {
			image[random.IntN(len(image))] = random.IntN(b.NumVertices()+2) - 1
			want := graph.CheckEmbedding(a, b, image, induced) == nil
			require.Equal(t, want, c.Valid(image), seed)
			if want && a.NumEdges() > 0 {
				valid++
			}
		}
	}
	require.Greater(t, valid, 500)
}

func TestEmbeddingsAllocateNothing(t *testing.T) {
	c := check.NewEmbeddings(testgraphs.Make(t, "path 3"), testgraphs.Make(t, "cycle 5"), true)
	images := [][]int{{0, 1, 2}, {4, 3, 2}}
	require.Zero(t, testing.AllocsPerRun(10, func() { _ = c.Valid(images[0]) && c.Valid(images[1]) }))
}
