package fault_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/fault"
)

func overrun(values []int) int { return values[cap(values)] }

func TestAPanicOnAnotherGoroutineKeepsItsPlace(t *testing.T) {
	stopped := make(chan struct{})
	call := func() (err error) {
		defer fault.Catch(&err)
		group := fault.Group{Stop: func() { close(stopped) }}
		group.Go(func() { overrun(nil) })
		group.Run(func() { <-stopped })
		group.Wait()
		return nil
	}
	require.Regexp(t, `^internal error: .*index out of range.*\(in fault_test.overrun, fault_test.go:\d+;.*please report it at https`, call().Error())
}

func TestAGuardLetsOnlyTheVisitorsPanicPass(t *testing.T) {
	call := func(visit func(int) bool) (err error) {
		var guard fault.Guard
		defer guard.Catch(&err)
		fault.Visitor(&guard, visit)(1)
		panic("ours")
	}
	require.ErrorContains(t, call(func(int) bool { return true }), "internal error: ours")
	require.PanicsWithValue(t, "theirs", func() { _ = call(func(int) bool { panic("theirs") }) })
}
