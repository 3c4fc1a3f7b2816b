// Package parity prunes an isomorphism by linear algebra on small cells. It
// decides CFI-like graphs, which defeat tree search and clause learning alike.
//
// Each small cell has a few options: the bijections from its source vertices to
// its target vertices. The edges between two cells sort both cells' options into
// classes, and an isomorphism takes options of the same class. With an indicator
// for each option, that is the equation "the class's indicators have equal sums on
// both sides". An isomorphism solves all such equations over the integers, so also
// modulo 2 and modulo 3, where Gaussian elimination finds the options that no
// solution takes. That is sound on any graph. It is complete where the options
// form cosets of elementary abelian groups, as they do in CFI gadgets.
package parity

import (
	"context"
	"math/bits"

	"github.com/isoprop/isoprop/internal/ir/refine"
)

const (
	// maxCell is the largest cell whose options are listed.
	maxCell = 16
	// maxOptions lets a set of options be one word.
	maxOptions = 64
)

// cell is a small cell with its options.
type cell struct {
	sources, targets []int32
	// options[o][i] is the index of the target that option o gives source i.
	options [][maxCell]uint8
	alive   uint64
	joins   []*join
	// column is where its indicators start in the matrix.
	column int
}

// join holds, for each class, the options of the two cells that are in it.
type join struct {
	cells   [2]*cell
	classes [][2]uint64
}

// Filter holds the state of one run.
type Filter struct {
	Source, Target *refine.Partition
	// Allowed, if not nil, restricts the pairs.
	Allowed func(u, v int32) bool
	// Work counts elementary steps, as refine.Partition does.
	Work int64

	ctx   context.Context
	cells []*cell
	// byStart finds a small cell by its position.
	byStart map[int32]*cell
}

// Run returns false if there is no isomorphism. If ctx ends it prunes less.
func (f *Filter) Run(ctx context.Context) bool {
	f.ctx, f.byStart = ctx, map[int32]*cell{}
	for start := range f.Source.Cells {
		if size := f.Source.Size(start); size > 1 && size <= maxCell && ctx.Err() == nil {
			if c := f.listOptions(start); c != nil {
				f.cells, f.byStart[start] = append(f.cells, c), c
			}
		}
	}
	for _, c := range f.cells {
		if c.alive == 0 {
			return false
		}
		f.findJoins(c)
	}
	for _, component := range f.components() {
		if !f.prune(component) || !f.probe(component) {
			return false
		}
	}
	return true
}

func (f *Filter) components() (all [][]*cell) {
	seen := map[*cell]bool{}
	for _, root := range f.cells {
		if seen[root] || len(root.joins) == 0 {
			continue
		}
		seen[root] = true
		component := []*cell{root}
		for head := 0; head < len(component); head++ {
			for _, j := range component[head].joins {
				for _, c := range j.cells {
					if !seen[c] {
						seen[c], component = true, append(component, c)
					}
				}
			}
		}
		all = append(all, component)
	}
	return all
}

// prune alternates arc consistency with elimination until neither removes more.
func (f *Filter) prune(component []*cell) bool {
	for before := -1; ; {
		if !f.makeArcConsistent(component) {
			return false
		}
		alive, even, triple := 0, false, false
		for _, c := range component {
			count := bits.OnesCount64(c.alive)
			alive, even, triple = alive+count, even || count%2 == 0, triple || count%3 == 0
		}
		if alive == before || alive == len(component) {
			return true
		}
		before = alive
		if even && !f.eliminate(component, 2) || triple && !f.eliminate(component, 3) {
			return false
		}
	}
}

func (f *Filter) makeArcConsistent(component []*cell) bool {
	for queue := append([]*cell(nil), component...); len(queue) > 0; queue = queue[1:] {
		for _, j := range queue[0].joins {
			var supported [2]uint64
			for _, class := range j.classes {
				if class[0]&j.cells[0].alive != 0 && class[1]&j.cells[1].alive != 0 {
					supported[0], supported[1] = supported[0]|class[0], supported[1]|class[1]
				}
			}
			f.Work += int64(len(j.classes))
			for side, c := range j.cells {
				if c.alive&supported[side] == 0 {
					return false
				}
				if c.alive&^supported[side] != 0 {
					c.alive, queue = c.alive&supported[side], append(queue, c)
				}
			}
		}
	}
	return true
}

// maxProbes is the most options of a cell that are tried one by one.
const maxProbes = 18

// probe tries each option of one cell, if its options mix the two moduli. Over
// GF(3) a gadget can also be negated, and equations cannot rule out a blend of the
// two signs.
func (f *Filter) probe(component []*cell) bool {
	var chosen *cell
	for _, c := range component {
		if count := bits.OnesCount64(c.alive); count%6 == 0 && count <= maxProbes && (chosen == nil || count < bits.OnesCount64(chosen.alive)) {
			chosen = c
		}
	}
	if chosen == nil {
		return true
	}
	before, after := make([]uint64, len(component)), make([]uint64, len(component))
	for i, c := range component {
		before[i] = c.alive
	}
	for options := chosen.alive; options != 0; options &= options - 1 {
		chosen.alive = options & -options
		possible := f.prune(component)
		for i, c := range component {
			if possible {
				after[i] |= c.alive
			}
			c.alive = before[i]
		}
	}
	for i, c := range component {
		c.alive = after[i]
	}
	return after[0] != 0
}

// Keys returns a key for each vertex of each graph, for SplitAll, such that the
// options that remain pair only equal keys.
func (f *Filter) Keys() (source, target []int32) {
	n := len(f.Source.Order())
	source, target = make([]int32, n), make([]int32, n)
	for _, c := range f.cells {
		var reaches [maxCell]uint16
		for options := c.alive; options != 0; options &= options - 1 {
			for i, j := range c.options[bits.TrailingZeros64(options)][:len(c.sources)] {
				reaches[i] |= 1 << j
			}
		}
		for i, u := range c.sources {
			group := reaches[i]
			for previous := uint16(0); previous != group; {
				previous = group
				for _, other := range reaches {
					if other&group != 0 {
						group |= other
					}
				}
			}
			source[u] = int32(bits.TrailingZeros16(group))
			for rest := group; rest != 0; rest &= rest - 1 {
				target[c.targets[bits.TrailingZeros16(rest)]] = source[u]
			}
		}
	}
	return source, target
}
