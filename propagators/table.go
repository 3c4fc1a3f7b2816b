package propagators

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/data/bitset"
)

// table keeps variables equal to one of some tuples, domain consistent, by
// Compact-Table (Demeulenaere et al. 2016): the tuples still valid are a
// reversible bit set, of which only the non-zero words are visited.
type table struct {
	trusted
	columns []tableColumn
	valid   []uint64
	// active[:live] are the indexes of the non-zero words of valid.
	active  []int32
	live    int
	mask    []uint64
	indexes []int
}

type tableColumn struct {
	member // the variable and the values that some tuple has
	// supports[i] is the set of tuples with Set[i], and residue[i] the word where
	// one was last found valid.
	supports [][]uint64
	residue  []int32
	seenSize int
}

// Table keeps the variables equal to one of the tuples, domain consistent.
func Table(vars []cp.Var, tuples [][]int) cp.Propagator {
	for _, tuple := range tuples {
		if len(tuple) != len(vars) {
			return unequalLengths("Table", len(vars), len(tuple))
		}
	}
	vars, tuples = withoutRepeats(vars, tuples)
	words := (len(tuples) + 63) / 64
	t := &table{valid: make([]uint64, words), mask: make([]uint64, words), live: words}
	for row := range tuples {
		bitset.Add(t.valid, row)
	}
	for word := range int32(words) {
		t.active = append(t.active, word)
	}
	for i, x := range vars {
		column := tableColumn{member: member{X: x}}
		for _, tuple := range tuples {
			column.Set = append(column.Set, tuple[i])
		}
		slices.Sort(column.Set)
		column.Set = slices.Compact(column.Set)
		column.residue = make([]int32, len(column.Set))
		column.supports = slices.Collect(slices.Chunk(make([]uint64, words*len(column.Set)), max(words, 1)))
		for row, tuple := range tuples {
			at, _ := slices.BinarySearch(column.Set, tuple[i])
			bitset.Add(column.supports[at], row)
		}
		t.columns = append(t.columns, column)
	}
	return t
}

func (t *table) Attach(m *cp.Model, self cp.Handle) {
	for i := range t.columns {
		m.Watch(self, t.columns[i].X, cp.OnDomain, i)
		m.AddPropagator(&t.columns[i].member)
	}
}

func (t *table) Propagate(m *cp.Model) cp.Status {
	for i := range t.columns {
		if column := &t.columns[i]; m.Size(column.X) != column.seenSize {
			t.dropTuples(m, column)
		}
	}
	if t.live == 0 {
		return cp.Failed
	}
	for i := range t.columns {
		column := &t.columns[i]
		if !m.Fixed(column.X) {
			m.Charge(m.Size(column.X) + t.live)
			for _, at := range t.present(m, column) {
				if !t.supports(column, at) && !m.Remove(column.X, column.Set[at]) {
					return cp.Failed
				}
			}
		}
		m.SetInt(&column.seenSize, m.Size(column.X))
	}
	return cp.Fixpoint
}

// present returns the indexes into Set of the values that a column still has, in memory
// that the next call reuses.
func (t *table) present(m *cp.Model, column *tableColumn) []int {
	set := column.Set
	t.indexes = t.indexes[:0]
	if len(set) > 0 && set[len(set)-1]-set[0] == len(set)-1 && m.Min(column.X) >= set[0] && m.Max(column.X) <= set[len(set)-1] {
		t.indexes = m.AppendValues(t.indexes, column.X)
		for i := range t.indexes {
			t.indexes[i] -= set[0]
		}
		return t.indexes
	}
	for at, value := range set {
		if m.Contains(column.X, value) {
			t.indexes = append(t.indexes, at)
		}
	}
	return t.indexes
}

func (t *table) dropTuples(m *cp.Model, column *tableColumn) {
	active := t.active[:t.live]
	for _, word := range active {
		t.mask[word] = 0
	}
	for _, at := range t.present(m, column) {
		for _, word := range active {
			t.mask[word] |= column.supports[at][word]
		}
	}
	for i := len(active) - 1; i >= 0; i-- {
		word := active[i]
		m.SetWord(&t.valid[word], t.valid[word]&t.mask[word])
		if t.valid[word] == 0 {
			active[i], active[len(active)-1] = active[len(active)-1], word
			active = active[:len(active)-1]
		}
	}
	m.SetInt(&t.live, len(active))
}

func (t *table) supports(column *tableColumn, at int) bool {
	tuples := column.supports[at]
	if word := column.residue[at]; tuples[word]&t.valid[word] != 0 {
		return true
	}
	for _, word := range t.active[:t.live] {
		if tuples[word]&t.valid[word] != 0 {
			column.residue[at] = word
			return true
		}
	}
	return false
}

// withoutRepeats keeps one column for each variable, and the rows that agree on it.
func withoutRepeats(vars []cp.Var, rows [][]int) (distinct []cp.Var, kept [][]int) {
	if !hasRepeats(vars) {
		return vars, rows
	}
	distinct = sortedSet(vars)
	for _, row := range rows {
		merged := make([]int, len(distinct))
		for i, x := range vars {
			merged[slices.Index(distinct, x)] = row[i]
		}
		if slices.EqualFunc(vars, row, func(x cp.Var, value int) bool { return merged[slices.Index(distinct, x)] == value }) {
			kept = append(kept, merged)
		}
	}
	return distinct, kept
}
