package sat_test

import (
	"context"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
	"github.com/isoprop/isoprop/search/sat"
)

func TestCaDiCaLAgreesOnExportedFormulas(t *testing.T) {
	verdicts := map[int]int{}
	for seed, random := range testgraphs.Seeds(200) {
		plain := testgraphs.Symmetric(t, random)
		m := cp.NewModel()
		f, err := gip.Post(m, testgraphs.Weighted(t, random, plain), testgraphs.Weighted(t, random, plain).Shuffle(seed), gip.Options{Filter: gip.Filter(seed % 4)})
		require.NoError(t, err)
		m.Assign(f.VertexMismatches("w"), random.IntN(6))
		m.SetMax(f.EdgeMismatches("w"), random.IntN(8))
		var text strings.Builder
		require.NoError(t, sat.WriteDIMACS(t.Context(), &text, m))
		require.NotContains(t, text.String(), "has no clauses")
		r, err := search.Count(t.Context(), m, search.Options{Engine: search.CP})
		require.NoError(t, err)
		_, status := shared.PeerStatus(t, text.String(), "cadical", "-q", "-n")
		require.Equal(t, map[search.Status]int{search.Satisfiable: 10, search.Unsatisfiable: 20}[r.Status], status, "seed %d", seed)
		if !strings.HasPrefix(text.String(), "c refuted") {
			verdicts[status]++
		}
	}
	require.Len(t, verdicts, 2, "both verdicts should need the clauses")
}

// TestWideArithmetic reaches the binary encoding, with either sign.
func TestWideArithmetic(t *testing.T) {
	for seed, random := range testgraphs.Seeds(10) {
		m := cp.NewModel()
		draw := func(most int) int { return random.IntN(2*most) - most }
		x, y, z := m.IntVar(-250+draw(50), 250), m.IntVar(draw(9)-8, 9), m.IntVar(-1e6, 1e6)
		size := m.IntVar(0, 1e6)
		m.Remove(x, draw(200))
		m.Post(constraints.Product(x, y, z))
		m.Post(constraints.Abs(z, size))
		m.Post(constraints.Compare(x, constraints.NotEqual, z))
		m.Post(constraints.Linear([]int{draw(9), draw(90), -7}, []cp.Var{x, y, size}, constraints.Equal, draw(500)))
		want, err := search.Count(t.Context(), m, search.Options{Engine: search.CP})
		require.NoError(t, err)
		if want.Stats.Nodes > 0 && want.Count.Int64() < 50 {
			got, err := search.Count(t.Context(), m, search.Options{Engine: search.SAT})
			require.NoError(t, err)
			require.Equal(t, want.Count.String(), got.Count.String(), "seed %d", seed)
			require.Zero(t, got.Stats.Failures)
		}
	}
}

// evenSum is a propagator without clauses.
type evenSum []cp.Var

func (p evenSum) Attach(m *cp.Model, self cp.Handle) {
	for _, x := range p {
		m.Watch(self, x, cp.OnFixed, 0)
	}
}

func (p evenSum) Propagate(m *cp.Model) cp.Status {
	sum := 0
	for _, x := range p {
		if !m.Fixed(x) {
			return cp.Fixpoint
		}
		sum += m.Value(x)
	}
	return map[int]cp.Status{0: cp.Subsumed, 1: cp.Failed}[sum%2]
}

func TestAPropagatorWithoutClausesStillHolds(t *testing.T) {
	m := cp.NewModel()
	vars := []cp.Var{m.IntVar(0, 2), m.IntVar(0, 2), m.IntVar(0, 2)}
	m.AddPropagator(evenSum(vars))
	r, err := search.Count(t.Context(), m, search.Options{Engine: search.SAT})
	require.NoError(t, err)
	require.Equal(t, "14", r.Count.String())
	require.Equal(t, search.SAT, r.Stats.Engine)
	var text strings.Builder
	require.NoError(t, sat.WriteDIMACS(t.Context(), &text, m))
	require.Contains(t, text.String(), "has no clauses")
}

func TestTooLargeIsRefusedOnlyBySAT(t *testing.T) {
	g := testgraphs.Make(t, "cycle 20000")
	_, err := gip.Isomorphism(t.Context(), g, g, gip.Options{Engine: search.SAT})
	require.ErrorIs(t, err, sat.ErrTooLarge)
	r, err := gip.Isomorphism(t.Context(), g, g, gip.Options{})
	require.NoError(t, err)
	require.Equal(t, search.Satisfiable, r.Status)
}

func pigeons(holes int) *cp.Model {
	m := cp.NewModel()
	var vars []cp.Var
	for range holes + 1 {
		x := m.IntVar(1, holes)
		for _, y := range vars {
			m.Post(constraints.Compare(x, constraints.NotEqual, y))
		}
		vars = append(vars, x)
	}
	return m
}

func TestCancellingLeaksNoGoroutine(t *testing.T) {
	before := runtime.NumGoroutine()
	for _, options := range []search.Options{{Engine: search.SAT}, {Threads: 1}, {Threads: 2}} {
		ctx, cancel := context.WithTimeout(t.Context(), 700*time.Millisecond)
		r, err := search.Count(ctx, pigeons(20), options)
		cancel()
		require.NoError(t, err)
		require.Equal(t, search.Unknown, r.Status)
	}
	for range 100 { // a goroutine that has sent its result still has to exit
		if runtime.NumGoroutine() > before {
			time.Sleep(10 * time.Millisecond)
		}
	}
	require.LessOrEqual(t, runtime.NumGoroutine(), before)
}

// TestAutoLetsSATDecide has a small contradiction among many free choices.
func TestAutoLetsSATDecide(t *testing.T) {
	for _, threads := range []int{1, 2} {
		m, random := cp.NewModel(), rand.New(rand.NewPCG(1, 1))
		// Each variable is in two parity constraints, whose sum is odd.
		const length = 60
		var rails [2][]cp.Var
		for i := range 2 * (length + 1) {
			rails[i%2] = append(rails[i%2], m.BoolVar())
		}
		for i := range length {
			rung, flip := m.BoolVar(), random.IntN(2)
			for _, rail := range rails {
				m.Post(constraints.Function([]cp.Var{rail[i], rung}, rail[i+1], func(v []int) (int, bool) { return v[0] ^ v[1] ^ flip, true }))
			}
		}
		m.Post(constraints.Compare(rails[0][0], constraints.Equal, rails[1][0]))
		m.Post(constraints.Compare(rails[0][length], constraints.NotEqual, rails[1][length]))
		r, err := search.Solve(t.Context(), m, search.Options{Threads: threads}, func() bool { return false })
		require.NoError(t, err)
		require.Equal(t, search.Unsatisfiable, r.Status)
		require.Equal(t, search.SAT, r.Stats.Engine)
	}
}
