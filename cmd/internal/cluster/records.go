// Package cluster runs one command of isoprop in many processes, over NATS JetStream.
//
//   - A job is a command with its inputs, and is named by their hash. A phase is one of its searches.
//   - A task is a subproblem with a record in the job's key-value bucket. The record holds what is
//     left of the task, and all that it has given so far: a count, solutions, and child tasks.
//   - A worker runs a task for a while, and then commits a new record, on the condition that nobody else has.
//     So each piece of work enters the records exactly once, however often the task is delivered.
//   - The work queue holds only the names of tasks. A task counts only if its parent's record names it.
//   - The coordinator follows the records from the root, and prints the answer. It keeps nothing of its own.
package cluster

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/internal/solver/remote"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	bucketPrefix = "isoprop-"
	// The keys of a job's bucket. Those of a phase start with its number.
	jobKey   = "job"
	phaseKey = "phase"
	bestKey  = "best"
	rootTask = "root"
)

// jobRecord is all that a worker may know of a job.
type jobRecord struct {
	Version   int
	Arguments []string
	// Inputs holds the contents of each path that the command has opened.
	Inputs map[string]blob
}

type phaseRecord struct {
	Fingerprint string
	// Ended says that no more work is wanted. Complete and Solutions are then what the phase gave.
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

// blob is data of any size. A large one lies in the object store under its hash, since a message holds at most 1 MB.
type blob struct {
	Data   []byte `json:",omitempty"`
	Object string `json:",omitempty"`
}

func hashOf(data []byte) string {
	const digits = 32
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])[:digits]
}

// store is the storage of one job.
type store struct {
	job     string
	records jetstream.KeyValue
	objects jetstream.ObjectStore
}

func (c *client) createStore(ctx context.Context, job string) (s *store, err error) {
	s = &store{job: job}
	s.records, err = c.js.CreateOrUpdateKeyValue(ctx, jetstream.KeyValueConfig{Bucket: bucketPrefix + job})
	if err == nil {
		s.objects, err = c.js.CreateOrUpdateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: bucketPrefix + job})
	}
	return s, err
}

func (c *client) openStore(ctx context.Context, job string) (s *store, err error) {
	s = &store{job: job}
	s.records, err = c.js.KeyValue(ctx, bucketPrefix+job)
	if err == nil {
		s.objects, err = c.js.ObjectStore(ctx, bucketPrefix+job)
	}
	return s, err
}

func isMissing(err error) bool {
	return errors.Is(err, jetstream.ErrBucketNotFound) || errors.Is(err, jetstream.ErrKeyNotFound) || errors.Is(err, jetstream.ErrStreamNotFound)
}

func keyOf(phase int, name string) string { return fmt.Sprint(phase, ".", name) }

type record interface {
	jobRecord | phaseRecord | taskRecord | int
}

func get[R record](ctx context.Context, s *store, key string) (r R, revision uint64, err error) {
	entry, err := s.records.Get(ctx, key)
	if err != nil {
		return r, 0, err
	}
	return r, entry.Revision(), json.Unmarshal(entry.Value(), &r)
}

// put fails with jetstream.ErrKeyExists unless the key is still at that revision, or for 0 absent.
func put[R record](ctx context.Context, s *store, key string, r R, revision uint64) (uint64, error) {
	data, err := json.Marshal(r)
	if err != nil {
		return 0, err
	}
	return s.records.Update(ctx, key, data, revision)
}

func unlessExists(_ uint64, err error) error {
	if errors.Is(err, jetstream.ErrKeyExists) {
		return nil
	}
	return err
}

// save keeps up to so many bytes in the blob itself.
func (s *store) save(ctx context.Context, data []byte, inline int) (blob, error) {
	if len(data) <= inline {
		return blob{Data: data}, nil
	}
	name := hashOf(data)
	if _, err := s.objects.GetInfo(ctx, name); err == nil {
		return blob{Object: name}, nil
	}
	_, err := s.objects.PutBytes(ctx, name, data)
	return blob{Object: name}, err
}

func (s *store) load(ctx context.Context, b blob) ([]byte, error) {
	if b.Object == "" {
		return b.Data, nil
	}
	return s.objects.GetBytes(ctx, b.Object)
}

const (
	// A record has at most one subproblem and maxEntries lists of solutions, which keeps it under 500 KB.
	inlineSubproblem = 128 << 10
	inlineSolutions  = 1 << 10
	maxEntries       = 128
)

func (s *store) saveSolutions(ctx context.Context, solutions [][]byte) (blob, error) {
	var data []byte
	for _, solution := range solutions {
		data = append(binary.AppendUvarint(data, uint64(len(solution))), solution...)
	}
	return s.save(ctx, data, inlineSolutions)
}

func (s *store) loadSolutions(ctx context.Context, b blob) (solutions [][]byte, err error) {
	data, err := s.load(ctx, b)
	for len(data) > 0 && err == nil {
		length, size := binary.Uvarint(data)
		if size <= 0 || length > uint64(len(data)-size) {
			return nil, remote.ErrForeign
		}
		solutions, data = append(solutions, data[size:][:length]), data[size+int(length):]
	}
	return solutions, err
}

// taskName says which task a message of the queue is about.
type taskName struct {
	job   string
	phase int
	name  string
}

func (t taskName) subject() string { return taskSubjects + t.job + "." + keyOf(t.phase, t.name) }

func parseSubject(subject string) (t taskName, ok bool) {
	parts := strings.Split(strings.TrimPrefix(subject, taskSubjects), ".")
	if len(parts) != 3 {
		return t, false
	}
	phase, err := strconv.Atoi(parts[1])
	return taskName{parts[0], phase, parts[2]}, err == nil
}
