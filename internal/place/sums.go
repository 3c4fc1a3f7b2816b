package place

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/internal/cost/pairs"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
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

// table holds its entries above the least, in units.
type table struct {
	size    int
	entries []int
	// A pair that cannot be is absent, and has the entry most + 1.
	most       int
	base, unit *big.Int
	isRounded  bool
	transposed *table
	// nearest lists, for each value, the others by their entries. It is made when needed.
	nearest [][]int32
	halves  map[int][]int
}

func (t *table) row(v int) []int { return t.entries[v*t.size:][:t.size] }

const (
	// sumBits leaves room to double a sum, and to add some.
	sumBits = 56
	// tableBits shares those between a table and its weights.
	tableBits = 32
)

type signedTable struct {
	*pairs.Table
	negated bool
}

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

// divisor finds the greatest common divisor of some numbers that are not negative, and their greatest.
type divisor struct {
	small uint64
	large big.Int
	most  wide.Int
}

func (d *divisor) add(x wide.Int) {
	d.most = wide.Max(d.most, x)
	if d.small == 1 {
		return
	}
	if x != wide.Of(x.Int()) {
		d.large.GCD(nil, nil, &d.large, x.Big())
		return
	}
	for rest := uint64(x.Int()); d.small != 0 || rest != 0; {
		if d.small == 0 {
			d.small = rest
			return
		}
		if rest %= d.small; rest == 0 {
			return
		}
		d.small, rest = rest, d.small
	}
}

func (d *divisor) result() *big.Int {
	common := new(big.Int).GCD(nil, nil, &d.large, new(big.Int).SetUint64(d.small))
	if common.Sign() == 0 {
		return big.NewInt(1)
	}
	return common
}

// inUnits returns a function that divides, rounding down.
func inUnits(unit *big.Int) func(wide.Int) int {
	small := 0
	if unit.IsInt64() {
		small = int(unit.Int64())
	}
	if shift := unit.TrailingZeroBits(); int(shift) == unit.BitLen()-1 {
		return func(x wide.Int) int { return x.Down(shift).Int() }
	}
	return func(x wide.Int) int {
		if small != 0 && x == wide.Of(x.Int()) {
			return x.Int() / small
		}
		return int(new(big.Int).Quo(x.Big(), unit).Int64())
	}
}

func (s *Placer) tabulate(key signedTable) *table {
	type entry struct {
		at    int
		value wide.Int
	}
	var defined []entry
	t := &table{size: s.Values, entries: memory.Make[int](s.Values * s.Values), halves: map[int][]int{}}
	present, least := bitset.New(len(t.entries)), wide.Infinite()
	s.eachPair(key.Table, func(v, y int) {
		bitset.Add(present, v*t.size+y)
		if value, ok := key.At(s.image(v), s.image(y)); ok {
			value = value.Times(1 - 2*asInt(key.negated))
			defined, least = append(defined, entry{v*t.size + y, value}), wide.Min(least, value)
		}
	})
	if defined == nil {
		least = wide.Int{}
	}
	var common divisor
	for _, e := range defined {
		common.add(e.value.Sub(least))
	}
	t.base, t.unit = least.Big(), common.result()
	if over := new(big.Int).Quo(common.most.Big(), t.unit).BitLen() - tableBits; over > 0 {
		t.unit.Lsh(t.unit, uint(over))
		t.isRounded = true
	}
	divide := inUnits(t.unit)
	t.most = divide(common.most)
	for at := range t.entries {
		t.entries[at] = (t.most + 1) * asInt(!bitset.Has(present, at))
	}
	for _, e := range defined {
		t.entries[e.at] = divide(e.value.Sub(least))
	}
	t.transpose()
	return t
}

func (t *table) transpose() {
	t.transposed = t
	for v := 0; v < t.size && t.transposed == t; v++ {
		for y, entry := range t.row(v)[:v] {
			// Rounding may hide that two entries differ, which symmetry would then miss.
			if entry != t.entries[y*t.size+v] || t.isRounded {
				other := *t
				other.entries, other.halves, t.transposed = make([]int, len(t.entries)), map[int][]int{}, &other
				break
			}
		}
	}
	if t.transposed == t {
		return
	}
	t.transposed.transposed = t
	for at, entry := range t.entries {
		t.transposed.entries[at%t.size*t.size+at/t.size] = entry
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

func (t *table) leastEntries(weight int) []int {
	if t.halves[weight] == nil {
		for v := range t.size {
			t.halves[weight] = append(t.halves[weight], weight*slices.Min(t.row(v)))
		}
	}
	return t.halves[weight]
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
