//go:build unix

package main

import (
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	cryptorand "crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/isoprop/isoprop/cmd/internal/cluster"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/stretchr/testify/require"
)

func TestAWrongSecretIsRefused(t *testing.T) {
	s := newSite(t)
	s.environment = []string{cluster.TokenVariable + "=right"}
	certificate, key := selfSigned(t)
	s.serve("--tls-cert", certificate, "--tls-key", key)
	model := queens(t, 8, "")
	require.Equal(t, []string{"92\n"}, s.client("run", "--tls-ca", certificate, "solve", "--count", model).finish(t, 0))

	untrusting := s.client("status")
	untrusting.finish(t, 2)
	require.Contains(t, untrusting.stderr.String(), "certificate")

	s.environment = []string{cluster.TokenVariable + "=wrong"}
	for _, p := range []*process{s.client("work", "--tls-ca", certificate), s.client("run", "--tls-ca", certificate, "solve", "--count", model)} {
		require.Empty(t, p.finish(t, 2))
		require.Contains(t, strings.ToLower(p.stderr.String()), "authorization")
	}
}

func selfSigned(t *testing.T) (certificate, key string) {
	t.Helper()
	private, err := ecdsa.GenerateKey(elliptic.P256(), cryptorand.Reader)
	require.NoError(t, err)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	signed, err := x509.CreateCertificate(cryptorand.Reader, template, template, private.Public(), private)
	require.NoError(t, err)
	secret, err := x509.MarshalPKCS8PrivateKey(private)
	require.NoError(t, err)
	write := func(kind string, data []byte) string {
		return writeFile(t, "file.pem", string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: data})))
	}
	return write("CERTIFICATE", signed), write("PRIVATE KEY", secret)
}

func TestAStandAloneServerWillDo(t *testing.T) {
	s := newSite(t)
	s.serveAlone("--jetstream")
	s.client("work", "--threads=2")
	command := []string{"solve", "--all", queens(t, 11, "")}
	require.Equal(t, alone(t, command...), s.client("run", append([]string{"--workers=0"}, command...)...).finish(t, 0))
}

func TestClientsMayStartBeforeTheServer(t *testing.T) {
	s := newSite(t)
	s.client("work", "--threads=1")
	early := s.client("run", "--workers=0", "solve", "--count", queens(t, 8, ""))
	require.False(t, early.endsWithin(lease))
	s.serve()
	require.Equal(t, []string{"92\n"}, early.finish(t, 0))
}

func TestAServerThatCannotServeSaysWhy(t *testing.T) {
	for cause, flags := range map[string][]string{
		"JetStream is not enabled": nil,
		"max_payload":              {"--jetstream", "--config", writeFile(t, "nats.conf", "max_payload: 2048")},
		"--replicas":               {"--jetstream"},
	} {
		s := newSite(t)
		s.serveAlone(flags...)
		replicas := map[bool]string{false: "1", true: "3"}[cause == "--replicas"]
		p := s.client("run", "--replicas", replicas, "solve", "--count", queens(t, 8, "#"+strings.Repeat(" ", 4096)))
		require.Empty(t, p.finish(t, 2))
		require.Contains(t, p.stderr.String(), cause)
	}
}

// threeServers returns a cluster that has a leader.
func threeServers(t *testing.T) (sites []*site) {
	t.Helper()
	var routes []string
	for range 3 {
		sites, routes = append(sites, newSite(t)), append(routes, "nats://"+newSite(t).address)
	}
	for i, s := range sites {
		s.serveAlone("--jetstream", "--name", fmt.Sprint("n", i), "--cluster_name", "test", "--cluster", routes[i], "--routes", strings.Join(routes, ","))
	}
	js := sites[0].jetStream()
	require.Eventually(t, func() bool {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		_, err := js.CreateStream(ctx, jetstream.StreamConfig{Name: "probe", Replicas: len(sites)})
		return err == nil
	}, time.Minute, 100*time.Millisecond)
	return sites
}

func TestACountSurvivesTheLossOfAnyServer(t *testing.T) {
	t.Parallel()
	for victim := range 3 {
		t.Run(fmt.Sprint(victim), func(t *testing.T) {
			t.Parallel()
			sites := threeServers(t)
			// The clients know only the first server, and learn of the others.
			sites[0].client("work", "--threads=1")
			run := sites[0].client("run", "--workers=1", "solve", "--count", queens(t, 13, ""))
			sites[0].awaitWork()
			require.False(t, run.endsWithin(0))
			sites[victim].server.kill()
			require.Equal(t, []string{"73712\n"}, run.finish(t, 0))
		})
	}
}

func TestALocalRunOpensNoPort(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux lists the sockets of a process")
	}
	for _, flags := range [][]string{nil, {"--listen", "127.0.0.1:0"}} {
		store := t.TempDir()
		run := start(t, nil, slices.Concat([]string{"isoprop-cluster", "run", "--workers=1", "--store", store}, flags, []string{"solve", "--count", queens(t, 30, "")})...)
		require.Eventually(t, func() bool {
			streams, _ := filepath.Glob(filepath.Join(store, "jetstream", "*", "streams", "*"))
			return len(streams) > 0
		}, time.Minute, 10*time.Millisecond)
		files, _ := filepath.Glob(fmt.Sprintf("/proc/%d/fd/*", run.Process.Pid))
		hasSocket := slices.ContainsFunc(files, func(file string) bool {
			target, _ := os.Readlink(file)
			return strings.HasPrefix(target, "socket:")
		})
		run.kill()
		require.Equal(t, flags != nil, hasSocket)
		require.Equal(t, flags != nil, strings.Contains(run.stderr.String(), "every user of this machine"))
	}
}

// throttle passes on what the server sends at about so many bytes a second, and counts them.
func (s *site) throttle(rate int) (slow *site, passed *atomic.Int64) {
	listener, err := new(net.ListenConfig).Listen(s.Context(), "tcp", "127.0.0.1:0")
	require.NoError(s, err)
	server, err := new(net.Dialer).DialContext(s.Context(), "tcp", s.address)
	require.NoError(s, err)
	s.Cleanup(func() { _, _ = listener.Close(), server.Close() })
	passed = new(atomic.Int64)
	go func() {
		client, err := listener.Accept()
		if err != nil {
			return
		}
		defer client.Close()
		go func() { _, _ = io.Copy(server, client) }()
		for buffer := make([]byte, rate/20); ; {
			n, err := server.Read(buffer)
			if err != nil {
				return
			}
			passed.Add(int64(n))
			_, _ = client.Write(buffer[:n])
			time.Sleep(time.Duration(n) * time.Second / time.Duration(rate))
		}
	}()
	return &site{T: s.T, address: listener.Addr().String()}, passed
}

func TestASlowInputIsFetchedOnce(t *testing.T) {
	t.Parallel()
	const size, seconds = 1 << 20, 6
	s := newSite(t)
	s.serve()
	slow, passed := s.throttle(size / seconds)
	slow.client("work", "--threads=4")
	model := queens(t, 11, strings.Repeat("# padding here\n", size/15))
	require.Equal(t, []string{"2680\n"}, s.client("run", "--workers=0", "solve", "--count", model).finish(t, 0))
	require.InDelta(t, 1.5*size, passed.Load(), size/2)
}
