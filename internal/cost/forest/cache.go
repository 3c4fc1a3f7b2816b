package forest

import (
	"math"
	"slices"

	"github.com/isoprop/isoprop/internal/cost/table"
)

// cache keeps the costs that have been read, as floats. Source vertices and arcs of one class
// share a row, which has a place for each target vertex or arc.
type cache struct {
	*table.Costs
	side *table.Side
	// vertexRows is by source vertex, and arcRows by place in the source's lists of neighbours.
	vertexRows, arcRows []*row
	room                int
}

type row struct {
	values []float64 // NaN until read; nil until needed, or if there is no room
}

// maxCached keeps the rows within 128 MB.
const maxCached = 16 << 20

func newCache(side *table.Side) cache {
	c := cache{Costs: side.Costs(), side: side, room: maxCached}
	source := c.Shapes[0]
	rows := map[string]*row{}
	rowFor := func(text []byte) *row {
		if rows[string(text)] == nil {
			rows[string(text)] = &row{}
		}
		return rows[string(text)]
	}
	for u := range int32(source.Order()) {
		c.vertexRows = append(c.vertexRows, rowFor(side.AppendVertexClass([]byte("vertex"), 0, u)))
		for _, w := range source.Neighbors(u) {
			c.arcRows = append(c.arcRows, rowFor(side.AppendPairClass([]byte("arc"), 0, u, w)))
		}
	}
	return c
}

// place returns where a row keeps a cost.
func (c *cache) place(r *row, at int32, length int) *float64 {
	if r.values == nil && length > c.room {
		unread := math.NaN()
		return &unread
	}
	if r.values == nil {
		c.room -= length
		r.values = slices.Repeat([]float64{math.NaN()}, length)
	}
	return &r.values[at]
}

func (c *cache) vertexCost(u, v int32) float64 {
	if !c.Unruled() && !c.AllowsVertex(u, v) {
		return math.Inf(1)
	}
	cost := c.place(c.vertexRows[u], v, c.Shapes[1].Order())
	if math.IsNaN(*cost) {
		*cost = c.side.Vertex(u, v).Float()
	}
	return *cost
}

// arcCost is the cost of a source arc, which leaves u, on a target arc, which leaves v.
func (c *cache) arcCost(u, here, v, there int32) float64 {
	source, target := c.Shapes[0], c.Shapes[1]
	cost := c.place(c.arcRows[here], there, len(target.To))
	if math.IsNaN(*cost) {
		*cost = c.side.Pair(u, source.To[here], v, target.To[there]).Float()
	}
	if !c.Unruled() && !c.AllowsPair(u, source.To[here], v, target.To[there]) {
		return math.Inf(1)
	}
	return *cost
}
