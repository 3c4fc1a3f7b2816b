package gip_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
)

// sideModel is a random model on a map, with its plain meaning.
type sideModel struct {
	random *rand.Rand
	a, b   *graph.Graph
	m      *cp.Model
	f      *gip.Map
	tests  []func(image []int) bool
}

func weight(read func(string, int) graph.Value, item int) int {
	number, _ := read("w", item).Int()
	return number
}

func (s *sideModel) vertexGap(u, v int) int {
	return weight(s.a.VertexAttribute, u) - weight(s.b.VertexAttribute, v)
}

// sumOverVertices and sumOverEdges add up a cost under a map.
func sumOverVertices(image []int, cost func(u, v int) int) (sum int) {
	for u, v := range image {
		sum += cost(u, v)
	}
	return sum
}

func (s *sideModel) sumOverEdges(image []int, cost func(e, image int) int) (sum int) {
	for e := range s.a.NumEdges() {
		from, to := s.a.Edge(e)
		for i, w := range s.b.Neighbors(image[from]) {
			if int(w) == image[to] {
				sum += cost(e, int(s.b.OutEdges(image[from])[i]))
			}
		}
	}
	return sum
}

func (s *sideModel) edgeMismatch(e, image int) int {
	return min(1, (weight(s.a.EdgeAttribute, e)-weight(s.b.EdgeAttribute, image)+3)%3)
}

func (s *sideModel) addConstraint() {
	n := s.a.NumVertices()
	u, w, v, x, limit := s.random.IntN(n), s.random.IntN(n), s.random.IntN(s.b.NumVertices()), s.random.IntN(s.b.NumVertices()), s.random.IntN(4)
	vertexMismatch := func(u, v int) int { return min(1, (s.vertexGap(u, v)+3)%3) }
	var test func(image []int) bool
	switch s.random.IntN(11) {
	case 0:
		s.f.Allow(u, v, x, s.b.NumVertices()-1)
		test = func(image []int) bool { return image[u] == v || image[u] == x || image[u] == s.b.NumVertices()-1 }
	case 1:
		s.f.Forbid(u, v, x)
		test = func(image []int) bool { return image[u] != v && image[u] != x }
	case 2:
		s.m.Remove(s.f.Var(u), v)
		test = func(image []int) bool { return image[u] != v }
	case 3:
		s.m.Post(constraints.Compare(s.f.Var(u), constraints.AtMost, s.f.Var(w)))
		test = func(image []int) bool { return image[u] <= image[w] }
	case 4:
		s.f.VertexTolerance("w", graph.Int(1))
		test = func(image []int) bool {
			return sumOverVertices(image, func(u, v int) int { return s.vertexGap(u, v) * s.vertexGap(u, v) / 4 }) == 0
		}
	case 5:
		s.f.SameVertexAttribute("w")
		test = func(image []int) bool { return sumOverVertices(image, vertexMismatch) == 0 }
	case 6:
		s.m.SetMax(s.f.VertexMismatches("w"), limit)
		test = func(image []int) bool { return sumOverVertices(image, vertexMismatch) <= limit }
	case 7:
		s.m.SetMin(s.f.EdgeMismatches("w"), limit)
		test = func(image []int) bool { return s.sumOverEdges(image, s.edgeMismatch) >= limit }
	case 8:
		s.f.SameEdgeAttribute("w")
		test = func(image []int) bool { return s.sumOverEdges(image, s.edgeMismatch) == 0 }
	case 9:
		s.f.RelateVertices(func(u, v int) bool { return (u+2*v)%7 != limit })
		test = func(image []int) bool {
			return sumOverVertices(image, func(u, v int) int { return 1 - min(1, ((u+2*v)%7+7-limit)%7) }) == 0
		}
	default:
		s.m.Assign(gip.Adjacent(s.m, s.b, s.f.Var(u), s.m.IntVar(v, v)), 0)
		test = func(image []int) bool { return !slices.Contains(s.b.Neighbors(image[u]), int32(v)) }
	}
	s.tests = append(s.tests, test)
}

// addCosts returns an objective and its meaning.
func (s *sideModel) addCosts() (cp.Var, func(image []int) int) {
	cost := func(u, v int) int {
		return s.vertexGap(u, v) * s.vertexGap(u, v) * (weight(s.a.VertexAttribute, u) - 1)
	}
	reads := gip.Reads{VertexAttributes: []string{"w"}}
	var total cp.Var
	s.f.Declare(reads, reads, func() { total = s.f.VertexCost(-4, 4, cost) })
	if s.random.IntN(2) == 0 {
		return total, func(image []int) int { return sumOverVertices(image, cost) }
	}
	return constraints.Sum(s.m, []int{2, 3}, []cp.Var{total, s.f.EdgeMismatches("w")}, 0),
		func(image []int) int { return 2*sumOverVertices(image, cost) + 3*s.sumOverEdges(image, s.edgeMismatch) }
}

func (s *sideModel) solutions(maps [][]int) [][]int {
	return slices.Clip(slices.DeleteFunc(append([][]int{}, maps...), func(image []int) bool {
		return slices.ContainsFunc(s.tests, func(test func([]int) bool) bool { return !test(image) })
	}))
}

