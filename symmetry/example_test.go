package symmetry_test

import (
	"context"
	"fmt"
	"log"

	"github.com/isoprop/isoprop/graph/gen"
	"github.com/isoprop/isoprop/symmetry"
)

func Example() {
	ctx := context.Background()
	g, err := gen.Make("grid 2 3", 0)
	if err != nil {
		log.Fatal(err)
	}
	group, err := symmetry.Automorphisms(ctx, g, symmetry.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(group.Order(), group.Orbits())

	seen := map[symmetry.Form]bool{}
	for seed := range uint64(2) {
		form, err := symmetry.Canonical(ctx, g.Shuffle(seed), symmetry.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("new:", !seen[form])
		seen[form] = true
	}
	// Output:
	// 4 [[0 1 4 5] [2 3]]
	// new: true
	// new: false
}
