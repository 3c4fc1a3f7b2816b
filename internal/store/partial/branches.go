package partial

import (
	"math"
	"math/bits"

	"github.com/isoprop/isoprop/internal/data/assignment"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
)

// branches is the bound of Chang, Feng, Yao, Qin and Zhang (2022). A pair gains for its vertex, for its
// edges to mapped vertices, and half of what its other edges could. The best assignment of
// those is a bound, and its duals prune. Costs are gains times -2.
type branches struct {
	solver assignment.Dense
	stars  stars
	// free holds the targets that an open vertex may take.
	free bitset.Set
	// columns lists the free targets, and columnOf is its inverse. The matrix is square, so
	// there may be rows or columns beyond the vertices.
	columns, columnOf []int32
	// starts holds a solution for each level of the search. That at startAt - 1 is the newest in force.
	starts  []start
	startAt int
}

// start is by vertex, and then by the number of each column or row beyond them.
type start struct {
	duals []int
	image []int32
}

func (s *Store) boundByBranches() bool {
	b, d := &s.branches, &s.branches.solver
	b.columns, b.columnOf = b.columns[:0], memory.Filled(b.columnOf, s.targets+len(s.Vars), -1)
	b.free = memory.Filled(b.free, s.words, 0)
	for _, u := range s.open[:s.openCount] {
		for i, word := range s.domain(u) {
			b.free[i] |= word
		}
	}
	bitset.Remove(b.free, s.targets)
	for v := range b.free.Members {
		b.columns = append(b.columns, int32(v))
	}
	free := len(b.columns)
	for len(b.columns) < s.openCount {
		b.columns = append(b.columns, int32(s.targets+len(b.columns)-free))
	}
	for j, v := range b.columns {
		b.columnOf[v] = int32(j)
	}
	s.warmStart()
	s.fillCosts(free)
	limit := -2 * s.needed() >> s.coarseness()
	cost := d.Solve(limit)
	s.work += int64(d.Steps + 2*len(d.Costs))
	d.Steps = 0
	if cost > limit || !s.m.SetMin(s.Loss, s.Ceiling-s.gain-(-cost<<s.coarseness())>>1) {
		return false
	}
	s.saveStart()
	return s.pruneByDuals(free, limit-cost)
}

// coarseness is the number of low bits that huge costs lose, to fit the solver. Rounding down keeps a bound.
func (s *Store) coarseness() int { return bits.Len(uint(s.MaxLoss / (assignment.Forbidden / 16))) }

func (s *Store) rowVertex(i int) int {
	if i < s.openCount {
		return int(s.open[i])
	}
	return len(s.Vars) + i - s.openCount
}

func (s *Store) warmStart() {
	b, d := &s.branches, &s.branches.solver
	size := len(b.columns)
	d.ColumnDuals, d.ColumnOf, d.Costs = memory.Filled(d.ColumnDuals, size, 0), memory.Filled(d.ColumnOf, size, -1), memory.Resized(d.Costs, size*size)
	if b.startAt == 0 {
		return
	}
	from := &b.starts[b.startAt-1]
	for i, v := range b.columns {
		d.ColumnDuals[i], d.ColumnOf[i] = from.duals[v], b.columnOf[from.image[s.rowVertex(i)]]
	}
}

func (s *Store) saveStart() {
	b, d, level := &s.branches, &s.branches.solver, s.m.Level()
	for len(b.starts) <= level {
		b.starts = append(b.starts, start{make([]int, len(b.columnOf)), make([]int32, len(b.columnOf))})
	}
	for i, v := range b.columns {
		b.starts[level].duals[v] = d.ColumnDuals[i] - d.ColumnDuals[0]
		b.starts[level].image[s.rowVertex(i)] = b.columns[d.ColumnOf[i]]
	}
	s.m.SetInt(&b.startAt, level+1)
}

// fillCosts lets a row take a column that its vertex cannot have, at no gain, if the vertex may stay unmapped.
func (s *Store) fillCosts(free int) {
	b, d := &s.branches, &s.branches.solver
	coarseness := s.coarseness()
	b.stars.update(s, b.columns[:free])
	clear(d.Costs[s.openCount*len(b.columns):])
	for i, u := range s.open[:s.openCount] {
		row, domain, gains := d.Row(i), s.domain(u), s.vertexGains[int(u)*s.targets:][:s.targets]
		clear(row)
		s.addMappedEdges(u, row)
		fallback := assignment.Forbidden
		if bitset.Has(domain, s.targets) {
			fallback = 0
		}
		for j, v := range b.columns {
			if j < free && bitset.Has(domain, v) {
				row[j] = min(fallback, (row[j]-2*gains[v]-b.stars.gain(i, j))>>coarseness)
			} else {
				row[j] = fallback
			}
		}
	}
}

func (s *Store) addMappedEdges(u int32, row []int) {
	for arc := s.Source.Start[u]; arc < s.Source.Start[u+1]; arc++ {
		w := s.Source.To[arc]
		if s.isOpen(w) || s.image[w] == Unmapped {
			continue
		}
		here := s.Source.KindAt(arc)
		if s.Source.Kind != nil {
			here = s.Source.Kinds[here].Reverse
		}
		for at := s.Target.Start[s.image[w]]; at < s.Target.Start[s.image[w]+1]; at++ {
			if j := s.branches.columnOf[s.Target.To[at]]; j >= 0 {
				row[j] -= 2 * s.Pair(here, s.Target.KindAt(at))
			}
		}
	}
}

func (s *Store) pruneByDuals(free, slack int) bool {
	b, d := &s.branches, &s.branches.solver
	greatest := math.MinInt
	for _, dual := range d.ColumnDuals {
		greatest = max(greatest, dual)
	}
	for i, u := range s.open[:s.openCount] {
		clear(s.scratch)
		most := slack + d.RowDuals[i]
		for j, cost := range d.Row(i)[:free] {
			if cost-d.ColumnDuals[j] <= most {
				bitset.Add(s.scratch, b.columns[j])
			}
		}
		if -greatest <= most {
			bitset.Add(s.scratch, s.targets)
		}
		if !s.restrict(u, s.scratch) {
			return false
		}
	}
	return true
}
