package cluster

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/cmd/internal/files"
)

func (c *client) jobs(ctx context.Context) (jobs []string, err error) {
	err = askAgain(ctx, func(ctx context.Context) error {
		names := c.js.StreamNames(ctx)
		jobs = nil
		for name := range names.Name() {
			if job, ours := strings.CutPrefix(name, "KV_"+bucketPrefix); ours {
				jobs = append(jobs, job)
			}
		}
		return names.Err()
	})
	slices.Sort(jobs)
	return jobs, err
}

// Status writes a line for each job and each worker.
func Status(ctx context.Context, access Access, w io.Writer) error {
	c, err := access.connect(ctx)
	if err != nil {
		return err
	}
	defer c.close()
	jobs, err := c.jobs(ctx)
	for i := 0; i < len(jobs) && err == nil; i++ {
		var text string
		text, err = c.describe(ctx, jobs[i])
		fmt.Fprintln(w, files.Printable(text))
	}
	if err != nil {
		return err
	}
	workers, err := c.callRoll(venue{})
	for _, worker := range workers {
		fmt.Fprintln(w, "worker on", files.Printable(worker.name+": "+worker.doing))
	}
	fmt.Fprintf(w, "jobs: %d, workers: %d\n", len(jobs), len(workers))
	return err
}

func (c *client) describe(ctx context.Context, name string) (string, error) {
	var job jobRecord
	s, err := c.openStore(ctx, name, "")
	if err == nil {
		job, _, err = get[jobRecord](ctx, s, jobKey)
		s.epoch = job.Epoch
	}
	var tally tally
	for phase := 0; err == nil; phase++ {
		err = tally.add(ctx, s, phase)
	}
	if isMissing(err) { // the phases have ended, or the job is just being stored or erased
		err = nil
	}
	return fmt.Sprintf("job %s: %d tasks done and %d open, %d nodes: %s", name, tally.done, tally.open, tally.nodes, strings.Join(job.Arguments, " ")), err
}

type tally struct {
	done, open int
	nodes      int64
}

func (t *tally) add(ctx context.Context, s *store, phase int) error {
	for tasks := []child{{Name: rootTask}}; len(tasks) > 0; tasks = tasks[1:] {
		r, _, err := get[taskRecord](ctx, s, s.keyOf(phase, tasks[0].Name))
		if err != nil {
			return err
		}
		if r.isDone() {
			t.done++
		} else {
			t.open++
		}
		t.nodes += r.Nodes
		tasks = append(tasks, r.Children...)
	}
	return nil
}

// Cancel ends a job, and frees its storage.
func Cancel(ctx context.Context, access Access, job string) error {
	c, err := access.connect(ctx)
	if err != nil {
		return err
	}
	defer c.close()
	jobs, err := c.jobs(ctx)
	if err == nil && !slices.Contains(jobs, job) {
		return fmt.Errorf("there is no job %q; 'isoprop-cluster status' lists them", job)
	}
	return cmp.Or(err, c.erase(ctx, job))
}
