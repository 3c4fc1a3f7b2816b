// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

// Package tiny finds canonical forms of plain graphs of up to 16 vertices, in which a set
// of vertices is one word. Such graphs come by the million, and the general engine would
// spend most of its time setting up. Canonical forms depend on every choice made here.
package tiny

import (
	"math/bits"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/ip1/canontext"
)

const maxOrder = 16

type set = uint16

// rows holds the neighbours of each vertex.
type rows [maxOrder]set

// Graph is undirected and simple, without labels.
type Graph struct {
	order int
	rows  rows
}

// From reports false if g is not such a graph.
func From(g *graph.Graph) (t Graph, ok bool) {
	t.order = g.NumVertices()
	if t.order > maxOrder || g.Directed() || !g.Simple() || g.HasVertexLabels() || g.HasEdgeLabels() {
		return t, false
	}
	for v := range t.order {
		for _, w := range g.Neighbors(v) {
			t.rows[v] |= 1 << w
		}
	}
	return t, true
}

// FromGraph6 reports false for any other line, and leaves its faults to the full reader.
func FromGraph6(line []byte) (t Graph, ok bool) {
	const bias = '?'
	if len(line) == 0 || line[0]-bias > maxOrder {
		return t, false
	}
	t.order = int(line[0] - bias)
	if len(line) != 1+(t.order*(t.order-1)/2+5)/6 {
		return t, false
	}
	pending, count, v := uint32(0), 0, 1
	for _, c := range line[1:] {
		c -= bias
		if c >= 1<<6 {
			return t, false
		}
		for pending, count = pending|uint32(bits.Reverse8(c<<2))<<count, count+6; count >= v && v < t.order; v++ {
			t.rows[v] = set(pending & (1<<v - 1))
			pending, count = pending>>v, count-v
		}
	}
	for v, earlier := range t.rows {
		for ; earlier != 0; earlier &= earlier - 1 {
			t.rows[least(earlier)] |= 1 << v
		}
	}
	return t, pending == 0
}

func least(s set) int { return bits.TrailingZeros16(s) & (maxOrder - 1) }

// Order returns the vertices in canonical order.
func (t *Graph) Order() []int32 {
	best, order := t.bestLeaf(), make([]int32, t.order)
	for i := range order {
		order[i] = int32(best.order[i])
	}
	return order
}

// Form returns the text of the canonical form.
func (t *Graph) Form() string {
	best := t.bestLeaf()
	var text [2 * maxOrder * maxOrder]byte
	return string(canontext.AppendRows(text[:0], best.rows[:t.order]))
}
