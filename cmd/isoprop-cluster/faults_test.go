//go:build unix

package main

import (
	"encoding/base64"
	"encoding/binary"
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/stretchr/testify/require"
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
			answers[job] = alone(t, s.command...)
		}
		s.coordinate()
		for s.done < min(*faults, (round+1)*faultsPerJob) && !s.coordinator.endsWithin(time.Duration(100+random.IntN(500))*time.Millisecond) {
			s.strike(random.IntN(len(s.workers)))
		}
		require.Equal(t, answers[job], s.coordinator.finish(t, 0), "%v", s.command)
	}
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
	require.Equal(t, alone(t, command...), s.client("run", command...).finish(t, 0))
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
	item := func(text string) string { return string(binary.AppendUvarint(nil, uint64(len(text)))) + text }
	withoutFiles := base64.StdEncoding.EncodeToString([]byte(item(item("solve") + item("--count") + item(model))))
	for record, cause := range map[string]string{
		`{"Version": 99}`: "format version 99",
		`{"Version": 2, "Command": {"Data": "` + withoutFiles + `"}}`: "not among the inputs",
	} {
		s := newSite(t)
		s.serve()
		waiting := s.client("run", "--workers=0", "solve", "--count", model)
		records, err := s.jetStream().KeyValue(t.Context(), "isoprop-"+s.awaitJob())
		require.NoError(t, err)
		_, err = records.PutString(t.Context(), "job", record)
		require.NoError(t, err)
		worker := s.client("work", "--threads=1")
		waiting.finish(t, 2)
		worker.kill()
		require.Contains(t, worker.stderr.String(), cause)
		require.Regexp(t, "every worker refuses the job.*"+cause, waiting.stderr.String())
	}
}

func TestStatusListsAJobThatIsHalfStored(t *testing.T) {
	s := newSite(t)
	s.serve()
	_, err := s.jetStream().CreateKeyValue(t.Context(), jetstream.KeyValueConfig{Bucket: "isoprop-half"})
	require.NoError(t, err)
	require.Contains(t, s.client("status").finish(t, 0)[0], "job half: 0 tasks done and 0 open")
}

func TestEveryKindOfModelSurvivesKilledWorkers(t *testing.T) {
	s := &saboteur{site: newSite(t)}
	s.serve()
	s.workers = [2]*process{s.client("work", "--threads=1"), s.client("work", "--threads=1")}
	random, verdict := rand.New(rand.NewPCG(1, 2)), regexp.MustCompile(`"(status|count|objective)":[^,}]*`)
	for _, model := range []string{
		"related/temporal/college-cycle4.gip", "related/motifs/worm-budget-loose.gip", "related/homomorphism/otc-trust-cycle4.gip", "related/paths/backbone-three-sites.gip",
		"pairwise/qap/nug12.gip", "pairwise/edits/pah-3.gip", "pairwise/embed/ring8-as20115.gip", "pairwise/routing/multiply13-grid20.gip",
	} {
		s.command = []string{"solve", "--json", shared.Path(t, model), fmt.Sprint("--count=", strings.HasPrefix(model, "related"))}
		s.coordinate()
		for pause := 100; !s.coordinator.endsWithin(time.Duration(pause+random.IntN(pause)) * time.Millisecond); pause *= 2 {
			worker := random.IntN(len(s.workers))
			s.workers[worker].kill()
			s.workers[worker] = s.client("work", "--threads=1")
		}
		require.Equal(t, verdict.FindAllString(alone(t, s.command...)[0], -1), verdict.FindAllString(s.coordinator.finish(t, 0)[0], -1), model)
	}
}

func TestAResumedListingIsWhole(t *testing.T) {
	s, command := newSite(t), []string{"solve", "--all", queens(t, 12, "")}
	s.serve()
	stopped := s.client("run", command...)
	s.awaitWork()
	stopped.kill()
	require.Equal(t, alone(t, command...), s.client("run", command...).finish(t, 0))
}
