// Package testgraphs gives tests small graphs and brute-force answers.
package testgraphs

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/gen"
)

// Make is gen.Make.
func Make(t testing.TB, recipe string) *graph.Graph {
	t.Helper()
	g, err := gen.Make(recipe, 1)
	require.NoError(t, err)
	return g
}

// Build is Builder.Build.
func Build(t testing.TB, b *graph.Builder) *graph.Graph {
	t.Helper()
	g, err := b.Build()
	require.NoError(t, err)
	return g
}

// Parse reads words such as "a-b" (edge), "a>b" (arc), "a-b/red" (labelled
// edge), "a:red" (labelled vertex) and "a".
func Parse(t testing.TB, text string) *graph.Graph {
	t.Helper()
	b, numbers := graph.NewBuilder(0, strings.Contains(text, ">")), map[string]int{}
	vertex := func(name string) int {
		if _, known := numbers[name]; !known {
			numbers[name] = b.AddVertex(name)
		}
		return numbers[name]
	}
	for word := range strings.FieldsSeq(strings.ReplaceAll(text, ">", "-")) {
		if from, rest, isEdge := strings.Cut(word, "-"); isEdge {
			to, label, labelled := strings.Cut(rest, "/")
			if e := b.AddEdge(vertex(from), vertex(to)); labelled {
				b.SetEdgeAttribute(graph.LabelAttribute, e, graph.Text(label))
			}
		} else if name, label, labelled := strings.Cut(word, ":"); labelled {
			b.SetVertexAttribute(graph.LabelAttribute, vertex(name), graph.Text(label))
		} else {
			vertex(word)
		}
	}
	return Build(t, b)
}

// Describe writes a graph as Parse reads it, for failure messages.
func Describe(g *graph.Graph) string {
	var words []string
	for v := range g.NumVertices() {
		words = append(words, strings.TrimSuffix(g.Name(v)+":"+g.VertexLabel(v), ":"))
	}
	joint := map[bool]string{false: "-", true: ">"}[g.Directed()]
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		words = append(words, strings.TrimSuffix(g.Name(from)+joint+g.Name(to)+"/"+g.EdgeLabel(e), "/"))
	}
	return strings.Join(words, " ")
}

// Style is which features random graphs have.
type Style struct {
	Directed, Multi          bool
	VertexLabels, EdgeLabels int
}

// RandomStyle draws a style, most often a plain one.
func RandomStyle(random *rand.Rand) Style {
	labels := func() int { return max(random.IntN(5)-2, 0) }
	return Style{Directed: random.IntN(3) == 0, Multi: random.IntN(3) == 0, VertexLabels: labels(), EdgeLabels: labels()}
}

// Random draws a graph of n vertices. Plain random graphs are nearly all rigid,
// so it plants an automorphism in most: edges and labels come in whole orbits.
func (s Style) Random(t testing.TB, random *rand.Rand, n int) *graph.Graph {
	t.Helper()
	planted := plantedSymmetry(random, n)
	b := graph.NewBuilder(n, s.Directed)
	for v := range n {
		label := randomLabel(random, s.VertexLabels)
		for w, first := v, true; first || w != v; w, first = planted[w], false {
			b.SetVertexAttribute(graph.LabelAttribute, w, label)
		}
	}
	present := map[[2]int]bool{}
	for range random.IntN(2*n + 1) {
		u, v, label := random.IntN(n), random.IntN(n), randomLabel(random, s.EdgeLabels)
		if !s.Multi && (u == v || present[[2]int{u, v}]) {
			continue
		}
		for orbit := map[[2]int]bool{}; !orbit[[2]int{u, v}]; u, v = planted[u], planted[v] {
			b.SetEdgeAttribute(graph.LabelAttribute, b.AddEdge(u, v), label)
			orbit[[2]int{u, v}], present[[2]int{u, v}] = true, true
			if !s.Directed {
				orbit[[2]int{v, u}], present[[2]int{v, u}] = true, true
			}
		}
	}
	return Build(t, b)
}

func plantedSymmetry(random *rand.Rand, n int) []int {
	planted, length := make([]int, n), 1+random.IntN(max(n, 1))
	for v := range planted {
		if first := v - v%length; first+length <= n {
			planted[v] = first + (v+1)%length
		} else {
			planted[v] = v
		}
	}
	return planted
}

func randomLabel(random *rand.Rand, labels int) graph.Value {
	if label := random.IntN(labels + 1); label > 0 {
		return graph.Int(label)
	}
	return graph.Value{}
}

