package homcount

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/match/pattern"
)

// sizes describes a target well enough to compare ways of counting.
type sizes struct {
	vertices, arcs float64
	// far is the mean degree of the end of an edge, and near that of its lower end. common is the mean number of its triangles.
	far, near, common float64
}

func measure(g *structure.Graph) sizes {
	const samples = 128
	s := sizes{vertices: float64(g.Order()), arcs: float64(len(g.To))}
	for v := range int32(g.Order()) {
		s.far += float64(g.Degree(v)) * float64(g.Degree(v)) / s.arcs
	}
	random := rand.New(rand.NewPCG(1, 1))
	neighbor := func(v int32) int32 { return g.Neighbors(v)[random.Int32N(g.Degree(v))] }
	byDegree := func(v, w int32) (low, high int32) {
		if g.Degree(v) > g.Degree(w) {
			return w, v
		}
		return v, w
	}
	for range samples {
		v := g.To[random.IntN(len(g.To))]
		low, high := byDegree(v, neighbor(v))
		s.near += float64(g.Degree(low)) / samples
		if y, z := byDegree(neighbor(low), high); slices.Contains(g.Neighbors(y), z) {
			s.common += float64(g.Degree(low)) / samples
		}
	}
	s.common = max(s.common, s.near/samples/2)
	return s
}

// survival is the share of a list of common neighbours that one more neighbour leaves. Those lie in the dense parts.
func (s sizes) survival() float64 { return min(0.9, 2*math.Sqrt(s.common/s.near)) }

// hits is the chance that a vertex nearby is among so many.
func (s sizes) hits(count float64) float64 { return min(1, s.common/s.far+count*s.far/s.arcs) }

// searchCost is that of the matcher, which does not visit the leaves and the last vertex unless the match is induced.
func (s sizes) searchCost(p Problem) float64 {
	const perCandidateArc, perNode, perEntry = 20, 150, 3
	g, nodes, orders, cost := p.Source, 1.0, 1.0, 0.0
	order := pattern.ConnectedOrder(g, func(u int32) int32 { return g.Degree(u) - int32(16*math.Log2(p.Shares[u]+1e-9)) })
	for i, u := range order {
		cost += perCandidateArc * s.arcs * p.Shares[u]
		if !p.Induced && i > 0 && g.Degree(u) == 1 || i == len(order)-1 {
			continue
		}
		placed := slices.DeleteFunc(slices.Clone(g.Neighbors(u)), func(w int32) bool { return !slices.Contains(order[:i], w) })
		nodes *= p.Shares[u] * s.choices(g, placed, i)
		orders = min(orders*float64(i+1), p.Symmetries)
		cost += nodes / orders * (perNode + perEntry*s.far*p.Shares[u])
	}
	return cost
}

// choices is the number of images of the vertex at some place in a search.
func (s sizes) choices(g *structure.Graph, placedNeighbors []int32, place int) float64 {
	switch count := len(placedNeighbors); {
	case count == 0:
		return s.vertices
	case count == 1 && place == 1:
		return s.arcs / s.vertices
	case count == 1:
		return s.far
	case slices.Contains(g.Neighbors(placedNeighbors[0]), placedNeighbors[1]):
		return s.common * math.Pow(s.survival(), float64(count-2))
	default:
		return s.far * s.hits(s.far) * math.Pow(s.survival(), float64(count-2))
	}
}

// estimate describes one evaluation of an expression.
type estimate struct {
	// size is the share of a table that is not 0, or the length of a vector.
	size, cost float64
	// rows counts those that a vector is the intersection of, or is 0 if it reaches further.
	rows int
	// low says that the members of a vector come after a top, and so are no hubs.
	low bool
}

// degreeIn is that of a member of a vector. Common neighbours lie in the dense parts.
func (s sizes) degreeIn(e estimate) float64 {
	switch {
	case e.low && e.rows > 1:
		return math.Sqrt(s.near * s.far)
	case e.low:
		return s.near
	}
	return s.far
}

// turnsOf is the number of a loop over a vector or a table. Most of the work of the outermost lies at the hubs, so it counts as
// fewer turns, all with the degree far.
func (s sizes) turnsOf(e *expr) float64 {
	if e.isTable() {
		return e.size * s.arcs / s.far
	}
	return e.size
}

func (s sizes) lengthOf(e *expr) float64 {
	if e.isTable() {
		return e.size * s.vertices
	}
	return e.size
}

