package graph

import "github.com/isoprop/isoprop/graph/internal/huge"

// column holds one attribute of all vertices or all edges. Most attributes take few
// values, so an item holds only the number of its value.
type column struct {
	// codes may be shorter than the table; the rest is missing.
	codes []int32
	// values starts with the missing value. It may hold a value twice.
	values []Value
	// recent finds the code of a value by its hash, once there are too many to scan.
	recent []int32
}

const (
	fewValues    = 8
	someValues   = 64
	recentValues = 1024
)

func newColumn(room int) *column {
	// One allocation serves the many small graphs of a stream.
	block := new(struct {
		column
		first [4]Value
	})
	block.codes, block.values = huge.Make[int32](room)[:0], block.first[:1]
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
	return c.values[c.code(item)]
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
	if len(c.values) <= fewValues {
		for code := range c.values {
			if c.values[code] == value {
				return int32(code)
			}
		}
		return c.add(value)
	}
	if len(c.values) < someValues {
		return c.add(value)
	}
	if c.recent == nil {
		c.recent = make([]int32, recentValues)
	}
	slot := &c.recent[hashText(value.text)%recentValues]
	if c.values[*slot] != value {
		*slot = c.add(value)
	}
	return *slot
}

func (c *column) add(value Value) int32 {
	c.values = append(c.values, value)
	return int32(len(c.values) - 1)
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
	picked := &column{codes: make([]int32, len(items)), values: c.values}
	for i, item := range items {
		picked.codes[i] = c.code(int(item))
	}
	return picked
}
