package partition

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/data/assignment"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// CellCost keeps a variable equal to a sum of vertex costs. Each cell adds the
// cost of its cheapest assignment to the lower bound, and of its dearest to the
// upper. Assignments and duals are trailed, so a split re-solves only the rows
// that lost their partner.
type CellCost struct {
	cells   *Cells
	self    cp.Handle
	total   cp.Var
	cost    func(u, v int) int
	changes cellChanges

	// The vertices that were open when this was posted are numbered by slots.
	sourceSlot, targetSlot []int32
	// sides[0] bounds the sum from below, and sides[1] its negation.
	sides [2]costSide
	aim   int // the side that search optimizes

	solver           assignment.Solver
	sources, targets []int32
	matrix           []int
	rowReady         []bool
}

type costSide struct {
	sign int
	// bound is the sum of the rows' shares, and of the pairs fixed from the start.
	bound      int
	rows       []costRow
	columnDual []int
}

type costRow struct {
	partner int // target vertex + 1, or 0 if the cell was never solved
	dual    int
	share   int
}

// Cells are solved up to these sizes, on the side aimed at and on the other.
// Larger ones count with the least that any pair can cost.
const (
	maxAimedCell = 1024
	maxOtherCell = 16
)

// NewCellCost needs every cost in low..high, and room for sums of those.
func NewCellCost(cells *Cells, total cp.Var, low, high int, cost func(u, v int) int) *CellCost {
	n := len(cells.vars)
	p := &CellCost{cells: cells, total: total, cost: cost, sourceSlot: make([]int32, n), targetSlot: make([]int32, n)}
	fixed, open := 0, int32(0)
	for position, u := range cells.source.Order() {
		v := cells.target.Order()[position]
		if p.sourceSlot[u], p.targetSlot[v] = open, open; !cells.source.Alone(u) {
			open++
		} else if p.sourceSlot[u] = noVertex; cells.related(u, v) {
			fixed += cost(int(u), int(v))
		}
	}
	for i, least := range [2]int{low, -high} {
		sign := 1 - 2*i
		p.sides[i] = costSide{
			sign: sign, bound: sign*fixed + int(open)*least,
			rows: slices.Repeat([]costRow{{share: least}}, int(open)), columnDual: make([]int, open),
		}
	}
	return p
}

// Attach implements cp.Propagator.
func (p *CellCost) Attach(m *cp.Model, self cp.Handle) {
	p.self = self
	p.cells.Observe(self)
	m.Watch(self, p.total, cp.OnBounds, 0)
}

// Cost implements the optional method of cp.Propagator.
func (*CellCost) Cost() cp.Cost { return cp.Quadratic }

// Trusted implements the optional method of cp.Propagator.
func (*CellCost) Trusted() {}

// Total returns the variable for the sum.
func (p *CellCost) Total() cp.Var { return p.total }

// Settled reports that every map left has the same sum.
func (p *CellCost) Settled() bool { return p.sides[0].bound == -p.sides[1].bound }

func sideOf(coefficient int) int {
	if coefficient < 0 {
		return 1
	}
	return 0
}

// SetObjective says that search minimizes the sum times the coefficient.
func (p *CellCost) SetObjective(coefficient int) {
	if p.aim != sideOf(coefficient) {
		p.aim = sideOf(coefficient)
		p.changes.rewind(p.cells)
		p.cells.m.Schedule(p.self)
	}
}

// Partner returns u's image in the best assignment of its cell, or -1.
func (p *CellCost) Partner(u int32) int { return p.sides[p.aim].rows[p.sourceSlot[u]].partner - 1 }

// Share returns u's part of the least that the sum times the coefficient can be.
func (p *CellCost) Share(u int32, coefficient int) int {
	return max(coefficient, -coefficient) * p.sides[sideOf(coefficient)].rows[p.sourceSlot[u]].share
}

// Defines implements hints.Additive. The terms are the vertices; see Share.
func (p *CellCost) Defines(m *cp.Model, total linear.Term, slack int) ([]linear.Term, bool) {
	side, step := sideOf(total.Coefficient), max(total.Coefficient, -total.Coefficient)
	return nil, total.Free(m, step*p.sides[side].bound, -step*p.sides[1-side].bound, slack)
}

