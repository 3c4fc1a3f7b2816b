package randommodel

import (
	"slices"
	"strings"
)

const unmapped = -1

// enumeration finds maps by backtracking.
type enumeration struct {
	*Model
	order, image, preimage []int
	found                  [][]int
	steps                  int
}

// maps lists all the maps, unless they are too many.
func (m *Model) maps() (maps [][]int, few bool) {
	e := m.newEnumeration()
	for root := range m.source.vertices {
		first := len(e.order)
		if !slices.Contains(e.order, root) {
			e.order = append(e.order, root)
		}
		for ; first < len(e.order); first++ {
			for _, w := range m.source.around[e.order[first]] {
				if !slices.Contains(e.order, w) {
					e.order = append(e.order, w)
				}
			}
		}
	}
	few = e.extend(0)
	return e.found, few
}

func (m *Model) newEnumeration() *enumeration {
	return &enumeration{Model: m, image: slices.Repeat([]int{unmapped}, len(m.source.vertices)), preimage: slices.Repeat([]int{unmapped}, len(m.target.vertices))}
}

func (e *enumeration) extend(depth int) (few bool) {
	const mostSteps, mostImages = 2_000_000, 20_000
	if depth == len(e.order) {
		if e.isConnectedEnough(e.image) {
			e.found = append(e.found, slices.Clone(e.image))
		}
		return len(e.found)*depth <= mostImages
	}
	u := e.order[depth]
	if e.isPartial() && e.source.vertices[u].pin == 0 && !e.extend(depth+1) {
		return false
	}
	for v := range e.preimage {
		e.steps++
		if e.source.vertices[u].pin != e.target.vertices[v].pin || !e.fits(u, v) {
			continue
		}
		e.image[u], e.preimage[v] = v, u
		few := e.extend(depth + 1)
		e.image[u], e.preimage[v] = unmapped, unmapped
		if !few {
			return false
		}
	}
	return e.steps <= mostSteps
}

func (e *enumeration) fits(u, v int) bool {
	if e.preimage[v] != unmapped || e.Kind != partial && e.source.vertices[u].label != e.target.vertices[v].label || !e.keeps(u, u, v, v) {
		return false
	}
	for _, w := range e.source.around[u] {
		if y := e.image[w]; y != unmapped && (!e.keeps(u, w, v, y) || !e.keeps(w, u, y, v)) {
			return false
		}
	}
	for _, y := range e.target.around[v] {
		if w := e.preimage[y]; w != unmapped && (!e.keeps(u, w, v, y) || !e.keeps(w, u, y, v)) {
			return false
		}
	}
	return true
}

// keeps reports whether the edges from u to w may lie on those from v to y.
func (m *Model) keeps(u, w, v, y int) bool {
	here, there, equal := m.compare(u, w, v, y)
	switch {
	case m.Kind == isomorphism || strings.Contains(m.Kind, "induced"):
		return equal == max(here, there)
	case m.Kind == subgraph:
		return equal == here
	}
	return true
}

// compare counts the edges from u to w, those from v to y, and the pairs of them with equal labels.
func (m *Model) compare(u, w, v, y int) (here, there, equal int) {
	var counts [2][2]int
	for _, e := range m.source.between[[2]int{u, w}] {
		counts[0][m.source.edges[e].label]++
	}
	for _, e := range m.target.between[[2]int{v, y}] {
		counts[1][m.target.edges[e].label]++
	}
	return counts[0][0] + counts[0][1], counts[1][0] + counts[1][1], min(counts[0][0], counts[1][0]) + min(counts[0][1], counts[1][1])
}

func (m *Model) isConnectedEnough(image []int) bool {
	first := slices.IndexFunc(image, func(v int) bool { return v != unmapped })
	if first < 0 || !strings.Contains(m.Kind, "connected") {
		return true
	}
	left := slices.Clone(image)
	var reach func(u int)
	reach = func(u int) {
		left[u] = unmapped
		for _, w := range m.source.around[u] {
			_, _, forth := m.compare(u, w, image[u], image[w])
			_, _, back := m.compare(w, u, image[w], image[u])
			if left[w] != unmapped && forth+back > 0 {
				reach(w)
			}
		}
	}
	reach(first)
	return slices.Max(left) == unmapped
}

func (m *Model) isMap(image []int) bool {
	e := m.newEnumeration()
	for u, v := range image {
		if v == unmapped && m.isPartial() {
			continue
		}
		if v == unmapped || !e.fits(u, v) {
			return false
		}
		e.image[u], e.preimage[v] = v, u
	}
	return m.isConnectedEnough(image)
}

// edits counts the fewest that go with a partial map.
func (m *Model) edits(image []int) int {
	edits := len(m.source.vertices) + len(m.source.edges) + len(m.target.vertices) + len(m.target.edges)
	for u, v := range image {
		if v == unmapped {
			continue
		}
		edits--
		if m.source.vertices[u].label == m.target.vertices[v].label {
			edits--
		}
		for _, w := range m.source.around[u] {
			if here, there, equal := m.compare(u, w, v, image[w]); m.source.directed || w <= u {
				edits -= min(here, there) + equal
			}
		}
	}
	return edits
}
