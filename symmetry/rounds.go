package symmetry

import (
	"iter"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// Rounds yields the classes of iterated local labelling, round by round. Round 0
// groups vertices by label and loops; each later round also tells apart those
// whose neighbours' classes differ. The last round yielded is the last that
// splits a class. Classes are ordered by their least vertex, and each is sorted.
func Rounds(g *graph.Graph) iter.Seq2[int, [][]int] {
	return func(yield func(int, [][]int) bool) {
		rounds := refine.NewRounds(structure.Build(g)...)
		for round, more := 0, true; more; round, more = round+1, rounds.Next() {
			classes := make([][]int, rounds.Classes)
			for v, label := range rounds.Labels[0] {
				classes[label] = append(classes[label], v)
			}
			if !yield(round, classes) {
				return
			}
		}
	}
}
