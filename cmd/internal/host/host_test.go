package host

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/search"
)

func TestTheVersionIsTheCommitAtTheTimeOfTheBuild(t *testing.T) {
	const log = "0000000000000000 aaaaaaaaaaaaaaaa A B <a@b> 100 +0000\tclone: from 300 x\n" +
		"aaaaaaaaaaaaaaaa bbbbbbbbbbbbbbbb A <a@b> 200 +0100\tcommit: x\n" + "cut short\n"
	for seconds, want := range map[int64]string{99: "", 100: "aaaaaaaaaaaa", 199: "aaaaaaaaaaaa", 400: "bbbbbbbbbbbb"} {
		require.Equal(t, want, headAt(log, time.Unix(seconds, 0)))
	}
	require.Equal(t, "1.2", Version("1.2"))
	require.NotContains(t, Version(""), "devel")
}

func TestEveryFaultSaysHowToReportIt(t *testing.T) {
	require.ErrorContains(t, Attempt(func() error { panic("lost") }), "please report it")
	require.ErrorContains(t, Attempt(func() error { return fmt.Errorf("line 3: %w", search.ErrFaultyPropagator) }), "please report it")
	require.Equal(t, "no such file", Attempt(func() error { return fmt.Errorf("no such file") }).Error())
}
