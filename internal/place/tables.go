package place

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/internal/cost/pairs"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/data/wide"
)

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

type signedTable struct {
	*pairs.Table
	negated bool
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

func (t *table) leastEntries(weight int) []int {
	if t.halves[weight] == nil {
		for v := range t.size {
			t.halves[weight] = append(t.halves[weight], weight*slices.Min(t.row(v)))
		}
	}
	return t.halves[weight]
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
		rest %= d.small
		if rest == 0 {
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
