// Package assignment solves the linear assignment problem by shortest augmenting paths.
// Equal rows or columns may be given once, with a count. A row's costs are asked for
// cheapest first and only as far as the paths need them, so most are never computed.
package assignment

import (
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// Entry is the cost of a column for some row. It is never negative.
type Entry struct {
	Cost   wide.Int
	Column int32
}

// Rows gives the costs of a problem.
type Rows interface {
	// Cheapest appends the count cheapest allowed entries of a row, or all that there are. No
	// other entry costs less than floor.
	Cheapest(row int32, count int, dst []Entry) (entries []Entry, floor wide.Int)
	// Spend is told of work done, and returns false to give up.
	Spend(steps int) bool
}

// Flow says how many copies of a row go to a column.
type Flow struct{ Row, Amount int32 }

// Solver keeps duals such that no entry costs less than those of its row and column
// together, and the entries in use cost just that. It reuses its memory.
type Solver struct {
	costs   Rows
	rows    []row
	columns []column
	stored  int // entries

	// The state of one search for a path. Its number dates the rows and columns.
	search         int32
	reached        wide.Int
	later          queue
	now            []int32 // columns at the distance reached
	visited, taken []int32 // rows and columns
}

type row struct {
	dual, floor, distance wide.Int
	entries               []Entry
	count                 int
	search, via           int32
}

type column struct {
	// dual is never positive, so an entry that is not listed has a reduced cost of at least
	// its row's floor less the row's dual.
	dual, distance     wide.Int
	flows              []Flow
	room               int32
	seen, settled, via int32
}

const (
	none       = -1
	firstCount = 8
	// maxStored keeps the lists within 150 MB. Past it they are made anew for each use.
	maxStored = 6_000_000
)

// Solve returns the least cost of giving each copy of each row its own copy of a column. It
// is infinite if there is no way, or if costs gave up.
func (s *Solver) Solve(supply, demand []int32, costs Rows) wide.Int {
	s.reset(len(supply), demand, costs)
	for i, left := range supply {
		for left > 0 {
			end := s.findPath(int32(i))
			if end == none {
				return wide.Infinite()
			}
			s.updateDuals()
			left -= s.augment(end, left)
		}
	}
	var total wide.Int
	for j := range s.columns {
		for _, flow := range s.columns[j].flows {
			total = total.Add(s.rows[flow.Row].dual.Add(s.columns[j].dual).Times(int(flow.Amount)))
		}
	}
	return total
}

func (s *Solver) reset(rows int, demand []int32, costs Rows) {
	s.costs = costs
	s.stored = 0
	s.search = 0
	s.rows = memory.Resized(s.rows, rows)
	for i := range s.rows {
		s.rows[i] = row{entries: s.rows[i].entries[:0], count: firstCount}
	}
	s.columns = memory.Resized(s.columns, len(demand))
	for j, room := range demand {
		s.columns[j] = column{flows: s.columns[j].flows[:0], room: room}
	}
}

// Flows returns the rows that the solution gives to a column.
func (s *Solver) Flows(column int32) []Flow { return s.columns[column].flows }

// Within appends the columns that a row can have in a solution that costs at most slack more
// than the best. It returns false if the entries asked for so far do not tell.
func (s *Solver) Within(i int32, slack wide.Int, dst []int32) ([]int32, bool) {
	r := &s.rows[i]
	most := slack.Add(r.dual)
	for _, entry := range r.entries {
		if !most.Less(entry.Cost.Sub(s.columns[entry.Column].dual)) {
			dst = append(dst, entry.Column)
		}
	}
	return dst, len(r.entries) > 0 && most.Less(r.floor)
}

// findPath is Dijkstra's search from a row to the nearest column with room.
func (s *Solver) findPath(root int32) (end int32) {
	s.search++
	s.reached = wide.Int{}
	s.later, s.now, s.visited, s.taken = s.later[:0], s.now[:0], s.visited[:0], s.taken[:0]
	end = s.visit(root, none)
	for head := 0; end == none; {
		if !s.costs.Spend(1) {
			return none
		}
		if head < len(s.now) {
			end = s.settle(s.now[head])
			head++
			continue
		}
		if len(s.later) == 0 {
			return none
		}
		next := s.later.pop()
		s.reached = next.distance
		if next.kind == longerList {
			end = s.lengthen(next.index)
		} else {
			end = s.settle(next.index)
		}
	}
	return end
}

// settle returns a column with room if it meets one at the distance reached.
func (s *Solver) settle(j int32) (end int32) {
	c := &s.columns[j]
	if c.settled == s.search {
		return none
	}
	if c.room > 0 {
		return j
	}
	c.settled = s.search
	s.taken = append(s.taken, j)
	for _, flow := range c.flows {
		if s.rows[flow.Row].search == s.search {
			continue
		}
		end = s.visit(flow.Row, j)
		if end != none {
			return end
		}
	}
	return none
}

func (s *Solver) visit(i, via int32) (end int32) {
	r := &s.rows[i]
	r.search, r.via, r.distance = s.search, via, s.reached
	s.visited = append(s.visited, i)
	if len(r.entries) == 0 {
		s.list(i)
	}
	return s.relax(i)
}

func (s *Solver) lengthen(i int32) (end int32) {
	s.rows[i].count *= 3
	s.list(i)
	return s.relax(i)
}

func (s *Solver) list(i int32) {
	r := &s.rows[i]
	s.stored -= len(r.entries)
	r.entries, r.floor = s.costs.Cheapest(i, r.count, r.entries[:0])
	s.stored += len(r.entries)
}

func (s *Solver) relax(i int32) (end int32) {
	const entriesPerStep = 8
	r := &s.rows[i]
	entries, base := r.entries, r.distance.Sub(r.dual)
	s.costs.Spend(len(entries) / entriesPerStep)
	if s.stored > maxStored {
		s.stored -= len(entries)
		r.entries = nil
	}
	for _, entry := range entries {
		c := &s.columns[entry.Column]
		distance := base.Add(entry.Cost).Sub(c.dual)
		if c.seen == s.search && !distance.Less(c.distance) {
			continue
		}
		c.seen, c.distance, c.via = s.search, distance, i
		switch {
		case distance == s.reached && c.room > 0:
			return entry.Column
		case distance == s.reached:
			s.now = append(s.now, entry.Column)
		case c.room > 0:
			s.later.push(event{distance, entry.Column, freeColumn})
		default:
			s.later.push(event{distance, entry.Column, fullColumn})
		}
	}
	if !r.floor.IsInfinite() {
		s.later.push(event{base.Add(r.floor), i, longerList})
	}
	return none
}

func (s *Solver) updateDuals() {
	for _, i := range s.visited {
		r := &s.rows[i]
		r.dual = r.dual.Add(s.reached.Sub(r.distance))
	}
	for _, j := range s.taken {
		c := &s.columns[j]
		c.dual = c.dual.Sub(s.reached.Sub(c.distance))
	}
}

// augment sends as many copies along the path as it takes, and returns how many.
func (s *Solver) augment(end, wanted int32) int32 {
	amount := min(wanted, s.columns[end].room)
	for i := s.columns[end].via; s.rows[i].via != none; i = s.columns[s.rows[i].via].via {
		amount = min(amount, s.columns[s.rows[i].via].flowOf(i).Amount)
	}
	s.columns[end].room -= amount
	for j := end; j != none; {
		i := s.columns[j].via
		s.columns[j].add(i, amount)
		j = s.rows[i].via
		if j != none {
			s.columns[j].add(i, -amount)
		}
	}
	return amount
}

func (c *column) flowOf(i int32) *Flow {
	for at := range c.flows {
		if c.flows[at].Row == i {
			return &c.flows[at]
		}
	}
	c.flows = append(c.flows, Flow{Row: i})
	return &c.flows[len(c.flows)-1]
}

func (c *column) add(i, amount int32) {
	flow := c.flowOf(i)
	flow.Amount += amount
	if flow.Amount == 0 {
		*flow = c.flows[len(c.flows)-1]
		c.flows = c.flows[:len(c.flows)-1]
	}
}
