package candidates

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
)

// Count returns the number of matches, and whether that is all. It may stop once it has reached
// the limit, unless that is 0.
func (s *Space) Count(limit uint64, giveUp GiveUp) (count *big.Int, complete bool) {
	if !s.build() {
		return new(big.Int), true
	}
	c := counter{groups: map[set]*group{}}
	var open set
	c.walk, open = s.newWalk(giveUp)
	c.findRivals()
	total, groups := number{small: 1}, c.split(open)
	s.searched = 0
	for _, g := range groups {
		if g.loners == nil {
			s.searched++
		}
	}
	for i := 0; i < len(groups) && total.small > 0; i++ {
		var count number
		c.withRestarts(func() {
			s.pivot, s.asked, s.hits, s.begun = -1, 0, 0, 1
			count, _ = c.product(groups[i:i+1], total.shortOf(limit), true)
		})
		total = total.times(count)
	}
	return new(big.Int).Set(total.big()), !c.stopped && !total.reaches(limit)
}

// Pivot returns the first vertex that the running count has branched on. It returns -1 if there is
// none, or if counting each of its images apart would lose many remembered counts, or repeat other groups.
func (s *Space) Pivot() int32 {
	const many = 4
	if many*s.hits > s.asked || s.searched > 1 {
		return -1
	}
	return s.pivot
}

// Forecast estimates the steps of the whole running count from those that it has taken.
func (s *Space) Forecast(steps int64) int64 { return int64(float64(steps) / s.begun) }

type counter struct {
	walk
	rivals []set
	groups map[set]*group
	// held counts the options and results that the groups hold.
	held int

	key   []byte
	taken []int32
}

// maxHeld keeps the groups within some hundred megabytes.
const maxHeld = 1 << 21

// product multiplies the counts of groups. With 0 it returns a failing set. last says that no
// other groups wait below the root, so that a count stands for matches.
func (c *counter) product(groups []*group, limit uint64, last bool) (number, set) {
	total := number{small: 1}
	for i, g := range groups {
		if c.stopped {
			return number{}, set{}
		}
		count, failing := c.count(g, limit, last && i == len(groups)-1)
		if count.small == 0 {
			return count, failing
		}
		total = total.times(count)
		limit = count.shortOf(limit)
	}
	if last {
		c.lastMatch = c.Steps
	}
	return total, set{}
}

func (c *counter) count(g *group, limit uint64, last bool) (number, set) {
	const trial, worthwhile = 64, 32
	c.asked++
	if g.loners != nil && len(g.options) == 1 || g.asked > trial+worthwhile*g.hits && g.asked&(trial-1) != 0 {
		g.asked++
		return c.countAfresh(g, limit, last)
	}
	g.asked++
	c.makeKey(g)
	if count, known := g.counts[string(c.key)]; known {
		g.hits++
		c.hits++
		return count, g.boundary.or(g.rivals)
	}
	key := string(c.key)
	count, failing := c.countAfresh(g, limit, last)
	if !c.stopped && !count.reaches(limit) {
		c.remember(g, key, count)
	}
	return count, failing
}

// makeKey lists the images of a group's boundary, and those of its rivals that are in its way.
func (c *counter) makeKey(g *group) {
	c.key, c.taken = c.key[:0], c.taken[:0]
	for _, u := range g.key[0] {
		c.key = binary.AppendUvarint(c.key, uint64(c.image[u]))
	}
	for _, u := range g.key[1] {
		if c.Induced || c.isInTheWay(u, g) {
			c.taken = append(c.taken, c.image[u])
		}
	}
	slices.Sort(c.taken)
	for _, v := range c.taken {
		c.key = binary.AppendUvarint(c.key, uint64(v))
	}
	c.Steps += int64(stepsPerAllocation + len(g.key[0]) + len(g.key[1]))
}

func (c *counter) isInTheWay(u int32, g *group) bool {
	for w := range c.rivals[u].and(g.open).members {
		if bitset.Has(c.has[w], c.image[u]) {
			return true
		}
	}
	return false
}

func (c *counter) remember(g *group, key string, count number) {
	if c.held > maxHeld {
		for _, old := range c.groups {
			old.counts = nil
			clear(old.after)
		}
		clear(c.groups)
		c.held = 0
	}
	if g.counts == nil {
		g.counts = map[string]number{}
		c.groups[g.open] = g
	}
	g.counts[key] = count
	c.held++
}

func (c *counter) countAfresh(g *group, limit uint64, last bool) (total number, failing set) {
	if g.loners != nil {
		total = c.countLoners(g.loners)
		for i := 0; total.small == 0 && i < len(g.options); i++ {
			c.blame(g.options[i].vertex)
		}
		return total, g.boundary.or(g.rivals)
	}
	u := c.choose(g.options)
	pivotal := c.pivot < 0 && last && len(c.lists[u]) > 1
	if pivotal {
		c.pivot = u
	}
	rest, open := c.groupsAfter(g, u), g.open.without(only(u))
	failing = c.neighbors[u].and(c.placed)
	for at, i := range c.lists[u] {
		if pivotal {
			c.begun = float64(at+1) / float64(len(c.lists[u]))
		}
		if by, blocked := c.blocked(u, c.candidates[u][i]); blocked {
			c.blame(u)
			failing = failing.or(by)
			continue
		}
		var count number
		m := c.mark()
		why, ok := c.place(u, i, open)
		if ok {
			count, why = c.product(rest, limit-min(limit, total.small), last)
		}
		c.lift(u, m)
		c.poll()
		total = total.plus(count)
		if c.stopped || total.reaches(limit) || count.small == 0 && !why.meets(only(u)) {
			return total, why
		}
		failing = failing.or(why)
	}
	return total, failing.without(only(u))
}
