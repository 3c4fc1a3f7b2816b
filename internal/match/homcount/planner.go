package homcount

import (
	"cmp"
	"math"
	"slices"
)

// planner turns queries into expressions. It sums out the vertices that hang from the rest, and puts a loop on one of the others.
type planner struct {
	*algebra
	// budget is the cost that planning has left. Once it is negative, the expressions mean nothing.
	budget float64
	known  map[placed]*expr
	runs   runs
}

// placed is a query within so many loops.
type placed struct {
	query
	level int
}

func (p *planner) normal(q *query) query {
	const base, perPair = 2000, 100
	p.budget -= float64(base + perPair*q.order*q.order)
	return q.normal()
}

func (p *planner) plan(q query, level int) *expr {
	product := p.constant(1)
	for _, part := range q.components() {
		key := placed{p.normal(&part), level}
		if p.known[key] == nil && p.budget >= 0 {
			p.known[key] = p.planConnected(key.query, level)
		}
		product = p.mul(product, cmp.Or(p.known[key], p.constant(0)))
	}
	return product
}

func (p *planner) planConnected(q query, level int) *expr {
	switch {
	case level == 0 && q.isPlainClique():
		orders := 1
		for k := range q.order {
			orders *= k + 1
		}
		return p.mul(p.constant(orders), p.make(shape{op: opCliques, a: q.arcs[0][1], b: q.own[0], number: q.order}))
	case level > 0 && q.edges() < q.order:
		return p.cheapest(level, p.treePlans(&q))
	}
	q = p.reduced(q, level)
	if q.order == 1 {
		return p.sum(q.own[0])
	}
	var plans []*expr
	for _, tops := range q.loopChoices(level) {
		plans = append(plans, p.loop(&q, tops, level))
	}
	return p.cheapest(level, plans)
}

func (p *planner) cheapest(level int, plans []*expr) (best *expr) {
	p.runs[0] = 1
	least := math.Inf(1)
	for _, plan := range plans {
		if cost := p.price(p.runs.upTo(level), plan); best == nil || cost < least || cost == least && plan.id < best.id {
			best, least = plan, cost
		}
	}
	return best
}

// isPlainClique reports a clique with one set on all vertices, and one on all arcs.
func (q *query) isPlainClique() bool {
	for u := range q.order {
		for w, arcs := range q.arcs[u][:q.order] {
			if q.own[u] != q.own[0] || u != w && (arcs == nil || arcs != q.arcs[0][1]) {
				return false
			}
		}
	}
	return q.order > 2
}

// reduced sums out leaves. Outside all loops it also takes ears, which are vertices with two adjacent neighbours.
func (p *planner) reduced(q query, level int) query {
	for u := q.hanging(level); u >= 0; u = q.hanging(level) {
		around := slices.Collect(q.neighbors(u).members)
		v, w := around[0], around[len(around)-1]
		switch {
		case v != w:
			ear := p.make(shape{op: opEar, a: q.arcs[v][u], b: q.own[u], c: q.arcs[w][u], onArcs: true})
			p.join(&q, v, w, p.times(q.arcs[v][w], ear))
		case level == 0:
			q.own[v] = p.times(q.own[v], p.make(shape{op: opLeaf, a: q.arcs[v][u], b: q.own[u]}))
		default:
			q.own[v] = p.absorb(&q, v, q.own[v], u, q.own[u])
		}
		q = q.without(1 << u)
	}
	return q
}

// hanging returns a leaf, or else an ear, or -1. It takes the one with the oldest tables, whose sum other queries are likely to need.
func (q *query) hanging(level int) (best int) {
	best, least := -1, [2]int{}
	for u := range q.order {
		around := q.neighbors(u)
		isEar := level == 0 && around.count() == 2 && q.neighbors(around.first())&around != 0
		score := [2]int{around.count(), q.own[u].id}
		for w := range around.members {
			score[1] += q.arcs[u][w].id
		}
		if (around.count() == 1 || isEar) && (best < 0 || slices.Compare(score[:], least[:]) < 0) {
			best, least = u, score
		}
	}
	return best
}

// absorb multiplies what a vertex has by the sum over a neighbour, from whichever side has fewer arcs.
func (p *planner) absorb(q *query, v int, own *expr, u int, other *expr) *expr {
	push := p.make(shape{op: opPush, a: q.arcs[u][v], b: other, after: q.after[v]})
	if own.isTable() {
		return p.times(own, push)
	}
	pull := p.make(shape{op: opPull, a: q.arcs[v][u], b: other, c: own, after: q.after[u]})
	if pull.cost < push.cost && push.depth() >= pull.depth() {
		return pull
	}
	return p.times(own, push)
}

