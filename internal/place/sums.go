package place

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/internal/cost/pairs"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// sum has a limit's terms as short numbers that are not negative. The exact sum is at least base + unit times theirs.
type sum struct {
	*pairs.Limit
	base, unit *big.Int
	// limit is doubled, as are the rows. span is the most that the terms come to.
	limit, span int
	// rows and arcs are by item. exact has the rows before they were rounded.
	rows  [][]int
	exact [][]wide.Int
	arcs  [][]arc
	// bundles holds the same arcs, by table. tables lists those.
	bundles [][]bundle
	tables  []*table
	// stars is nil unless the bound of Gilmore and Lawler serves.
	stars *stars
}

// arc is a term as one of its items sees it.
type arc struct {
	other  int32
	weight int
	*table
	exactWeight wide.Int
	// Each value counts on half of its least entry while the other item is open. ownHalf and otherHalf hold that, or are nil.
	ownHalf, otherHalf []int
}

// bundle holds the arcs of one item that have one table, the heaviest first.
type bundle struct {
	*table
	number  int
	others  []int32
	weights []int
}

const (
	// sumBits leaves room to double a sum, and to add some.
	sumBits = 56
	// tableBits shares those between a table and its weights.
	tableBits = 32
)

func (s *Placer) readSums() {
	tables := map[signedTable]*table{}
	for _, l := range s.Limits {
		if !l.Each {
			s.sums = append(s.sums, s.newSum(l, tables))
		}
	}
	rank := func(own *sum) int { return 2*asInt(own.Aimed) + asInt(own.hasFarTerms()) }
	slices.SortStableFunc(s.sums, func(a, b *sum) int { return rank(b) - rank(a) })
	for i, own := range s.sums {
		if i == 0 && s.OneToOne && (own.hasFarTerms() || len(s.sums) == 1) {
			own.stars = newStars(own)
		} else {
			own.addHalves()
		}
		own.readLimit()
	}
}

func asInt(truth bool) int {
	if truth {
		return 1
	}
	return 0
}

// hasFarTerms reports a term on two items that no edge keeps near each other.
func (own *sum) hasFarTerms() bool {
	return slices.ContainsFunc(own.Terms, func(t pairs.Term) bool { return t.U != t.W && t.Beside == nil })
}

func (s *Placer) newSum(l *pairs.Limit, tables map[signedTable]*table) *sum {
	own := &sum{Limit: l, base: new(big.Int), arcs: make([][]arc, s.items)}
	for range s.items {
		own.exact = append(own.exact, make([]wide.Int, s.Values))
	}
	for _, t := range l.Terms {
		if t.U == t.W {
			for v := range s.Domains[t.U].Members {
				own.exact[t.U][v] = own.exact[t.U][v].Add(t.Value(s.image(v), s.image(v)))
			}
			continue
		}
		key := signedTable{t.Table, t.Weight.Less(wide.Int{})}
		if tables[key] == nil {
			tables[key] = s.tabulate(key)
		}
		own.addArc(t.U, t.W, tables[key], t.Weight.Abs())
		own.addArc(t.W, t.U, tables[key].transposed, t.Weight.Abs())
		own.base.Add(own.base, new(big.Int).Mul(tables[key].base, t.Weight.Abs().Big()))
	}
	s.shiftRows(own)
	own.scale()
	own.bundle()
	return own
}

func (own *sum) addArc(u, w int32, t *table, weight wide.Int) {
	at := slices.IndexFunc(own.arcs[u], func(a arc) bool { return a.other == w && a.table == t })
	switch {
	case t.most == 0:
	case at >= 0:
		own.arcs[u][at].exactWeight = own.arcs[u][at].exactWeight.Add(weight)
	default:
		own.arcs[u] = append(own.arcs[u], arc{other: w, table: t, exactWeight: weight})
	}
}

