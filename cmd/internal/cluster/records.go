// Package cluster runs one command of isoprop in many processes, over NATS JetStream.
//
//   - A job is a command with its inputs and the build of the program, and is named by their hash. A phase is one of its searches.
//   - A task is a subproblem with a record in the job's key-value bucket. The record holds what is
//     left of the task, and all that it has given so far: a count, solutions, and child tasks.
//   - A worker runs a task for a while, and then commits a new record, on the condition that nobody else has.
//     So each piece of work enters the records exactly once, however often the task is handed out.
//   - The coordinator follows the records from the root, hands out the open tasks, and prints the answer.
//     It keeps nothing of its own. A task counts only if its parent's record names it.
//   - Other messages may be lost or repeated, which costs only time.
package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	bucketPrefix = "isoprop-"
	// The keys of a job's bucket. Those of a phase start with the epoch and its number.
	jobKey   = "job"
	phaseKey = "phase"
	bestKey  = "best"
	rootTask = "root"
)

// jobRecord is all that a worker may know of a job.
type jobRecord struct {
	Version int
	// Epoch tells a job from an equal one that has been erased, whose workers may not know that yet.
	Epoch string
	// Arguments are the first of the command, for people.
	Arguments []string
	// Command is the packed command.
	Command blob
	// Closing says that a coordinator is about to erase the job, unless it finds another.
	Closing bool
}

type phaseRecord struct {
	Fingerprint string
	// Once a phase has ended, Complete and Solutions are what it gave.
	Ended, Complete bool
	Solutions       blob
}

type taskRecord struct {
	// Rest is empty once the task is done. Bound is the least objective within it.
	Rest  blob
	Bound int
	Count *big.Int
	Nodes int64
	// Solutions holds a list for each run that found some.
	Solutions []blob
	Children  []child
	// Fault is an error of the command, which ends the job.
	Fault string
}

type child struct {
	Name  string
	Bound int
}

func (t *taskRecord) isDone() bool { return t.Rest.Data == nil && t.Rest.Object == "" }

// store is the storage of one job.
type store struct {
	job, epoch string
	records    jetstream.KeyValue
}

// createStore makes a bucket that only its leader reads from, since a replica may be behind.
func (c *client) createStore(ctx context.Context, job string, replicas int) (*store, error) {
	_, err := c.js.CreateStream(ctx, jetstream.StreamConfig{
		Name: "KV_" + bucketPrefix + job, Subjects: []string{"$KV." + bucketPrefix + job + ".>"}, Replicas: replicas,
		MaxMsgsPerSubject: 1, Discard: jetstream.DiscardNew, AllowRollup: true, DenyDelete: true,
	})
	if err != nil && codeOf(err) != jetstream.JSErrCodeStreamNameInUse {
		return nil, err
	}
	return c.openStore(ctx, job, "")
}

func (c *client) openStore(ctx context.Context, job, epoch string) (*store, error) {
	s := &store{job: job, epoch: epoch}
	return s, askAgain(ctx, func(ctx context.Context) (err error) {
		s.records, err = c.js.KeyValue(ctx, bucketPrefix+job)
		return err
	})
}

// askAgain repeats a question with growing deadlines, since a bucket that is electing its leader never answers it.
func askAgain(ctx context.Context, ask func(ctx context.Context) error) error {
	for deadline := requestTime / 8; ; deadline *= 2 {
		asking, cancel := context.WithTimeout(ctx, deadline)
		err := ask(asking)
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) || deadline >= requestTime {
			return err
		}
	}
}

func (s *store) keyOf(phase int, name string) string {
	if s.epoch == "" { // format version 1
		return fmt.Sprint(phase, ".", name)
	}
	return fmt.Sprint(s.epoch, ".", phase, ".", name)
}

type record interface {
	jobRecord | phaseRecord | taskRecord | int
}

func get[R record](ctx context.Context, s *store, key string) (r R, revision uint64, err error) {
	var entry jetstream.KeyValueEntry
	err = askAgain(ctx, func(ctx context.Context) (err error) {
		entry, err = s.records.Get(ctx, key)
		return err
	})
	if err != nil {
		return r, 0, err
	}
	err = json.Unmarshal(entry.Value(), &r)
	return r, entry.Revision(), err
}

// put fails with a conflict unless the key is still at that revision, or for 0 absent.
func put[R record](ctx context.Context, s *store, key string, r R, revision uint64) (uint64, error) {
	data, err := json.Marshal(r)
	if err != nil {
		return 0, err
	}
	return s.records.Update(ctx, key, data, revision)
}

func unlessExists(_ uint64, err error) error {
	if isConflict(err) {
		return nil
	}
	return err
}
