package graph_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func TestNumbersAreExactAndNormal(t *testing.T) {
	for text, want := range map[string]string{
		"12.0": "12", "+0.50": "0.5", "-0": "0", "1e3": "1000", "-25E-3": "-0.025", ".5": "0.5", "007": "7",
		"9007199254740993": "9007199254740993", "": "", "-": "", "1e": "", "1e999": "", "0x1": "", "1.2.3": "", "NaN": "", "--1": "",
	} {
		value, ok := graph.ParseNumber(text)
		require.Equal(t, want != "", ok, text)
		require.Equal(t, want, value.String(), text)
	}
}

func TestBuilderReportsMistakes(t *testing.T) {
	for _, mistake := range []func(*graph.Builder){
		func(b *graph.Builder) { b.AddEdge(0, 2) },
		func(b *graph.Builder) { b.AddEdge(-1, 0) },
		func(b *graph.Builder) { b.SetVertexAttribute("x", 2, graph.Int(1)) },
		func(b *graph.Builder) { b.SetEdgeAttribute("x", 0, graph.Int(1)) },
	} {
		b := graph.NewBuilder(2, false)
		mistake(b)
		_, err := b.Build()
		require.ErrorContains(t, err, "was not added")
	}
}

func TestLabelsKeepTypesAndBoundaries(t *testing.T) {
	b := graph.NewBuilder(5, false)
	for v, values := range [][2]graph.Value{
		{graph.Int(1), {}}, {graph.Text("1"), {}}, {{}, graph.Int(1)}, {graph.Text(`a","b`), {}}, {graph.Text("a"), graph.Text("b")},
	} {
		b.SetVertexAttribute("x", v, values[0])
		b.SetVertexAttribute("y", v, values[1])
	}
	g := testgraphs.Build(t, b)
	require.False(t, g.HasVertexLabels())
	g = g.WithLabels([]string{"x", "y"}, nil)
	for v, want := range []string{`1`, `"1"`, `null,1`, `"a\",\"b"`, `"a","b"`} {
		require.Equal(t, want, g.VertexLabel(v))
	}
}

func TestNamesAndDegrees(t *testing.T) {
	g := testgraphs.Parse(t, "a-a a-b a-b/x c")
	require.Equal(t, []int{4, 2, 0}, []int{g.Degree(0), g.Degree(1), g.Degree(2)})
	require.Equal(t, []int32{1, 2}, g.OutEdges(1))
	c, found := g.Vertex("c")
	require.True(t, found && c == 2)

	numbered := testgraphs.Make(t, "path 3")
	for name, want := range map[string]bool{"2": true, "3": false, "02": false, "+2": false, "-1": false} {
		_, found := numbered.Vertex(name)
		require.Equal(t, want, found, name)
	}
}

func TestTransforms(t *testing.T) {
	g := testgraphs.Parse(t, "a>b/x b>a/x a>b/y a>b/x a>a")
	require.Equal(t, `a b a>b/"x" b>a/"x" a>b/"y" a>a`, testgraphs.Describe(g.MergeParallel()))
	edges := g.Undirected().MergeParallel()
	require.Equal(t, `a b a-b/"x" a-b/"y" a-a`, testgraphs.Describe(edges))
	require.Equal(t, `a b a>b/"x" b>a/"x" a>b/"y" b>a/"y" a>a`, testgraphs.Describe(edges.Bidirected()))
}

func TestCheckAcceptsExactlyTheIsomorphisms(t *testing.T) {
	for seed, random := range testgraphs.Seeds(1000) {
		a, b := testgraphs.RandomPair(t, random, 5)
		maps := testgraphs.Isomorphisms(a, b)
		for _, image := range append(maps, random.Perm(a.NumVertices()), random.Perm(a.NumVertices()), make([]int, a.NumVertices())) {
			want := slices.ContainsFunc(maps, func(m []int) bool { return slices.Equal(m, image) })
			require.Equal(t, want, graph.CheckIsomorphism(a, b, image) == nil, "%v %s", image, testgraphs.Context(seed, a, b))
		}
		require.NotEmpty(t, testgraphs.Isomorphisms(a, a.Shuffle(seed)))
	}
}

func TestNumbersOfValues(t *testing.T) {
	half, _ := graph.ParseNumber("-0.50")
	huge, _ := graph.ParseNumber("1e30")
	for value, want := range map[graph.Value]string{
		graph.Int(7): "7 true 7 true", half: "0 false -0.5 true", huge: "0 false 1e+30 true", graph.Text("7"): "0 false 0 false", {}: "0 false 0 false",
	} {
		whole, isWhole := value.Int()
		number, isNumber := value.Float64()
		require.Equal(t, want, fmt.Sprint(whole, isWhole, number, isNumber))
	}
}
