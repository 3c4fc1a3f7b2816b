package gonum_test

import (
	"fmt"
	"log"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/gonum"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func TestRoundTrip(t *testing.T) {
	for seed, random := range testgraphs.Seeds(300) {
		g := testgraphs.RandomStyle(random).Random(t, random, 1+random.IntN(8))
		back, nodes, err := gonum.From(gonum.To(g))
		require.NoError(t, err)
		var image []int
		for _, node := range nodes {
			image = append(image, int(node.ID()))
		}
		require.NoError(t, graph.CheckIsomorphism(back.WithLabels(g.LabelAttributes()), g, image), testgraphs.Context(seed, g, back))
	}
}

func ExampleFrom() {
	roads := simple.NewWeightedUndirectedGraph(0, 0)
	roads.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(40), T: simple.Node(7), W: 2.5})
	g, _, err := gonum.From(roads)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Name(0), g.Name(1), g.EdgeAttribute("weight", 0))
	// Output: 7 40 2.5
}
