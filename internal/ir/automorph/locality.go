package automorph

import "github.com/isoprop/isoprop/internal/ir/structure"

const (
	// localOrder is the number of vertices from which the state of a search outgrows the second cache.
	localOrder = 12_000
	// A graph with fewer than leastLayers is an expander, in which no numbering keeps neighbours close.
	leastLayers = 15
)

// localized numbers a large connected piece breadth first, so that neighbours lie close in memory. The search passes over
// it many times, and depends on no numbers.
func (r *reducer) localized(p piece) piece {
	g := p.Graph()
	if int64(g.Order()) < r.Thresholds.Wait(localOrder) || !r.preprocesses() || int64(layersOfShare(g)) < r.Thresholds.Wait(leastLayers) {
		return p
	}
	order := g.BreadthFirst()
	return newPieceBuilder(p, order, make([]int32, len(order))).induce(order).equitable()
}

// layersOfShare counts the layers around one vertex that hold a sixteenth of the graph.
func layersOfShare(g *structure.Graph) (layers int) {
	ball, seen := []int32{0}, make([]bool, g.Order())
	seen[0] = true
	for first := 0; first < len(ball) && 16*len(ball) < g.Order(); layers++ {
		end := len(ball)
		for _, v := range ball[first:end] {
			for _, w := range g.Neighbors(v) {
				if !seen[w] {
					seen[w], ball = true, append(ball, w)
				}
			}
		}
		first = end
	}
	return layers
}
