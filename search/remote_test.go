package search_test

import (
	"context"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/remote"
	"github.com/isoprop/isoprop/search"
)

// stepper runs a task for one node, and keeps what is left of it.
type stepper struct{ task []byte }

func (*stepper) Best() (int, bool)    { return 0, false }
func (*stepper) Pause(bool, int) bool { return true }

func (d *stepper) Drive(_ context.Context, s remote.Search) (remote.Summary, error) {
	if d.task == nil {
		d.task = s.Describe().Root
	}
	progress, err := s.Run(d.task, false, d)
	d.task = progress.Rest
	return remote.Summary{Count: new(big.Int)}, err
}

func TestATaskIsRefusedInAnotherState(t *testing.T) {
	driver := &stepper{}
	step := func(greatest int) error {
		m := cp.NewModel()
		for range 3 {
			m.IntVar(0, greatest)
		}
		options := search.Options{Replicate: func(context.Context, int) (search.Replica, error) { return search.Replica{}, context.Canceled }}
		_, err := search.Solve(remote.With(t.Context(), driver), m, options, func() bool { return true })
		return err
	}
	require.NoError(t, step(5))
	require.NoError(t, step(5))
	require.NotNil(t, driver.task)
	require.ErrorIs(t, step(6), remote.ErrForeign)
}
