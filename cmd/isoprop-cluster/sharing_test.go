//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestAShortJobPassesEndlessOnes(t *testing.T) {
	s := newSite(t)
	s.serve()
	s.client("work", "--threads=1")
	abandoned := s.client("run", "--workers=0", "solve", "--count", queens(t, 30, ""))
	s.awaitWork()
	for _, isGone := range []bool{false, true} {
		if isGone {
			abandoned.kill()
		}
		require.Equal(t, []string{"724\n"}, s.client("run", "--workers=0", "solve", "--count", queens(t, 10, "")).finish(t, 0))
	}
	require.Eventually(t, func() bool {
		return strings.Contains(strings.Join(s.client("status").finish(t, 0), ""), ": idle")
	}, time.Minute, 10*time.Millisecond)
}

func TestEqualRunsEachPrintTheAnswer(t *testing.T) {
	s := newSite(t)
	s.serve()
	s.client("work", "--threads=2")
	for _, command := range [][]string{{"solve", "--count", queens(t, 6, "")}, {"solve", "--all", queens(t, 11, "")}, {"solve", "--json", "../../examples/network.gip"}} {
		var runs []*process
		for i := range 4 {
			runs = append(runs, s.client("run", append([]string{fmt.Sprint("--workers=", i%2)}, command...)...))
			time.Sleep(time.Duration(i) * 20 * time.Millisecond)
		}
		want := alone(t, command...)
		for _, run := range runs {
			if got := run.finish(t, 0); command[1] == "--json" {
				require.Contains(t, got[0], `"objectives":[14,7]`)
			} else {
				require.Equal(t, want, got)
			}
		}
	}
	require.Contains(t, s.client("status").finish(t, 0)[0], "jobs: 0")
}

func TestLocalRunsWaitForTheirStore(t *testing.T) {
	words := []string{"isoprop-cluster", "run", "--store", t.TempDir(), "solve", "--count", queens(t, 11, "")}
	for _, run := range []*process{start(t, nil, words...), start(t, nil, words...)} {
		require.Equal(t, []string{"2680\n"}, run.finish(t, 0))
	}
}

func TestAJobOfManyFiles(t *testing.T) {
	folder, command := t.TempDir(), []string{"uniq", "--count"}
	for i := range 11_000 {
		command = append(command, filepath.Join(folder, fmt.Sprint(i, ".g6")))
		require.NoError(t, os.WriteFile(command[len(command)-1], []byte{'C', byte('?' + i%64)}, 0o600))
	}
	s := newSite(t)
	s.serve()
	s.client("work", "--threads=1")
	require.Equal(t, []string{"11\n"}, s.client("run", append([]string{"--workers=0"}, command...)...).finish(t, 0))
}
