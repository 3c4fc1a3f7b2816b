package gen_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph/gen"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func TestSizes(t *testing.T) {
	for recipe, want := range map[string][2]int{
		"empty 0": {0, 0}, "complete 5": {5, 10}, "bipartite 2 3": {5, 6}, "star 4": {5, 4}, "path 4": {4, 3}, "cycle 5": {5, 5},
		"grid 3 4": {12, 17}, "torus 3 4": {12, 24}, "hypercube 4": {16, 32}, "petersen": {10, 15},
		"random 9 1": {9, 36}, "random 9 0": {9, 0}, "sparse 9 36": {9, 36}, "regular 10 3": {10, 15}, "tree 9": {9, 8},
		"paley 25": {25, 150}, "paley-tournament 27": {27, 351}, "latin 5": {25, 150}, "latin-switched 8 30": {64, 672},
		"lattice 4": {16, 48}, "triangular 6": {15, 60}, "steiner 15": {35, 315}, "affine-plane 4": {36, 80},
		"projective-plane 8": {146, 657}, "hadamard 12": {48, 288}, "cfi 6": {60, 90}, "miyazaki-twisted 3": {60, 90},
		"johnson 6 3": {20, 90}, "circulant 9 1 3": {9, 18}, "generalized-petersen 7 2": {14, 21}, "flower 5": {20, 30},
		"10 x cycle 3 + cycle 6": {36, 36}, "complement 2 x cycle 3": {6, 9},
	} {
		g := testgraphs.Make(t, recipe)
		require.Equal(t, want, [2]int{g.NumVertices(), g.NumEdges()}, recipe)
		require.True(t, g.Simple(), recipe)
	}
}

func TestRandomHasItsDensity(t *testing.T) {
	require.InEpsilon(t, 0.05*1000*999/2, testgraphs.Make(t, "random 1000 0.05").NumEdges(), 0.03)
}

func TestBadRecipesAreRefused(t *testing.T) {
	for recipe, want := range map[string]string{
		"": "unknown family", "cycle 3 +": "unknown family", "cycle": "got 0 arguments", "cycle 2": "at least 3", "cycle -1": "whole number",
		"random 5 2": "probability", "paley 21": "power of a prime", "paley 7": "1 mod 4", "regular 5 3": "even", "sparse 3 4": "pairs",
		"hadamard 0": "3 mod 4", "hypercube 99": "limit", "complete 1000000": "limit", "100000000 x petersen": "limit",
		"cycle 3 + paley-tournament 3": "directed",
	} {
		_, err := gen.Make(recipe, 0)
		require.ErrorContains(t, err, want, recipe)
	}
}
