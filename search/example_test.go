package search_test

import (
	"context"
	"fmt"
	"log"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/search"
)

// The most valuable load that a knapsack can take.
func ExampleMaximize() {
	m := cp.NewModel()
	taken := []cp.Var{m.BoolVar(), m.BoolVar(), m.BoolVar()}
	m.Post(constraints.CompareTo(constraints.Sum(m, []int{4, 3, 2}, taken, 0), constraints.AtMost, 5))
	r, err := search.Maximize(context.Background(), m, constraints.Sum(m, []int{6, 4, 3}, taken, 0), search.Options{}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status, r.Objective)
	// Output: optimal 7
}

// This brancher halves a domain, and tries the upper half first.
func ExampleBrancher() {
	m := cp.NewModel()
	x := m.IntVar(1, 4)
	upperHalf := search.BrancherFunc(func(m *cp.Model) (search.Decision, bool) {
		middle := (m.Min(x) + m.Max(x) + 1) / 2
		return search.Decision{Var: x, Relation: search.AtLeast, Value: middle}, !m.Fixed(x)
	})
	_, err := search.Solve(context.Background(), m, search.Options{Brancher: upperHalf}, func() bool {
		fmt.Print(m.Value(x))
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: 4321
}
