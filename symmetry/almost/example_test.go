package almost_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/symmetry/almost"
)

func ExampleSolve() {
	house, err := format.Read(strings.NewReader("graph { 0 -- 1 -- 2 -- 3 -- 4 -- 0 -- 2 }"), "house.dot", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	r, err := almost.Solve(context.Background(), house, 1, almost.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Edges, r.Orbits, r.Optimal())
	// Output: [[0 2]] 1 true
}
