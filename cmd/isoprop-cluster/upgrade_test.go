//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/stretchr/testify/require"
)

// lastRelease builds the program that stored jobs in format version 1.
func lastRelease(t *testing.T) string {
	t.Helper()
	const commit = "d9a9dfc"
	folder := t.TempDir()
	archive := shared.Run(t, "../..", "", "git", "archive", commit)
	if archive.Status != 0 {
		shared.Missing(t, "the commit "+commit)
	}
	shared.Peer(t, archive.Stdout, "tar", "-x", "-C", folder)
	built := shared.Run(t, folder, "", "go", "build", "-trimpath", "-buildvcs=false", "-o", "older", "./cmd/isoprop-cluster")
	require.Zero(t, built.Status, built.Stderr)
	return filepath.Join(folder, "older")
}

// anotherBuild is this program with one more byte.
func anotherBuild(t *testing.T) string {
	t.Helper()
	own, err := exec.LookPath("isoprop-cluster")
	require.NoError(t, err)
	program, err := os.ReadFile(own)
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), "isoprop-cluster")
	require.NoError(t, os.WriteFile(path, append(program, 0), 0o700)) //nolint:gosec // it is a program
	return path
}

func TestAJobOfAnotherBuildStartsAgain(t *testing.T) {
	for name, build := range map[string]func(*testing.T) string{"release": lastRelease, "byte": anotherBuild} {
		t.Run(name, func(t *testing.T) {
			older, s := build(t), newSite(t)
			s.serve()
			command := []string{"--workers=0", "solve", "--count", queens(t, 13, "")}
			start(t, nil, older, "work", "--server", "nats://"+s.address, "--threads=1")
			stopped := start(t, nil, append([]string{older, "run", "--server", "nats://" + s.address}, command...)...)
			s.awaitWork()
			stopped.kill()

			refused := s.client("run", command...)
			refused.finish(t, 2)
			require.Regexp(t, `begun by another version of isoprop, so its search starts again(?s:.*)every worker refuses`, refused.stderr.String())

			s.client("work", "--threads=2")
			require.Equal(t, []string{"73712\n"}, s.client("run", command...).finish(t, 0))
			require.Contains(t, s.client("status").finish(t, 0)[0], "jobs: 0")
		})
	}
}
