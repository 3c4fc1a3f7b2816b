// Package splitting drives a search as a cluster would, but pauses and splits at random.
package splitting

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/isoprop/isoprop/internal/solver/remote"
)

// Driver runs all subproblems in the process that collects them, in random order.
type Driver struct {
	Random *rand.Rand
	// Splits counts the branches given away.
	Splits int

	best  int
	known bool
}

// Best implements remote.Control.
func (d *Driver) Best() (int, bool) { return d.best, d.known }

// Pause implements remote.Control.
func (d *Driver) Pause(bool, int) bool { return d.Random.IntN(3) > 0 }

// Drive implements remote.Driver. It hands over the solutions last, so that they cannot steer the runs.
func (d *Driver) Drive(_ context.Context, s remote.Search) (remote.Summary, error) {
	d.known = false
	summary := remote.Summary{Count: new(big.Int), Complete: true}
	var solutions [][]byte
	for open, continued := [][]byte{s.Describe().Root}, false; len(open) > 0; {
		last := len(open) - 1
		if !continued {
			at := d.Random.IntN(len(open))
			open[at], open[last] = open[last], open[at]
		}
		progress, err := s.Run(open[last], continued, d)
		if err != nil {
			return summary, err
		}
		d.note(&summary, progress)
		solutions, open = append(solutions, progress.Solutions...), d.appendRest(open[:last], s, progress.Rest)
		continued = progress.Rest != nil && d.Random.IntN(2) == 0
	}
	for _, solution := range solutions {
		if more, err := s.Accept(solution); !more {
			summary.Complete = false
			return summary, err
		}
	}
	return summary, nil
}

func (d *Driver) note(summary *remote.Summary, progress remote.Progress) {
	summary.Nodes += progress.Nodes
	if progress.Count != nil {
		summary.Count.Add(summary.Count, progress.Count)
	}
	if len(progress.Solutions) > 0 && (!d.known || progress.Best < d.best) {
		d.best, d.known = progress.Best, true
	}
}

func (d *Driver) appendRest(open [][]byte, s remote.Search, rest []byte) [][]byte {
	if rest == nil {
		return open
	}
	if kept, given := s.Split(rest); given != nil && d.Random.IntN(3) > 0 {
		d.Splits++
		return append(open, given, kept)
	}
	return append(open, rest)
}
