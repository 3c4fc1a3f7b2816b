package almost

import (
	"context"
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/solver/remote"
)

// search is one branch and bound, shared by its workers.
type search struct {
	*problem
	ctx context.Context
	k   int

	best  atomic.Int32
	nodes atomic.Int64
	// polished is the value of the last solution that polish took up.
	polished atomic.Int32
	// hungry counts the workers that wait for a node.
	hungry atomic.Int32

	mutex   sync.Mutex
	deleted []edge
	order   *big.Int
	bound   int

	wake *sync.Cond
	// queue holds the open nodes, and active the bound of each worker's.
	queue  *openNodes
	active map[*worker]int
}

const (
	// maxQueueBytes bounds best-first search; past it, workers go depth first.
	maxQueueBytes = 512 << 20
	// heuristicWork is what the heuristic may spend on each of its searches: a few
	// hundred milliseconds.
	heuristicWork = 100_000_000
)

func (w *worker) stopped() bool { return w.ctx.Err() != nil || w.Heuristic && w.work > heuristicWork }

func (s *search) run() error {
	if !s.unaided {
		s.mergeTwins()
	}
	if s.g.Order() > maxExactVertices || s.ctx.Err() != nil {
		return nil //nolint:nilerr // a stopped search answers with its best
	}
	workers := make([]*worker, s.Threads)
	for i := range workers {
		workers[i] = &worker{search: s}
	}
	root := s.rootNode()
	open := refineRoot(workers, root) && probeRoot(workers, root)
	s.bound = root.bound
	if !open {
		return nil
	}
	if driver := remote.DriverOf(s.ctx); driver != nil && !s.Heuristic {
		return s.runRemotely(driver, workers[0], root)
	}
	s.active = map[*worker]int{}
	s.wake = sync.NewCond(&s.mutex)
	s.queue = newOpenNodes()
	s.queue.push(root)
	if s.Heuristic {
		workers[0].dive(root, false)
		workers[len(workers)-1].dive(root, true)
	}
	outer := s.ctx
	ctx, stop := context.WithCancel(outer)
	defer stop()
	s.ctx = ctx
	defer func() { s.ctx = outer }()
	wait := fault.Group{Stop: func() {
		stop()
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.wake.Broadcast()
	}}
	for _, w := range workers {
		wait.Go(w.serve)
	}
	wait.Wait()
	s.updateBound()
	return nil
}

// serve takes nodes until none is left. One that it could not finish goes back.
func (w *worker) serve() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	defer w.wake.Broadcast()
	for !w.stopped() && w.queue.size()+len(w.active) > 0 {
		if w.queue.size() == 0 {
			w.hungry.Add(1)
			w.wake.Wait()
			w.hungry.Add(-1)
			continue
		}
		n := w.queue.pop()
		w.active[w] = n.bound
		w.exploreUnlocked(n)
		delete(w.active, w)
		if w.stopped() {
			w.enqueue(n)
		}
	}
}

func (s *search) enqueue(n *node) {
	s.queue.push(n)
	s.wake.Signal()
}

// share hands a copy of a node to the others, if they want it.
func (w *worker) share(n *node) bool {
	const leastBudget = 1 // smaller nodes take less time than a hand-over
	if n.budget < leastBudget || !w.BestFirst && w.hungry.Load() == 0 {
		return false
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.queue.bytes > maxQueueBytes || !w.BestFirst && w.queue.size() >= w.Threads {
		return false
	}
	w.enqueue(new(node).copyOf(n))
	return true
}

// explore branches on one edge after another: the child deletes it, and the node
// itself goes on with the edge fixed.
func (w *worker) explore(n *node, depth int) {
	if depth == len(w.spare) {
		w.spare = append(w.spare, &node{})
	}
	for first := true; w.enter(n, first) && n.budget > 0; first = false {
		e, ok := w.branchEdge(n)
		if !ok {
			return
		}
		if depth == 0 {
			w.noteBound(n.bound)
		}
		child := w.spare[depth].copyOf(n)
		child.delete(e)
		if !w.share(child) {
			w.explore(child, depth+1)
		}
		n.fix(e)
	}
}

// enter refines a node, and if its graph is new and may be the best, finds its orbits.
func (w *worker) enter(n *node, fresh bool) bool {
	const nodesPerReport = 512
	if w.nodes.Add(1)%nodesPerReport == 0 {
		w.polish()
		w.mutex.Lock()
		w.report()
		w.mutex.Unlock()
	}
	if !w.refine(n) {
		return false
	}
	if fresh && w.couldBeatAsItIs(n) {
		w.work += w.offerCost()
		w.offer(n.deleted)
	}
	return n.bound < int(w.best.Load())
}

// couldBeatAsItIs uses that only pairs of cost 0 can share an orbit without more
// deletions, and that each vertex of an orbit but its least has a partner before it.
func (w *worker) couldBeatAsItIs(n *node) bool {
	clear(w.blocked)
	orbits := len(n.degree)
	for _, p := range n.pairs {
		if v := int32(max(p.i, p.j)); p.cost == 0 && !hasBit(w.blocked, v) {
			bitset.Add(w.blocked, v)
			orbits--
		}
	}
	return orbits < int(w.best.Load())
}

func (w *worker) noteBound(bound int) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.active[w] = bound
}

// updateBound and report need the mutex, or no workers.
func (s *search) updateBound() {
	s.bound = s.queue.leastBound()
	for _, bound := range s.active {
		s.bound = min(s.bound, bound)
	}
}

func (s *search) report() {
	if s.Progress != nil {
		if s.active != nil {
			s.updateBound()
		}
		s.Progress(s.result())
	}
}

// dive only ever deletes: by edgeUse, or with local branching by the edgeUse of the
// pairs that one deletion could settle.
func (w *worker) dive(root *node, local bool) {
	n, narrow := new(node).copyOf(root), &node{}
	for n.budget > 0 {
		e, ok := edge{}, false
		if local {
			narrow.copyOf(n).budget = 1
			narrow.pairs = w.sweep(narrow, narrow.pairs, 0)
			e, ok = w.branchEdge(narrow)
		}
		if !ok {
			e, ok = w.branchEdge(n)
		}
		if !ok {
			return
		}
		n.delete(e)
		if !w.enter(n, true) {
			return
		}
	}
}

func (w *worker) exploreUnlocked(n *node) {
	w.mutex.Unlock()
	defer w.mutex.Lock()
	w.explore(n, 0)
}
