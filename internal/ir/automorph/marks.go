package automorph

import "github.com/isoprop/isoprop/internal/ir/structure"

// neighborMarks answers in constant time what lies between one vertex and others.
type neighborMarks struct {
	// marks is short, so that it stays in the first cache. kinds is nil until a graph has some.
	marks []uint16
	kinds []int32
	stamp uint16
}

func newNeighborMarks(n int) *neighborMarks { return &neighborMarks{marks: make([]uint16, n)} }

func (m *neighborMarks) mark(g *structure.Graph, v int32) {
	m.stamp++
	if m.stamp == 0 {
		clear(m.marks)
		m.stamp = 1
	}
	marks, stamp := m.marks, m.stamp
	for _, w := range g.Neighbors(v) {
		marks[w] = stamp
	}
	if g.Kind == nil {
		m.kinds = nil
		return
	}
	if m.kinds == nil {
		m.kinds = make([]int32, len(marks))
	}
	for at := g.Start[v]; at < g.Start[v+1]; at++ {
		m.kinds[g.To[at]] = g.Kind[at]
	}
}

func (m *neighborMarks) has(w, kind int32) bool {
	return m.marks[w] == m.stamp && (m.kinds == nil && kind == 0 || m.kinds != nil && m.kinds[w] == kind)
}

// keepsEdges reports whether image sends the neighbours of v in one graph to
// those of image[v] in the other.
func (m *neighborMarks) keepsEdges(from, to *structure.Graph, image []int32, v int32) bool {
	if from.Degree(v) != to.Degree(image[v]) {
		return false
	}
	m.mark(to, image[v])
	marks, stamp, differences := m.marks, m.stamp, uint16(0)
	for _, w := range from.Neighbors(v) {
		differences |= marks[image[w]] ^ stamp
	}
	for at := from.Start[v]; (from.Kind != nil || to.Kind != nil) && at < from.Start[v+1]; at++ {
		if !m.has(image[from.To[at]], from.KindAt(at)) {
			return false
		}
	}
	return differences == 0
}
