package automorph

// localOrder is the number of vertices from which the state of a search outgrows the second cache.
const localOrder = 12_000

// localized numbers a large connected piece breadth first, so that neighbours lie close in memory. The search passes over
// it many times, and depends on no numbers.
func (r *reducer) localized(p piece) piece {
	g := p.Graph()
	if int64(g.Order()) < r.Thresholds.Wait(localOrder) || !r.preprocesses() {
		return p
	}
	order := g.BreadthFirst()
	return newPieceBuilder(p, order, make([]int32, len(order))).induce(order).equitable()
}
