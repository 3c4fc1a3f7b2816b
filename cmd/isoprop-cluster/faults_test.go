//go:build unix

package main

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	cryptorand "crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"flag"
	"math/rand/v2"
	"net"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cmd/internal/cluster"
	"github.com/isoprop/isoprop/internal/testing/shared"
)

var faults = flag.Int("faults", 8, "how many processes to kill or pause")

const (
	lease        = 300 * time.Millisecond
	faultsPerJob = 5
)

// saboteur runs one job, and harms its processes.
type saboteur struct {
	*site
	command     []string
	coordinator *process
	workers     [2]*process
	done        int
}

func (s *saboteur) coordinate() {
	s.coordinator = s.client("run", append([]string{"--workers=0", "--lease", lease.String(), "--"}, s.command...)...)
}

func (s *saboteur) strike(worker int) {
	switch s.done % 4 {
	case 0:
		s.workers[worker].kill()
		s.workers[worker] = s.client("work", "--threads=1")
	case 1:
		s.coordinator.kill()
		s.coordinate()
	case 2:
		s.server.kill()
		s.serve()
	default:
		require.NoError(s, s.workers[worker].Process.Signal(syscall.SIGSTOP))
		time.Sleep(3 * lease)
		require.NoError(s, s.workers[worker].Process.Signal(syscall.SIGCONT))
	}
	s.done++
}

func TestAnswersSurviveKillsAndPauses(t *testing.T) {
	commands := [][]string{
		{"solve", "--all", queens(t, 12, "")},
		{"solve", queens(t, 12, "minimize sum(i in 1..n: (q[i] * (i + 1) * 41) mod 101)")}, // it has one optimum
		{"solve", "--count", queens(t, 13, "")},
	}
	s := &saboteur{site: newSite(t)}
	s.serve()
	s.workers = [2]*process{s.client("work", "--threads=1"), s.client("work", "--threads=1")}
	random, answers := rand.New(rand.NewPCG(1, 2)), make([][]string, len(commands))
	for round := 0; s.done < *faults; round++ {
		job := round % len(commands)
		s.command = commands[job]
		if answers[job] == nil {
			answers[job] = start(t, nil, append([]string{"isoprop"}, s.command...)...).finish(t, 0)
		}
		s.coordinate()
		for s.done < min(*faults, (round+1)*faultsPerJob) && !s.coordinator.endsWithin(time.Duration(100+random.IntN(500))*time.Millisecond) {
			s.strike(random.IntN(len(s.workers)))
		}
		require.Equal(t, answers[job], s.coordinator.finish(t, 0), "%v", s.command)
	}
}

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

func TestAFullStoreLosesNothing(t *testing.T) {
	s, command := newSite(t), []string{"solve", "--all", queens(t, 12, "")}
	s.serve("--max-store", "150KiB")
	stopped := s.client("run", command...)
	stopped.finish(t, 2)
	require.Contains(t, stopped.stderr.String(), "disk may be full")
	s.server.kill()
	s.serve()
	require.Regexp(t, `[1-9]\d* nodes`, strings.Join(s.client("status").finish(t, 0), ""))
	require.Equal(t, start(t, nil, append([]string{"isoprop"}, command...)...).finish(t, 0), s.client("run", command...).finish(t, 0))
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

func TestALostServerOrACancelledJobIsAnError(t *testing.T) {
	s, command := newSite(t), []string{"--workers=0", "--patience=300ms", "solve", "--count", queens(t, 8, "")}
	s.serve()
	waiting := s.client("run", command...)
	s.client("cancel", s.awaitJob()).finish(t, 0)
	waiting.finish(t, 2)
	require.Contains(t, waiting.stderr.String(), "cancelled")

	waiting = s.client("run", command...)
	s.awaitJob()
	s.server.kill()
	waiting.finish(t, 2)
	require.Contains(t, waiting.stderr.String(), "the server is lost")
}

func TestAWorkerRefusesOtherVersionsAndPathsOnItsDisk(t *testing.T) {
	model := queens(t, 8, "")
	for record, cause := range map[string]string{
		`{"Version": 99}`: "format version 99",
		`{"Version": 1, "Arguments": ["solve", "--count", "` + model + `"]}`: "not among the inputs",
	} {
		s := newSite(t)
		s.serve()
		s.client("run", "--workers=0", "solve", "--count", model)
		connection, err := nats.Connect(s.address)
		require.NoError(t, err)
		js, err := jetstream.New(connection)
		require.NoError(t, err)
		records, err := js.KeyValue(t.Context(), "isoprop-"+s.awaitJob())
		require.NoError(t, err)
		_, err = records.PutString(t.Context(), "job", record)
		require.NoError(t, err)
		connection.Close()
		require.Eventually(t, func() bool {
			worker := s.client("work", "--threads=1")
			worker.endsWithin(time.Second)
			worker.kill()
			return strings.Contains(worker.stderr.String(), cause)
		}, time.Minute, 10*time.Millisecond)
	}
}

func TestStatusListsAJobThatIsHalfStored(t *testing.T) {
	s := newSite(t)
	s.serve()
	connection, err := nats.Connect(s.address)
	require.NoError(t, err)
	defer connection.Close()
	js, err := jetstream.New(connection)
	require.NoError(t, err)
	_, err = js.CreateKeyValue(t.Context(), jetstream.KeyValueConfig{Bucket: "isoprop-half"})
	require.NoError(t, err)
	require.Contains(t, s.client("status").finish(t, 0)[0], "job half: 0 tasks done and 0 open")
}

func TestAStandAloneServerWillDo(t *testing.T) {
	programs := []string{"nats-server", "/usr/sbin/nats-server"}
	at := slices.IndexFunc(programs, func(name string) bool {
		_, err := exec.LookPath(name)
		return err == nil
	})
	if at < 0 {
		shared.Missing(t, "nats-server")
	}
	s := newSite(t)
	host, port, _ := strings.Cut(s.address, ":")
	s.serveBy(programs[at], "--jetstream", "--addr", host, "--port", port, "--store_dir", s.store)
	s.client("work", "--threads=2")
	command := []string{"solve", "--all", queens(t, 11, "")}
	require.Equal(t, start(t, nil, append([]string{"isoprop"}, command...)...).finish(t, 0), s.client("run", append([]string{"--workers=0"}, command...)...).finish(t, 0))
}

func TestClientsMayStartBeforeTheServer(t *testing.T) {
	s := newSite(t)
	s.client("work", "--threads=1")
	early := s.client("run", "--workers=0", "solve", "--count", queens(t, 8, ""))
	require.False(t, early.endsWithin(lease))
	s.serve()
	require.Equal(t, []string{"92\n"}, early.finish(t, 0))
}
