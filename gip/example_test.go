package gip_test

import (
	"context"
	"fmt"
	"log"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/search"
)

// ring returns a cycle whose vertices have the given loads.
func ring(loads ...int) *graph.Graph {
	b := graph.NewBuilder(len(loads), false)
	for v, load := range loads {
		b.AddEdge(v, (v+1)%len(loads))
		b.SetVertexAttribute("load", v, graph.Int(load))
	}
	g, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	return g
}

// One call answers a question without side constraints.
func ExampleIsomorphism() {
	labels := []string{"load"}
	a, b := ring(1, 2, 3, 4).WithLabels(labels, nil), ring(3, 2, 1, 4).WithLabels(labels, nil)
	r, err := gip.Isomorphism(context.Background(), a, b, gip.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status, r.Image)
	// Output: satisfiable [2 1 0 3]
}

func ExampleIsomorphisms() {
	g := ring(7, 7, 8).WithLabels([]string{"load"}, nil)
	images, result := gip.Isomorphisms(context.Background(), g, g, gip.Options{})
	for image := range images {
		fmt.Println(image[2])
	}
	r, err := result()
	fmt.Println(r.Count, r.Complete, err)
	// Output:
	// 2
	// 2
	// 2 true <nil>
}

// A model puts side constraints and an objective beside the map.
func ExamplePost() {
	m := cp.NewModel()
	f, err := gip.Post(m, ring(10, 20, 30, 40, 50), ring(31, 40, 50, 12, 20), gip.Options{})
	if err != nil {
		log.Fatal(err)
	}
	f.VertexTolerance("load", graph.Int(20))
	f.Forbid(0, 0)
	changed := f.VertexMismatches("load")

	var best []int
	r, err := search.Minimize(context.Background(), m, changed, search.Options{}, func() bool {
		best = f.Image()
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status, r.Objective, best)
	// Output: optimal 2 [3 4 0 1 2]
}

// sameParity is a propagator of the user's own: x and y are both even or both odd.
type sameParity struct{ x, y cp.Var }

func (p sameParity) Attach(m *cp.Model, self cp.Handle) {
	m.Watch(self, p.x, cp.OnFixed, 0)
	m.Watch(self, p.y, cp.OnFixed, 0)
}

func (p sameParity) Propagate(m *cp.Model) cp.Status {
	fixed, other := p.x, p.y
	if !m.Fixed(fixed) {
		fixed, other = other, fixed
	}
	if !m.Fixed(fixed) {
		return cp.Fixpoint
	}
	for _, value := range m.AppendValues(nil, other) {
		if (value-m.Value(fixed))%2 != 0 && !m.Remove(other, value) {
			return cp.Failed
		}
	}
	return cp.Subsumed
}

// To a propagator or a brancher, the images are ordinary variables.
func Example_ownPropagator() {
	m := cp.NewModel()
	g := ring(0, 0, 0, 0, 0)
	f, err := gip.Post(m, g, g, gip.Options{})
	if err != nil {
		log.Fatal(err)
	}
	m.AddPropagator(sameParity{f.Var(0), f.Var(1)})
	greatestFirst := search.BrancherFunc(func(m *cp.Model) (search.Decision, bool) {
		return search.Decision{Var: f.Var(0), Value: m.Max(f.Var(0))}, !m.Fixed(f.Var(0))
	})
	_, err = search.Solve(context.Background(), m, search.Options{Brancher: greatestFirst}, func() bool {
		fmt.Println(f.Image())
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// [4 0 1 2 3]
	// [0 4 3 2 1]
}

func ExamplePattern_Count() {
	b := graph.NewBuilder(3, false)
	b.AddEdge(0, 1)
	b.AddEdge(1, 2)
	path, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	r, err := gip.NewPattern(path, gip.Induced).Count(context.Background(), ring(1, 2, 3, 4, 5), gip.Options{Distinct: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Count, "occurrences")
	// Output: 5 occurrences
}
