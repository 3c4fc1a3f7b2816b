package parity

import (
	"math/bits"

	"github.com/isoprop/isoprop/internal/data/bitset"
)

// row is a vector over GF(2) or GF(3): a bit set of its ones, and one of its twos,
// which is empty over GF(2).
type row struct{ ones, twos []uint64 }

func newRow(words int, modulus uint8) row {
	memory := make([]uint64, words*int(modulus-1))
	return row{memory[:words], memory[words:]}
}

func (r row) clear() {
	clear(r.ones)
	clear(r.twos)
}

// nonzero returns one word of the columns that are not zero.
func (r row) nonzero(word int) uint64 {
	if len(r.twos) == 0 {
		return r.ones[word]
	}
	return r.ones[word] | r.twos[word]
}

func (r row) at(column int) uint8 {
	word, bit := column>>6, column&63
	return uint8(2*(r.nonzero(word)>>bit&1) - r.ones[word]>>bit&1)
}

// set needs a column that is zero. The value is 1 or -1.
func (r row) set(column, value int) {
	if value < 0 && len(r.twos) > 0 {
		bitset.Add(r.twos, column)
	} else {
		bitset.Add(r.ones, column)
	}
}

// leading returns the first column from a word on that is not zero, or -1.
func (r row) leading(word int) int {
	for ; word < len(r.ones); word++ {
		if set := r.nonzero(word); set != 0 {
			return word<<6 + bits.TrailingZeros64(set)
		}
	}
	return -1
}

// cancel adds the multiple of other that makes a column zero. Other must be zero
// before that column. It returns the multiple.
func (r row) cancel(other row, column int) (multiple uint8) {
	from := column >> 6
	ones, otherOnes := r.ones[from:], other.ones[from:]
	if len(r.twos) == 0 {
		for i, word := range otherOnes[:len(ones)] {
			ones[i] ^= word
		}
		return 1
	}
	twos, otherTwos := r.twos[from:], other.twos[from:]
	multiple = 1
	if r.at(column) == other.at(column) {
		otherOnes, otherTwos, multiple = otherTwos, otherOnes, 2
	}
	for i, one := range ones {
		// This adds 64 digits modulo 3 at once.
		t := (one | otherTwos[i]) ^ (twos[i] | otherOnes[i])
		ones[i], twos[i] = t^(twos[i]|otherTwos[i]), t^(one|otherOnes[i])
	}
	return multiple
}

// matrix is a homogeneous system in echelon form. Its last column is the constant.
type matrix struct {
	modulus uint8
	words   int
	// pivots[c] is the row that leads with column c, if there is one.
	pivots []row
	spare  row
	work   int64
}

func newMatrix(columns int, modulus uint8) *matrix {
	m := &matrix{modulus: modulus, words: columns/64 + 1, pivots: make([]row, columns)}
	m.spare = newRow(m.words, modulus)
	return m
}

// add inserts the equation that has been written into m.spare.
func (m *matrix) add() {
	for column := m.spare.leading(0); column >= 0; column = m.spare.leading(column >> 6) {
		if m.pivots[column].ones == nil {
			m.pivots[column], m.spare = m.spare, newRow(m.words, m.modulus)
			return
		}
		m.spare.cancel(m.pivots[column], column)
		m.work += int64(m.words - column>>6)
	}
}

// reduce leaves each row with no pivot column but its own.
func (m *matrix) reduce() {
	isPivot := make([]uint64, m.words)
	for column := len(m.pivots) - 1; column >= 0; column-- {
		r := m.pivots[column]
		if r.ones == nil {
			continue
		}
		for word := column >> 6; word < m.words; word++ {
			for set := r.nonzero(word) & isPivot[word]; set != 0; set &= set - 1 {
				other := word<<6 + bits.TrailingZeros64(set)
				r.cancel(m.pivots[other], other)
				m.work += int64(m.words - word)
			}
		}
		bitset.Add(isPivot, column)
	}
}

// solved writes a variable into dst as a combination of the free ones.
func (m *matrix) solved(column int, dst row) {
	pivot := m.pivots[column]
	dst.clear()
	dst.set(column, 1)
	if pivot.ones != nil {
		dst.cancel(pivot, column)
	}
}
