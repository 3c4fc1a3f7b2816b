package cp

import "iter"

// Propagator removes values that are in no solution of its constraint.
//
// It may also have these methods:
//
//	Cost() Cost      // its queue; Linear if absent
//	Notify(tag int)  // called at once on each event that it watches
//	Trusted()        // turns off the audit below
//
// In its first 1,000 runs, the model aborts with ErrMisuse if a propagator uses a
// variable that it does not watch, unless that is a constant.
//
// Notify must not change domains. Notes that it takes survive a Pop, so they
// may be stale when Propagate reads them.
type Propagator interface {
	// Attach is called once, by AddPropagator, and calls Watch for each
	// variable that the propagator reads or changes.
	Attach(m *Model, self Handle)
	// Propagate prunes. When all its variables are fixed it must fail unless
	// they satisfy the constraint.
	Propagate(m *Model) Status
}

// Handle identifies a propagator within its model.
type Handle int32

const noPropagator Handle = -1

// Status is what a propagator knows after a run.
type Status uint8

// The outcomes of a run.
const (
	// Failed means that the current domains hold no solution.
	Failed Status = iota
	// Pruned claims nothing: the propagator runs again if its own changes wake it.
	Pruned
	// Fixpoint means that running again now would change nothing.
	Fixpoint
	// Subsumed means that all remaining values satisfy the constraint, so the
	// propagator sleeps until the search backtracks.
	Subsumed
)

// Cost is a propagator's class of running time. Cheaper classes run first.
type Cost uint8

// The cost classes.
const (
	Constant Cost = iota
	Linear
	Quadratic
	Expensive

	costClasses = iota
)

// Event is a kind of change to a domain. Each kind includes those after it.
type Event uint8

// The events.
const (
	OnDomain Event = iota // any value was removed
	OnBounds              // the least or greatest value was removed
	OnFixed               // one value is left
)

type notified interface{ Notify(tag int) }

type propagator struct {
	Propagator
	notified notified
	cost     Cost
	queued   bool
	subsumed bool
	audited  bool
	failures int
	watches  int
}

type watch struct {
	propagator Handle
	tag        int32
	event      Event
}

// AddPropagator attaches a propagator and schedules its first run.
func (m *Model) AddPropagator(p Propagator) Handle {
	entry := propagator{Propagator: p, cost: Linear}
	if costed, ok := p.(interface{ Cost() Cost }); ok {
		entry.cost = min(costed.Cost(), Expensive)
	}
	entry.notified, _ = p.(notified)
	self := Handle(len(m.propagators))
	if _, trusted := p.(interface{ Trusted() }); !trusted {
		entry.audited = true
		m.audits[self] = &audit{runsLeft: auditedRuns, watched: map[Var]bool{}}
	}
	m.propagators = append(m.propagators, entry)
	p.Attach(m, self)
	m.Schedule(self)
	return self
}

// Watch wakes a propagator on each such event of x. The tag is passed to its
// Notify method, if it has one.
func (m *Model) Watch(p Handle, x Var, event Event, tag int) {
	entry := watch{propagator: p, tag: int32(tag), event: event}
	m.propagators[p].watches++
	if m.propagators[p].audited {
		m.audits[p].watched[x] = true
	}
	d, b, i := m.locate(x)
	if d != nil {
		d.watches = append(d.watches, entry)
		return
	}
	if b.watches == nil {
		b.watches = make([][]watch, b.count)
	}
	b.watches[i] = append(b.watches[i], entry)
	b.backing.Watched(i)
}

// Watchers yields the propagator of each Watch on x.
func (m *Model) Watchers(x Var) iter.Seq[Handle] {
	return func(yield func(Handle) bool) {
		var watches []watch
		if d, b, i := m.locate(x); d != nil {
			watches = d.watches
		} else if b.watches != nil {
			watches = b.watches[i]
		}
		for _, w := range watches {
			if !yield(w.propagator) {
				return
			}
		}
	}
}

func (m *Model) wake(watches []watch, event Event) {
	for _, w := range watches {
		p := &m.propagators[w.propagator]
		if w.event > event || p.subsumed {
			continue
		}
		if p.notified != nil {
			p.notified.Notify(int(w.tag))
		}
		m.Schedule(w.propagator)
	}
}

// NumPropagators returns the number of propagators; their handles count from 0.
func (m *Model) NumPropagators() int { return len(m.propagators) }

// Propagator returns the propagator with the given handle.
func (m *Model) Propagator(h Handle) Propagator { return m.propagators[h].Propagator }

// Conflicts returns how often the propagators that watch x have failed, not
// counting those now subsumed. Backtracking does not reset it.
func (m *Model) Conflicts(x Var) (failures int) {
	for h := range m.Watchers(x) {
		if p := &m.propagators[h]; !p.subsumed {
			failures += p.failures
		}
	}
	return failures
}
