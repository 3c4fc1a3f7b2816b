package candidates

// List calls visit with each match until it returns false. The image is valid during the call.
// List reports whether it has seen them all.
func (s *Space) List(giveUp GiveUp, visit func(image []int32) bool) (complete bool) {
	if !s.build() {
		return true
	}
	l := lister{visit: visit}
	var open set
	l.walk, open = s.newWalk(giveUp)
	l.withRestarts(func() { l.extend(open) })
	return !l.stopped
}

type lister struct {
	walk
	visit   func(image []int32) bool
	options []option
}

// extend returns a failing set if it finds no match.
func (l *lister) extend(open set) (failing set, found bool) {
	if open.empty() {
		l.lastMatch = l.Steps
		l.stopped = !l.visit(l.image)
		return set{}, true
	}
	l.options = l.options[:0]
	for u := range open.members {
		l.options = append(l.options, l.optionFor(u, open))
	}
	u := l.choose(l.options)
	open = open.without(only(u))
	failing = l.neighbors[u].and(l.placed)
	for _, i := range l.lists[u] {
		why, matched := l.try(u, i, open)
		l.poll()
		found = found || matched
		if l.stopped || !matched && !why.meets(only(u)) {
			return why, found
		}
		failing = failing.or(why)
	}
	return failing.without(only(u)), found
}

func (l *lister) try(u, i int32, open set) (failing set, found bool) {
	if by, blocked := l.blocked(u, l.candidates[u][i]); blocked {
		l.blame(u)
		return by.or(only(u)), false
	}
	m := l.mark()
	failing, ok := l.place(u, i, open)
	if ok {
		failing, found = l.extend(open)
	}
	l.lift(u, m)
	return failing, found
}