// Propagate implements cp.Propagator.
func (p *CellCost) Propagate(m *cp.Model) cp.Status {
	c := p.cells
	changed := p.changes.next(c)
	for _, cell := range changed {
		for i := range p.sides {
			if !p.worthSolving(cell, i) {
				continue
			}
			if m.Context().Err() != nil {
				p.changes.rewind(c)
				m.Schedule(p.self)
				return cp.Pruned
			}
			if !p.solve(cell, &p.sides[i]) {
				return cp.Failed
			}
		}
	}
	if !m.SetMin(p.total, p.sides[0].bound) || !m.SetMax(p.total, -p.sides[1].bound) {
		return cp.Failed
	}
	for _, cell := range changed {
		if size := c.source.Size(cell); size > 1 && size <= smallCell && !p.pruneByDuals(cell, &p.sides[p.aim]) {
			return cp.Failed
		}
	}
	return cp.Pruned
}

// worthSolving is always true once a cell has been solved, since its shares bound
// only the cell as a whole.
func (p *CellCost) worthSolving(cell int32, side int) bool {
	size, slot := p.cells.source.Size(cell), p.sourceSlot[p.cells.source.Order()[cell]]
	return slot != noVertex && (size <= maxOtherCell || size <= maxAimedCell && side == p.aim || p.sides[side].rows[slot].partner != 0)
}

// solve repairs the assignment of a cell.
func (p *CellCost) solve(cell int32, side *costSide) bool {
	c, s := p.cells, &p.solver
	p.sources, p.targets = c.source.Members(cell), c.target.Members(cell)
	size := len(p.sources)
	s.Reset(size, size)
	for i, u := range p.sources {
		row := &side.rows[p.sourceSlot[u]]
		s.RowDual[i], s.ColumnDual[i] = row.dual, side.columnDual[p.targetSlot[p.targets[i]]]
		if v := row.partner - 1; v >= 0 && c.Contains(int(u), v) {
			j := int(c.target.Position(int32(v)) - cell)
			s.ColumnOf[i], s.RowOf[j] = j, i
		}
	}
	if !slices.Contains(s.ColumnOf, assignment.Free) {
		return true
	}
	p.matrix, p.rowReady = slices.Grow(p.matrix[:0], size*size)[:size*size], memory.Filled(p.rowReady, size, false)
	for i := range size {
		if s.ColumnOf[i] == assignment.Free && !s.Augment(i, func(row int) []int { return p.row(row, side.sign) }) {
			return false
		}
	}
	p.store(side)
	return true
}

func (p *CellCost) row(i, sign int) []int {
	c, u, size := p.cells, p.sources[i], len(p.sources)
	costs := p.matrix[i*size : (i+1)*size]
	if !p.rowReady[i] {
		p.rowReady[i] = true
		c.source.Charge(size)
		e := c.existing(u)
		for j, v := range p.targets {
			if costs[j] = assignment.Forbidden; c.admits(e, v) && c.related(u, v) {
				costs[j] = sign * p.cost(int(u), int(v))
			}
		}
	}
	return costs
}

func (p *CellCost) store(side *costSide) {
	m, s, bound := p.cells.m, &p.solver, side.bound
	// Only differences of duals matter; anchoring one keeps them from drifting.
	anchor := s.ColumnDual[0]
	for i, u := range p.sources {
		row, j := &side.rows[p.sourceSlot[u]], s.ColumnOf[i]
		share := s.RowDual[i] + s.ColumnDual[j]
		bound += share - row.share
		m.SetInt(&row.partner, int(p.targets[j])+1)
		m.SetInt(&row.dual, s.RowDual[i]+anchor)
		m.SetInt(&row.share, share)
		m.SetInt(&side.columnDual[p.targetSlot[p.targets[j]]], s.ColumnDual[j]-anchor)
	}
	m.SetInt(&side.bound, bound)
}

// pruneByDuals removes the pairs whose reduced cost is more than the sum has to spare.
func (p *CellCost) pruneByDuals(cell int32, side *costSide) bool {
	c := p.cells
	most := linear.Term{Coefficient: side.sign, Var: p.total}.Most(c.m)
	if other := &p.sides[1-p.aim]; most == -other.bound {
		return true // nothing limits the sum
	}
	for _, u := range c.source.Members(cell) {
		spare := most - side.bound + side.rows[p.sourceSlot[u]].dual
		for _, v := range c.target.Members(cell) {
			if c.Contains(int(u), int(v)) && c.related(u, v) &&
				side.sign*p.cost(int(u), int(v))-side.columnDual[p.targetSlot[v]] > spare && !c.m.Remove(c.vars[u], int(v)) {
				return false
			}
		}
	}
	return true
}
