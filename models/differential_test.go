package models_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/solver/remote"
	"github.com/isoprop/isoprop/internal/solver/tuning"
	"github.com/isoprop/isoprop/internal/testing/eager"
	"github.com/isoprop/isoprop/internal/testing/randommodel"
	"github.com/isoprop/isoprop/internal/testing/splitting"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/models"
	"github.com/isoprop/isoprop/search"
)

// trial is one wording of a random model, under random options.
type trial struct {
	*randommodel.Model
	text    string
	options gip.Options
	// driver, unless it is nil, splits the counts and listings at random.
	driver remote.Driver
}

// hang is far beyond what any of these models needs. It tells a search that never ends, not a slow one.
const hang = 2 * time.Minute

func newTrial(seed uint64, random *rand.Rand) trial {
	tr := trial{Model: randommodel.Draw(seed), options: gip.Options{Threads: 1 + random.IntN(2), NoSymmetry: random.IntN(8) == 0, Seed: seed % 3}}
	tr.text = tr.Text(seed % 2 * seed)
	// Without symmetry, the maps between equal pieces would be counted one by one.
	tr.options.NoSymmetry = tr.options.NoSymmetry && tr.Ties != nil
	const small = 8
	hurried := tr.Order() <= small && random.IntN(2) == 0
	if hurried {
		tr.options.Engine = []search.Engine{search.Auto, search.CP, search.CP}[random.IntN(3)]
		thresholds := tuning.Eager()
		thresholds.FirstSteps = []int64{0, 300, 1e9}[random.IntN(3)]
		thresholds.FutileSteps = thresholds.FirstSteps
		tr.options = eager.With(tr.options, thresholds)
		if random.IntN(3) == 0 {
			tr.driver = &splitting.Driver{Random: random}
		}
	}
	tr.text = fmt.Sprintf("# seed %d, %d threads, eager %v, engine %v\n%s", seed, tr.options.Threads, hurried, tr.options.Engine, tr.text)
	return tr
}

func TestDifferential(t *testing.T) {
	refused, all := 0, 0
	for seed, random := range testgraphs.Seeds(1000) {
		all++
		tr, start := newTrial(seed, random), time.Now()
		if !tr.check(t) {
			refused++
		}
		if took := time.Since(start); took > time.Second {
			t.Logf("seed %d (%s, %d vertices) took %v", seed, tr.Kind, tr.Order(), took)
		}
	}
	t.Logf("%d models, of which %d were refused for overflow", all, refused)
	require.LessOrEqual(t, refused, all/25)
}

// check returns false if the model is refused, as the manual allows, because some value may need too many bits.
func (tr trial) check(t *testing.T) (answered bool) {
	ctx, cancel := context.WithTimeout(t.Context(), hang)
	defer cancel()
	model := parse(t, tr.text)
	solved, err := model.Solve(ctx, tr.options, nil)
	if err != nil && strings.Contains(err.Error(), "overflow") {
		return false
	}
	require.NoError(t, err, tr.text)
	if !tr.Solvable {
		require.Equal(t, search.Unsatisfiable, solved.Status, tr.text)
		return true
	}
	tr.checkSolution(t, solved.Solution)
	if tr.Optimizes() {
		require.Equal(t, search.Optimal, solved.Status, tr.text)
		stopped, err := model.Solve(ctx, tr.options, func(*models.Solution) bool { return false })
		require.NoError(t, err, tr.text)
		require.False(t, tr.Passes(stopped.Bound), "the bound is %s in %s", stopped.Bound, tr.text)
	}
	tr.checkCount(ctx, t, model, tr.Ties)
	if tr.Ties == nil && tr.Count != nil {
		requirements, _, _ := strings.Cut(tr.Text(0), "imize")
		tr.checkCount(ctx, t, parse(t, requirements[:len(requirements)-len("min")]), tr.Count)
	}
	return true
}

func (tr trial) checkSolution(t *testing.T, s *models.Solution) {
	require.NotNil(t, s, tr.text)
	objective, ok := tr.Judge(s.Maps[0].Image, s.Variables[0].Values[0])
	require.True(t, ok, tr.text)
	require.Equal(t, [2]string{tr.Optimum, tr.Optimum}, [2]string{s.Objective, objective}, tr.text)
}

func (tr trial) checkCount(ctx context.Context, t *testing.T, model *models.Model, want *big.Int) {
	const mostListed = 200
	if want == nil {
		return
	}
	if !tr.Optimizes() {
		ctx = remote.With(ctx, tr.driver)
	}
	counted, err := model.Each(ctx, tr.options, nil)
	require.NoError(t, err, tr.text)
	require.Equal(t, fmt.Sprint(want, true), fmt.Sprint(counted.Count, counted.Complete), tr.text)
	if want.Cmp(big.NewInt(mostListed)) > 0 || tr.Ties == nil {
		return
	}
	var listed []*models.Solution
	_, err = model.Each(ctx, tr.options, func(s *models.Solution) bool {
		listed = append(listed, s)
		return true
	})
	require.NoError(t, err, tr.text)
	different := map[string]bool{}
	for _, s := range listed {
		tr.checkSolution(t, s)
		different[key(s.Maps[0].Image, s.Variables[0].Values[0])] = true
	}
	require.Equal(t, fmt.Sprint(want, want), fmt.Sprint(len(listed), len(different)), tr.text)
}
