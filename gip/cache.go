package gip

import (
	"sync"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/match/homcount"
	"github.com/isoprop/isoprop/internal/substructure"
)

// Cache keeps what has been computed of the last target that a pattern was sought in. The zero value is ready,
// and it is safe to share between goroutines.
type Cache struct {
	mutex          sync.Mutex
	summed, tested *graph.Graph
	sums           *homcount.Target
	molecule       *substructure.Target
}

func (c *Cache) sumsOf(target *graph.Graph) *homcount.Target {
	if c == nil {
		return &homcount.Target{}
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.summed != target {
		c.summed, c.sums = target, &homcount.Target{}
	}
	return c.sums
}

func (c *Cache) moleculeOf(target *graph.Graph) *substructure.Target {
	if c == nil {
		return substructure.NewTarget(target)
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.tested != target {
		c.tested, c.molecule = target, substructure.NewTarget(target)
	}
	return c.molecule
}
