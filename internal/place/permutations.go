package place

import "slices"

func (c *colouring) pair(x, y int32) int32 { return c.pairs[int(x)*c.size+int(y)] }

func (c *colouring) areTwins(x, y int32) bool {
	if c.colours[x] != c.colours[y] || c.pair(x, y) != c.pair(y, x) || c.pair(x, x) != c.pair(y, y) {
		return false
	}
	for z := range int32(c.size) {
		if z != x && z != y && (c.pair(x, z) != c.pair(y, z) || c.pair(z, x) != c.pair(z, y)) {
			return false
		}
	}
	return true
}

// findTwins returns rings in which each element but the last points to a greater one.
func (c *colouring) findTwins() []int32 {
	next := make([]int32, c.size)
	for x := range int32(c.size) {
		next[x] = x
		for y := x - 1; c.pairs != nil && y >= 0; y-- {
			if c.areTwins(x, y) {
				next[x], next[y] = next[y], x
				break
			}
		}
	}
	return next
}

// lister finds the permutations that keep a colouring, by backtracking. It keeps twins in their order.
type lister struct {
	*colouring
	// rank counts the twins before each element.
	order, rank, image []int32
	taken              []bool
	found              [][]int32
	steps              int
}

// Past so many permutations, filtering them costs more than they prune. So many steps take a few milliseconds.
const (
	maxPermutations = 1000
	maxListingSteps = 2_000_000
)

func (c *colouring) listPermutations(twins []int32) [][]int32 {
	if c.pairs == nil {
		return nil
	}
	l := &lister{colouring: c, order: c.tellingOrder(), rank: make([]int32, c.size), image: make([]int32, c.size), taken: make([]bool, c.size)}
	for x, next := range twins {
		if int(next) > x {
			l.rank[next] = l.rank[x] + 1
		}
	}
	l.extend(0)
	return slices.DeleteFunc(l.found, slices.IsSorted)
}

// tellingOrder takes next the element that has the most uncommon pairs with those before, so that few images fit it.
func (c *colouring) tellingOrder() (order []int32) {
	counts := make([]int, slices.Max(c.pairs)+1)
	for _, colour := range c.pairs {
		counts[colour]++
	}
	worth := make([]float64, c.size)
	for range c.size {
		x := int32(slices.Index(worth, slices.Max(worth)))
		order, worth[x] = append(order, x), -1
		for y := range int32(c.size) {
			if worth[y] >= 0 {
				worth[y] += 1 / float64(counts[c.pair(x, y)])
			}
		}
	}
	return order
}

func (l *lister) extend(done int) {
	if done == l.size {
		l.found = append(l.found, slices.Clone(l.image))
		return
	}
	x := l.order[done]
	for y := int32(0); int(y) < l.size && len(l.found) < maxPermutations && l.steps < maxListingSteps; y++ {
		l.steps++
		if !l.taken[y] && l.colours[x] == l.colours[y] && l.rank[x] == l.rank[y] && l.fits(x, y, l.order[:done]) {
			l.image[x], l.taken[y] = y, true
			l.extend(done + 1)
			l.taken[y] = false
		}
	}
}

func (l *lister) fits(x, y int32, mapped []int32) bool {
	for _, z := range slices.Backward(mapped) {
		l.steps++
		if l.pair(x, z) != l.pair(y, l.image[z]) || l.pair(z, x) != l.pair(l.image[z], y) {
			return false
		}
	}
	return l.pair(x, x) == l.pair(y, y)
}
