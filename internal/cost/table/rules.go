package table

import (
	"iter"

	"github.com/isoprop/isoprop/internal/data/wide"
)

// Costs is a sum under the rules of its map: a part that breaks one is infinite.
type Costs struct {
	*Map
	// sum is nil where only the rules count.
	sum *Aggregate
	// binding holds the rules that exclude something, as of the last Refresh.
	binding []rule
	// seen is the sum of the rules' limits at the last Refresh in force. Limits only fall.
	seen wide.Int
}

type rule struct {
	*Aggregate
	limit wide.Int
}

// Costs returns the side's aggregate under the rules.
func (s *Side) Costs() *Costs {
	c := &Costs{Map: s.total.f, seen: wide.Infinite()}
	if !s.greatest {
		c.sum = s.Aggregate
	}
	return c
}

// Refresh reads the limits of the rules, and reports whether the rules have become stricter.
func (c *Costs) Refresh() (stricter bool) {
	c.binding = c.binding[:0]
	relations := c.Relations()
	if !relations.span.IsZero() {
		c.binding = append(c.binding, rule{Aggregate: relations.Aggregate})
	}
	seen := wide.Of(-len(relations.vertices) - len(relations.edges))
	for _, t := range c.maxima {
		side := &t.sides[0]
		if limit := side.Limit(); limit.Less(side.span) {
			c.binding = append(c.binding, rule{side.Aggregate, limit})
			seen = seen.Add(limit.Sub(side.span))
		}
	}
	stricter = seen != c.seen
	c.seen.Set(c.Model, seen)
	return stricter
}

// HasSum reports that more than the rules counts.
func (c *Costs) HasSum() bool { return c.sum != nil }

// Unruled reports that no rule excludes anything.
func (c *Costs) Unruled() bool { return len(c.binding) == 0 }

// HasEdges reports whether a pair may ever cost something or break a rule.
func (c *Costs) HasEdges() bool {
	for _, t := range c.maxima {
		if t.sides[0].HasEdges() {
			return true
		}
	}
	return c.Relations().HasEdges() || c.sum != nil && c.sum.HasEdges()
}

// AllowsVertex reports whether the rules let u be at v.
func (c *Costs) AllowsVertex(u, v int32) bool {
	for i := range c.binding {
		if r := &c.binding[i]; r.limit.Less(r.Vertex(u, v)) {
			return false
		}
	}
	return true
}

// AllowsPair reports whether the rules let u be at v while its neighbour w is at y.
func (c *Costs) AllowsPair(u, w, v, y int32) bool {
	for i := range c.binding {
		if r := &c.binding[i]; r.HasEdges() && r.limit.Less(r.Pair(u, w, v, y)) {
			return false
		}
	}
	return true
}

// Vertex is Aggregate.Vertex under the rules.
func (c *Costs) Vertex(u, v int32) wide.Int {
	switch {
	case !c.AllowsVertex(u, v):
		return wide.Infinite()
	case c.sum == nil:
		return wide.Int{}
	}
	return c.sum.Vertex(u, v)
}

// Pair is Aggregate.Pair under the rules. It takes for granted that the edges have images.
func (c *Costs) Pair(u, w, v, y int32) wide.Int {
	switch {
	case !c.AllowsPair(u, w, v, y):
		return wide.Infinite()
	case c.sum == nil || !c.sum.HasEdges():
		return wide.Int{}
	}
	return c.sum.Pair(u, w, v, y)
}

// all yields the rules that bind, and then the sum with an infinite limit.
func (c *Costs) all() iter.Seq[rule] {
	return func(yield func(rule) bool) {
		for _, r := range c.binding {
			if !yield(r) {
				return
			}
		}
		if c.sum != nil {
			yield(rule{c.sum, wide.Infinite()})
		}
	}
}

// AppendVertexClass appends a text for a vertex of the source (0) or the target (1). Vertices
// with equal texts have equal costs.
func (c *Costs) AppendVertexClass(dst []byte, which int, v int32) []byte {
	for r := range c.all() {
		dst = r.AppendVertexClass(dst, which, v)
	}
	return dst
}

// AppendPairClass is AppendVertexClass for the edges from one vertex to another and back.
func (c *Costs) AppendPairClass(dst []byte, which int, v, y int32) []byte {
	for r := range c.all() {
		if r.HasEdges() {
			dst = r.AppendPairClass(dst, which, v, y)
		}
	}
	return dst
}

// Dimensions returns the number of coordinates that the tables give a target vertex.
func (c *Costs) Dimensions() (count int) {
	for r := range c.all() {
		for _, t := range r.vertices {
			if t.Boxes != nil {
				count += t.Boxes.Dimensions()
			}
		}
	}
	return count
}

// AppendPoint appends the coordinates of a target vertex.
func (c *Costs) AppendPoint(dst []Interval, v int32) []Interval {
	for r := range c.all() {
		for _, t := range r.vertices {
			if t.Boxes != nil {
				dst = t.Boxes.AppendPoint(dst, int(v))
			}
		}
	}
	return dst
}

// LeastIn bounds Vertex(u, v) for every v in a box.
func (c *Costs) LeastIn(u int32, box []Interval) (least wide.Int) {
	for r := range c.all() {
		least = wide.Int{}
		for i := range r.vertices {
			t := &r.vertices[i]
			if t.Boxes == nil {
				continue
			}
			size := t.Boxes.Dimensions()
			least = r.combine(least, t.leastIn(t.Boxes.Range(int(u), box[:size])))
			box = box[size:]
		}
		if r.limit.Less(least) {
			return wide.Infinite()
		}
	}
	if c.sum == nil {
		return wide.Int{}
	}
	return least
}

func (t *shiftedTerm) leastIn(values Interval) wide.Int {
	end := wide.Ceil(values.Low)
	if t.Weight < 0 {
		end = wide.Ceil(-values.High).Neg()
	}
	return t.weigh(wide.Min(wide.Max(end, t.Low), t.High)).Sub(t.origin)
}

// guardedVertex is Aggregate.Vertex, but infinite where a relation forbids the pair. A table need not be defined there.
func (t *Total) guardedVertex(u, v int32) wide.Int {
	if !t.f.Relations().Vertex(u, v).IsZero() {
		return wide.Infinite()
	}
	return t.sides[0].Vertex(u, v)
}

func (t *Total) guardedPair(u, w, v, y int32) wide.Int {
	if rules := t.f.Relations(); rules.HasEdges() && !rules.Pair(u, w, v, y).IsZero() {
		return wide.Infinite()
	}
	return t.sides[0].Pair(u, w, v, y)
}
