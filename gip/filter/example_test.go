package filter_test

import (
	"fmt"
	"log"

	"github.com/isoprop/isoprop/gip/filter"
	"github.com/isoprop/isoprop/graph/gen"
)

// countMaps is a whole foreign solver: its own search, with isoprop's pruning.
func countMaps(f *filter.Filter, vertices int) (count int) {
	for u := range vertices {
		if f.NumCandidates(u) == 1 {
			continue
		}
		for _, v := range f.Candidates(u) {
			f.Save()
			if f.Assign(u, v) {
				count += countMaps(f, vertices)
			}
			f.Restore()
		}
		return count
	}
	return 1
}

func Example() {
	g, err := gen.Make("petersen", 0)
	if err != nil {
		log.Fatal(err)
	}
	for _, consistency := range []filter.Consistency{filter.ILL, filter.Label, filter.ILL | filter.Label} {
		f, err := filter.New(g, g.Shuffle(1), consistency)
		if err != nil {
			log.Fatal(err)
		}
		all := countMaps(f, g.NumVertices())
		f.Remove(0, 3)
		fmt.Println(all, countMaps(f, g.NumVertices()), f.IsCandidate(0, 3))
	}
	// Output:
	// 120 108 false
	// 120 108 false
	// 120 108 false
}

func ExampleNewAllDifferent() {
	f, err := filter.NewAllDifferent([][]int{{1, 2, 3}, {1, 2}, {2, 3, 4}})
	if err != nil {
		log.Fatal(err)
	}
	f.Save()
	fmt.Println(f.Assign(2, 3), f.NumCandidates(0))
	f.Restore()
	fmt.Println(f.NumCandidates(0))
	// Output:
	// true 2
	// 3
}