// shiftRows moves the least entry of each row into the base.
func (s *Placer) shiftRows(own *sum) {
	for u, row := range own.exact {
		least := wide.Infinite()
		for v := range s.Domains[u].Members {
			least = wide.Min(least, row[v])
		}
		for v := range s.Domains[u].Members {
			row[v] = row[v].Sub(least)
		}
		if !least.IsInfinite() {
			own.base.Add(own.base, least.Big())
		}
	}
}

// scale takes the greatest unit that divides all terms, or a coarser one that makes the sum fit.
func (own *sum) scale() {
	var common divisor
	span := new(big.Int)
	for u, row := range own.exact {
		common.most = wide.Int{}
		for _, value := range row {
			common.add(value)
		}
		span.Add(span, common.most.Big())
		for _, a := range own.arcs[u] {
			common.add(a.step())
			span.Add(span, a.step().Times(a.most+1).Big())
		}
	}
	own.unit = common.result()
	own.unit.Lsh(own.unit, uint(max(new(big.Int).Quo(span, own.unit).BitLen()-sumBits, 0)))
	own.span = 2 * int(span.Quo(span, own.unit).Int64())
	divide := inUnits(own.unit)
	for u, exact := range own.exact {
		row := make([]int, len(exact))
		for v, value := range exact {
			row[v] = 2 * divide(value)
		}
		own.rows = append(own.rows, row)
		for i := range own.arcs[u] {
			own.arcs[u][i].weight = divide(own.arcs[u][i].step())
		}
		slices.SortStableFunc(own.arcs[u], func(a, b arc) int { return cmp.Compare(b.weight, a.weight) })
	}
}

func (own *sum) bundle() {
	own.bundles = make([][]bundle, len(own.arcs))
	for u, arcs := range own.arcs {
		for _, a := range arcs {
			if !slices.Contains(own.tables, a.table) {
				own.tables = append(own.tables, a.table)
			}
			at := slices.IndexFunc(own.bundles[u], func(b bundle) bool { return b.table == a.table })
			if at < 0 {
				at = len(own.bundles[u])
				own.bundles[u] = append(own.bundles[u], bundle{table: a.table, number: slices.Index(own.tables, a.table)})
			}
			b := &own.bundles[u][at]
			b.others, b.weights = append(b.others, a.other), append(b.weights, a.weight)
		}
	}
}

// step is what one unit of the table adds to the exact sum.
func (a *arc) step() wide.Int { return a.exactWeight.Mul(wide.FromBig(a.unit)) }

func (own *sum) addHalves() {
	for u := range own.arcs {
		for i := range own.arcs[u] {
			a := &own.arcs[u][i]
			a.ownHalf, a.otherHalf = a.leastEntries(a.weight), a.transposed.leastEntries(a.weight)
		}
	}
}

// firstRow is the row of an item while all are open.
func (own *sum) firstRow(u int) []int {
	row := slices.Clone(own.rows[u])
	for _, a := range own.arcs[u] {
		for v, half := range a.ownHalf {
			row[v] += half
		}
	}
	return row
}

func (own *sum) readLimit() {
	most := own.Most().Big()
	most.Div(most.Sub(most, own.base), own.unit)
	own.limit = own.span
	if most.Cmp(big.NewInt(int64(own.span/2))) < 0 {
		own.limit = 2 * int(max(most.Int64(), -1))
	}
	if most.Sign() < 0 {
		own.limit = -1
	}
}

// exactOf returns what the exact sum is at least, given a doubled bound.
func (own *sum) exactOf(bound int) wide.Int {
	least := big.NewInt(int64(bound+1) / 2)
	return wide.FromBig(least.Add(least.Mul(least, own.unit), own.base))
}

// valueOf returns the doubled sum of a whole map.
func (own *sum) valueOf(values []int32) (total int) {
	for u, v := range values {
		total += own.rows[u][v]
		for i := range own.arcs[u] {
			a := &own.arcs[u][i]
			total += a.weight * a.entries[int(v)*a.size+int(values[a.other])]
		}
	}
	return total
}