// treePlans sums towards each vertex, and towards each edge. That is then met once, from its later end.
func (p *planner) treePlans(q *query) (plans []*expr) {
	for u := range q.order {
		plans = append(plans, p.sum(p.subtree(q, u, -1)))
		for w := range (q.neighbors(u) & (1<<u - 1)).members {
			here, there := p.subtree(q, u, w), p.subtree(q, w, u)
			plans = append(plans, p.add([]*expr{
				p.sum(p.make(shape{op: opPull, a: q.arcs[u][w], b: there, c: here, after: q.after[w], upward: true})),
				p.sum(p.make(shape{op: opPull, a: q.arcs[w][u], b: here, c: there, after: q.after[u], upward: true})),
			}))
		}
	}
	return plans
}

// subtree gives a vector, since each leaf has a neighbour in a loop.
func (p *planner) subtree(q *query, u, parent int) *expr {
	var below [maxOrder]*expr
	children := slices.DeleteFunc(slices.Collect(q.neighbors(u).members), func(w int) bool { return w == parent })
	for _, w := range children {
		below[w] = p.subtree(q, w, u)
	}
	slices.SortFunc(children, func(v, w int) int { return cmp.Or(below[v].id-below[w].id, q.arcs[u][v].id-q.arcs[u][w].id) })
	own := q.own[u]
	for _, w := range children {
		own = p.absorb(q, u, own, w, below[w])
	}
	return own
}

// loopChoices returns sets of vertices whose top could be the next loop. Inner loops get only the most promising.
func (q *query) loopChoices(level int) (choices []vertexSet) {
	const innerClasses = 2
	c := q.colours()
	var classes []vertexSet
	for u := range q.order {
		class := q.classOf(&c, u)
		if class.first() == u && (level == 0 || !q.own[u].isTable()) {
			classes = append(classes, class)
		}
	}
	slices.SortStableFunc(classes, func(s, t vertexSet) int {
		u, w := s.first(), t.first()
		return cmp.Or(q.neighbors(w).count()-q.neighbors(u).count(), cmp.Compare(q.own[u].size, q.own[w].size))
	})
	if level == 0 {
		choices = append(choices, q.all())
	} else {
		classes = classes[:min(len(classes), innerClasses)]
	}
	for _, class := range classes {
		choices = append(choices, class, class&-class)
	}
	return slices.Compact(choices)
}

// loop goes through the images that the top of some vertices can have. For each set of those that share the top, the others
// come after it. They then have smaller degrees (Chiba and Nishizeki 1985), and symmetric cases become one.
func (p *planner) loop(q *query, tops vertexSet, level int) *expr {
	domain := q.own[tops.first()]
	areAlike := !slices.ContainsFunc(slices.Collect(tops.members), func(u int) bool { return q.own[u] != domain })
	switch {
	case !areAlike && level > 0:
		return p.loop(q, tops&-tops, level) // only a collision of colours leads here
	case !areAlike:
		domain = p.vertices
	}
	p.runs[level+1] = max(p.runs[level], 1) * p.sizes.turnsOf(domain)
	var cases []*expr
	for shared := tops; shared != 0 && p.budget >= 0; shared = (shared - 1) & tops {
		var weight *expr
		isPossible := true
		for u := range shared.members {
			isPossible = isPossible && q.neighbors(u)&shared == 0
			if !areAlike || u != shared.first() {
				weight = p.times(weight, q.own[u])
			}
		}
		if isPossible && (weight == nil || !weight.isEmpty()) {
			rest := p.given(*q, shared, tops, level, domain.low)
			cases = append(cases, p.mul(p.at(weight, level), p.plan(rest, level+1)))
		}
	}
	return p.make(shape{op: opLoop, b: domain, c: p.add(cases), level: level})
}

// given returns what is left of a query when some vertices have the image of a loop.
func (p *planner) given(q query, shared, tops vertexSet, level int, isLow bool) query {
	for w := range (q.all() &^ shared).members {
		var arcs *expr
		for u := range shared.members {
			arcs = p.times(arcs, q.arcs[u][w])
		}
		if tops.has(w) {
			q.after[w] |= 1 << level
		}
		switch {
		case arcs != nil:
			q.own[w] = p.times(q.own[w], p.make(shape{op: opRow, a: arcs, level: level, after: q.after[w], isLow: isLow}))
		case tops.has(w) && !q.own[w].isTable():
			q.own[w] = p.make(shape{op: opBeyond, b: q.own[w], after: q.after[w]})
		}
	}
	return q.without(shared)
}
