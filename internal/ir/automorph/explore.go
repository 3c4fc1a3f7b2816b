package automorph

import (
	"math"
	"slices"
)

// outcome says how a child compares with the first path. Other values are hashes
// of where its refinement went another way. Equivalent children have equal outcomes.
type outcome uint64

const (
	// equivalent children have given a map.
	equivalent outcome = iota
	// lookalike children refine as the path does, but are not equivalent.
	lookalike
	// matched children refine as the path does, and have not been looked into.
	matched
)

// explorer decides whether a node of a core's tree is equivalent to the node of
// a first path at the same depth.
type explorer struct {
	*core
	path *path
	// foreign says that the path is of another core.
	foreign bool
	// top is the node at which the two paths part, and shift the difference of
	// their marks.
	top, shift int
	// trail holds the current path from top on.
	trail []trailNode
	// found is the map that proved equivalence.
	found Permutation

	// Nodes from jumpTo on are known to be lookalikes.
	jumpTo int
	// straight is true until the first failure.
	straight bool
	// deadline is the work at which to give up, and stopped says that it or the
	// context has ended.
	deadline int64
	stopped  bool
}

type trailNode struct {
	vertex int32 // individualized next
	// group generates automorphisms that fix the trail so far, once known.
	group []Permutation
	known bool
}

const noJump = math.MaxInt

func (e *explorer) begin(top int, group []Permutation) {
	e.top, e.jumpTo, e.straight = top, noJump, true
	e.trail = append(e.trail[:0], trailNode{group: group, known: true})
}

func (e *explorer) undoTo(node int) { e.p.Undo(e.path.nodes[node].mark + e.shift) }

// step individualizes v at a node and refines along the path's trace.
func (e *explorer) step(node int, v int32, skipIdle bool) outcome {
	e.Nodes++
	if e.p.Work() > e.deadline || e.cancelled() {
		e.stopped = true
		return lookalike
	}
	mark := e.p.Mark()
	e.p.Individualize(v)
	difference, atIdleStep := e.p.Follow(e.path.trace(node), skipIdle)
	if difference == 0 && slices.Equal(e.p.Splits()[mark:], e.path.splitsOf(node)) {
		return matched
	}
	if atIdleStep {
		e.path.nodes[node].needsIdleSteps = true
	}
	e.Failures++
	return outcome(difference | 1<<63)
}

// child explores one child of the current node in full, and comes back.
func (e *explorer) child(node int, v int32) outcome {
	return e.childWith(node, v, !e.path.nodes[node].needsIdleSteps)
}

func (e *explorer) childWith(node int, v int32, skipIdle bool) outcome {
	level := &e.path.nodes[node]
	result := e.step(node, v, skipIdle)
	if result == matched {
		e.trail = append(e.trail[:node-e.top+1], trailNode{})
		e.trail[node-e.top].vertex = v
		before := e.p.Work()
		result = lookalike
		if e.equivalentBelow(node + 1) {
			result = equivalent
		} else if skipIdle && e.p.Work()-before > level.work {
			// The descent cost more than the skipped steps, so see if they would have spared it.
			e.undoTo(node)
			e.step(node, v, false)
		}
	}
	e.undoTo(node)
	e.straight = e.straight && result == equivalent
	return result
}

// equivalentBelow is called at a node that has matched the path so far.
func (e *explorer) equivalentBelow(node int) bool {
	if e.conclude(node) {
		return true
	}
	if node == e.path.depth() {
		return false
	}
	if e.someChildEquivalent(node) {
		return true
	}
	e.considerBackjump(node)
	return false
}

func (e *explorer) someChildEquivalent(node int) bool {
	before := e.p.Work()
	first := e.firstChoice(node)
	result := e.child(node, first)
	if result == equivalent && e.uses(CosetPruning) {
		return true
	}
	if e.abandons(node) || e.uses(ConflictRecording) && result != equivalent && e.path.nodes[node].outcomes[result] == 0 {
		return false
	}
	s := newSiblings(e, node, first, before)
	return s.explore(result)
}

// abandons reports whether the node needs no more children, and lands a backjump.
func (e *explorer) abandons(node int) bool {
	if e.jumpTo > node {
		e.jumpTo = noJump
	}
	return e.stopped || e.jumpTo <= node
}

// firstChoice prefers the path's own vertex, or else the one that it displaced,
// so that the automorphism moves little and shows early.
func (e *explorer) firstChoice(node int) int32 {
	level := &e.path.nodes[node]
	const longestChain = 8
	for v, left := level.vertex, longestChain; !e.foreign && left > 0; left-- {
		if e.p.Cell(v) == level.cell {
			return v
		}
		v = e.path.leaf[e.p.Position(v)]
	}
	return e.p.Order()[level.cell+level.size-1]
}
