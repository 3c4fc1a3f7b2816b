package automorph

import (
	"slices"

	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// path is the first path of a search tree, which all others are compared with.
// Node 0 is where it starts, and level j leads from node j to node j+1.
type path struct {
	g *structure.Graph
	// nodes has one more entry than there are levels.
	nodes  []pathNode
	steps  []refine.Step
	splits []refine.Split // from nodes[0].mark on
	// leaf is the discrete order. Cells of every node are ranges of it.
	leaf, leafPosition []int32
	// singletons lists the positions in the order in which they became cells.
	singletons []int32
}

type pathNode struct {
	// How much of the partition's splits, steps and singletons precedes the node.
	mark, steps, singletons int
	// separation is the earliest node that this one is a subpartition of: no two
	// of its open cells lie in one cell of that node. The paper speaks of kernel
	// cells, which are the open ones once twins are merged.
	separation int

	// The level below the node.
	cell, size, vertex int32
	// orbits lists the orbits of the node's group on the cell, the vertex's first.
	orbits []orbit
	// generators is how many of the group's generators fix the path to the node.
	generators int
	// outcomes counts how each child turned out, if some did not succeed.
	outcomes map[outcome]int32
	// needsIdleSteps is set once a step that splits nothing here has told a child
	// from the path. Until then such steps are skipped.
	needsIdleSteps bool
	work           int64 // of refining in full
}

type orbit struct{ vertex, size int32 }

func (f *path) depth() int { return len(f.nodes) - 1 }

func (f *path) trace(level int) []refine.Step {
	return f.steps[f.nodes[level].steps:f.nodes[level+1].steps]
}

func (f *path) splitsOf(level int) []refine.Split {
	base := f.nodes[0].mark
	return f.splits[f.nodes[level].mark-base : f.nodes[level+1].mark-base]
}

// singletonsBetween returns the positions that became cells between two nodes.
func (f *path) singletonsBetween(from, to int) []int32 {
	return f.singletons[f.nodes[from].singletons:f.nodes[to].singletons]
}

const noVertex = -1

// firstPath descends from the current state to a leaf, and stays there. It takes start first, unless that is noVertex.
func (c *core) firstPath(choice selector, at cursor, start int32) *path {
	p := c.p
	f := &path{g: p.Graph(), nodes: []pathNode{{mark: p.Mark()}}}
	forks := newForkTree(len(p.Order()))
	// Trials may cost a constant times the graph, then the plain selector takes over.
	const trialPasses = 64
	trialsEnd := p.Work() + trialPasses*int64(f.g.Volume())
	for !p.Discrete() {
		if c.cancelled() {
			return nil
		}
		node := &f.nodes[f.depth()]
		switch {
		case choice == dynamic && p.Work() < trialsEnd:
			node.cell = c.dynamicCell(&at)
		case choice == smallestNearby:
			node.cell = at.extreme(p, -1)
		default:
			node.cell = at.standard(p)
		}
		node.size, node.vertex = p.Size(node.cell), c.pathVertex(choice, node.cell, at)
		if start != noVertex && f.depth() == 0 {
			node.cell, node.size, node.vertex = p.Cell(start), p.Size(p.Cell(start)), start
		}
		c.Nodes++
		before := p.Work()
		p.Individualize(node.vertex)
		f.steps = p.Record(f.steps)
		node.work = p.Work() - before
		c.eachSplitCell(node.mark, func(cell int32, fragments []int32) {
			forks.split(p, f.depth(), cell, fragments)
			for _, fragment := range fragments {
				if p.Size(fragment) == 1 {
					f.singletons = append(f.singletons, fragment)
				}
			}
		})
		f.nodes = append(f.nodes, pathNode{mark: p.Mark(), steps: len(f.steps), singletons: len(f.singletons), separation: forks.separation()})
	}
	f.splits, f.leaf = slices.Clone(p.Splits()[f.nodes[0].mark:]), slices.Clone(p.Order())
	f.leafPosition = make([]int32, len(f.leaf))
	for position, v := range f.leaf {
		f.leafPosition[v] = int32(position)
	}
	return f
}

// forkTree finds subpartitions along a path in amortized constant time. A fork
// is a cell that split into several open cells. It stays live while two of those
// still have open descendants, and a node is a subpartition of exactly the
// nodes after the last live fork.
type forkTree struct {
	forks []fork  // forks[0] is a root that never dies
	above []int32 // the nearest fork above each open cell
	live  []int32 // in order of level; dead ones leave lazily
}

type fork struct{ level, parent, branches int32 }

func newForkTree(n int) *forkTree {
	return &forkTree{forks: []fork{{branches: int32(n) + 1}}, above: make([]int32, n)}
}

func (t *forkTree) split(p *refine.Partition, level int, cell int32, fragments []int32) {
	above := t.above[cell]
	switch open := openCells(p, fragments); {
	case open == 0:
		for t.forks[above].branches--; t.forks[above].branches == 0; t.forks[above].branches-- {
			above = t.forks[above].parent
		}
	case open > 1:
		t.forks = append(t.forks, fork{level: int32(level), parent: above, branches: open})
		above = int32(len(t.forks) - 1)
		t.live = append(t.live, above)
	}
	for _, fragment := range fragments {
		t.above[fragment] = above
	}
}

func (t *forkTree) separation() int {
	for ; len(t.live) > 0; t.live = t.live[:len(t.live)-1] {
		if last := t.forks[t.live[len(t.live)-1]]; last.branches > 1 {
			return int(last.level) + 1
		}
	}
	return 0
}
