package cp

import "context"

// queue is first in, first out.
type queue struct {
	handles []Handle
	head    int
}

func (q *queue) pop() Handle {
	h := q.handles[q.head]
	// Sliding down when half is spent keeps a long fixpoint in bounded memory.
	q.head++
	if 2*q.head >= len(q.handles) {
		q.handles, q.head = q.handles[:copy(q.handles, q.handles[q.head:])], 0
	}
	return h
}

// Schedule makes a propagator run in the next or current Propagate.
func (m *Model) Schedule(h Handle) {
	p := &m.propagators[h]
	if p.queued || p.subsumed {
		return
	}
	p.queued = true
	if h != m.running {
		m.queues[p.cost].handles = append(m.queues[p.cost].handles, h)
	}
}

func (m *Model) nextQueue() *queue {
	for i := range m.queues {
		if len(m.queues[i].handles) > 0 {
			return &m.queues[i]
		}
	}
	return nil
}

func (m *Model) clearQueues() {
	for q := m.nextQueue(); q != nil; q = m.nextQueue() {
		for _, h := range q.handles[q.head:] {
			m.propagators[h].queued = false
		}
		q.handles, q.head = q.handles[:0], 0
	}
}

// Propagate runs the scheduled propagators until none has more to remove. It
// returns false if the state has no solution. If ctx ends or the model was
// aborted it returns that error, and false then means nothing; after ctx has
// ended, a later call takes up the work.
func (m *Model) Propagate(ctx context.Context) (bool, error) {
	const runsPerPoll = 16
	m.ctx = ctx
	for poll := 0; !m.failed && m.err == nil; poll-- {
		q := m.nextQueue()
		if poll <= 0 || q == nil {
			if err := ctx.Err(); err != nil {
				return false, err
			}
			poll = runsPerPoll
		}
		if q == nil {
			return true, nil
		}
		h := q.pop()
		m.run(h)
		if m.propagators[h].cost >= Quadratic {
			poll = 0
		}
	}
	m.clearQueues()
	return false, m.err
}

func (m *Model) run(h Handle) {
	p := &m.propagators[h]
	p.queued, m.running = false, h
	if p.audited {
		m.beginAudit(h)
	}
	status := p.Propagate(m)
	m.direct = handleBase
	wokeItself := p.queued
	p.queued, m.running = false, noPropagator
	m.runs++
	m.work += p.stepsPerRun()
	switch {
	case status == Failed || m.failed:
		m.failed = true
		p.failures++
	case status == Subsumed:
		p.subsumed = true
		m.OnPop((*reviver)(m), int(h))
	case status == Pruned && wokeItself:
		m.Schedule(h)
	}
}

// reviver wakes a subsumed propagator on backtracking.
type reviver Model

func (r *reviver) Undo(handle int) { r.propagators[handle].subsumed = false }

// Context returns the context of the running Propagate. A slow propagator
// polls it, and when it has ended schedules itself and returns Pruned.
func (m *Model) Context() context.Context { return m.ctx }

// Propagations returns the number of propagator runs so far.
func (m *Model) Propagations() int64 { return m.runs }

// stepsPerRun takes a run to read all that the propagator watches, more often the dearer its class.
func (p *propagator) stepsPerRun() int64 {
	const overhead = 20
	return int64(overhead + p.watches*int(p.cost))
}

// Charge adds to Work. A propagator calls it for loops that are longer than its list of variables.
func (m *Model) Charge(steps int) { m.work += int64(steps) }

// Work estimates the steps that propagation has taken, each of a few nanoseconds. Unlike a clock
// it repeats exactly, so the search decides by it when to change its method.
func (m *Model) Work() int64 { return m.work }
