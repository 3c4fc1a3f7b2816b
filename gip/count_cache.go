package gip

import (
	"sync"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/match/homcount"
)

// CountCache keeps what has been computed of the last target that a pattern was counted in. The zero value is ready,
// and it is safe to share between goroutines.
type CountCache struct {
	mutex  sync.Mutex
	target *graph.Graph
	sums   *homcount.Target
}

func (c *CountCache) of(target *graph.Graph) *homcount.Target {
	if c == nil {
		return &homcount.Target{}
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.target != target {
		c.target, c.sums = target, &homcount.Target{}
	}
	return c.sums
}
