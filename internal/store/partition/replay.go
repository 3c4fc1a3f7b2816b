package partition

import "github.com/isoprop/isoprop/internal/ir/refine"

const noVertex = -1

// replay keeps the source side's traces beyond backtracking. That side depends
// only on which source vertices were individualized, not on their images, so
// when search tries another image, the target is matched against the old trace
// and a failure costs the source side nothing.
type replay struct {
	stages []stage
	steps  []refine.Step
	depth  int // stages[:depth] are in force

	root  Node
	nodes int64
}

// Node identifies one arrival at a state of the cells.
type Node struct {
	Serial int64
	// Effort is that of the whole search on arrival.
	Effort int64
}

// Node returns the current state, and how many stages of splitting led to it.
func (r *replay) Node() (depth int, node Node) {
	if r.depth == 0 {
		return 0, r.root
	}
	return r.depth, r.stages[r.depth-1].node
}

// stage is one individualization, or other split, and the refinement after it.
type stage struct {
	vertex     int32
	mark       int // of the partitions before it
	first, end int // in steps
	node       Node
}

func (r *replay) recall(u int32) ([]refine.Step, bool) {
	if r.depth == len(r.stages) || r.stages[r.depth].vertex != u {
		return nil, false
	}
	return r.steps[r.stages[r.depth].first:r.stages[r.depth].end], true
}

// forgetDeeper drops the stages not in force and returns the steps to append to.
func (r *replay) forgetDeeper() []refine.Step {
	if r.depth < len(r.stages) {
		r.steps, r.stages = r.steps[:r.stages[r.depth].first], r.stages[:r.depth]
	}
	return r.steps
}

// remember adds the stage whose steps were appended, and returns those.
func (r *replay) remember(u int32, mark int, steps []refine.Step) []refine.Step {
	first := len(r.steps)
	r.steps, r.stages = steps, append(r.stages, stage{vertex: u, mark: mark, first: first, end: len(steps)})
	return steps[first:]
}
