package automorph

import "github.com/isoprop/isoprop/internal/ir/structure"

// neighborMarks answers in constant time what lies between one vertex and others.
type neighborMarks struct {
	marks []uint64 // stamp and kind
	stamp uint64
}

func newNeighborMarks(n int) *neighborMarks { return &neighborMarks{marks: make([]uint64, n)} }

func (m *neighborMarks) mark(g *structure.Graph, v int32) {
	m.stamp += 1 << 32
	if m.stamp == 0 {
		clear(m.marks)
		m.stamp = 1 << 32
	}
	if g.Kind == nil {
		for _, w := range g.Neighbors(v) {
			m.marks[w] = m.stamp
		}
		return
	}
	for at := g.Start[v]; at < g.Start[v+1]; at++ {
		m.marks[g.To[at]] = m.stamp | uint64(g.Kind[at])
	}
}

func (m *neighborMarks) has(w, kind int32) bool { return m.marks[w] == m.stamp|uint64(kind) }

// keepsEdges reports whether image sends the neighbours of v in one graph to
// those of image[v] in the other.
func (m *neighborMarks) keepsEdges(from, to *structure.Graph, image []int32, v int32) bool {
	if from.Degree(v) != to.Degree(image[v]) {
		return false
	}
	m.mark(to, image[v])
	differences := uint64(0)
	if from.Kind == nil {
		for _, w := range from.Neighbors(v) {
			differences |= m.marks[image[w]] ^ m.stamp
		}
		return differences == 0
	}
	for at := from.Start[v]; at < from.Start[v+1]; at++ {
		differences |= m.marks[image[from.To[at]]] ^ (m.stamp | uint64(from.Kind[at]))
	}
	return differences == 0
}
