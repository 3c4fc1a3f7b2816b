package models_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/solver/remote"
	"github.com/isoprop/isoprop/internal/solver/tuning"
	"github.com/isoprop/isoprop/internal/testing/eager"
	"github.com/isoprop/isoprop/internal/testing/randommodel"
	"github.com/isoprop/isoprop/internal/testing/splitting"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/models"
	"github.com/isoprop/isoprop/search"
)

// eachTuple visits all lists of a length with values from first up to end.
func eachTuple(length, first, end int, prefix []int, visit func([]int)) {
	if len(prefix) == length {
		visit(prefix)
		return
	}
	for value := first; value < end; value++ {
		eachTuple(length, first, end, append(prefix, value), visit)
	}
}

// edgeMaps lists the ways to send each edge to one between the images of its ends.
func edgeMaps(f models.Map, image []int) [][]int {
	all := [][]int{{}}
	for e := range f.Source.NumEdges() {
		from, to := f.Source.Edge(e)
		var longer [][]int
		for _, there := range paths.EdgesBetween(f.Target, image[from], image[to], nil) {
			for _, edges := range all {
				longer = append(longer, append(slices.Clip(edges), there))
			}
		}
		all = longer
	}
	return all
}

// graphsOf returns the graphs of a model as those of a map.
func graphsOf(t *testing.T, r *randommodel.Related) models.Map {
	declarations, _, _ := strings.Cut(r.Head, "map f")
	solved, err := parse(t, declarations+"map f: G -> H function").Solve(t.Context(), gip.Options{}, nil)
	require.NoError(t, err)
	return solved.Solution.Maps[0]
}

// bestSolutions tries every map with the plain evaluator.
func bestSolutions(t *testing.T, r *randommodel.Related, model *models.Model) (keys, best []string) {
	graphs, first := graphsOf(t, r), 0
	if r.IsPartial {
		first = gip.Unmapped
	}
	eachTuple(r.Vertices[0], first, r.Vertices[1], nil, func(image []int) {
		var pairs [][2]string
		for u, v := range image {
			if v != gip.Unmapped {
				pairs = append(pairs, [2]string{strconv.Itoa(u), strconv.Itoa(v)})
			}
		}
		choices := [][]int{nil}
		if r.WithEdges {
			choices = edgeMaps(graphs, image)
		}
		for _, edges := range choices {
			objectives, err := model.CheckSaved(models.Saved{Maps: map[string][][2]string{"f": pairs}, Edges: map[string][]int{"f": edges}})
			if err != nil {
				require.Regexp(t, "^map f|does not hold", err.Error(), r.Text())
				continue
			}
			order := compareRanked(r, objectives, best)
			if order < 0 {
				keys, best = nil, objectives
			}
			if order <= 0 {
				keys = append(keys, fmt.Sprint(image, edges))
			}
		}
	})
	slices.Sort(keys)
	return keys, best
}

func compareRanked(r *randommodel.Related, values, others []string) int {
	for i := range values {
		if others == nil {
			return -1
		}
		order := rational(values[i]).Cmp(rational(others[i]))
		if strings.HasPrefix(r.Objectives[i], "maximize") {
			order = -order
		}
		if order != 0 {
			return order
		}
	}
	return 0
}

func randomOptions(ctx context.Context, random *rand.Rand, r *randommodel.Related) (context.Context, gip.Options) {
	options := gip.Options{Threads: 1 + random.IntN(2), NoSymmetry: random.IntN(8) == 0, Engine: []search.Engine{search.Auto, search.CP, search.CP}[random.IntN(3)]}
	if random.IntN(2) == 0 {
		return ctx, options
	}
	thresholds := tuning.Eager()
	thresholds.FirstSteps = []int64{0, 300, 1e9}[random.IntN(3)]
	thresholds.FutileSteps = thresholds.FirstSteps
	thresholds.DenseTarget *= random.IntN(2)
	if r.Objectives == nil && random.IntN(2) == 0 {
		ctx = remote.With(ctx, &splitting.Driver{Random: random})
	}
	return ctx, eager.With(options, thresholds)
}

func isOverflow(err error) bool { return err != nil && strings.Contains(err.Error(), "overflow") }

