package almost

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
)

// A root that keeps many pairs has costly children, and each is refuted in much the same
// way. A probe refutes several at once: it takes the ends of the edges that the search
// would branch on first, and asks whether any one edge between them can be deleted.

const (
	// manyPairs is where a node is slow enough to refine that ordering and probing pay.
	manyPairs = 4000
	// widestProbe is the number of edges whose ends a probe starts with.
	widestProbe = 12
	// narrowestProbe is the fewest edges that are cheaper to probe than to branch on.
	narrowestProbe = 3
)

// probeRoot fixes the edges that no better solution deletes, while that pays. Like
// refineRoot, it reports whether the root can still beat the best solution.
func probeRoot(workers []*worker, root *node) bool {
	w := workers[0]
	if w.Heuristic || root.budget == 0 {
		return true
	}
	var probe node
	for width := widestProbe; width >= narrowestProbe && len(root.pairs) > w.probeAbove; {
		ends := w.endsOfMostUsed(root, width)
		if len(ends) == 0 {
			return true
		}
		probe.copyOf(root)
		probe.spare(ends)
		open := refineRoot(workers, &probe)
		if w.stopped() {
			return true
		}
		if open {
			width /= 2
			continue
		}
		root.fixBetween(ends)
		if !refineRoot(workers, root) {
			return false
		}
	}
	return true
}

// endsOfMostUsed lists the ends of the edges with the highest scores. A vertex may repeat.
func (w *worker) endsOfMostUsed(n *node, count int) (ends []int32) {
	scored := slices.DeleteFunc(w.scoreEdges(n), func(e scoredEdge) bool { return n.fixed.has(e.u, e.v) })
	slices.SortStableFunc(scored, func(a, b scoredEdge) int { return cmp.Compare(b.score, a.score) })
	for _, e := range scored[:min(count, len(scored))] {
		ends = append(ends, e.u, e.v)
	}
	return ends
}

// spare pays for one edge between the vertices, without saying which.
func (n *node) spare(vertices []int32) {
	n.budget--
	n.spared = make([]uint64, n.possible.words)
	for _, v := range vertices {
		bitset.Add(n.spared, v)
	}
	near := func(v int16) bool { return intersects(n.spared, n.adjacent.row(int32(v))) }
	for at := range n.pairs {
		p := &n.pairs[at]
		p.stale = p.stale || near(p.i) || near(p.j)
	}
}

// spares reports whether the edge that is paid for may be at one of two vertices.
func (n *node) spares(i, j int32) bool {
	return n.spared != nil && (hasBit(n.spared, i) || hasBit(n.spared, j))
}

func (n *node) fixBetween(vertices []int32) {
	for _, u := range vertices {
		for _, v := range vertices {
			if n.adjacent.has(u, v) {
				n.fixed.set(u, v)
			}
		}
	}
}
