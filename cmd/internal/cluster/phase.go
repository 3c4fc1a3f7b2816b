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
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"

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
}

// followed is the last record of a task that has been taken in.
type followed struct {
	taskRecord
	revision uint64
}

func newPhase(c *coordinator, s remote.Search) *phase {
	return &phase{coordinator: c, search: s, Description: s.Describe(), count: new(big.Int), open: map[string]*followed{rootTask: {taskRecord: taskRecord{Bound: math.MinInt}}}}
}

func (p *phase) key(name string) string { return keyOf(p.phases, name) }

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

// follow watches the records. A watch may miss changes while the server restarts, so it also reads them now and then.
func (p *phase) follow(ctx context.Context) error {
	const period = time.Second
	var watcher jetstream.KeyWatcher
	err := p.insist(ctx, func() (err error) {
		watcher, err = p.records.Watch(ctx, p.key("*"), jetstream.UpdatesOnly(), jetstream.MetaOnly())
		return cmp.Or(err, p.storeRoot(ctx))
	})
	if err != nil {
		return err
	}
	defer func() { _ = watcher.Stop() }() // the server forgets it anyway
	changes, ticks := watcher.Updates(), time.Tick(period)
	err = p.review(ctx)
	for err == nil && len(p.open) > 0 && !p.enough {
		select {
		case <-ctx.Done():
			err = ctx.Err()
		case fault := <-p.faults:
			err = storageFault(fault)
		case <-ticks:
			err = p.review(ctx)
		case change, ok := <-changes:
			if !ok {
				changes = nil
			} else if change != nil {
				err = p.read(ctx, strings.TrimPrefix(change.Key(), p.key("")))
			}
		}
	}
	if err != nil {
		return err
	}
	return p.insist(ctx, func() error { return p.end(ctx) })
}

func (p *phase) storeRoot(ctx context.Context) error {
	if err := unlessExists(put(ctx, p.store, p.key(phaseKey), phaseRecord{Fingerprint: p.Fingerprint}, 0)); err != nil {
		return err
	}
	stored, _, err := get[phaseRecord](ctx, p.store, p.key(phaseKey))
	if err == nil && stored.Fingerprint != p.Fingerprint {
		return fmt.Errorf("job %s was begun by another version of isoprop, so cancel it: %w", p.job, remote.ErrForeign)
	}
	return cmp.Or(err, unlessExists(put(ctx, p.store, p.key(rootTask), taskRecord{Rest: blob{Data: p.Root}, Bound: math.MinInt}, 0)))
}

// review reads every open task, and makes sure that it is in the queue.
func (p *phase) review(ctx context.Context) (err error) {
	for _, name := range slices.Collect(maps.Keys(p.open)) {
		err = cmp.Or(err, p.read(ctx, name))
	}
	for name := range p.open {
		if err == nil {
			err = p.insist(ctx, func() error { return p.enqueue(ctx, taskName{p.job, p.phases, name}) })
		}
	}
	p.status.Store(new(fmt.Sprintf("%d tasks done and %d open, %d nodes", p.done, len(p.open), p.nodes)))
	return err
}

// read takes in what is new in a task's record, and in those of its new children.
func (p *phase) read(ctx context.Context, first string) error {
	for names := []string{first}; len(names) > 0 && !p.enough; names = names[1:] {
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
	if err != nil || stored.Ended {
		return err
	}
	stored.Ended, stored.Complete = true, p.summary().Complete
	stored.Solutions, err = p.saveSolutions(ctx, p.accepted)
	if err == nil {
		_, err = put(ctx, p.store, p.key(phaseKey), stored, revision)
	}
	return err
}
