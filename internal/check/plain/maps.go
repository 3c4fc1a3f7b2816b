package plain

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/graph"
)

// Map is a map between two graphs, which may leave vertices out.
type Map struct {
	c      *Circuit
	graphs [2]*graph.Graph
	joins  [2]map[[2]int][]string
	// near lists for each vertex those that an edge joins it to, either way.
	near [2][][]int
	// Sends[u][v] says that u goes to v. Mapped is by source vertex, and Used by target vertex.
	Sends        [][]Lit
	Mapped, Used []Lit
}

// newMap has no vertices if the circuit has no room for it. Unless relabels, vertices keep their labels.
func (c *Circuit) newMap(source, target *graph.Graph, relabels bool) *Map {
	return c.newFunction(source, target, relabels, true)
}

func (c *Circuit) newFunction(source, target *graph.Graph, relabels, oneToOne bool) *Map {
	m := &Map{c: c, graphs: [2]*graph.Graph{source, target}}
	if !c.Spend((1 + source.NumVertices()) * (1 + target.NumVertices())) {
		return m
	}
	m.index(0)
	m.index(1)
	for u := range source.NumVertices() {
		row := slices.Repeat([]Lit{False}, target.NumVertices())
		for v := range row {
			if relabels || source.VertexLabel(u) == target.VertexLabel(v) {
				row[v] = c.Fresh()
			}
		}
		m.Sends, m.Mapped = append(m.Sends, row), append(m.Mapped, c.AtMostOne(row))
	}
	for v := range target.NumVertices() {
		column := make([]Lit, len(m.Sends))
		for u, row := range m.Sends {
			column[u] = row[v]
		}
		if oneToOne {
			m.Used = append(m.Used, c.AtMostOne(column))
		} else {
			m.Used = append(m.Used, c.Or(column...))
		}
	}
	return m
}

func (m *Map) index(side int) {
	g := m.graphs[side]
	m.joins[side], m.near[side] = map[[2]int][]string{}, make([][]int, g.NumVertices())
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		forth, back := [2]int{from, to}, [2]int{to, from}
		if from != to && m.joins[side][forth] == nil && m.joins[side][back] == nil {
			m.near[side][from], m.near[side][to] = append(m.near[side][from], to), append(m.near[side][to], from)
		}
		m.joins[side][forth] = append(m.joins[side][forth], g.EdgeLabel(e))
		if !g.Directed() {
			m.joins[side][back] = m.joins[side][forth]
		}
	}
}

// overlap counts the edges between two vertices, and between their images. Of those, so many can
// be paired, and so many of the pairs can have equal labels.
type overlap struct{ here, there, paired, equal int }

func (m *Map) overlap(u, w, v, x int) (o overlap) {
	directions := [][2][2]int{{{u, w}, {v, x}}, {{w, u}, {x, v}}}
	if u == w || !m.graphs[0].Directed() {
		directions = directions[:1]
	}
	for _, ends := range directions {
		here, spare := m.joins[0][ends[0]], slices.Clone(m.joins[1][ends[1]])
		m.c.Spend(1 + len(here)*len(spare))
		o.here, o.there, o.paired = o.here+len(here), o.there+len(spare), o.paired+min(len(here), len(spare))
		for _, label := range here {
			if at := slices.Index(spare, label); at >= 0 {
				spare = slices.Delete(spare, at, at+1)
				o.equal++
			}
		}
	}
	return o
}

func (m *Map) eachPair(visit func(u, v int)) {
	for u, row := range m.Sends {
		for v, sends := range row {
			if sends != False && m.c.err == nil {
				visit(u, v)
			}
		}
	}
}

// keepEdges requires the edges between mapped vertices to be there between their images, and if induced no others.
func (m *Map) keepEdges(induced bool) {
	fits := func(o overlap) bool { return o.equal == o.here && (!induced || o.equal == o.there) }
	m.eachPair(func(u, v int) {
		m.c.Clause(-m.Sends[u][v], Truth(fits(m.overlap(u, u, v, v))))
		for _, w := range m.near[0][u] {
			clause := []Lit{-m.Sends[u][v], -m.Mapped[w]}
			for _, x := range m.near[1][v] {
				clause = append(clause, m.c.And(m.Sends[w][x], Truth(fits(m.overlap(u, w, v, x)))))
			}
			m.c.Clause(clause...)
		}
		for _, x := range m.near[1][v] {
			clause := []Lit{-m.Sends[u][v], -m.Used[x], Truth(!induced)}
			for _, w := range m.near[0][u] {
				clause = append(clause, m.Sends[w][x])
			}
			m.c.Clause(clause...)
		}
	})
}

// Embedding maps all of the source onto a subgraph of the target.
func (c *Circuit) Embedding(source, target *graph.Graph, induced bool) *Map {
	m := c.newMap(source, target, false)
	m.keepEdges(induced)
	for _, mapped := range m.Mapped {
		c.Clause(mapped)
	}
	return m
}

