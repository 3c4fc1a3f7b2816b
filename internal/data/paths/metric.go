package paths

import (
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// Metric measures paths in a graph. It searches no further than it is asked, and keeps what it has found within
// a budget. It serves one goroutine.
type Metric struct {
	Graph *graph.Graph
	// Lengths is by edge, and infinite for those that no path may use. If it is nil, each edge has the length 1.
	Lengths []wide.Int

	// balls is by direction and centre, and held counts their entries.
	balls        [2]map[int32]*Ball
	held, budget int
	components   *components
	// The state of one search. A vertex's distance is valid if it has the search's number.
	distances []wide.Int
	searchOf  []int32
	searches  int32
	queue     queue
}

// Ball holds the vertices nearest to a centre.
type Ball struct {
	// Vertices is sorted, and Distances runs parallel to it.
	Vertices  []int32
	Distances []wide.Int
	// beyond is the least distance of a vertex that it lacks.
	beyond wide.Int
	// places holds the index + 1 of each vertex, if the ball has a good share of them.
	places []int32
}

func maxHeld() int {
	const bytesPerEntry = 24
	return memory.CacheBytes() / bytesPerEntry
}

// DistanceOf returns the distance of a vertex, if the ball has it.
func (b *Ball) DistanceOf(v int) (wide.Int, bool) {
	var at int
	var found bool
	if b.places != nil {
		at, found = int(b.places[v])-1, b.places[v] > 0
	} else {
		at, found = slices.BinarySearch(b.Vertices, int32(v))
	}
	if !found {
		return wide.Infinite(), false
	}
	return b.Distances[at], true
}

func (b *Ball) covers(radius wide.Int) bool { return radius.Less(b.beyond) || b.beyond.IsInfinite() }

// Between returns the length of a shortest path, which is infinite if there is none.
func (m *Metric) Between(from, to int) wide.Int { return m.Within(from, to, wide.Infinite()) }

// Within is Between, but may also be infinite if the length is beyond a limit.
func (m *Metric) Within(from, to int, limit wide.Int) wide.Int {
	size := 0
	if b := m.balls[0][int32(from)]; b != nil {
		if distance, found := b.DistanceOf(to); found || b.covers(limit) {
			return distance
		}
		size = len(b.Vertices)
	}
	if b := m.balls[m.direction(true)][int32(to)]; b != nil {
		if distance, found := b.DistanceOf(from); found || b.covers(limit) {
			return distance
		}
	}
	// Growing fourfold keeps all searches from one centre within the cost of the last few.
	const growth = 4
	distance, _ := m.search(int32(from), 0, limit, growth*size, int32(to)).DistanceOf(to)
	return distance
}

func (m *Metric) direction(backward bool) int {
	if backward && m.Graph.Directed() {
		return 1
	}
	return 0
}

// Around returns a ball with at least the vertices within a radius of a centre, or if backward with those
// that have the centre within it.
func (m *Metric) Around(centre int, backward bool, radius wide.Int) *Ball {
	direction := m.direction(backward)
	if b := m.balls[direction][int32(centre)]; b != nil && b.covers(radius) {
		return b
	}
	return m.search(int32(centre), direction, radius, 0, -1)
}

// search is Dijkstra's. It ends past the radius, or once it has the wanted vertex and so many in all.
func (m *Metric) search(centre int32, direction int, radius wide.Int, size int, wanted int32) *Ball {
	if m.distances == nil {
		m.distances, m.searchOf = make([]wide.Int, m.Graph.NumVertices()), make([]int32, m.Graph.NumVertices())
	}
	m.searches++
	m.queue = queue{entries: m.queue.entries[:0], inOrder: m.Lengths == nil}
	m.reach(centre, wide.Int{})
	b, found := &Ball{beyond: wide.Infinite()}, false
	for !m.queue.isEmpty() {
		next := m.queue.pop()
		if m.distances[next.vertex] != next.distance {
			continue
		}
		if radius.Less(next.distance) || found && len(b.Vertices) >= size {
			b.beyond = next.distance
			break
		}
		b.Vertices = append(b.Vertices, next.vertex)
		found = found || next.vertex == wanted
		m.relax(next, direction)
	}
	m.keep(b, centre, direction)
	return b
}

func (m *Metric) arcs(v int32, direction int) (heads, edges []int32) {
	switch g := m.Graph; {
	case direction == 0 && m.Lengths == nil:
		return g.Neighbors(int(v)), nil
	case direction == 0:
		return g.Neighbors(int(v)), g.OutEdges(int(v))
	case m.Lengths == nil:
		return g.InNeighbors(int(v)), nil
	default:
		return g.InNeighbors(int(v)), g.InEdges(int(v))
	}
}

func (m *Metric) relax(from entry, direction int) {
	heads, edges := m.arcs(from.vertex, direction)
	length := wide.Of(1)
	for i, w := range heads {
		if edges != nil {
			length = m.Lengths[edges[i]]
		}
		if !length.IsInfinite() {
			m.reach(w, from.distance.Add(length))
		}
	}
}

func (m *Metric) reach(v int32, distance wide.Int) {
	if m.searchOf[v] != m.searches || distance.Less(m.distances[v]) {
		m.searchOf[v], m.distances[v] = m.searches, distance
		m.queue.push(entry{distance, v})
	}
}

// keep completes a ball. Past the budget it forgets all others.
func (m *Metric) keep(b *Ball, centre int32, direction int) {
	const goodShare = 8
	if n := m.Graph.NumVertices(); goodShare*len(b.Vertices) >= n {
		b.index(n)
	} else {
		slices.Sort(b.Vertices)
	}
	b.Distances = make([]wide.Int, len(b.Vertices))
	for i, v := range b.Vertices {
		b.Distances[i] = m.distances[v]
	}
	const entriesPerBall, placesPerEntry = 8, 6
	m.held += entriesPerBall + len(b.Vertices) + len(b.places)/placesPerEntry
	if m.balls[0] == nil || m.held > m.budget {
		m.balls, m.held, m.budget = [2]map[int32]*Ball{{}, {}}, 0, maxHeld()
	}
	m.balls[direction][centre] = b
}

// index sorts the vertices on its way.
func (b *Ball) index(order int) {
	b.places = make([]int32, order)
	for _, v := range b.Vertices {
		b.places[v] = 1
	}
	b.Vertices = b.Vertices[:0]
	for v, isMember := range b.places {
		if isMember != 0 {
			b.Vertices = append(b.Vertices, int32(v))
			b.places[v] = int32(len(b.Vertices))
		}
	}
}
