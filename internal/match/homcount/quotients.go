package homcount

import (
	"math"
	"slices"
)

// These functions turn a count of matches into values of queries, by two rules for a pair of vertices:
// not adjacent is distinct less adjacent, and distinct is anything less equal.

// multiples is a sum of queries, in the order in which they came.
type multiples struct {
	queries      []query
	coefficients map[query]int64
}

func (m *multiples) add(q query, coefficient int64) {
	if m.coefficients == nil {
		m.coefficients = map[query]int64{}
	}
	if _, known := m.coefficients[q]; !known {
		m.queries = append(m.queries, q)
	}
	m.coefficients[q] += coefficient
}

// planMatches returns nil if the budget runs out.
func (p *planner) planMatches(pattern query, problem Problem) *Plan {
	plan := &Plan{}
	roots := float64(len(pattern.components()))
	if math.Pow(p.sizes.vertices, roots)*math.Pow(float64(p.graph.greatestDegree()), float64(pattern.order)-roots) >= 1<<63 {
		plan.bound = p.plan(p.spanningForest(pattern), 0)
	}
	sum := p.expand(p.marked(pattern, problem))
	for _, q := range sum.queries {
		t := term{coefficient: sum.coefficients[q]}
		if t.coefficient == 0 {
			continue
		}
		for _, part := range q.components() {
			t.factors = append(t.factors, p.plan(part, 0))
		}
		plan.terms = append(plan.terms, t)
	}
	if p.budget < 0 {
		return nil
	}
	return plan
}

// spanningForest goes depth first, since a path has fewer homomorphisms than a star.
func (p *planner) spanningForest(q query) query {
	forest, left := query{order: q.order, own: q.own}, q.all()
	var visit func(u int)
	visit = func(u int) {
		for left &^= 1 << u; q.neighbors(u)&left != 0; {
			w := (q.neighbors(u) & left).first()
			p.join(&forest, u, w, q.arcs[u][w])
			visit(w)
		}
	}
	for left != 0 {
		visit(left.first())
	}
	return forest
}

func (p *planner) marked(q query, problem Problem) query {
	for u := range q.order {
		for w := range u {
			switch {
			case q.arcs[u][w] != nil || problem.Shared:
			case problem.Induced:
				p.join(&q, u, w, p.absent)
			default:
				p.keepDistinct(&q, u, w)
			}
		}
	}
	return q
}

func (p *planner) keepDistinct(q *query, u, w int) {
	p.join(q, u, w, p.distinct)
	if p.times(q.own[u], q.own[w]).isEmpty() {
		p.join(q, u, w, nil)
	}
}

// marksOf returns how many steps a query is from having no marks, and a pair with the stronger mark.
func (p *planner) marksOf(q *query) (steps, u, w int) {
	hasAbsent := false
	for x := range q.order {
		for y, arcs := range q.arcs[x][:x] {
			switch {
			case arcs == p.absent:
				steps, u, w, hasAbsent = steps+2, x, y, true
			case arcs == p.distinct && hasAbsent:
				steps++
			case arcs == p.distinct:
				steps, u, w = steps+1, x, y
			}
		}
	}
	return steps, u, w
}

// expand takes the queries with the most marks first, so that equal ones have met before they are divided.
func (p *planner) expand(start query) multiples {
	steps, _, _ := p.marksOf(&start)
	bySteps := make([]multiples, steps+1)
	add := func(q query, coefficient int64) {
		q = p.normal(&q)
		steps, _, _ := p.marksOf(&q)
		bySteps[steps].add(q, coefficient)
	}
	add(start, 1)
	for ; steps > 0; steps-- {
		for _, q := range bySteps[steps].queries {
			coefficient := bySteps[steps].coefficients[q]
			if coefficient == 0 || p.budget < 0 {
				continue
			}
			weaker, other, possible := p.divide(q)
			add(weaker, coefficient)
			if possible {
				add(other, -coefficient)
			}
		}
		bySteps[steps] = multiples{}
	}
	return bySteps[0]
}

// divide returns two queries whose difference is the given one. The second may have no map.
func (p *planner) divide(q query) (weaker, other query, possible bool) {
	_, u, w := p.marksOf(&q)
	weaker, other = q, q
	if q.arcs[u][w] == p.absent {
		p.keepDistinct(&weaker, u, w)
		p.join(&other, u, w, p.arcs)
		return weaker, other, true
	}
	p.join(&weaker, u, w, nil)
	other.own[u] = p.times(q.own[u], q.own[w])
	for x := range (q.all() &^ (1<<u | 1<<w)).members {
		p.join(&other, u, x, p.both(q.arcs[u][x], q.arcs[w][x]))
	}
	other = other.without(1 << w)
	isEmpty := func(e *expr) bool { return e != nil && e.isEmpty() }
	return weaker, other, !slices.ContainsFunc(other.own[:], isEmpty) && !slices.ContainsFunc(other.arcs[u-1][:], isEmpty)
}

// both merges two pairs. The ends of an edge are distinct anyway.
func (p *planner) both(x, y *expr) *expr {
	switch {
	case x == p.distinct && y != nil:
		return y
	case y == p.distinct && x != nil:
		return x
	}
	return p.times(x, y)
}
