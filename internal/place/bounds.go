package place

import (
	"math"
	"math/bits"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
)

// choices lists the values of the open items of one level, item after item.
type choices struct {
	list []int32
	// The values of the i-th open item are list[starts[i]:starts[i+1]].
	starts []int
	// excess and room are by sum. share is how much of all rooms together a choice takes, and may be up to slack.
	excess [][]int
	room   []int
	share  []float64
	slack  float64
	// cheapest holds the choice with the least share, for each open item.
	cheapest []int
}

func (w *walk) listChoices(l *level) bool {
	c := &w.choices
	c.list, c.starts = c.list[:0], append(c.starts[:0], 0)
	for _, u := range l.open {
		for k, word := range l.domain(u) {
			for ; word != 0; word &= word - 1 {
				c.list = append(c.list, int32(k<<6+bits.TrailingZeros64(word)))
			}
		}
		if len(c.list) == c.starts[len(c.starts)-1] {
			return false
		}
		c.starts = append(c.starts, len(c.list))
	}
	w.Steps += int64(len(c.list) * (3 + 3*len(w.sums)))
	return true
}

// bound climbs from the cheapest bound to the dearest, and then takes out the values that leave no room.
func (w *walk) bound(l *level) bool {
	c := &w.choices
	if !w.listChoices(l) {
		return false
	}
	for i := len(w.sums) - 1; i >= 0; i-- {
		c.excess[i] = memory.Resized(c.excess[i], len(c.list))
		room := w.sums[i].limit - l.paid[i]
		switch {
		case i == 0 && w.hasLineTable():
			c.room[i] = w.line.bound(w, l)
		case w.sums[i].stars != nil:
			c.room[i] = w.assign(l, room)
		default:
			c.room[i] = room - c.takeLeast(l, i)
		}
		if c.room[i] < 0 {
			return false
		}
	}
	return w.fold(l) && w.prune(l)
}

// takeLeast returns the sum of each row's least entry, and sets the excesses.
func (c *choices) takeLeast(l *level, sum int) (total int) {
	for i, u := range l.open {
		row, least := l.rows[sum][u], math.MaxInt
		list := c.list[c.starts[i]:c.starts[i+1]]
		excess := c.excess[sum][c.starts[i]:][:len(list)]
		for k, v := range list {
			excess[k] = row[v]
			least = min(least, row[v])
		}
		for k := range excess {
			excess[k] -= least
		}
		total += least
	}
	return total
}

// fold adds up the sums with multipliers, since budgets that each have room may have none together. It then raises the
// multipliers of those that the cheapest choices pass, for the next try and for the levels below.
func (w *walk) fold(l *level) bool {
	const tries, rate = 2, 0.6
	c := &w.choices
	c.share, c.slack = memory.Resized(c.share, len(c.list)), math.Inf(1)
	if len(w.sums) < 2 {
		c.weigh(l)
		return true
	}
	for try := range tries {
		c.slack = c.weigh(l) - c.takeCheapest()
		if c.slack < 0 {
			return false
		}
		total, passes := 0.0, false
		for i, excess := range c.excess {
			used := 0
			for _, k := range c.cheapest {
				used += excess[k]
			}
			passes = passes || used > c.room[i]
			l.multipliers[i] *= 1 + rate*(min(float64(used)/float64(c.room[i]+1), 2)-1)
			total += l.multipliers[i]
		}
		for i := range l.multipliers {
			l.multipliers[i] = max(l.multipliers[i]/total, leastMultiplier)
		}
		w.Steps += int64(2 * try * len(c.list) * len(w.sums))
		if !passes {
			break
		}
	}
	return true
}

// leastMultiplier lets that of an idle budget come back within a few levels.
const leastMultiplier = 0.02

// weigh sets the shares, and returns what they may add up to. That has a margin for the rounding of floats.
func (c *choices) weigh(l *level) (most float64) {
	const margin = 1e-9
	clear(c.share)
	for i, excess := range c.excess {
		factor := l.multipliers[i] / float64(c.room[i]+1)
		most += factor * float64(c.room[i])
		share := c.share[:len(excess)]
		for k, x := range excess {
			share[k] += factor * float64(x)
		}
	}
	return most + margin
}

// takeCheapest returns the sum of each item's least share, which it takes off the others.
func (c *choices) takeCheapest() (total float64) {
	c.cheapest = c.cheapest[:0]
	for i, end := range c.starts[1:] {
		best, share := 0, c.share[c.starts[i]:end]
		least := share[0]
		for k, x := range share {
			if x < least {
				best, least = k, x
			}
		}
		for k := range share {
			share[k] -= least
		}
		total += least
		c.cheapest = append(c.cheapest, c.starts[i]+best)
	}
	return total
}

// prune marks a choice that is out by an infinite share.
func (w *walk) prune(l *level) bool {
	c := &w.choices
	for sum, excess := range c.excess {
		room, share := c.room[sum], c.share[:len(excess)]
		for k, x := range excess {
			if x > room {
				share[k] = math.Inf(1)
			}
		}
	}
	slack := min(c.slack, math.MaxFloat64)
	for i, u := range l.open {
		domain, left := l.domain(u), 0
		for k := c.starts[i]; k < c.starts[i+1]; k++ {
			if c.share[k] > slack {
				c.share[k] = math.Inf(1)
				bitset.Remove(domain, c.list[k])
			} else {
				left++
			}
		}
		if left == 0 {
			return false
		}
	}
	return true
}
