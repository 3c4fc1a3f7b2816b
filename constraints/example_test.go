package constraints_test

import (
	"context"
	"fmt"
	"log"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/search"
)

// Three different digits, the first at most 1, add up to 17.
func Example() {
	m := cp.NewModel()
	digits := []cp.Var{m.IntVar(0, 9), m.IntVar(0, 9), m.IntVar(0, 9)}
	m.Post(constraints.AllDifferent(digits...))
	m.Post(constraints.Linear([]int{1, 1, 1}, digits, constraints.Equal, 17))
	m.Post(constraints.CompareTo(digits[0], constraints.AtMost, 1))
	m.Post(constraints.Compare(digits[1], constraints.Less, digits[2]))
	_, err := search.Solve(context.Background(), m, search.Options{}, func() bool {
		fmt.Println(m.Value(digits[0]), m.Value(digits[1]), m.Value(digits[2]))
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0 8 9
	// 1 7 9
}
