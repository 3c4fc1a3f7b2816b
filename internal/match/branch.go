package match

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/wide"
)

// level is one vertex whose images are being tried.
type level struct {
	vertex, neighbors int32
	list              []int32
	// prices has an entry for each place and sum, or is empty if no sum can bind.
	prices     []wide.Int
	rest       *group
	role       role
	opensScope bool
}

func (w *walk) open(g *group, r role) level {
	o := w.choose(g)
	u := o.vertex
	w.settle(u)
	l := level{vertex: u, neighbors: w.placedNeighbors(u), list: w.lists[u], rest: w.restOf(g, o), role: r}
	if w.opensScope(u) {
		w.scope, l.role, l.opensScope = g, min(r, last), true
	}
	if !w.isEdge(u) && w.isTwin(u) {
		l.role = min(r, last) // a cut would keep the count from being a multiple of the twins' orders
	}
	if len(w.sums) == 0 || w.multiplies(g) {
		return l
	}
	l.prices = w.price(u, l.list)
	if w.CheapestFirst {
		w.sortByPrice(&l)
	}
	return l
}

func (w *walk) sortByPrice(l *level) {
	sums := len(w.sums)
	order := slices.Clone(w.everyPlace[:len(l.list)])
	prices := slices.Clone(l.prices)
	slices.SortFunc(order, func(a, b int32) int { return prices[int(a)*sums].Compare(prices[int(b)*sums]) })
	for at, from := range order {
		copy(l.prices[at*sums:], prices[int(from)*sums:][:sums])
		order[at] = l.list[from]
	}
	l.list = order
	w.Steps += int64(stepsPerAllocation + stepsPerSearch*len(order))
}

// branch tries each image of one vertex of a group.
func (w *walk) branch(g *group, limit uint64, r role) (total number, failing failingSet) {
	l := w.open(g, r)
	u := only(l.vertex)
	failing = w.ties[l.vertex].and(w.placed)
	for at := range l.list {
		if w.pausing && l.role == spine && at > 0 {
			w.pauseAt(&l, at)
			break
		}
		if at%readAhead == 1 && len(l.list)-at > readAhead && w.isEdge(l.vertex) {
			w.preload(w.edgeOf(l.vertex), l.list[at:at+readAhead])
		}
		if w.depth == 0 {
			w.refuted = at
		}
		w.depth += min(len(l.list)-1, 1)
		count, why := w.try(&l, at, limit-min(limit, total.small))
		w.depth -= min(len(l.list)-1, 1)
		total = total.plus(count)
		if w.verdict == Pause {
			w.pauseAbove(&l, at)
		}
		if w.verdict != Continue || total.reaches(limit) || count.small == 0 && !why.meets(u) {
			failing = why
			break
		}
		failing = failing.or(why)
	}
	w.prices = w.prices[:len(w.prices)-len(l.prices)]
	if l.opensScope {
		w.closeScope()
	}
	if len(w.image) <= exactOrder {
		failing = failing.without(u)
	}
	return total, failing
}

func (w *walk) try(l *level, at int, limit uint64) (count number, why failingSet) {
	u, place := l.vertex, l.list[at]
	if v := w.candidates[u].list[place]; !w.isEdge(u) && !w.isFree(v, l.neighbors) {
		w.Steps++
		w.blame(u)
		return count, w.blockers(v).or(only(u))
	}
	var price []wide.Int
	if len(l.prices) > 0 {
		price = l.prices[at*len(w.sums):][:len(w.sums)]
	}
	if !w.affords(price) {
		return count, w.placed.or(only(u))
	}
	before := w.mark()
	w.pay(price)
	if emptied := w.place(u, place); emptied < 0 {
		count, why = w.solve(l.rest, limit, l.role)
	} else {
		w.blame(emptied)
		w.blame(u)
		why = w.ties[emptied].and(w.placed)
	}
	w.lift(u, before)
	w.refund(price)
	w.Steps += stepsPerNode
	if w.Steps >= w.nextPoll {
		w.poll()
	}
	return count, why
}

// pauseAt leaves the images from one on.
func (w *walk) pauseAt(l *level, at int) {
	w.verdict = Pause
	w.rest = w.halve(l, at)
}

// pauseAbove leaves the rest of one image, and the later ones.
func (w *walk) pauseAbove(l *level, at int) {
	cuts := w.halve(l, at)
	if at+1 < len(l.list) {
		cuts = append(cuts, Cut{Vertex: l.vertex, Value: w.candidates[l.vertex].list[l.list[at]]})
	}
	w.rest = append(cuts, w.rest...)
}

// halve makes the first branch that others can take about half of what is left.
func (w *walk) halve(l *level, at int) []Cut {
	candidates := w.candidates[l.vertex].list
	cuts := []Cut{{Vertex: l.vertex, Value: candidates[l.list[at]], Above: true}}
	if middle := (at + len(l.list) - 1) / 2; at+1 < len(l.list) {
		cuts = append(cuts, Cut{Vertex: l.vertex, Value: candidates[l.list[middle]]})
	}
	return cuts
}
