package match

import "encoding/binary"

// hiding makes each map of vertices count once where edges are hidden. A witness is one way to place its edges.
type hiding struct {
	// witnessing says that all vertices are placed, and that one witness is sought.
	witnessing bool
	// scope is the group in which an edge has been placed before some vertex, or nil. The same images of its
	// vertices may then come several times, and seen holds those that have counted.
	scope *group
	seen  map[string]struct{}
}

// mayRepeat reports that matches must be met one by one.
func (h *hiding) mayRepeat() bool { return h.scope != nil && !h.witnessing }

func (w *walk) needsWitness(g *group) bool {
	return w.hidesEdges() && !w.witnessing && g.vertices == 0 && (len(g.options) > 0 || w.scope != nil)
}

// opensScope reports that trying the images of an item may lead to one map of vertices several times.
func (w *walk) opensScope(item int32) bool {
	return w.hidesEdges() && w.isEdge(item) && !w.witnessing && w.scope == nil && len(w.lists[item]) > 1
}

func (w *walk) closeScope() {
	// Clearing costs as much as the most that the map has held.
	const large = 64
	w.scope = nil
	if len(w.seen) > large {
		w.seen = nil
	}
	clear(w.seen)
}

// witness counts 1 if the edges of a group can be placed, and the vertices have not counted yet.
func (w *walk) witness(g *group, r role) (number, failingSet) {
	if w.scope != nil {
		if _, counted := w.seen[string(w.scopeKey())]; counted {
			return number{}, w.placed
		}
	}
	w.witnessing = true
	count, why := w.solve(g, 1, min(r, last))
	w.witnessing = false
	if count.small == 0 {
		return count, why
	}
	if w.scope != nil {
		if w.seen == nil {
			w.seen = map[string]struct{}{}
		}
		w.seen[string(w.scopeKey())] = struct{}{}
	}
	return number{small: 1}, w.placed
}

func (w *walk) scopeKey() []byte {
	w.key = w.key[:0]
	for _, o := range w.scope.options[:w.scope.vertices] {
		w.key = binary.AppendUvarint(w.key, uint64(w.image[o.vertex]))
	}
	w.Steps += stepsPerAllocation
	return w.key
}
