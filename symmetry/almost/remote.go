package almost

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/internal/solver/remote"
)

// move is a branching on an edge. A subproblem is a list of them.
type move struct {
	edge
	state moveState
}

type moveState = int

const (
	// open deletes the edge, with the branch that fixes it still to come. taken has given that branch away.
	open moveState = iota
	taken
	fixed
)

// remoteSearch is the search below its refined root, as a driver sees it. A solution is a list of edges.
type remoteSearch struct {
	*worker
	root *node

	moves []move
	// nodes holds the node before each move that deletes, and then the present one.
	nodes []*node
	// reported is the least number of orbits that the driver is known to have.
	reported int32
}

func (s *search) runRemotely(driver remote.Driver, w *worker, root *node) error {
	r := &remoteSearch{worker: w, root: root, reported: int32(s.g.Order() + 1)}
	summary, err := driver.Drive(s.ctx, r)
	s.nodes.Store(summary.Nodes)
	s.bound = max(s.bound, summary.Bound)
	if summary.Complete {
		s.bound = int(s.best.Load())
	}
	return err
}

func encodeMoves(moves []move) []byte {
	var numbers []int
	for _, m := range moves {
		numbers = append(numbers, int(m.u), int(m.v), m.state)
	}
	return remote.Encode(numbers)
}

func (r *remoteSearch) decodeMoves(data []byte) (moves []move, err error) {
	numbers, err := remote.Decode(data)
	deleted := map[edge]bool{}
	for triple := range slices.Chunk(numbers, 3) {
		if len(triple) < 3 || uint(triple[0]) >= uint(r.g.Order()) || uint(triple[2]) > uint(fixed) || !slices.Contains(r.g.Neighbors(int32(triple[0])), int32(triple[1])) {
			return nil, remote.ErrForeign
		}
		moves = append(moves, move{edge{int32(triple[0]), int32(triple[1])}, triple[2]})
		if triple[2] != fixed {
			deleted[moves[len(moves)-1].normal()] = true
		}
	}
	if len(deleted) > r.k {
		return nil, remote.ErrForeign
	}
	return moves, err
}

// Describe implements remote.Search.
func (r *remoteSearch) Describe() remote.Description {
	return remote.Description{Root: encodeMoves(nil), Fingerprint: fmt.Sprint("almost ", r.g.Order(), len(r.g.To), r.k), Optimizes: true}
}

func isOpen(m move) bool { return m.state == open }

// Split implements remote.Search.
func (r *remoteSearch) Split(data []byte) (kept, given []byte) {
	moves, _ := r.decodeMoves(data) // foreign data has no branch to give
	at := slices.IndexFunc(moves, isOpen)
	if at < 0 {
		return data, nil
	}
	moves[at].state = taken
	kept = encodeMoves(moves)
	moves[at].state = fixed
	return kept, encodeMoves(moves[:at+1])
}

// Run implements remote.Search.
func (r *remoteSearch) Run(data []byte, _ bool, control remote.Control) (p remote.Progress, err error) {
	moves, err := r.decodeMoves(data)
	if err != nil {
		return p, err
	}
	r.adopt(control)
	alive, before := r.replay(moves), r.worker.nodes.Load()
	for ; alive || slices.ContainsFunc(r.moves, isOpen); r.adopt(control) {
		r.collect(&p)
		p.Nodes = r.worker.nodes.Load() - before
		if r.ctx.Err() != nil {
			return p, r.ctx.Err()
		}
		if alive && p.Nodes > 0 && control.Pause(slices.ContainsFunc(r.moves, isOpen), len(p.Solutions)) {
			p.Rest, p.Bound = encodeMoves(r.moves), r.leastBound()
			return p, nil
		}
		alive = r.advance(alive)
	}
	r.collect(&p)
	return p, r.ctx.Err()
}

func (r *remoteSearch) adopt(control remote.Control) {
	if best, known := control.Best(); known && int32(best) <= r.best.Load() {
		r.best.Store(int32(best))
		r.reported = int32(best)
	}
}

// collect adds the best solution if it is new, or if it is the first that this process has had.
func (r *remoteSearch) collect(p *remote.Progress) {
	if best := r.best.Load(); best < r.reported {
		var moves []move
		for _, e := range r.deleted {
			moves = append(moves, move{e, taken})
		}
		r.reported, p.Best, p.Solutions = best, int(best), append(p.Solutions, encodeMoves(moves))
	}
}

func (r *remoteSearch) leastBound() int {
	deletions := slices.DeleteFunc(slices.Clone(r.moves), func(m move) bool { return m.state == fixed })
	if at := slices.IndexFunc(deletions, isOpen); at >= 0 {
		return r.nodes[at].bound
	}
	return r.present().bound
}

func (r *remoteSearch) present() *node { return r.nodes[len(r.nodes)-1] }

// replay refines only before each deletion and at the end, which is where it pays.
func (r *remoteSearch) replay(moves []move) (alive bool) {
	r.moves, r.nodes = r.moves[:0], r.nodes[:0]
	r.pushCopy(r.root)
	for _, m := range moves {
		if m.state != fixed && !r.refine(r.present()) {
			return false
		}
		// A twin of an earlier edge may have become fixed, and its branch is then the same as that one's.
		if m.state != fixed && r.present().fixed.has(m.u, m.v) {
			return m.state == open
		}
		r.apply(m)
	}
	return r.enter(r.present(), true)
}

func (r *remoteSearch) pushCopy(n *node) {
	if len(r.nodes) == len(r.spare) {
		r.spare = append(r.spare, &node{})
	}
	r.nodes = append(r.nodes, r.spare[len(r.nodes)].copyOf(n))
}

func (r *remoteSearch) apply(m move) {
	r.moves = append(r.moves, m)
	if m.state == fixed {
		r.present().fix(m.edge)
		return
	}
	r.pushCopy(r.present())
	r.present().delete(m.edge)
}

// advance deletes an edge, or else fixes the last one whose branch is open.
func (r *remoteSearch) advance(alive bool) bool {
	if alive && r.present().budget > 0 {
		if e, ok := r.branchEdge(r.present()); ok {
			r.apply(move{e, open})
			return r.enter(r.present(), true)
		}
	}
	if !slices.ContainsFunc(r.moves, isOpen) {
		return false
	}
	at := len(r.moves) - 1
	for r.moves[at].state != open {
		at--
	}
	e := r.moves[at].edge
	r.moves, r.nodes = r.moves[:at], r.nodes[:len(r.nodes)-1]
	r.apply(move{e, fixed})
	return r.enter(r.present(), false)
}

// Accept implements remote.Search.
func (r *remoteSearch) Accept(solution []byte) (more bool, err error) {
	moves, err := r.decodeMoves(solution)
	if err != nil {
		return false, err
	}
	var deleted []edge
	for _, m := range moves {
		deleted = append(deleted, m.normal())
	}
	r.offer(deleted)
	return true, nil
}