// Loose is the map that check.Loose describes.
func (c *Circuit) Loose(source, target *graph.Graph, oneToOne, keepsEdges bool) *Map {
	m := c.newFunction(source, target, false, oneToOne)
	for _, mapped := range m.Mapped {
		c.Clause(mapped)
	}
	for e := 0; keepsEdges && e < source.NumEdges() && c.err == nil; e++ {
		u, w := source.Edge(e)
		for v, sends := range m.Sends[u] {
			clause := []Lit{-sends}
			for _, x := range append([]int{v}, m.near[1][v]...) {
				clause = append(clause, c.And(m.Sends[w][x], Truth(slices.Contains(m.joins[1][[2]int{v, x}], source.EdgeLabel(e)))))
			}
			c.Clause(clause...)
		}
	}
	return m
}

// Isomorphism is an induced embedding that uses all of the target.
func (c *Circuit) Isomorphism(source, target *graph.Graph) *Map {
	m := c.Embedding(source, target, true)
	for _, used := range m.Used {
		c.Clause(used)
	}
	return m
}

// worth returns the value of the edges between u and w, which may be the same.
func (m *Map) worth(u, w int, value func(overlap) int) Number {
	var cases []Case
	for v := 0; v < len(m.Used) && m.c.err == nil; v++ {
		others := m.near[1][v]
		if u == w {
			others = []int{v}
		}
		for _, x := range others {
			if worth := value(m.overlap(u, w, v, x)); worth != 0 {
				cases = append(cases, Case{big.NewInt(int64(worth)), m.c.And(m.Sends[u][v], m.Sends[w][x])})
			}
		}
	}
	return m.c.OfCases(cases)
}

// eachJoin visits each source vertex with itself, and each two that are joined.
func (m *Map) eachJoin(visit func(u, w int)) {
	for u := range m.Sends {
		visit(u, u)
		for _, w := range m.near[0][u] {
			if u < w {
				visit(u, w)
			}
		}
	}
}

// Common is a partial map that keeps labels. Its size counts vertices if induced, and otherwise the edges kept.
func (c *Circuit) Common(source, target *graph.Graph, induced, connected bool) (m *Map, size Number) {
	m = c.newMap(source, target, false)
	var terms []Number
	kept := map[[2]int]Lit{}
	m.eachJoin(func(u, w int) {
		edges := m.worth(u, w, func(o overlap) int { return o.equal })
		terms, kept[[2]int{u, w}] = append(terms, edges), c.Or(edges...)
	})
	if induced {
		m.keepEdges(true)
		terms = nil
		for _, mapped := range m.Mapped {
			terms = append(terms, Number{mapped, False})
		}
	}
	if connected {
		m.connect(kept)
	}
	return m, c.Sum(terms...)
}

// connect requires each mapped vertex to be reached from the first, along edges that are kept.
func (m *Map) connect(kept map[[2]int]Lit) {
	c, earlier := m.c, False
	reached := make([]Lit, len(m.Mapped))
	for u, mapped := range m.Mapped {
		reached[u], earlier = c.And(mapped, -earlier), c.Or(earlier, mapped)
	}
	for step := 1; step < len(reached) && c.err == nil; step++ {
		for u := range reached {
			ways := []Lit{reached[u]}
			for _, w := range m.near[0][u] {
				ways = append(ways, c.And(reached[w], kept[[2]int{min(u, w), max(u, w)}]))
			}
			reached[u] = c.Or(ways...)
		}
	}
	for u, mapped := range m.Mapped {
		c.Clause(-mapped, reached[u])
	}
}

// Costs prices the edits.
type Costs struct {
	AddVertex, DeleteVertex, RelabelVertex int
	AddEdge, DeleteEdge, RelabelEdge       int
}

// Edits is any partial map, with the cost of its edits: that of deleting and adding everything, less what each pair saves.
func (c *Circuit) Edits(source, target *graph.Graph, price Costs) (m *Map, cost Number) {
	if dearest := max(price.AddVertex, price.DeleteVertex, price.AddEdge, price.DeleteEdge); dearest > math.MaxInt/4/(1+source.NumEdges()) {
		c.err = errors.New("the costs of edits are too large for these graphs")
	}
	m = c.newMap(source, target, true)
	vertex, edge := price.AddVertex+price.DeleteVertex, price.AddEdge+price.DeleteEdge
	var savings []Number
	for u, row := range m.Sends {
		cases := make([]Case, len(row))
		for v, sends := range row {
			cases[v] = Case{big.NewInt(int64(vertex)), sends}
			if source.VertexLabel(u) != target.VertexLabel(v) {
				cases[v].Value = big.NewInt(int64(vertex - price.RelabelVertex))
			}
		}
		savings = append(savings, c.OfCases(cases))
	}
	m.eachJoin(func(u, w int) {
		savings = append(savings, m.worth(u, w, func(o overlap) int { return o.equal*edge + (o.paired-o.equal)*max(edge-price.RelabelEdge, 0) }))
	})
	everything := c.Sum(c.Times(Int(price.DeleteVertex), Int(source.NumVertices())), c.Times(Int(price.DeleteEdge), Int(source.NumEdges())),
		c.Times(Int(price.AddVertex), Int(target.NumVertices())), c.Times(Int(price.AddEdge), Int(target.NumEdges())))
	return m, c.Minus(everything, c.Sum(savings...))
}
