package subgraph_test

import (
	"testing"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/match/pattern"
	"github.com/isoprop/isoprop/internal/solver/tuning"
	"github.com/isoprop/isoprop/internal/store/subgraph"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func TestBothRepresentationsKeepJustTheMatches(t *testing.T) {
	for seed, random := range testgraphs.Seeds(1500) {
		style, induced := testgraphs.RandomStyle(random), seed%3 == 0
		a, b := style.Random(t, random, 1+random.IntN(4)), style.Random(t, random, 4+random.IntN(3))
		thresholds := tuning.Default()
		thresholds.DenseTarget *= int(seed % 2)
		m := cp.NewModel()
		s := subgraph.Post(m, pattern.New(a, pattern.Kind{Induced: induced}).Against(b), subgraph.Options{Thresholds: thresholds})
		testgraphs.CheckStore(t, random, m, s.Vars, testgraphs.Matches(a, b, induced), testgraphs.Context(seed, a, b))
	}
}
