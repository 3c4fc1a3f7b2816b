package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/isoprop/isoprop/internal/solver/remote"
)

// A job's name starts with stemDigits that every build gives it, also those of format version 1.
const nameDigits, stemDigits = 16, 10

func jobName(arguments []string, files map[string][]byte, build string) string {
	text := fmt.Appendf(nil, "1 %q", arguments)
	for _, path := range slices.Sorted(maps.Keys(files)) {
		text = fmt.Appendf(text, " %q %s", path, hashOf(files[path]))
	}
	return hashOf(text)[:stemDigits] + hashOf(append(text, build...))[stemDigits:nameDigits]
}

// openJob stores the job, or joins it if it is there.
func (c *coordinator) openJob(ctx context.Context, name string, own command) error {
	s, err := c.openStore(ctx, name, "")
	if isMissing(err) {
		s, err = c.createReplicated(ctx, name)
	}
	if err != nil {
		return err
	}
	job, revision, err := get[jobRecord](ctx, s, jobKey)
	if isMissing(err) {
		job, err = c.storeJob(ctx, s, own)
	}
	if err == nil && job.Closing {
		// It is gone by then, unless the one who closes it has seen this coordinator or has died.
		time.Sleep(2 * presenceTime)
		job.Closing = false
		_, err = put(ctx, s, jobKey, job, revision)
	}
	if err == nil {
		s.epoch, c.store = job.Epoch, s
	}
	return err
}

func (c *coordinator) storeJob(ctx context.Context, s *store, own command) (job jobRecord, err error) {
	const epochLength, shownWords = 8, 40
	job = jobRecord{Version: remote.Version, Epoch: rand.Text()[:epochLength], Arguments: c.arguments[:min(len(c.arguments), shownWords)]}
	job.Command, err = s.save(ctx, own.pack(), 0)
	if err == nil {
		_, err = put(ctx, s, jobKey, job, 0)
	}
	return job, err
}

// createReplicated gives the servers of a cluster a moment to meet, before it settles for one.
func (c *coordinator) createReplicated(ctx context.Context, name string) (*store, error) {
	const usual, meetingTime = 3, 2 * time.Second
	if c.Replicas > 0 || c.conn.ConnectedClusterName() == "" {
		return c.createStore(ctx, name, cmp.Or(c.Replicas, 1))
	}
	for start := time.Now(); time.Since(start) < meetingTime; time.Sleep(retryPause) {
		s, err := c.createStore(ctx, name, usual)
		if !slices.Contains([]jetstream.ErrorCode{noPeers, notClustered, serverIsFull}, codeOf(err)) {
			return s, err
		}
	}
	c.Note("fewer than three servers of the cluster can store the job, so only one does; --replicas chooses the number")
	return c.createStore(ctx, name, 1)
}

// supersede erases the same job of other builds, whose tasks mean something else here.
func (c *coordinator) supersede(ctx context.Context) error {
	jobs, err := c.jobs(ctx)
	for _, job := range jobs {
		if err != nil || job == c.job || !strings.HasPrefix(job, c.job[:stemDigits]) || c.hasCoordinator(job) {
			continue
		}
		err = c.erase(ctx, job)
		if err == nil {
			c.Note(fmt.Sprintf("job %s was begun by another version of isoprop, so its search starts again from the same inputs, as job %s", job, c.job))
		}
	}
	return err
}

const presenceTime = time.Second

// hasCoordinator takes silence for one that is paused, since the server itself says if there is none.
func (c *client) hasCoordinator(job string) bool {
	_, err := c.conn.Request(presentSubjects+job, nil, presenceTime)
	return !errors.Is(err, nats.ErrNoResponders)
}

// closeJob erases the job, unless another coordinator follows it. That one listens before it reads the
// record, and this one writes it before it calls, so at least one learns of the other.
func (c *coordinator) closeJob(ctx context.Context) error {
	job, revision, err := get[jobRecord](ctx, c.store, jobKey)
	if err != nil || job.Epoch != c.epoch {
		return err
	}
	job.Closing = true
	_, err = put(ctx, c.store, jobKey, job, revision)
	if err != nil || c.hasCoordinator(c.job) {
		return err
	}
	return c.erase(ctx, c.job)
}

// erase ends a job and frees its storage.
func (c *client) erase(ctx context.Context, job string) error {
	// Format version 1 had an object store for each job, and one queue for all.
	errs := []error{c.js.DeleteObjectStore(ctx, bucketPrefix+job), c.js.DeleteKeyValue(ctx, bucketPrefix+job)}
	if queue, err := c.js.Stream(ctx, "isoprop_tasks"); err == nil {
		errs = append(errs, queue.Purge(ctx, jetstream.WithPurgeSubject("isoprop.task."+job+".>")))
	}
	return errors.Join(slices.DeleteFunc(errs, isMissing)...)
}
