package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"
	"sync"

	"github.com/isoprop/isoprop/cmd/internal/host"
	"github.com/isoprop/isoprop/internal/solver/remote"
)

// instance is a job's command in a worker. It is the remote.Driver that takes the command through
// the phases that have ended, and holds it at the one that is wanted.
type instance struct {
	*store
	phase  int
	search remote.Search
	close  context.CancelFunc

	passed int
	// reached gets the search, or is closed if the command ends first. fault is then the cause, if it is not the command's.
	reached chan remote.Search
	fault   error

	mutex sync.Mutex
	said  string
}

func newInstance(ctx context.Context, s *store, c command, phase int) (*instance, error) {
	i := &instance{store: s, phase: phase, reached: make(chan remote.Search)}
	running, cancel := context.WithCancel(context.WithoutCancel(ctx))
	i.close = cancel
	defer context.AfterFunc(ctx, cancel)()
	host.Go(func() {
		defer close(i.reached)
		runCommand(running, &host.Host{Stdout: io.Discard, Stderr: i, Files: c.open, Driver: i, Worker: true}, c.arguments)
	})
	i.search = <-i.reached
	if i.search == nil {
		cancel()
		return nil, cmp.Or(ctx.Err(), i.fault, fmt.Errorf("%w: its command ended before the search: %s", errUnfit, i.said))
	}
	return i, nil
}

// Write keeps the last message of the command.
func (i *instance) Write(text []byte) (int, error) {
	i.mutex.Lock()
	defer i.mutex.Unlock()
	i.said = strings.TrimSpace(string(text))
	return len(text), nil
}

// Drive implements remote.Driver.
func (i *instance) Drive(ctx context.Context, s remote.Search) (summary remote.Summary, err error) {
	summary.Count = new(big.Int)
	stored, _, err := get[phaseRecord](ctx, i.store, i.keyOf(i.passed, phaseKey))
	switch {
	case err != nil:
	case stored.Fingerprint != s.Describe().Fingerprint:
		err = fmt.Errorf("%w: its search is not that of the coordinator", errUnfit)
	case i.passed == i.phase:
		i.reached <- s
		<-ctx.Done()
		return summary, ctx.Err()
	case !stored.Ended:
		err = errors.New("the outcome of an earlier search is not yet stored")
	default:
		summary.Complete, err = stored.Complete, i.repeat(ctx, s, stored)
	}
	i.passed++
	i.fault = err
	return summary, err
}

func (i *instance) repeat(ctx context.Context, s remote.Search, stored phaseRecord) error {
	solutions, err := i.loadSolutions(ctx, stored.Solutions)
	for k := 0; k < len(solutions) && err == nil; k++ {
		_, err = s.Accept(solutions[k])
	}
	return err
}
