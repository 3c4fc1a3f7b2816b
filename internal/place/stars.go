package place

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/assignment"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
)

// stars is the bound of Gilmore and Lawler. The star of an open item is its terms with the other open ones. At any
// value that costs at least its weights, from the heaviest on, times the entries of the free values, from the least on.
// One assignment over the rows and half the stars then bounds the sum. On a partial map this is the bound BRANCH of
// Blumenthal and Gamper.
type stars struct {
	// At one level, each table has the most arcs of any open item, and for each free value so many least entries.
	most  []int
	least [][]int
	// weights holds those of the open arcs, bundle after bundle.
	weights []int
	spans   []starSpan
	// columnOf numbers the free values, and valueOf is its inverse.
	columnOf, valueOf []int32
	solver            assignment.Dense
}

// starSpan is the open arcs of one bundle, as a range of the weights.
type starSpan struct{ row, table, first, end int }

func newStars(own *sum) *stars {
	return &stars{most: make([]int, len(own.tables)), least: make([][]int, len(own.tables))}
}

// nearestTo lists the values that may come with one, up to the first that is shared.
func (s *Placer) nearestTo(t *table, v int) []int32 {
	if t.nearest == nil {
		t.nearest = make([][]int32, t.size)
	}
	if t.nearest[v] != nil {
		return t.nearest[v]
	}
	row, list := t.row(v), []int32{}
	for y, entry := range row {
		if entry <= t.most && (!s.Partial || y == len(row)-1 || entry < row[len(row)-1]) {
			list = append(list, int32(y))
		}
	}
	slices.SortFunc(list, func(a, b int32) int { return cmp.Or(cmp.Compare(row[a], row[b]), cmp.Compare(a, b)) })
	t.nearest[v] = list
	return list
}

func (w *walk) listOpenArcs(l *level, s *stars) {
	s.weights, s.spans = s.weights[:0], s.spans[:0]
	clear(s.most)
	for i, u := range l.open {
		for _, b := range w.sums[0].bundles[u] {
			first := len(s.weights)
			for k, other := range b.others {
				if w.values[other] < 0 {
					s.weights = append(s.weights, b.weights[k])
				}
			}
			if count := len(s.weights) - first; count > 0 {
				s.spans = append(s.spans, starSpan{i, b.number, first, len(s.weights)})
				s.most[b.number] = max(s.most[b.number], count)
			}
		}
	}
}

// listLeastEntries repeats the entry of none, and where values lack it takes that of an absent pair.
func (w *walk) listLeastEntries(l *level, s *stars) {
	for i, t := range w.sums[0].tables {
		most := s.most[i]
		s.least[i] = memory.Resized(s.least[i], most*len(s.valueOf))
		for column := 0; most > 0 && column < len(s.valueOf); column++ {
			v := int(s.valueOf[column])
			least, row, count := s.least[i][column*most:][:most], t.row(v), 0
			for _, y := range w.nearestTo(t, v) {
				least[count] = row[y]
				count += int(l.free[y>>6] >> (y & 63) & 1)
				if count == most {
					break
				}
			}
			rest := t.most + 1
			if w.Partial {
				rest = row[len(row)-1]
			}
			for ; count < most; count++ {
				least[count] = rest
			}
		}
		w.Steps += int64(3 * len(s.least[i]))
	}
}

// priceChoices sets the excesses to the rows with half the stars. It returns false once their least pass the room.
func (w *walk) priceChoices(l *level, s *stars, room int) bool {
	c, spans := &w.choices, s.spans
	for i, u := range l.open {
		list, row := c.list[c.starts[i]:c.starts[i+1]], l.rows[0][u]
		prices := c.excess[0][c.starts[i]:][:len(list)]
		for k, v := range list {
			prices[k] = row[v]
		}
		for ; len(spans) > 0 && spans[0].row == i; spans = spans[1:] {
			weights, least, most := s.weights[spans[0].first:spans[0].end], s.least[spans[0].table], s.most[spans[0].table]
			for k, v := range list {
				prices[k] += dot(weights, least[int(s.columnOf[v])*most:])
			}
			w.Steps += int64(len(list) * (2 + len(weights)))
		}
		room -= slices.Min(prices)
		if room < 0 {
			return false
		}
	}
	return true
}

