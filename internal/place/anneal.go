package place

import (
	"math"
)

// annealer decides when simulated annealing gets a round. Each is longer than the last.
type annealer struct {
	moves int
	// steps counts those of all rounds, and fruitful those up to the last that found a better map.
	steps, fruitful int64
	rounds          int
	best            []int32
	// hot and cold are the heats of the next round, in typical changes.
	hot, cold float64
}

// isDue gives annealing a small share of a search that will end, and most of one that will not while it still gains.
func (a *annealer) isDue(w *walk) bool {
	const firstRounds, smallShare, largeShare, patience = 3, 24, 12, 100
	// The share of a tree that is done errs low at first. A tree of hopeless steps would take a day.
	const firstLook, hopeless = 3e7, 1e14
	searched := w.Steps - a.steps
	if a.rounds < firstRounds {
		return a.rounds == 0 || a.best != nil
	}
	isLong := len(w.sums) > 0 && searched > firstLook && float64(searched) > hopeless*w.done
	return a.steps*smallShare < searched || isLong && a.steps < largeShare*searched && a.steps < patience*a.fruitful
}

func (w *walk) anneal() {
	const movesPerChoice, growth = 30, 1.3
	a := &w.annealer
	for !w.MeetsAll && w.verdict == Continue && w.items > 1 && a.isDue(w) {
		before := w.Steps
		if a.moves == 0 {
			a.hot, a.cold = 0.35, 0.02
			a.moves = movesPerChoice * w.items * min(w.Values, 4*w.items)
		}
		found := w.annealOnce(a.moves)
		a.steps += w.Steps - before + 1
		a.rounds++
		if found {
			a.fruitful = a.steps
		}
		if !found || len(w.sums) > 0 {
			a.moves = int(growth * float64(a.moves))
		}
		if w.verdict == restart && w.done == 0 {
			w.verdict = Continue // nothing has been searched yet
		}
	}
}

// annealOnce cools over so many moves, and offers the best map that it has met.
func (w *walk) annealOnce(moves int) (found bool) {
	const stages, stepsPerMove = 64, 20
	h, a := w.scatter(), &w.annealer
	if h == nil {
		return false
	}
	h.setPrices()
	var best []int32
	least, hot, cold := math.MaxInt, a.hot, a.cold
	for stage := 0; stage < stages && w.verdict == Continue && (best == nil || len(w.sums) > 0); stage++ {
		heat := hot * math.Pow(cold/hot, float64(stage)/stages)
		h.climbs = 0
		for range moves / stages {
			if h.step(heat) && h.isWithinLimits() && h.leading() < least {
				best, least = append(best[:0], h.values...), h.leading()
			}
		}
		a.adapt(stage == 0, heat, float64(h.climbs*stages)/float64(moves))
		w.Steps += int64(stepsPerMove * moves / stages)
		w.ask(false)
	}
	if best == nil || w.verdict != Continue || !w.offer(best) {
		return false
	}
	a.best = best
	return true
}

// adapt keeps the next round to the heats at which a map takes shape, as the share of moves that climb shows.
func (a *annealer) adapt(isFirst bool, heat, climbing float64) {
	const molten, frozen, margin, leastRange = 0.06, 0.003, 1.1, 1.5
	if isFirst || climbing > molten {
		a.hot = min(margin*heat, 1)
	}
	if isFirst || climbing > frozen {
		a.cold = max(heat/margin/margin, 1e-4)
	}
	a.cold = min(a.cold, a.hot/leastRange)
}
