package cluster

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
)

// dispatcher advertises a job, and leases its open tasks to the workers that ask. It goes on while the coordinator prints.
type dispatcher struct {
	conn *nats.Conn
	stop func()
	// wake gets a signal when a record has changed, or the storage has failed.
	wake chan struct{}

	mutex  sync.Mutex
	advert advert
	// leases holds the time at which each open task is free. done holds the others of the phase.
	leases  map[string]time.Time
	done    map[string]bool
	waiting []waiter
	changed map[string]bool
	fault   string
	// lastNews is when a worker last spoke, and lastAdvert when this did.
	lastNews, lastAdvert time.Time
}

type waiter struct {
	reply string
	since time.Time
}

const (
	// hungerPeriod is how often busy workers are asked for work, and longestWait how long an idle one waits for an answer.
	hungerPeriod = 20 * time.Millisecond
	longestWait  = 250 * time.Millisecond
	// firstLease is short, since the worker that has asked may be gone.
	firstLease = 500 * time.Millisecond
)

func newDispatcher(conn *nats.Conn, a advert) (*dispatcher, error) {
	d := &dispatcher{conn: conn, advert: a, wake: make(chan struct{}, 1)}
	d.enter(noPhase)
	takes, takeErr := conn.QueueSubscribe(a.takeSubject(), "coordinators", d.queue)
	_, newsErr := receive(conn, a.newsSubject(), d.hear)
	stop := repeat(hungerPeriod, d.tick)
	d.stop = func() {
		stop()
		d.enter(noPhase)
		_ = takes.Unsubscribe() // the connection may be gone
	}
	return d, errors.Join(takeErr, newsErr)
}

func (d *dispatcher) enter(phase int) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.advert.Phase, d.lastNews = phase, time.Now()
	d.leases, d.done, d.changed = map[string]time.Time{}, map[string]bool{}, map[string]bool{}
	send(d.conn, advertSubject, d.advert)
}

// update takes in what a record says.
func (d *dispatcher) update(name string, isDone bool) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.mark(name, isDone)
	d.grant()
}

func (d *dispatcher) mark(name string, isDone bool) {
	if _, known := d.leases[name]; isDone {
		d.done[name] = true
		delete(d.leases, name)
	} else if !known && !d.done[name] {
		d.leases[name] = time.Time{}
	}
}

func (d *dispatcher) queue(m *nats.Msg) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.waiting = append(d.waiting, waiter{m.Reply, time.Now()})
	d.grant()
	d.callForWork(1)
}

func (d *dispatcher) grant() {
	now := time.Now()
	for name, free := range d.leases {
		if len(d.waiting) == 0 {
			return
		}
		if free.Before(now) {
			send(d.conn, d.waiting[0].reply, taskName{d.advert.Phase, name})
			d.leases[name], d.waiting = now.Add(firstLease), d.waiting[1:]
		}
	}
}

func (d *dispatcher) callForWork(most int) {
	for range min(most, len(d.waiting)) {
		_ = d.conn.Publish(d.advert.hungrySubject(), nil) // the next tick calls again
	}
}

func (d *dispatcher) tick() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.grant()
	d.callForWork(len(d.leases))
	for len(d.waiting) > 0 && time.Since(d.waiting[0].since) > longestWait {
		send(d.conn, d.waiting[0].reply, taskName{})
		d.waiting = d.waiting[1:]
	}
	if time.Since(d.lastAdvert) > beat {
		d.lastAdvert = time.Now()
		send(d.conn, advertSubject, d.advert)
	}
}

func (d *dispatcher) hear(n news) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.lastNews, d.fault = time.Now(), cmp.Or(d.fault, n.Fault)
	if n.Phase != d.advert.Phase || d.done[n.Name] {
		return
	}
	d.leases[n.Name] = d.lastNews.Add(d.advert.Lease)
	if n.State == released {
		d.leases[n.Name] = time.Time{}
	}
	d.mark(n.Name, n.State == finished)
	for _, c := range n.Children {
		d.mark(c.Name, false)
	}
	d.grant()
	if n.State != held {
		d.changed[n.Name] = true
		select {
		case d.wake <- struct{}{}:
		default:
		}
	}
}

// changes returns the tasks whose records have changed since the last call.
func (d *dispatcher) changes() (names []string, err error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.fault != "" {
		return nil, errors.New(d.fault)
	}
	names = slices.Collect(maps.Keys(d.changed))
	clear(d.changed)
	return names, nil
}

// silence is how long no worker has spoken.
func (d *dispatcher) silence() time.Duration {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return time.Since(d.lastNews)
}
