package cp_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
)

// TestDomainsBehaveAsSets drives each representation beside a plain slice.
func TestDomainsBehaveAsSets(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := cp.NewModel()
		var want []int
		for value := -70; value <= 70; value++ {
			if seed%3 != 0 || random.IntN(3) > 0 {
				want = append(want, value)
			}
		}
		x := m.SparseVar(slices.Clone(want))
		switch seed % 3 {
		case 1:
			x = m.IntVar(-70, 70)
		case 2: // too wide for a bit set
			x = m.IntVar(-1e9, 1e9)
			require.True(t, m.SetMin(x, -70) && m.SetMax(x, 70))
		}
		var saved [][]int
		for range 80 {
			value := random.IntN(160) - 80
			changes := []struct {
				apply func(cp.Var, int) bool
				drops func(int) bool
			}{
				{m.Assign, func(v int) bool { return v != value }},
				{m.SetMin, func(v int) bool { return v < value }},
				{m.SetMax, func(v int) bool { return v > value }},
				{m.Remove, func(v int) bool { return v == value }},
			}
			change := changes[min(random.IntN(16), 3)]
			m.Push()
			saved, want = append(saved, want), slices.DeleteFunc(slices.Clone(want), change.drops)
			require.Equal(t, len(want) > 0, change.apply(x, value))
			for len(saved) > 0 && (len(want) == 0 || random.IntN(4) == 0) {
				m.Pop()
				saved, want = saved[:len(saved)-1], saved[len(saved)-1]
			}
			require.Equal(t, want, m.AppendValues(nil, x))
			require.Equal(t, []int{want[0], want[len(want)-1], len(want)}, []int{m.Min(x), m.Max(x), m.Size(x)})
			require.Equal(t, slices.Contains(want, value+1), m.Contains(x, value+1))
			first, present := random.IntN(220)-140, uint64(0)
			for _, v := range want {
				if first <= v && v < first+64 {
					present |= 1 << (v - first)
				}
			}
			require.Equal(t, present, m.Bits(x, first))
		}
	}
}

type probe struct {
	x      cp.Var
	event  cp.Event
	cost   cp.Cost
	status cp.Status
	run    func(m *cp.Model)
}

func (p *probe) Attach(m *cp.Model, self cp.Handle) { m.Watch(self, p.x, p.event, 0) }
func (p *probe) Cost() cp.Cost                      { return p.cost }
func (p *probe) Propagate(m *cp.Model) cp.Status {
	p.run(m)
	return p.status
}

func propagate(t *testing.T, m *cp.Model) {
	t.Helper()
	alive, err := m.Propagate(t.Context())
	require.NoError(t, err)
	require.True(t, alive)
}

func TestEventsWakeCheapestFirst(t *testing.T) {
	m := cp.NewModel()
	x := m.IntVar(0, 9)
	var log string
	for name, p := range map[string]*probe{
		"d": {event: cp.OnDomain, cost: cp.Expensive}, "b": {event: cp.OnBounds, cost: cp.Linear}, "f": {event: cp.OnFixed, cost: cp.Constant},
	} {
		p.x, p.status, p.run = x, cp.Fixpoint, func(*cp.Model) { log += name }
		m.AddPropagator(p)
	}
	for _, change := range []func(cp.Var, int) bool{m.Contains, m.Remove, m.SetMin, func(x cp.Var, _ int) bool { return m.Assign(x, 7) }} {
		change(x, 4)
		propagate(t, m)
		log += " "
	}
	require.Equal(t, "fbd d bd fbd ", log)
}

func TestStatusDecidesWhetherToRunAgain(t *testing.T) {
	for status, wantMin := range map[cp.Status][2]int{cp.Pruned: {5, 5}, cp.Fixpoint: {1, 2}, cp.Subsumed: {1, 1}} {
		m := cp.NewModel()
		x := m.IntVar(0, 9)
		m.AddPropagator(&probe{x: x, status: status, run: func(m *cp.Model) { m.SetMin(x, min(m.Min(x)+1, 5)) }})
		for range 2 { // Pop must bring back the first run and undo subsumption
			m.Push()
			propagate(t, m)
			require.Equal(t, wantMin[0], m.Min(x))
			m.SetMax(x, 8)
			propagate(t, m)
			require.Equal(t, wantMin[1], m.Min(x))
			m.Pop()
		}
	}
}

func TestCancelledPropagationResumes(t *testing.T) {
	m := cp.NewModel()
	x := m.IntVar(0, 1000)
	ctx, cancel := context.WithCancel(t.Context())
	m.AddPropagator(&probe{x: x, status: cp.Pruned, run: func(m *cp.Model) {
		cancel()
		m.SetMin(x, min(m.Min(x)+1, 1000))
	}})
	_, err := m.Propagate(ctx)
	require.ErrorIs(t, err, context.Canceled)
	require.False(t, m.Fixed(x))
	propagate(t, m)
	require.True(t, m.Fixed(x))
}

func TestRangeBeyondMaxValueIsAnError(t *testing.T) {
	m := cp.NewModel()
	m.IntVar(0, cp.MaxValue+1)
	_, err := m.Propagate(t.Context())
	require.ErrorIs(t, err, cp.ErrOverflow)
}
