package automorph

import "slices"

// siblings explores the children of a node off the first path, after the first.
type siblings struct {
	*explorer
	node      int
	startWork int64

	// members is the cell, sorted. outcomes holds what is known of each orbit,
	// at its root; orbits is over indexes into members.
	members  []int32
	outcomes []outcome
	tried    []bool
	orbits   *Orbits
	first    int32

	// tally counts the outcomes so far. The children of an equivalent node turn
	// out as those on the path did, so exceeding a count refutes the node: this
	// is conflict detection and recording.
	tally       map[outcome]int32
	swept, some bool
}

func newSiblings(e *explorer, node int, first int32, startWork int64) *siblings {
	s := &siblings{explorer: e, node: node, startWork: startWork, tally: map[outcome]int32{}}
	s.members = slices.Clone(e.p.Members(e.path.nodes[node].cell))
	slices.Sort(s.members)
	s.outcomes, s.tried = make([]outcome, len(s.members)), make([]bool, len(s.members))
	s.first = s.indexOf(first)
	e.p.Charge(2 * len(s.members))
	return s
}

func (s *siblings) indexOf(v int32) int32 {
	i, found := slices.BinarySearch(s.members, v)
	if !found {
		return -1
	}
	return int32(i)
}

func (s *siblings) root(i int32) int32 {
	if s.orbits == nil {
		return i
	}
	return s.orbits.Root(i)
}

// explore reports whether some child is equivalent, given how the first turned out.
func (s *siblings) explore(firstOutcome outcome) bool {
	s.outcomes[s.first], s.tried[s.first] = firstOutcome, true
	s.some = firstOutcome == equivalent
	s.count(firstOutcome, 1)
	// A random order keeps a run of similar children from hiding a telling one.
	order := s.random.Perm(len(s.members))
	for done, index := range order {
		if s.learnOrbits() && !s.recount() {
			return false
		}
		if s.sweepPays(len(order)-done) && !s.sweep() {
			return false
		}
		i := s.root(int32(index))
		if s.tried[i] && s.outcomes[i] != matched {
			continue
		}
		result := s.child(s.node, s.members[i])
		s.some = s.some || result == equivalent
		if s.some && s.uses(CosetPruning) {
			return true
		}
		if !s.record(i, result) || s.abandons(s.node) {
			break
		}
	}
	return s.some && !s.stopped
}

// record notes the outcome of an orbit, and reports whether the node can still
// be equivalent.
func (s *siblings) record(root int32, result outcome) bool {
	s.outcomes[root], s.tried[root] = result, true
	size := int32(1)
	if s.orbits != nil {
		size = s.orbits.Size(root)
	}
	return s.count(result, size)
}

func (s *siblings) count(result outcome, children int32) bool {
	if result == equivalent || result == matched || !s.uses(ConflictRecording) {
		return true
	}
	s.tally[result] += children
	return s.tally[result] <= s.path.nodes[s.node].outcomes[result]
}

// learnOrbits finds the node's orbits once the node has cost as much as that does.
func (s *siblings) learnOrbits() bool {
	if s.orbits != nil || !s.uses(OrbitPruning) || !s.groupAffordable(s.node, s.p.Work()-s.startWork) {
		return false
	}
	s.orbits = NewOrbits(len(s.members), nil)
	for _, g := range s.groupAt(s.node) {
		s.p.Charge(len(g))
		for _, move := range g {
			if s.p.Cell(move.From) == s.path.nodes[s.node].cell {
				s.orbits.Unite(s.indexOf(move.From), s.indexOf(move.To))
			}
		}
	}
	return true
}

// recount moves the outcomes to the roots of the orbits.
func (s *siblings) recount() bool {
	for i := range int32(len(s.members)) {
		if root := s.root(i); s.tried[i] && (!s.tried[root] || s.outcomes[root] == matched) {
			s.outcomes[root], s.tried[root] = s.outcomes[i], true
		}
	}
	clear(s.tally)
	for i := range int32(len(s.members)) {
		if s.root(i) == i && s.tried[i] && !s.record(i, s.outcomes[i]) {
			return false
		}
	}
	return true
}

// sweepPays reports whether descents have cost more than refining all the
// remaining children would.
func (s *siblings) sweepPays(remaining int) bool {
	return !s.swept && s.uses(Sweeping) && s.uses(ConflictRecording) && s.tally[lookalike] > 0 &&
		s.p.Work()-s.startWork > s.Thresholds.Wait(int64(remaining)*s.path.nodes[s.node].work)
}

// sweep refines every child without descending, breadth first, and reports
// whether the node can still be equivalent.
func (s *siblings) sweep() bool {
	s.swept = true
	for i := range int32(len(s.members)) {
		if s.root(i) == i && !s.tried[i] {
			result := s.step(s.node, s.members[i], false)
			s.undoTo(s.node)
			if !s.record(i, result) || s.stopped {
				return false
			}
		}
	}
	return true
}

// groupAffordable reports whether finding the group of a node costs at most work.
func (e *explorer) groupAffordable(node int, work int64) bool {
	known := node - e.top
	for !e.trail[known].known {
		known--
	}
	group := e.trail[known].group
	const passesPerLevel = 4
	return len(group) > 0 && e.Thresholds.Wait(totalMoves(group)*int64(1+passesPerLevel*(node-e.top-known))) <= work
}

func (e *explorer) groupAt(node int) []Permutation {
	at := &e.trail[node-e.top]
	if !at.known {
		at.group, at.known = e.stabilizer(e.groupAt(node-1), e.trail[node-e.top-1].vertex), true
	}
	return at.group
}
