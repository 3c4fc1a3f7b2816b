package almost

import "math/bits"

type scoredEdge struct {
	edge
	score int64
}

// branchEdge picks the edge with the highest score. It returns false if no edge can matter.
func (w *worker) branchEdge(n *node) (edge, bool) {
	var best scoredEdge
	for _, e := range w.scoreEdges(n) {
		if e.score > best.score {
			best = e
		}
	}
	if best.score > 0 {
		return best.edge, true
	}
	return w.anyEdge(n)
}

// scoreEdges says how much the witnesses use each edge (the paper's edgeUse). An edge at
// a vertex whose degree a witness lowers gets a share too. The next call reuses the list.
func (w *worker) scoreEdges(n *node) []scoredEdge {
	size := int32(len(n.degree))
	if w.use == nil {
		w.use, w.need = make([]int64, size*size), make([]int64, size)
	}
	clear(w.need)
	w.used = w.used[:0]
	w.partners = append(w.partners[:0], make([]int32, size)...)
	for at := range n.pairs {
		w.partners[n.pairs[at].i]++
		w.partners[n.pairs[at].j]++
	}
	count := func(u, v int16, weight int64) {
		e := edge{int32(u), int32(v)}.normal()
		if w.use[e.u*size+e.v] == 0 {
			w.used = append(w.used, scoredEdge{edge: e})
		}
		w.use[e.u*size+e.v] += weight
	}
	for at := range n.pairs {
		p := &n.pairs[at]
		// A cheap pair is hard to refute, and one with few rivals decides the bound.
		const least, most = 64, 1 << 16
		whole := int64(least + most/(1+p.cost/2)/min(w.partners[p.i], w.partners[p.j]))
		for _, s := range p.witness {
			switch {
			case s.to == noVertex:
				count(p.i, s.from, whole)
			case s.from == noVertex:
				count(p.j, s.to, whole)
			case n.degree[s.from] > n.degree[s.to]:
				w.need[s.from] += whole / 2 / int64(n.degree[s.from])
			case n.degree[s.from] < n.degree[s.to]:
				w.need[s.to] += whole / 2 / int64(n.degree[s.to])
			}
		}
	}
	for at := range w.used {
		e := &w.used[at]
		e.score = w.use[e.u*size+e.v] + w.need[e.u] + w.need[e.v]
		w.use[e.u*size+e.v] = 0
	}
	return w.used
}

// anyEdge needs an end that can move: every automorphism keeps an edge between two
// vertices that cannot, whether it is deleted or not.
func (w *worker) anyEdge(n *node) (best edge, ok bool) {
	most := int64(-1)
	for _, p := range n.pairs {
		for _, u := range [...]int32{int32(p.i), int32(p.j)} {
			for word, set := range n.adjacent.row(u) {
				for set &^= n.fixed.row(u)[word]; set != 0; set &= set - 1 {
					v := int32(word<<6 + bits.TrailingZeros64(set))
					if score := w.need[u] + w.need[v] + int64(p.cost); score > most {
						best, most = edge{u, v}, score
					}
				}
			}
		}
	}
	return best, most >= 0
}
