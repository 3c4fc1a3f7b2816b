package automorph

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/isoprop/isoprop/internal/fault"
)

// raceAfter is the work, a few milliseconds, after which a second core pays.
const raceAfter = 1_000_000

// race is a second search for the same group, by other random choices. The two share
// the automorphisms that they find, and the first to finish stops the other. Search times
// on hard graphs vary tenfold, so this gains more than splitting one tree would.
type race struct {
	// decided is set by the winner. The loser is cancelled, so its state may be incomplete.
	decided atomic.Bool
	wait    fault.Group

	mutex sync.Mutex
	found []Permutation
}

// startRace returns a function that ends it, and takes over the rival's group if that came first.
func (r *restarts) startRace(budget int64) (finish func()) {
	outer := r.ctx
	ctx, stop := context.WithCancel(outer)
	r.ctx, r.race = ctx, &race{}
	options := r.Options
	options.Seed, options.Threads = r.random.Uint64(), 1
	rival := newCore(NewSolver(ctx, options), r.p.Clone())
	other := &restarts{core: rival, root: r.root, race: r.race, known: append([]Permutation(nil), r.known...), tried: r.tried, parityMark: r.parityMark, started: r.started + 1,
		triedElations: r.triedElations, shallow: r.shallow}
	rival.applied, rival.keys = append(rival.applied, r.applied...), r.keys
	r.race.wait.Go(func() {
		defer stop()
		for ; rival.chain == nil && !rival.done; budget *= 2 {
			other.round(budget)
		}
		r.race.decided.Store(true)
	})
	return func() {
		lost := r.race.decided.Swap(true)
		stop()
		r.race.wait.Wait()
		r.ctx, r.done = outer, outer.Err() != nil
		r.Nodes, r.Failures = r.Nodes+rival.Nodes, r.Failures+rival.Failures
		if lost {
			r.chain, r.applied = rival.chain, rival.applied
		}
	}
}

// exchange offers the automorphisms found since the last time, and takes the other's.
func (r *restarts) exchange() {
	if r.race == nil {
		return
	}
	r.race.mutex.Lock()
	defer r.race.mutex.Unlock()
	own, others := r.known[r.offered:], r.race.found[r.taken:]
	r.race.found, r.known = append(r.race.found, own...), append(r.known, others...)
	r.offered, r.taken = len(r.known), len(r.race.found)
}
