package candidates

import "slices"

// GiveUp is asked now and then whether to stop. It is told the steps since the start, and how
// many of them came before the last match.
type GiveUp func(steps, fruitful int64) bool

// walk is the state of a depth-first search of a space.
type walk struct {
	*Space
	placed set
	image  []int32
	// lists holds places among the candidates.
	lists [][]int32
	// saved holds the lists that placing replaced, and arena those that are no rows.
	saved []savedList
	arena []int32

	giveUp                     GiveUp
	start, lastMatch, nextPoll int64
	// stopped unwinds the search: for good, or to restart if restarting is set too.
	stopped, restarting bool
	// Until the first match, the search restarts at nextRestart, and weighs vertices by their conflicts.
	began, nextRestart int64
	conflicts          []float32
}

type savedList struct {
	vertex int32
	list   []int32
}

// mark is a state to go back to.
type mark struct{ saved, arena int }

func (s *Space) newWalk(giveUp GiveUp) (w walk, open set) {
	n := len(s.candidates)
	w = walk{Space: s, image: make([]int32, n), lists: make([][]int32, n), giveUp: giveUp, start: s.Steps, lastMatch: s.Steps}
	w.conflicts = make([]float32, n)
	var places []int32
	for u, candidates := range s.candidates {
		for len(places) < len(candidates) {
			places = append(places, int32(len(places)))
		}
		w.lists[u] = places[:len(candidates)]
		open = open.or(only(int32(u)))
	}
	return w, open
}

func (w *walk) poll() {
	const stepsPerPoll, stepsPerNode = 20_000, 8
	w.Steps += stepsPerNode
	if w.Steps >= w.nextPoll {
		w.nextPoll = w.Steps + stepsPerPoll
		w.stopped = w.stopped || w.giveUp(w.Steps-w.start, w.lastMatch-w.start)
	}
	if !w.stopped && w.lastMatch < w.began && w.Steps > w.nextRestart {
		w.stopped, w.restarting = true, true
	}
}

// withRestarts runs a search again and again with more steps, until it finds a match in time or ends.
func (w *walk) withRestarts(search func()) {
	const firstSteps, growth = 30_000, 1.3
	w.Steps++
	w.began = w.Steps
	for steps := float64(firstSteps); !w.stopped; steps *= growth {
		w.nextRestart = w.Steps + int64(steps)
		search()
		if !w.restarting {
			return
		}
		w.stopped, w.restarting = false, false
	}
}

// blame notes that a vertex was left without an image.
func (w *walk) blame(u int32) {
	if w.lastMatch < w.began {
		w.conflicts[u]++
	}
}

// blocked returns the placed vertices that keep u from v, if any do.
func (w *walk) blocked(u, v int32) (by set, blocked bool) {
	if owner := w.owner[v]; owner != 0 {
		return only(int32(owner - 1)), true
	}
	return w.placed, w.Induced && int(w.touches[v]) != w.neighbors[u].and(w.placed).size()
}

// place puts u at its candidate i. If that empties a list it returns a failing set. Either way, lift undoes it.
func (w *walk) place(u, i int32, open set) (failing set, ok bool) {
	v := w.candidates[u][i]
	w.image[u], w.owner[v] = v, int16(u+1)
	w.placed = w.placed.or(only(u))
	w.touch(v, 1)
	for arc := w.Pattern.Start[u]; arc < w.Pattern.Start[u+1]; arc++ {
		x := w.Pattern.To[arc]
		if !open.meets(only(x)) {
			continue
		}
		list := w.row(u, arc, i)
		if len(w.lists[x]) < len(w.candidates[x]) {
			list = w.intersect(list, w.lists[x])
		}
		if len(list) == 0 {
			w.blame(x)
			w.blame(u)
			return w.neighbors[x].and(w.placed), false
		}
		w.saved = append(w.saved, savedList{x, w.lists[x]})
		w.lists[x] = list
	}
	return set{}, true
}

func (w *walk) mark() mark { return mark{len(w.saved), len(w.arena)} }

func (w *walk) lift(u int32, m mark) {
	for _, s := range w.saved[m.saved:] {
		w.lists[s.vertex] = s.list
	}
	w.saved, w.arena = w.saved[:m.saved], w.arena[:m.arena]
	w.owner[w.image[u]] = 0
	w.placed = w.placed.without(only(u))
	w.touch(w.image[u], -1)
}

func (w *walk) touch(v int32, change int16) {
	if !w.Induced {
		return
	}
	w.Steps += int64(w.Target.Degree(v))
	for _, y := range w.Target.Neighbors(v) {
		w.touches[y] += change
	}
}

func (w *walk) intersect(a, b []int32) []int32 {
	const lopsided = 16
	if len(a) > len(b) {
		a, b = b, a
	}
	first := len(w.arena)
	w.arena = slices.Grow(w.arena, len(a))
	common := w.arena[first : first+len(a)]
	var count int
	if lopsided*len(a) < len(b) {
		count = searchEach(a, b, common)
		w.Steps += int64(lopsided * len(a) / 2)
	} else {
		count = merge(a, b, common)
		w.Steps += int64(len(a) + len(b))
	}
	w.arena = w.arena[:first+count]
	return common[:count]
}

func searchEach(a, b, common []int32) (count int) {
	for _, x := range a {
		at, found := slices.BinarySearch(b, x)
		b = b[at:]
		if found {
			common[count] = x
			count++
		}
	}
	return count
}

// merge has no branch that depends on the values, since none could be predicted.
func merge(a, b, common []int32) (count int) {
	for i, j := 0, 0; i < len(a) && j < len(b); {
		x, y := a[i], b[j]
		less, greater := int(uint32(x-y)>>31), int(uint32(y-x)>>31)
		common[count] = x
		count += 1 - less - greater
		i += 1 - greater
		j += 1 - less
	}
	return count
}

// option is a vertex that may be placed next. The weight is greater the more open vertices it bears on.
type option struct {
	vertex int32
	weight float32
}

func (w *walk) optionFor(u int32, open set) option {
	const lone, hanging = 1e-9, 1e-4
	switch degree := w.neighbors[u].and(open).size(); {
	case degree == 0:
		return option{u, lone}
	case w.Pattern.Degree(u) == 1:
		return option{u, hanging}
	default:
		return option{u, float32(degree)}
	}
}

// choose takes a vertex with one candidate left, or else the shortest list for its weight. It keeps
// next to the placed vertices while it can.
func (w *walk) choose(options []option) (best int32) {
	least := float32(0)
	for i, o := range options {
		size := len(w.lists[o.vertex])
		if size == 1 {
			return o.vertex
		}
		const apart, damping = 16, 32
		score := float32(size) / (o.weight + w.conflicts[o.vertex]/damping)
		if !w.neighbors[o.vertex].meets(w.placed) {
			score *= apart
		}
		if i == 0 || score < least {
			best, least = o.vertex, score
		}
	}
	w.Steps += int64(len(options))
	return best
}
