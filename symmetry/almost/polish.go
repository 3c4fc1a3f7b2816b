package almost

import "slices"

// polish tries every edge beside the best solution, and in place of each of its own. That finds
// symmetries other than twins, which the tree may reach only late. It does each solution once,
// and only when the search has cost several times as much.
func (w *worker) polish() {
	const patience = 4
	cost := int64(w.k+1) * int64(len(w.g.To)/2) * w.offerCost()
	if w.unaided || w.work < patience*cost {
		return
	}
	w.mutex.Lock()
	best, orbits := w.deleted, w.best.Load()
	w.mutex.Unlock()
	if w.polished.Swap(orbits) == orbits {
		return
	}
	for at := range min(len(best)+1, w.k) {
		trial := append(slices.Delete(slices.Clone(best), at, min(at+1, len(best))), edge{})
		for u := range int32(w.g.Order()) {
			for _, v := range w.g.Neighbors(u) {
				if e := (edge{u, v}); u < v && !slices.Contains(best, e) && !w.stopped() {
					trial[len(trial)-1] = e
					w.offer(trial)
				}
			}
		}
	}
}
