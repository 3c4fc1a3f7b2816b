//go:build linux

package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/stretchr/testify/require"
)

// hang is far longer than any of these runs should take.
const hang = time.Minute

func graphFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "g.dimacs")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestLimitsHoldWhileNobodyReads(t *testing.T) {
	g := graphFile(t, "p edge 15 0\n")
	for timeout, signal := range map[string]syscall.Signal{"300ms": 0, "1h": syscall.SIGTERM, "2h": syscall.SIGINT} {
		ctx, cancel := context.WithTimeout(t.Context(), hang)
		command := exec.CommandContext(ctx, "isoprop", "iso", "--all", "--timeout", timeout, g, g)
		output, err := command.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, command.Start())
		_, err = output.Read(make([]byte, 1))
		require.NoError(t, err)
		time.Sleep(500 * time.Millisecond)
		_ = command.Process.Signal(signal) // it may have ended
		require.Error(t, command.Wait())
		require.Equal(t, 3, command.ProcessState.ExitCode(), timeout)
		cancel()
	}
}

func TestMemoryEndsInARefusalOrInUnknown(t *testing.T) {
	for _, c := range []struct {
		words  []string
		status int
		cause  string
	}{
		{[]string{"aut", graphFile(t, "p edge 30000000 0\n")}, 2, "needs at least"},
		{[]string{"gen", "empty", "90000000"}, 2, "needs at least"},
		{[]string{"solve", graphFile(t, "var x[1..900000] in 1..9\nrequire forall(i in 1..899999: x[i] != x[i + 1])")}, 3, "out of memory"},
	} {
		command := exec.CommandContext(t.Context(), "isoprop", append(c.words, "--max-memory", "100MiB")...)
		said, _ := command.CombinedOutput() // the status tells
		require.Equal(t, c.status, command.ProcessState.ExitCode(), "%s", said)
		require.Contains(t, string(said), c.cause)
	}
}

func TestAStoppedAlmostPrintsTheEmptyDeletion(t *testing.T) {
	command := exec.CommandContext(t.Context(), "isoprop", "almost", "-k", "2", "--timeout", "50ms", "-")
	_, err := command.StdinPipe() // which never ends
	require.NoError(t, err)
	answer, _ := command.Output() // the status tells
	require.Equal(t, 3, command.ProcessState.ExitCode())
	require.Contains(t, string(answer), "k 2: no edge deleted")
}

func TestALimitOnAddressSpaceEndsInARefusal(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux tells of the limit")
	}
	// The file is mostly a hole. It is refused by its size, before memory is taken for it.
	path := graphFile(t, "p edge 2 1\ne 1 2\n"+strings.Repeat("c padding\n", 20_000))
	require.NoError(t, os.Truncate(path, 3<<30))
	r := shared.Run(t, "", "", "sh", "-c", `ulimit -v 3000000 && exec isoprop aut --format dimacs "$0"`, path)
	require.Equal(t, 2, r.Status, r.Stderr)
	require.Contains(t, r.Stderr, "ulimit -v")
}
