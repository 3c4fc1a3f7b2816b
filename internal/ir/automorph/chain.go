package automorph

import (
	"math"
	"math/big"
)

// chain is a first path with the group of every node on it.
type chain struct {
	*path
	// generators are ordered from the deepest node's up.
	generators []Permutation
	orders     []*big.Int // of each node's group, on demand
}

func (ch *chain) groupAt(node int) []Permutation { return ch.generators[:ch.nodes[node].generators] }

func (ch *chain) orderAt(node int) *big.Int {
	if ch.orders == nil {
		ch.orders = make([]*big.Int, len(ch.nodes))
		ch.orders[ch.depth()] = big.NewInt(1)
		for j := ch.depth() - 1; j >= 0; j-- {
			ch.orders[j] = new(big.Int).Mul(ch.orders[j+1], big.NewInt(int64(ch.nodes[j].orbits[0].size)))
		}
	}
	return ch.orders[node]
}

// climber completes a chain from the leaf up: at each node it finds the orbit of
// the path's vertex, knowing the whole group of the node below.
type climber struct {
	explorer
	chain  *chain
	orbits *Orbits
	// seeds[j] are known automorphisms that fix the path to node j and move its vertex.
	seeds [][]Permutation

	// The climb is at this node, and has this many of its cell still to look at.
	node int
	left int32
	// failures lists the children refuted so far, and refutedAt marks their
	// orbits' roots with node+1.
	failures  []failure
	refutedAt []int32
}

type failure struct {
	vertex  int32
	outcome outcome
}

// newClimber is called at the leaf of the path.
func (c *core) newClimber(f *path, seeds [][]Permutation) *climber {
	n := len(f.leaf)
	cl := &climber{explorer: explorer{core: c, path: f}, chain: &chain{path: f}, orbits: NewOrbits(n, nil), refutedAt: make([]int32, n), seeds: seeds}
	cl.enter(f.depth() - 1)
	return cl
}

func (cl *climber) enter(node int) {
	cl.node = node
	if node < 0 {
		return
	}
	cl.left, cl.failures = cl.path.nodes[node].size, cl.failures[:0]
	for _, g := range cl.seeds[node] {
		cl.adopt(g)
	}
}

func (cl *climber) adopt(g Permutation) {
	if cl.orbits.add(g) {
		cl.chain.generators = append(cl.chain.generators, g)
		for _, f := range cl.failures {
			cl.refutedAt[cl.orbits.Root(f.vertex)] = int32(cl.node + 1)
		}
	}
}

// climb goes on until the chain is complete, or the given work has been spent on
// failures. The partition must be at or below the current node.
func (cl *climber) climb(budget int64) bool {
	cl.stopped = false
	for ; cl.node >= 0; cl.enter(cl.node - 1) {
		cl.undoTo(cl.node)
		level := &cl.path.nodes[cl.node]
		for ; cl.left > 0 && cl.orbits.Size(level.vertex) < level.size; cl.left-- {
			w := cl.path.leaf[level.cell+cl.left-1]
			if root := cl.orbits.Root(w); root == cl.orbits.Root(level.vertex) || cl.refutedAt[root] == int32(cl.node+1) {
				continue
			}
			before := cl.p.Work()
			cl.deadline = before + min(budget, math.MaxInt64/2)
			cl.test(w)
			if cl.stopped {
				return false
			}
			if cl.refutedAt[cl.orbits.Root(w)] == int32(cl.node+1) {
				budget -= cl.p.Work() - before
			}
		}
		cl.finishLevel()
	}
	return true
}

func (cl *climber) test(w int32) {
	cl.begin(cl.node, cl.chain.generators)
	level := &cl.path.nodes[cl.node]
	optimistic := len(cl.failures) == 0 && !level.needsIdleSteps
	result := cl.childWith(cl.node, w, optimistic)
	if optimistic && result != equivalent { // outcomes that are recorded must come from refining in full
		if again := cl.step(cl.node, w, false); again != matched {
			result = again
		}
		cl.undoTo(cl.node)
	}
	switch {
	case cl.stopped:
	case result == equivalent:
		cl.adopt(cl.found)
	default:
		cl.failures = append(cl.failures, failure{w, result})
		cl.refutedAt[cl.orbits.Root(w)] = int32(cl.node + 1)
	}
}

func (cl *climber) finishLevel() {
	level := &cl.path.nodes[cl.node]
	level.generators = len(cl.chain.generators)
	level.orbits = []orbit{{level.vertex, cl.orbits.Size(level.vertex)}}
	for _, f := range cl.failures {
		root := cl.orbits.Root(f.vertex)
		if cl.refutedAt[root] == 0 {
			continue // merged with an earlier one
		}
		if level.outcomes == nil {
			level.outcomes = map[outcome]int32{}
		}
		size := cl.orbits.Size(root)
		cl.refutedAt[root], level.orbits = 0, append(level.orbits, orbit{f.vertex, size})
		level.outcomes[f.outcome] += size
	}
}

// trustSeeds completes the chain without search. That gives a subgroup, so the
// caller must check the order.
func (cl *climber) trustSeeds() *chain {
	for ; cl.node >= 0; cl.enter(cl.node - 1) {
		level := &cl.path.nodes[cl.node]
		for at := level.cell; at < level.cell+level.size && cl.orbits.Size(level.vertex) < level.size; at++ {
			w := cl.path.leaf[at]
			if root := cl.orbits.Root(w); root != cl.orbits.Root(level.vertex) && cl.refutedAt[root] != int32(cl.node+1) {
				cl.failures, cl.refutedAt[root] = append(cl.failures, failure{w, lookalike}), int32(cl.node+1)
			}
		}
		cl.finishLevel()
	}
	return cl.chain
}

// resume brings the partition from the start of the path to the current node.
func (cl *climber) resume() {
	for node := range cl.node {
		cl.p.Individualize(cl.path.nodes[node].vertex)
		cl.p.Follow(cl.path.trace(node), true)
	}
}

// remaining estimates the logarithm of the work that the climb has left, as a
// multiple of what it has done.
func (cl *climber) remaining() float64 {
	level := &cl.path.nodes[cl.node]
	estimate := math.Log(float64(level.size) / float64(level.size-cl.left+1))
	for _, above := range cl.path.nodes[:cl.node] {
		estimate += math.Log(float64(above.size))
	}
	return estimate
}
