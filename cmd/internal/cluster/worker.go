package cluster

import (
	"context"
	"encoding/json"
	"time"
)

// worker takes the tasks of one job, one at a time.
type worker struct {
	*crew
	number int
	// instance is kept from task to task. It is nil after any fault, since it may then know of a solution that no record has.
	instance *instance
}

func (w *worker) serve(ctx context.Context) {
	defer w.forget()
	for lastWanted := time.Now(); ctx.Err() == nil; {
		if w.wantedPhase(w.number) != noPhase {
			lastWanted = time.Now()
			w.takeOne(ctx)
			continue
		}
		if time.Since(lastWanted) > restAfter {
			w.forget()
		}
		pause(ctx, hungerPeriod/4+min(time.Since(lastWanted)/10, beat))
	}
}

func (w *worker) forget() {
	if w.instance != nil {
		w.instance.close()
		w.instance = nil
	}
}

func (w *worker) ask(ctx context.Context) (name taskName, err error) {
	ctx, cancel := context.WithTimeout(ctx, longestWait+time.Second)
	defer cancel()
	answer, err := w.conn.RequestWithContext(ctx, w.takeSubject(), nil)
	if err != nil {
		return name, err
	}
	err = json.Unmarshal(answer.Data, &name)
	return name, err
}

func (w *worker) takeOne(ctx context.Context) {
	name, err := w.ask(ctx)
	if err != nil {
		pause(ctx, retryPause) // the coordinator or the server is gone
	}
	if name.Name == "" {
		return
	}
	release := w.hold(name)
	isDone, err := w.do(ctx, name)
	release()
	switch {
	case isConflict(err): // another holds the task
	case err == nil && isDone:
		w.tell(news{taskName: name, State: finished})
	default:
		w.tell(news{taskName: name, State: released, Fault: lastingCause(err)})
	}
	if err != nil && ctx.Err() == nil {
		w.forget()
		w.fail(err)
		pause(ctx, retryPause)
	}
}

func (w *worker) do(ctx context.Context, name taskName) (isDone bool, err error) {
	if w.instance == nil || w.instance.phase != name.Phase {
		w.forget()
		w.instance, err = newInstance(ctx, w.store, w.command, name.Phase)
		if err != nil {
			return false, err
		}
	}
	t := &task{worker: w, name: name, optimizes: w.instance.search.Describe().Optimizes}
	err = t.run(ctx)
	return t.record.isDone() || t.record.Fault != "", err
}
