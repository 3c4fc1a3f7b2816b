package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/isoprop/isoprop/internal/solver/remote"
)

// phase is the coordinator's view of one search.
type phase struct {
	*coordinator
	search remote.Search
	remote.Description

	// open holds the tasks that the root leads to and that are not done.
	open  map[string]*followed
	done  int
	count *big.Int
	nodes int64
	// enough says that the search wants no more solutions. accepted holds them, if it optimizes.
	enough   bool
	accepted [][]byte
	// hasWaited says that the user has been told that there is no worker.
	hasWaited bool
}

// followed is the last record of a task that has been taken in.
type followed struct {
	taskRecord
	revision uint64
}

func newPhase(c *coordinator, s remote.Search) *phase {
	return &phase{coordinator: c, search: s, Description: s.Describe(), count: new(big.Int), open: map[string]*followed{rootTask: {taskRecord: taskRecord{Bound: math.MinInt}}}}
}

func (p *phase) key(name string) string { return p.keyOf(p.phases, name) }

func (p *phase) summary() remote.Summary {
	s := remote.Summary{Count: p.count, Complete: len(p.open) == 0 && !p.enough, Bound: math.MaxInt, Nodes: p.nodes}
	for _, t := range p.open {
		s.Bound = min(s.Bound, t.Bound)
	}
	if p.enough {
		s.Bound = math.MinInt // solutions that were stored may not have been accepted
	}
	return s
}

// follow reads the records that the workers tell of. News may be lost, so it also reads all that are open now and then.
func (p *phase) follow(ctx context.Context) error {
	if err := p.insist(ctx, func() error { return p.storeRoot(ctx) }); err != nil {
		return err
	}
	p.dispatcher.enter(p.phases)
	defer p.dispatcher.enter(noPhase)
	err := p.review(ctx)
	for ticks := time.Tick(time.Second); err == nil && len(p.open) > 0 && !p.enough; {
		select {
		case <-ctx.Done():
			err = ctx.Err()
		case <-ticks:
			err = cmp.Or(p.review(ctx), p.checkWorkers())
		case <-p.dispatcher.wake:
			var names []string
			names, err = p.dispatcher.changes()
			err = cmp.Or(err, p.read(ctx, names))
		}
	}
	if err != nil {
		return err
	}
	return p.insist(ctx, func() error { return p.end(ctx) })
}

// checkWorkers finds out why nobody is working, if so.
func (p *phase) checkWorkers() error {
	const suspicious = 1500 * time.Millisecond
	if len(p.open) == 0 || p.enough || p.dispatcher.silence() < suspicious {
		return nil
	}
	workers, _ := p.callRoll(venue{p.job, p.epoch}) // the next review meets a fault
	switch {
	case len(workers) > 0 && !slices.ContainsFunc(workers, func(w presentWorker) bool { return w.refusal == "" }):
		return fmt.Errorf("every worker refuses the job (%s: %s); start workers of this version, or give --workers; finished work is kept", workers[0].name, workers[0].refusal)
	case len(workers) == 0 && !p.hasWaited && p.dispatcher.silence() > DefaultLease:
		p.hasWaited = true
		p.Note("waiting for a worker; start one with 'isoprop-cluster work', or give --workers")
	}
	return nil
}

func (p *phase) storeRoot(ctx context.Context) error {
	if err := unlessExists(put(ctx, p.store, p.key(phaseKey), phaseRecord{Fingerprint: p.Fingerprint}, 0)); err != nil {
		return err
	}
	stored, _, err := get[phaseRecord](ctx, p.store, p.key(phaseKey))
	if err == nil && stored.Fingerprint != p.Fingerprint {
		return fmt.Errorf("job %s was begun with another search, so cancel it: %w", p.job, remote.ErrForeign)
	}
	return cmp.Or(err, unlessExists(put(ctx, p.store, p.key(rootTask), taskRecord{Rest: blob{Data: p.Root}, Bound: math.MinInt}, 0)))
}

func (p *phase) review(ctx context.Context) error {
	err := p.read(ctx, slices.Collect(maps.Keys(p.open)))
	p.status.Store(new(fmt.Sprintf("%d tasks done and %d open, %d nodes", p.done, len(p.open), p.nodes)))
	return err
}

// read takes in what is new in the records of some tasks, and in those of their new children.
func (p *phase) read(ctx context.Context, names []string) error {
	for ; len(names) > 0 && !p.enough; names = names[1:] {
		last := p.open[names[0]]
		if last == nil {
			continue
		}
		var now followed
		err := p.insist(ctx, func() (err error) {
			now.taskRecord, now.revision, err = get[taskRecord](ctx, p.store, p.key(names[0]))
			return err
		})
		if err == nil && now.revision > last.revision {
			p.dispatcher.update(names[0], now.isDone())
			err = p.takeIn(ctx, names[0], last, &now)
			for _, c := range now.Children[len(last.Children):] {
				names = append(names, c.Name)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *phase) takeIn(ctx context.Context, name string, last, now *followed) error {
	switch {
	case now.Fault != "":
		return errors.New(now.Fault)
	case len(now.Solutions) < len(last.Solutions) || len(now.Children) < len(last.Children):
		now.Children = last.Children
		return errors.New("the server has lost records that it had stored; the same command resumes from what it has")
	}
	for _, b := range now.Solutions[len(last.Solutions):] {
		if err := p.accept(ctx, b); err != nil {
			return err
		}
	}
	p.nodes += now.Nodes - last.Nodes
	p.count.Add(p.count, cmp.Or(now.Count, new(big.Int))).Sub(p.count, cmp.Or(last.Count, new(big.Int)))
	p.enough = p.enough || p.Limit > 0 && p.count.Cmp(big.NewInt(p.Limit)) >= 0
	for _, c := range now.Children[len(last.Children):] {
		p.open[c.Name] = &followed{taskRecord: taskRecord{Bound: c.Bound}}
	}
	p.open[name] = now
	if now.isDone() {
		delete(p.open, name)
		p.done++
	}
	return nil
}

func (p *phase) accept(ctx context.Context, b blob) error {
	var solutions [][]byte
	err := p.insist(ctx, func() (err error) {
		solutions, err = p.loadSolutions(ctx, b)
		return err
	})
	for i := 0; i < len(solutions) && err == nil && !p.enough; i++ {
		var more bool
		more, err = p.search.Accept(solutions[i])
		p.enough = !more
		if p.Optimizes {
			p.accepted = append(p.accepted, solutions[i])
		}
	}
	return err
}

// end stores the outcome, which a worker needs to reach the next phase.
func (p *phase) end(ctx context.Context) error {
	stored, revision, err := get[phaseRecord](ctx, p.store, p.key(phaseKey))
	complete := p.summary().Complete
	if err != nil || stored.Ended && (stored.Complete || !complete) {
		return err
	}
	stored.Ended, stored.Complete = true, complete
	stored.Solutions, err = p.saveSolutions(ctx, p.accepted)
	if err == nil {
		_, err = put(ctx, p.store, p.key(phaseKey), stored, revision)
	}
	return err
}