func TestEveryKindAgreesWithThePlainEvaluator(t *testing.T) {
	t.Parallel()
	refused, solvable, all := 0, 0, 0
	for seed, random := range testgraphs.Seeds(700) {
		all++
		r := randommodel.DrawRelated(seed, 5)
		about := fmt.Sprintf("# seed %d\n%s", seed, r.Text())
		model := parse(t, r.Text())
		ctx, options := randomOptions(t.Context(), random, r)
		var listed []string
		_, err := model.Each(ctx, options, func(s *models.Solution) bool {
			listed = append(listed, fmt.Sprint(s.Maps[0].Image, s.Maps[0].EdgeImage))
			return true
		})
		if isOverflow(err) {
			refused++
			continue
		}
		require.NoError(t, err, about)
		keys, best := bestSolutions(t, r, model)
		slices.Sort(listed)
		require.Equal(t, keys, listed, about)
		counted, err := model.Each(ctx, options, nil)
		require.NoError(t, err, about)
		require.Equal(t, fmt.Sprint(len(keys), true), fmt.Sprint(counted.Count, counted.Complete), about)
		result, err := model.Solve(t.Context(), options, nil)
		require.NoError(t, err, about)
		require.Equal(t, keys != nil, result.Solution != nil, about)
		if keys != nil {
			solvable++
			require.Equal(t, best, result.Solution.Objectives, about)
		}
	}
	t.Logf("%d models, of which %d have solutions and %d were refused for overflow", all, solvable, refused)
	require.Greater(t, solvable, all/3)
	require.Less(t, refused, all/15)
}

func TestCaDiCaLConfirmsEveryKind(t *testing.T) {
	t.Parallel()
	for seed := range testgraphs.Seeds(100) {
		r := randommodel.DrawRelated(seed, 4)
		r.Objectives = r.Objectives[:min(len(r.Objectives), 1)]
		if !isOverflow(solveText(t.Context(), r.Text())) && !strings.Contains(r.Head, ".0") {
			confirm(t, r.Text())
		}
	}
}

// A symmetry of the source that the model cannot see must permute the solutions freely.
func TestDistinctSolutionsWithEdgesAreOrbits(t *testing.T) {
	const head = "graph P = { a -- b -- c -- a }\ngraph T = { 1 -- 2 [t=1]; 1 -- 2 [t=2]; 1 -- 2 [t=3]; 2 -- 3 [t=2]; 2 -- 3 [t=5]; 3 -- 1 [t=1] }\nmap f: P -> T subgraph"
	for text, want := range map[string]int64{
		" with edges": 6, "": 1, " with edges require alldifferent(e in edges(P): f(e).t)": 3, " require alldifferent(e in edges(P): f(e).t)": 1,
	} {
		r, err := parse(t, head+text).Each(t.Context(), gip.Options{Distinct: true}, nil)
		require.NoError(t, err)
		require.Equal(t, big.NewInt(want), r.Count, text)
	}
}

func TestAConflictIsMinimal(t *testing.T) {
	t.Parallel()
	conflicts := 0
	for seed := range testgraphs.Seeds(250) {
		r := randommodel.DrawRelated(seed, 5)
		r.Objectives = nil
		r.Require(6)
		first := strings.Count(r.Head, "\n") + 1
		all := r.Requirements
		isSolvable := func(lines []int) bool {
			r.Requirements = nil
			for _, line := range lines {
				r.Requirements = append(r.Requirements, all[line-first])
			}
			keys, _ := bestSolutions(t, r, parse(t, r.Text()))
			return keys != nil
		}
		model, about := parse(t, r.Text()), r.Text()
		if result, err := model.Solve(t.Context(), gip.Options{}, nil); isOverflow(err) || result.Status != search.Unsatisfiable {
			continue
		}
		conflicts++
		conflict, err := model.Conflict(t.Context(), gip.Options{})
		require.NoError(t, err, about)
		require.False(t, isSolvable(conflict.Lines), about)
		for i := 0; i < len(conflict.Lines) && conflict.Minimal; i++ {
			require.True(t, isSolvable(slices.Delete(slices.Clone(conflict.Lines), i, i+1)), about)
		}
		require.True(t, conflict.Minimal || strings.Contains(r.Head, ".0"), about) // only an overflow stops it here
	}
	t.Logf("%d conflicts", conflicts)
	require.Positive(t, conflicts)
}
