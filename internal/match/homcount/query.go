package homcount

import (
	"cmp"
	"math/bits"
	"slices"
)

// query is a value, and can be the key of a map.
type query struct {
	order int
	own   [maxOrder]*expr
	// after holds, for each vertex, the loops whose images its own must come after. A vector has that built in.
	after [maxOrder]uint16
	// arcs is nil where there is no edge.
	arcs [maxOrder][maxOrder]*expr
}

// vertexSet has a bit for each of some vertices of a query.
type vertexSet uint16

func (s vertexSet) has(u int) bool { return s>>u&1 != 0 }

func (s vertexSet) count() int { return bits.OnesCount16(uint16(s)) }

func (s vertexSet) first() int { return bits.TrailingZeros16(uint16(s)) }

func (s vertexSet) members(yield func(int) bool) {
	for s != 0 && yield(s.first()) {
		s &= s - 1
	}
}

func (q *query) all() vertexSet { return 1<<q.order - 1 }

func (q *query) neighbors(u int) (s vertexSet) {
	for w, arcs := range q.arcs[u][:q.order] {
		if arcs != nil {
			s |= 1 << w
		}
	}
	return s
}

func (q *query) edges() (count int) {
	for u := range q.order {
		count += q.neighbors(u).count()
	}
	return count / 2
}

// join replaces the table of an edge, or removes it with nil.
func (a *algebra) join(q *query, u, w int, arcs *expr) {
	q.arcs[u][w], q.arcs[w][u] = arcs, nil
	if arcs != nil {
		q.arcs[w][u] = a.transpose(arcs)
	}
}

// on returns the part of a query on some vertices, in their order.
func (q *query) on(vertices []int) (part query) {
	part.order = len(vertices)
	for i, u := range vertices {
		part.own[i], part.after[i] = q.own[u], q.after[u]
		for k, w := range vertices {
			part.arcs[i][k] = q.arcs[u][w]
		}
	}
	return part
}

func (q *query) without(s vertexSet) query { return q.on(slices.Collect((q.all() &^ s).members)) }

func (q *query) components() (parts []query) {
	for left := q.all(); left != 0; {
		var part vertexSet
		for reached := left & -left; reached != part; {
			part = reached
			for u := range part.members {
				reached |= q.neighbors(u)
			}
		}
		parts = append(parts, q.without(q.all()&^part))
		left &^= part
	}
	return parts
}

// colours are equal for vertices that refinement does not tell apart. They are hashes, and guide only choices.
type colours [maxOrder]uint64

func mix(x, y uint64) uint64 {
	high, low := bits.Mul64(x^0x9e3779b97f4a7c15, y^0xd1b54a32d192ed03)
	return high ^ low
}

func (q *query) colours() (c colours) {
	for u := range q.order {
		c[u] = mix(uint64(q.own[u].id), uint64(q.after[u]))
	}
	return q.refine(c)
}

func (q *query) refine(c colours) colours {
	for range (q.order + 1) / 2 {
		next := c
		for u := range q.order {
			for w, arcs := range q.arcs[u][:q.order] {
				if arcs != nil {
					next[u] += mix(c[w], uint64(arcs.id))
				}
			}
			next[u] = mix(next[u], c[u])
		}
		c = next
	}
	return c
}

func (q *query) classOf(c *colours, u int) (class vertexSet) {
	for w := range q.order {
		if c[w] == c[u] {
			class |= 1 << w
		}
	}
	return class
}

// normal renumbers a query so that isomorphic ones nearly always become equal. Where they do not, work is done twice.
func (q *query) normal() query {
	c, vertices := q.colours(), slices.Collect(q.all().members)
	for i := range vertices {
		slices.SortFunc(vertices[i:], func(u, w int) int { return cmp.Compare(c[u], c[w]) })
		if i+1 < q.order && c[vertices[i]] == c[vertices[i+1]] {
			c[vertices[i]] = mix(c[vertices[i]], uint64(i))
			c = q.refine(c)
		}
	}
	return q.on(vertices)
}