// The costs of running an operation at all, of reading an entry, and of adding to one.
const perOperation, perRead, perWrite = 10, 1, 3

func (s sizes) estimateOf(e shape) estimate {
	switch e.op {
	case opTimes:
		return estimate{size: e.a.size * e.b.size, cost: perWrite * s.arcs}
	case opLeaf:
		return estimate{size: min(1, e.a.size*e.b.size*s.far), cost: perWrite * s.arcs}
	case opEar:
		return estimate{size: min(1, e.a.size*e.b.size*e.c.size*s.common), cost: s.arcs * (perOperation + perRead*s.near)}
	case opSum:
		return estimate{cost: perRead * s.lengthOf(e.b)}
	case opLoop:
		return estimate{cost: 4 * perOperation * s.lengthOf(e.b)}
	case opCliques:
		cost, cliques := s.arcs*(perOperation+s.near/4), s.arcs*s.common/6
		for order := 4; order < e.number; order++ {
			cliques *= s.common * s.survival() / float64(order)
		}
		return estimate{cost: e.b.size * (cost + perWrite*cliques)}
	case opRow, opPush, opPull, opProduct, opBeyond:
		return s.estimateVector(e)
	}
	return estimate{}
}

func (s sizes) estimateVector(e shape) estimate {
	kept := 1.0
	if e.after != 0 {
		kept /= 2
	}
	switch e.op {
	case opRow:
		length := kept * s.degreeIn(estimate{low: e.isLow})
		return estimate{size: length * e.a.size, cost: perRead * length, rows: 1, low: e.after != 0}
	case opPush:
		read := e.b.size * s.degreeIn(e.b.estimate) * kept
		return estimate{size: min(read*e.a.size, s.vertices), cost: 2 * perWrite * read, low: e.after != 0}
	case opPull:
		degree := s.degreeIn(e.c.estimate)
		if e.upward {
			degree = s.near / 3
		}
		return estimate{size: e.c.size, cost: e.c.size*(perOperation+perRead*degree*kept) + perWrite*e.b.size, low: e.c.low}
	case opBeyond:
		return estimate{size: kept * e.b.size, cost: perRead * e.b.size, rows: e.b.rows, low: true}
	}
	return s.estimateProduct(e.b, e.c)
}

func (s sizes) estimateProduct(x, y *expr) estimate {
	product := estimate{size: x.size, cost: 2 * perRead * x.size, low: x.low || y.low}
	switch {
	case y.isTable():
		product.size, product.rows = x.size*y.size, x.rows
	case x == y:
	case x.rows == 1 && y.rows == 1:
		product.size, product.rows = s.common*x.size/s.degreeIn(estimate{low: x.isLow}), 2
	case x.rows > 0 && y.rows > 0:
		product.size, product.rows = min(x.size, y.size)*s.survival(), x.rows+y.rows
	default:
		product.size *= s.hits(y.size)
	}
	return product
}

// runs holds how often an expression of each depth is evaluated.
type runs [maxOrder + 1]float64

func (r runs) upTo(level int) runs {
	clear(r[level+1:])
	return r
}

// price adds up the costs of some expressions, and of what they need.
func (a *algebra) price(r runs, numbers ...*expr) (cost float64) {
	at := nesting{runs: r}
	for depth := range at.visit {
		a.visits++
		at.visit[depth] = a.visits
	}
	for _, e := range numbers {
		cost += a.priceOnce(&at, e)
	}
	return cost
}

// nesting tells the loops around an expression apart, by depth.
type nesting struct {
	runs
	visit [maxOrder + 1]int
}

func (a *algebra) priceOnce(at *nesting, e *expr) float64 {
	if e == nil || e.visited == at.visit[e.depth()] {
		return 0
	}
	e.visited = at.visit[e.depth()]
	inner := *at
	switch {
	case e.op == opLoop:
		a.visits++
		inner.runs[e.level+1], inner.visit[e.level+1] = at.runs[e.depth()]*a.sizes.turnsOf(e.b), a.visits
	case e.op == opMul && e.b.op == opAt && e.b.b.isTable():
		inner.runs[e.b.level+1] *= e.b.b.size
	}
	return at.runs[e.depth()]*(perOperation+e.cost) + a.priceOnce(at, e.a) + a.priceOnce(at, e.b) + a.priceOnce(&inner, e.c)
}
