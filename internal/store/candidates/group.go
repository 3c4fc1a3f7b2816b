package candidates

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
)

// group is a set of open vertices that neither edges nor rivalry tie to the other open ones, so
// that its matches can be counted apart. The same set always has the same group.
type group struct {
	open    set
	options []option
	// boundary holds its neighbours outside, and rivals its rivals outside. All are placed.
	boundary, rivals set
	key              [2][]int32 // the same as lists
	// after holds, for a vertex, the groups that are left once it is placed.
	after map[int32][]*group
	// loners is set if no two of the vertices are adjacent.
	loners *loners

	// counts remembers results by the images that they depend on.
	counts      map[string]number
	asked, hits int
}

func (c *counter) findRivals() {
	c.rivals = make([]set, len(c.candidates))
	for u := range int32(len(c.candidates)) {
		for w := range u {
			if c.Induced || c.Labels[u] == c.Labels[w] && slices.ContainsFunc(c.candidates[u], func(v int32) bool { return bitset.Has(c.has[w], v) }) {
				c.rivals[u], c.rivals[w] = c.rivals[u].or(only(w)), c.rivals[w].or(only(u))
			}
		}
	}
}

// split returns the groups of some open vertices, smallest first.
func (c *counter) split(open set) (groups []*group) {
	for u := range open.members {
		if !open.meets(only(u)) {
			continue
		}
		var reached set
		for fresh := only(u); !fresh.empty(); fresh = fresh.and(open).without(reached) {
			reached = reached.or(fresh)
			for w := range fresh.members {
				fresh = fresh.or(c.neighbors[w]).or(c.rivals[w])
			}
		}
		open = open.without(reached)
		groups = append(groups, c.groupOf(reached))
	}
	slices.SortStableFunc(groups, func(a, b *group) int { return len(a.options) - len(b.options) })
	return groups
}

func (c *counter) groupOf(open set) *group {
	if g := c.groups[open]; g != nil {
		return g
	}
	g := &group{open: open, after: map[int32][]*group{}}
	for u := range open.members {
		g.options = append(g.options, c.optionFor(u, open))
		g.boundary, g.rivals = g.boundary.or(c.neighbors[u]), g.rivals.or(c.rivals[u])
	}
	if !g.boundary.meets(open) && (!c.Induced || len(g.options) == 1) {
		g.loners = c.newLoners(open)
	}
	g.boundary, g.rivals = g.boundary.without(open), g.rivals.without(open)
	g.key = [2][]int32{slices.Collect(g.boundary.members), slices.Collect(g.rivals.without(g.boundary).members)}
	c.groups[open] = g
	c.held += len(g.options)
	c.Steps += int64(stepsPerAllocation * len(g.options))
	return g
}

const stepsPerAllocation = 20

func (c *counter) groupsAfter(g *group, u int32) []*group {
	groups, known := g.after[u]
	if !known {
		groups = c.split(g.open.without(only(u)))
		g.after[u] = groups
	}
	return groups
}
