package graph

import (
	"unsafe"

	"github.com/isoprop/isoprop/graph/internal/huge"
)

// column holds one attribute of all vertices or all edges. Most attributes take few
// values, so an item holds only the number of its value.
type column struct {
	name string
	// codes may be shorter than the table; the rest is missing.
	codes []int32
	// values starts with the missing value. It may hold a value twice.
	values valueList
	// recent finds the code of a value by its hash, once there are too many to scan.
	recent []int32
}

// valueList holds its texts end to end, so that millions of them cost the collector nothing.
type valueList struct {
	// text only grows, so strings may share its memory. marks holds where each value ends, above its kind.
	text  []byte
	marks []uint64
}

const kindBits = 2

func (l *valueList) at(code int32) Value {
	if code == 0 {
		return Value{}
	}
	mark := l.marks[code]
	text := l.text[l.marks[code-1]>>kindBits : mark>>kindBits]
	return Value{Kind(mark % (1 << kindBits)), unsafe.String(unsafe.SliceData(text), len(text))}
}

func (l *valueList) add(value Value) int32 {
	l.text = append(withRoom(l.text, len(value.text)), value.text...)
	l.marks = append(withRoom(l.marks, 1), uint64(len(l.text))<<kindBits|uint64(value.kind))
	return int32(len(l.marks) - 1)
}

// withRoom doubles, where append would copy a long list many times more.
func withRoom[T byte | uint64](items []T, more int) []T {
	if len(items)+more <= cap(items) {
		return items
	}
	return append(huge.Make[T](2*len(items) + more)[:0], items...)
}

const (
	fewValues    = 8
	someValues   = 64
	recentValues = 1024
)

func newColumn(name string, room int) *column {
	// One allocation serves the many small graphs of a stream.
	block := new(struct {
		column
		marks [8]uint64
		text  [32]byte
	})
	block.codes, block.values = huge.Make[int32](room)[:0], valueList{block.text[:0], block.marks[:1]}
	block.name = name
	return &block.column
}

// code returns the number of an item's value. A nil column has only missing values.
func (c *column) code(item int) int32 {
	if c == nil || item >= len(c.codes) {
		return 0
	}
	return c.codes[item]
}

func (c *column) get(item int) Value {
	if c == nil {
		return Value{}
	}
	return c.values.at(c.code(item))
}

func (c *column) set(item int, value Value) {
	for len(c.codes) <= item {
		c.codes = append(c.codes, 0)
	}
	c.codes[item] = c.encode(value)
}

func (c *column) encode(value Value) int32 {
	if value.kind == KindMissing {
		return 0
	}
	if len(c.values.marks) <= fewValues {
		for code := range int32(len(c.values.marks)) {
			if c.values.at(code) == value {
				return code
			}
		}
		return c.values.add(value)
	}
	if len(c.values.marks) < someValues {
		return c.values.add(value)
	}
	if c.recent == nil {
		c.recent = make([]int32, recentValues)
	}
	slot := &c.recent[hashText(value.text)%recentValues]
	if c.values.at(*slot) != value {
		*slot = c.values.add(value)
	}
	return *slot
}

// hashText gives the numbers below 1000 a slot each.
func hashText(text string) uint {
	hash := uint(0)
	for i := range len(text) {
		hash = hash*10 + uint(text[i]-'0')
	}
	return hash
}

// pick returns the column whose item i is this column's items[i].
func (c *column) pick(items []int32) *column {
	picked := &column{name: c.name, codes: make([]int32, len(items)), values: c.values}
	for i, item := range items {
		picked.codes[i] = c.code(int(item))
	}
	return picked
}