// RandomPair draws two graphs of up to most vertices: isomorphic, or nearly.
func RandomPair(t testing.TB, random *rand.Rand, most int) (a, b *graph.Graph) {
	t.Helper()
	a = RandomStyle(random).Random(t, random, random.IntN(most+1))
	b = a
	if a.NumEdges() >= 2 && random.IntN(3) == 0 {
		b = switchEnds(t, a, random.IntN(a.NumEdges()), random.IntN(a.NumEdges()))
	}
	return a, b.Shuffle(random.Uint64())
}

// switchEnds swaps the heads of two edges, which keeps every degree.
func switchEnds(t testing.TB, g *graph.Graph, first, second int) *graph.Graph {
	t.Helper()
	b := graph.NewBuilder(g.NumVertices(), g.Directed())
	for v := range g.NumVertices() {
		b.SetVertexAttribute(graph.LabelAttribute, v, g.VertexAttribute(graph.LabelAttribute, v))
	}
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		if e == first || e == second {
			_, to = g.Edge(first + second - e)
		}
		b.SetEdgeAttribute(graph.LabelAttribute, b.AddEdge(from, to), g.EdgeAttribute(graph.LabelAttribute, e))
	}
	return Build(t, b)
}

// Bundles returns the sorted labels of the edges from each vertex to each.
func Bundles(g *graph.Graph) [][][]string {
	bundles := make([][][]string, g.NumVertices())
	for v := range bundles {
		bundles[v] = make([][]string, g.NumVertices())
	}
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		bundles[from][to] = append(bundles[from][to], g.EdgeLabel(e))
		slices.Sort(bundles[from][to])
		if !g.Directed() {
			bundles[to][from] = slices.Clone(bundles[from][to])
		}
	}
	return bundles
}

// Isomorphisms lists all isomorphisms by brute force, in lexicographic order.
func Isomorphisms(a, b *graph.Graph) [][]int {
	if a.NumVertices() != b.NumVertices() {
		return nil
	}
	return injections(a, b, slices.Equal, func(u, v int) bool { return a.Degree(u) == b.Degree(v) })
}

// Injections lists the one-to-one maps that keep vertex labels and under which
// the bundle of each pair fits that of its image.
func Injections(a, b *graph.Graph, fits func(here, there []string) bool) [][]int {
	return injections(a, b, fits, func(int, int) bool { return true })
}

func injections(a, b *graph.Graph, fits func(here, there []string) bool, plausible func(u, v int) bool) (maps [][]int) {
	here, there := Bundles(a), Bundles(b)
	var extend func(image []int)
	extend = func(image []int) {
		u := len(image)
		if u == a.NumVertices() {
			maps = append(maps, append([]int{}, image...))
			return
		}
		for v := range b.NumVertices() {
			ok := plausible(u, v) && a.VertexLabel(u) == b.VertexLabel(v) && fits(here[u][u], there[v][v])
			for x, y := range image {
				ok = ok && y != v && fits(here[u][x], there[v][y]) && fits(here[x][u], there[y][v])
			}
			if ok {
				extend(append(image, v))
			}
		}
	}
	extend(nil)
	return maps
}

// Context describes a random case for a failure message.
func Context(seed uint64, graphs ...*graph.Graph) string {
	text := fmt.Sprint("seed ", seed)
	for _, g := range graphs {
		text += "\n" + Describe(g)
	}
	return text
}

// PartialMaps lists the one-to-one maps that may send vertices to -1.
func PartialMaps(a, b *graph.Graph) [][]int {
	maps := [][]int{{}}
	for range a.NumVertices() {
		var longer [][]int
		for _, image := range maps {
			for v := -1; v < b.NumVertices(); v++ {
				if v < 0 || !slices.Contains(image, v) {
					longer = append(longer, append(slices.Clone(image), v))
				}
			}
		}
		maps = longer
	}
	return maps
}

// Matches lists the maps of a pattern into a target.
func Matches(pattern, target *graph.Graph, induced bool) [][]int {
	if induced {
		return Injections(pattern, target, slices.Equal)
	}
	return Injections(pattern, target, func(here, there []string) bool {
		there = slices.Clone(there)
		for _, label := range here {
			at := slices.Index(there, label)
			if at < 0 {
				return false
			}
			there = slices.Delete(there, at, at+1)
		}
		return true
	})
}
