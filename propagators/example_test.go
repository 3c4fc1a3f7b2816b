package propagators_test

import (
	"context"
	"fmt"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph/gen"
	"github.com/isoprop/isoprop/propagators"
)

// Two variables share two values, which leaves the third only one.
func ExampleAllDifferent() {
	m := cp.NewModel()
	x, y, z := m.IntVar(1, 2), m.IntVar(1, 2), m.IntVar(1, 3)
	m.AddPropagator(propagators.AllDifferent(x, y, z))
	alive, err := m.Propagate(context.Background())
	fmt.Println(alive, err, m.Min(z))
	// Output: true <nil> 3
}

// ILL alone cannot tell a hexagon from two triangles before a choice is made. Distances can.
func ExampleLabel() {
	hexagon, _ := gen.Make("cycle 6", 0)
	triangles, _ := gen.Make("2 x cycle 3", 0)
	m := cp.NewModel()
	images := make([]cp.Var, 6)
	for u := range images {
		images[u] = m.IntVar(0, 5)
	}
	m.AddPropagator(propagators.ILL(hexagon, triangles, images))
	fmt.Println(m.Propagate(context.Background()))
	m.AddPropagator(propagators.Label(hexagon, triangles, images, 0))
	fmt.Println(m.Propagate(context.Background()))
	// Output:
	// true <nil>
	// false <nil>
}