func dot(a, b []int) (total int) {
	b = b[:len(a)]
	for i, x := range a {
		total += x * b[i]
	}
	return total
}

// numberColumns takes the values that some open item may have. None comes last.
func (w *walk) numberColumns(l *level, s *stars) {
	s.columnOf, s.valueOf = memory.Resized(s.columnOf, w.Values), s.valueOf[:0]
	clear(l.free)
	for _, u := range l.open {
		for k, word := range l.domain(u) {
			l.free[k] |= word
		}
	}
	for k, word := range l.free {
		for ; word != 0; word &= word - 1 {
			v := int32(k<<6 + bits.TrailingZeros64(word))
			s.columnOf[v] = int32(len(s.valueOf))
			s.valueOf = append(s.valueOf, v)
		}
	}
}

// assign returns the room that the assignment leaves, and makes its reduced costs the excesses.
func (w *walk) assign(l *level, room int) int {
	s, c := w.sums[0].stars, &w.choices
	w.numberColumns(l, s)
	w.listOpenArcs(l, s)
	w.listLeastEntries(l, s)
	columns := len(s.valueOf)
	if w.Partial {
		columns = max(columns-asInt(bitset.Has(l.free, w.Values-1)), len(l.open))
	}
	if room < 0 || columns < len(l.open) || !w.priceChoices(l, s, room) {
		return -1
	}
	shift := max(bits.Len(uint(room))+bits.Len(uint(len(l.open)))+3-bits.Len(assignment.Forbidden), 0)
	w.fillCosts(s, columns, room, shift)
	before := s.solver.Steps
	total := s.solver.SolveRectangle(len(l.open), room>>shift, !w.Partial)
	w.Steps += int64(s.solver.Steps - before + len(s.solver.Costs))
	if total > room>>shift {
		return -1
	}
	for i, dual := range s.solver.RowDuals {
		for k := c.starts[i]; k < c.starts[i+1]; k++ {
			reduced := c.excess[0][k]>>shift - dual
			if v := c.list[k]; !w.isNone(int(v)) {
				reduced -= s.solver.ColumnDuals[s.columnOf[v]]
			}
			c.excess[0][k] = min(reduced, math.MaxInt>>shift) << shift
		}
	}
	return room - total<<shift
}

// fillCosts gives none no column. Each entry is at most what none costs instead, which any spare column then stands for.
func (w *walk) fillCosts(s *stars, columns, room, shift int) {
	c, rows := &w.choices, len(w.choices.starts)-1
	s.solver.Costs = memory.Resized(s.solver.Costs, rows*columns)
	for i := range rows {
		list, prices := c.list[c.starts[i]:c.starts[i+1]], c.excess[0][c.starts[i]:c.starts[i+1]]
		otherwise := assignment.Forbidden
		if last := len(list) - 1; w.isNone(int(list[last])) {
			otherwise, list = min(prices[last], room+1<<shift)>>shift, list[:last]
		}
		costs := s.solver.Costs[i*columns:][:columns]
		for j := range costs {
			costs[j] = otherwise
		}
		for k, v := range list {
			costs[s.columnOf[v]] = min(min(prices[k], room+1<<shift)>>shift, otherwise)
		}
	}
}

// offerAssignment tries the assignment as a whole map.
func (w *walk) offerAssignment(l *level, s *stars) {
	c := &w.choices
	w.trial = append(w.trial[:0], w.values...)
	values := w.trial
	for i, u := range l.open {
		values[u] = int32(w.Values - 1)
		column := int(s.solver.ColumnOf[i])
		for k := c.starts[i]; k < c.starts[i+1]; k++ {
			if v := c.list[k]; int(s.columnOf[v]) == column && c.excess[0][k] == 0 {
				values[u] = v
			}
		}
	}
	w.offer(values)
}
