package bench

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math/big"
	"slices"
	"time"

	"github.com/isoprop/isoprop/cmd/internal/cli"
	"github.com/isoprop/isoprop/cmd/internal/host"
	"github.com/isoprop/isoprop/internal/solver/remote"
)

// piece is a short run of a search. next holds the branches that it could have given away, shallowest first, and then its rest.
type piece struct {
	seconds float64
	next    []*piece
}

// recorder is a remote.Driver that does a search in pieces, and keeps the tree of its longest one.
type recorder struct {
	root    *piece
	seconds float64

	started time.Time
	best    int
	known   bool
}

// Best implements remote.Control.
func (r *recorder) Best() (int, bool) { return r.best, r.known }

// Pause implements remote.Control.
func (r *recorder) Pause(splittable bool, _ int) bool {
	const grain = 2 * time.Millisecond
	return splittable && time.Since(r.started) > grain
}

// Drive implements remote.Driver.
func (r *recorder) Drive(_ context.Context, s remote.Search) (remote.Summary, error) {
	type pending struct {
		*piece
		subproblem []byte
	}
	r.known = false
	root, seconds, summary := &piece{}, 0.0, remote.Summary{Count: new(big.Int), Complete: true}
	for stack := []pending{{root, s.Describe().Root}}; len(stack) > 0; {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		r.started = time.Now()
		progress := must(s.Run(p.subproblem, false, r))
		p.seconds = time.Since(r.started).Seconds()
		seconds += p.seconds
		for _, solution := range progress.Solutions {
			r.best, r.known = progress.Best, true
			must(s.Accept(solution))
		}
		if progress.Rest == nil {
			continue
		}
		for _, subproblem := range divide(s, progress.Rest) {
			p.next = append(p.next, &piece{})
			stack = append(stack, pending{p.next[len(p.next)-1], subproblem})
		}
	}
	if seconds > r.seconds {
		r.root, r.seconds = root, seconds
	}
	return summary, nil
}

// divide takes off as many branches as a worker gives at once.
func divide(s remote.Search, rest []byte) (parts [][]byte) {
	const mostAtOnce = 8
	for range mostAtOnce {
		var given []byte
		rest, given = s.Split(rest)
		if given != nil {
			parts = append(parts, given)
		}
	}
	return append(parts, rest)
}

// simulate returns the time that so many workers take if each piece takes stretch times as long. A busy worker
// gives its shallowest branch to an idle one. Each hand-over has a delay, and occupies the one server.
func simulate(root *piece, workers int, stretch float64) (end float64) {
	const delay, serverTime = 0.030, 0.002
	type worker struct {
		clock float64
		stack []*piece
	}
	busy, serverFree := []*worker{{stack: []*piece{root}}}, 0.0
	for len(busy) > 0 {
		w := slices.MinFunc(busy, func(v, w *worker) int { return cmp.Compare(v.clock, w.clock) })
		if len(w.stack) > 1 && len(busy) < workers && serverFree < w.clock+delay {
			serverFree = max(serverFree, w.clock) + serverTime
			busy = append(busy, &worker{serverFree + delay, []*piece{w.stack[0]}})
			w.clock, w.stack = serverFree, w.stack[1:]
			continue
		}
		if len(w.stack) == 0 {
			end, busy = w.clock, slices.DeleteFunc(busy, func(v *worker) bool { return v == w })
			continue
		}
		p := w.stack[len(w.stack)-1]
		w.clock += stretch * p.seconds
		w.stack = append(w.stack[:len(w.stack)-1], p.next...)
	}
	return end
}

// simulated records the subproblem trees of long searches, and plays them on workers that do not exist.
func (b *bench) simulated() {
	const hour = 3600
	header("search", "recorded s", "64 workers", "1,000 workers", "64, stretched to an hour", "1,000, stretched to an hour")
	for _, s := range b.longSearches() {
		r, h := &recorder{}, host.System("")
		h.Stdout, h.Stderr, h.Driver, h.Worker = io.Discard, io.Discard, r, true
		cli.Run(context.Background(), h, s.words)
		if r.root == nil {
			fatal(errors.New(s.name + " made no search"))
		}
		cells := []string{s.name, short(r.seconds)}
		for _, seconds := range []float64{r.seconds, hour} {
			for _, workers := range []int{64, 1000} {
				cells = append(cells, short(seconds/float64(workers)/simulate(r.root, workers, seconds/r.seconds)))
			}
		}
		row(cells...)
	}
}