func (s *sideModel) checkAgainst(t *testing.T, maps [][]int, context string) {
	t.Helper()
	for range s.random.IntN(4) {
		s.addConstraint()
	}
	want, options := s.solutions(maps), search.Options{NoSymmetry: s.random.IntN(4) == 0, Engine: search.Engine(s.random.IntN(3))}
	counted, err := search.Count(t.Context(), s.m, options)
	require.NoError(t, err)
	require.EqualValues(t, len(want), counted.Count.Int64(), context)

	listed := [][]int{}
	_, err = search.Solve(t.Context(), s.m, options, func() bool {
		listed = append(listed, s.f.Image())
		return true
	})
	require.NoError(t, err)
	slices.SortFunc(listed, slices.Compare)
	require.Equal(t, want, listed, context)

	first, err := search.Solve(t.Context(), s.m, search.Options{Limit: 1, Engine: options.Engine}, func() bool { return false })
	require.NoError(t, err)
	require.Equal(t, len(want) > 0, first.Status == search.Satisfiable, context)
	if len(want) > 0 {
		s.checkOptima(t, want, options, context)
	}
}

func (s *sideModel) checkOptima(t *testing.T, solutions [][]int, options search.Options, context string) {
	t.Helper()
	objective, meaning := s.addCosts()
	var values []int
	for _, image := range solutions {
		values = append(values, meaning(image))
	}
	least, err := search.Minimize(t.Context(), s.m, objective, options, nil)
	require.NoError(t, err)
	greatest, err := search.Maximize(t.Context(), s.m, objective, options, nil)
	require.NoError(t, err)
	require.Equal(t, []int{slices.Min(values), slices.Max(values)}, []int{least.Objective, greatest.Objective}, context)
	require.Equal(t, search.Optimal, least.Status)
}

func TestSideConstraintsAgreeWithBruteForce(t *testing.T) {
	for seed, random := range testgraphs.Seeds(1200) {
		plain := testgraphs.Symmetric(t, random)
		s := &sideModel{random: random, a: testgraphs.Weighted(t, random, plain), m: cp.NewModel()}
		s.b = s.a.Shuffle(seed)
		if random.IntN(2) == 0 {
			s.b = testgraphs.Weighted(t, random, plain).Shuffle(seed)
		}
		options := randomOptions(random, filters()[seed%6])
		var err error
		s.f, err = gip.Post(s.m, s.a, s.b, options)
		require.NoError(t, err)
		s.checkAgainst(t, testgraphs.Isomorphisms(s.a, s.b), fmt.Sprintf("%+v %s", options, testgraphs.Context(seed, s.a, s.b)))
	}
}

func TestParallelEdgesPairUp(t *testing.T) {
	bundle := func(weights ...int) *graph.Graph {
		b := graph.NewBuilder(2, false)
		for _, w := range weights {
			b.SetEdgeAttribute("w", b.AddEdge(0, 1), graph.Int(w))
		}
		return testgraphs.Build(t, b)
	}
	for want, target := range map[string]*graph.Graph{"2": bundle(6, 2, 0), "0": bundle(2, 5, 5)} {
		m := cp.NewModel()
		f, err := gip.Post(m, bundle(1, 1, 5), target, gip.Options{})
		require.NoError(t, err)
		f.EdgeTolerance("w", graph.Int(1))
		r, err := search.Count(t.Context(), m, search.Options{})
		require.NoError(t, err)
		require.Equal(t, want, r.Count.String())
	}
}

// TestLargeCellsNeedNoBlindSearch has a star whose leaves must be matched just so.
func TestLargeCellsNeedNoBlindSearch(t *testing.T) {
	star := testgraphs.Make(t, "star 1500")
	m := cp.NewModel()
	f, err := gip.Post(m, star, star, gip.Options{})
	require.NoError(t, err)
	f.RelateVertices(func(u, v int) bool { return u <= v && v <= u+3 })
	r, err := search.Count(t.Context(), m, search.Options{NodeLimit: 200_000})
	require.NoError(t, err)
	require.True(t, r.Complete)
	require.Equal(t, "1", r.Count.String())
}

func TestIndependentPartsDoNotMultiply(t *testing.T) {
	g := testgraphs.Make(t, "tree 3000 + cycle 5 + cycle 6 + cycle 7 + petersen")
	m := cp.NewModel()
	f, err := gip.Post(m, g, g.Shuffle(1), gip.Options{})
	require.NoError(t, err)
	total := f.VertexCost(0, 100, func(u, v int) int { return (u*7919 + v*v*31 + u*v) % 101 })
	r, err := search.Minimize(t.Context(), m, total, search.Options{NodeLimit: 100_000}, nil)
	require.NoError(t, err)
	require.Equal(t, search.Optimal, r.Status)
}

func TestDistanceIsThatOfAShortestPath(t *testing.T) {
	g := testgraphs.Make(t, "cycle 6 + cycle 3")
	for to, want := range []int{0, 1, 2, 3, 2, 1, gip.Unreachable} {
		m := cp.NewModel()
		r, err := search.Minimize(t.Context(), m, gip.Distance(m, g, m.Constant(0), m.IntVar(to, to)), search.Options{}, nil)
		require.NoError(t, err)
		require.Equal(t, want, r.Objective)
	}
}
