package propagators

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
)

// Table keeps variables equal to one of some tuples, domain consistent, by
// Compact-Table (Demeulenaere et al. 2016): the tuples still valid are a
// reversible bit set, of which only the non-zero words are visited.
type Table struct {
	columns []tableColumn
	valid   []uint64
	// active[:live] are the indexes of the non-zero words of valid.
	active  []int32
	live    int
	mask    []uint64
	indexes []int
}

type tableColumn struct {
	Member // the variable and the values that some tuple has
	// supports[i] is the set of tuples with Set[i], and residue[i] the word where
	// one was last found valid.
	supports [][]uint64
	residue  []int32
	seenSize int
}

// NewTable needs distinct variables, and tuples with a value for each.
func NewTable(vars []cp.Var, tuples [][]int) *Table {
	words := (len(tuples) + 63) / 64
	t := &Table{valid: make([]uint64, words), mask: make([]uint64, words), live: words}
	for row := range tuples {
		t.valid[row/64] |= 1 << (row % 64)
	}
	for word := range int32(words) {
		t.active = append(t.active, word)
	}
	for i, x := range vars {
		column := tableColumn{Member: Member{X: x}}
		for _, tuple := range tuples {
			column.Set = append(column.Set, tuple[i])
		}
		slices.Sort(column.Set)
		column.Set = slices.Compact(column.Set)
		column.residue = make([]int32, len(column.Set))
		column.supports = slices.Collect(slices.Chunk(make([]uint64, words*len(column.Set)), max(words, 1)))
		for row, tuple := range tuples {
			at, _ := slices.BinarySearch(column.Set, tuple[i])
			column.supports[at][row/64] |= 1 << (row % 64)
		}
		t.columns = append(t.columns, column)
	}
	return t
}

// Attach implements cp.Propagator.
func (t *Table) Attach(m *cp.Model, self cp.Handle) {
	for i := range t.columns {
		m.Watch(self, t.columns[i].X, cp.OnDomain, i)
		m.AddPropagator(&t.columns[i].Member)
	}
}

// Propagate implements cp.Propagator.
func (t *Table) Propagate(m *cp.Model) cp.Status {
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
func (t *Table) present(m *cp.Model, column *tableColumn) []int {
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

func (t *Table) dropTuples(m *cp.Model, column *tableColumn) {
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
		if m.SetWord(&t.valid[word], t.valid[word]&t.mask[word]); t.valid[word] == 0 {
			active[i], active[len(active)-1] = active[len(active)-1], word
			active = active[:len(active)-1]
		}
	}
	m.SetInt(&t.live, len(active))
}

func (t *Table) supports(column *tableColumn, at int) bool {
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
