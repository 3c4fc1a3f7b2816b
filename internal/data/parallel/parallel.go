// Package parallel shares a loop among goroutines.
package parallel

import (
	"sync/atomic"

	"github.com/isoprop/isoprop/internal/fault"
)

// leastWork is about a millisecond of elementary steps. Waking another core costs more
// than it saves on less.
const leastWork = 1_000_000

// Workers returns how many of the threads are worth starting for so many steps.
func Workers(threads int, work int64) int { return int(max(1, min(int64(threads), work/leastWork))) }

// Share runs each worker with a sequence that yields its part of the items below count,
// and waits for all. Worker 0 is the caller's goroutine.
func Share(workers, count int, work func(worker int, items func(yield func(int) bool))) {
	var next atomic.Int64
	items := func(yield func(int) bool) {
		for item := int(next.Add(1)) - 1; item < count && yield(item); {
			item = int(next.Add(1)) - 1
		}
	}
	var wait fault.Group
	for worker := 1; worker < workers; worker++ {
		wait.Go(func() { work(worker, items) })
	}
	wait.Run(func() { work(0, items) })
	wait.Wait()
}
