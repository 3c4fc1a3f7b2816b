package cluster

import (
	"encoding/json"
	"time"

	"github.com/isoprop/isoprop/cmd/internal/host"
	"github.com/nats-io/nats.go"
)

const (
	advertSubject = "isoprop.jobs"
	// Workers answer a call on rollSubject, which may name a job that they are asked about.
	rollSubject = "isoprop.roll"
	// The coordinators of a job answer a call on presentSubjects and its name.
	presentSubjects = "isoprop.present."

	// beat is how often a coordinator advertises its job, and a worker says that it holds a task.
	beat = 200 * time.Millisecond
	// DefaultLease is how long a silent worker keeps its task.
	DefaultLease = 5 * time.Second
)

// venue is where the processes of one job talk.
type venue struct{ Job, Epoch string }

// A worker asks for a task on takeSubject, and tells what has become of it on newsSubject. One busy worker hears each call on hungrySubject.
func (v venue) takeSubject() string   { return "isoprop.take." + v.Job + "." + v.Epoch }
func (v venue) newsSubject() string   { return "isoprop.news." + v.Job + "." + v.Epoch }
func (v venue) hungrySubject() string { return "isoprop.hungry." + v.Job + "." + v.Epoch }

// advert says that a job has a coordinator.
type advert struct {
	venue
	Build string
	// Phase is noPhase while no search is running.
	Phase int
	Lease time.Duration
}

const noPhase = -1

// taskName without a name answers that there is no task.
type taskName struct {
	Phase int
	Name  string
}

type taskState int

const (
	held taskState = iota
	committed
	released
	finished
)

type news struct {
	taskName
	State taskState
	// Children are the tasks that a commit has added, and Fault is a lasting one of the storage.
	Children []child `json:",omitempty"`
	Fault    string  `json:",omitempty"`
}

type message interface{ advert | taskName | news }

func send[M message](conn *nats.Conn, subject string, m M) {
	if data, err := json.Marshal(m); err == nil {
		_ = conn.Publish(subject, data) // any message may be lost
	}
}

func receive[M message](conn *nats.Conn, subject string, handle func(M)) (*nats.Subscription, error) {
	return conn.Subscribe(subject, func(raw *nats.Msg) {
		var m M
		if json.Unmarshal(raw.Data, &m) == nil {
			handle(m)
		}
	})
}

// repeat calls a function in each period until it is stopped. It is not running once stop has returned.
func repeat(period time.Duration, work func()) (stop func()) {
	stopped := make(chan struct{})
	host.Go(func() {
		for ticks := time.Tick(period); ; {
			select {
			case <-stopped:
				return
			case <-ticks:
				work()
			}
		}
	})
	return func() { stopped <- struct{}{} }
}
