//go:build unix

package main

import (
	"bytes"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/testing/shared"
)

// process is a running program. Its output may be read once ended is closed.
type process struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
	ended          chan struct{}
}

func start(t *testing.T, environment []string, words ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), words[0], words[1:]...), ended: make(chan struct{})}
	p.Env, p.Stdout, p.Stderr = append(os.Environ(), environment...), &p.stdout, &p.stderr
	require.NoError(t, p.Start())
	go func() {
		defer close(p.ended)
		_ = p.Wait() // callers read the status
	}()
	t.Cleanup(p.kill)
	return p
}

func (p *process) kill() {
	_ = p.Process.Kill() // it may have ended
	<-p.ended
}

func (p *process) endsWithin(wait time.Duration) bool {
	select {
	case <-p.ended:
		return true
	case <-time.After(wait):
		return false
	}
}

// finish returns the sorted lines of the output.
func (p *process) finish(t *testing.T, status int) []string {
	t.Helper()
	require.True(t, p.endsWithin(3*time.Minute), "%v hangs", p.Args)
	require.Equal(t, status, p.ProcessState.ExitCode(), "%v: %s", p.Args, &p.stderr)
	return slices.Sorted(strings.Lines(p.stdout.String()))
}

// site is a server on loopback, with its store.
type site struct {
	*testing.T
	address, store string
	environment    []string
	server         *process
}

func newSite(t *testing.T) *site {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer listener.Close()
	return &site{T: t, address: listener.Addr().String(), store: t.TempDir()}
}

func (s *site) serve(flags ...string) {
	s.serveBy(append([]string{"isoprop-cluster", "serve", "--listen", s.address, "--store", s.store}, flags...)...)
}

func (s *site) serveBy(words ...string) {
	s.server = start(s.T, s.environment, words...)
	require.Eventually(s, func() bool {
		connection, err := new(net.Dialer).DialContext(s.Context(), "tcp", s.address)
		return err == nil && connection.Close() == nil
	}, time.Minute, 10*time.Millisecond)
}

func (s *site) client(command string, words ...string) *process {
	return start(s.T, s.environment, append([]string{"isoprop-cluster", command, "--server", "nats://" + s.address}, words...)...)
}

func writeFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func queens(t *testing.T, n int, objective string) string {
	t.Helper()
	return writeFile(t, "queens.gip", fmt.Sprintf(`let n = %d
var q[1..n] in 1..n
require alldifferent(q)
require alldifferent(i in 1..n: q[i] + i)
require alldifferent(i in 1..n: q[i] - i)
%s
`, n, objective))
}

// awaitJob returns the name of the one job, once its root is stored.
func (s *site) awaitJob() (job string) {
	require.Eventually(s, func() bool {
		line := s.client("status").finish(s.T, 0)[0]
		job = strings.TrimSuffix(strings.Fields(line)[1], ":")
		return strings.Contains(line, "1 open")
	}, time.Minute, 10*time.Millisecond)
	return job
}

// awaitWork returns once some has been stored.
func (s *site) awaitWork() {
	require.Eventually(s, func() bool {
		return regexp.MustCompile(`[1-9]\d* nodes`).MatchString(strings.Join(s.client("status").finish(s.T, 0), ""))
	}, time.Minute, 10*time.Millisecond)
}

// serveAlone starts NATS's own program.
func (s *site) serveAlone(flags ...string) {
	programs := []string{"nats-server", "/usr/sbin/nats-server"}
	at := slices.IndexFunc(programs, func(name string) bool {
		_, err := exec.LookPath(name)
		return err == nil
	})
	if at < 0 {
		shared.Missing(s, "nats-server")
	}
	host, port, _ := strings.Cut(s.address, ":")
	s.serveBy(append([]string{programs[at], "--addr", host, "--port", port, "--store_dir", s.store}, flags...)...)
}

func (s *site) jetStream() jetstream.JetStream {
	connection, err := nats.Connect(s.address)
	require.NoError(s, err)
	s.Cleanup(connection.Close)
	js, err := jetstream.New(connection)
	require.NoError(s, err)
	return js
}

// alone returns the answer of the plain program.
func alone(t *testing.T, command ...string) []string {
	t.Helper()
	return start(t, nil, append([]string{"isoprop"}, command...)...).finish(t, 0)
}
