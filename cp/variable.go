package cp

// Min returns the least value of x.
func (m *Model) Min(x Var) int {
	if x > m.direct {
		return m.own[x-handleBase].min
	}
	return m.indirectMin(x)
}

// Max returns the greatest value of x.
func (m *Model) Max(x Var) int {
	if x > m.direct {
		return m.own[x-handleBase].max
	}
	return m.indirectMax(x)
}

// Size returns the number of values of x.
func (m *Model) Size(x Var) int {
	if x > m.direct {
		return m.own[x-handleBase].size
	}
	return m.indirectSize(x)
}

func (m *Model) indirectMin(x Var) int {
	d, b, i := m.resolve(x)
	if d != nil {
		return d.min
	}
	low, _ := b.backing.Bounds(i)
	return low
}

func (m *Model) indirectMax(x Var) int {
	d, b, i := m.resolve(x)
	if d != nil {
		return d.max
	}
	_, high := b.backing.Bounds(i)
	return high
}

func (m *Model) indirectSize(x Var) int {
	d, b, i := m.resolve(x)
	if d != nil {
		return d.size
	}
	return b.backing.Size(i)
}

// Fixed reports whether x has one value left.
func (m *Model) Fixed(x Var) bool {
	if x > m.direct {
		return m.own[x-handleBase].size == 1
	}
	return m.indirectFixed(x)
}

func (m *Model) indirectFixed(x Var) bool { return m.indirectSize(x) == 1 }

// Value returns the value of a fixed variable.
func (m *Model) Value(x Var) int { return m.Min(x) }

// Contains reports whether x can still take the value.
func (m *Model) Contains(x Var, value int) bool {
	if x > m.direct {
		return m.own[x-handleBase].contains(value)
	}
	d, b, i := m.resolve(x)
	if d != nil {
		return d.contains(value)
	}
	return b.backing.Contains(i, value)
}

// Bits returns 64 values of x at once: bit i is set if x can take first + i.
func (m *Model) Bits(x Var, first int) (present uint64) {
	low, high := max(m.Min(x), first), min(m.Max(x), first+63)
	if low > high {
		return 0
	}
	if d, _, _ := m.locate(x); d != nil && d.values == nil && d.gapSet == nil {
		return ^d.gapsFrom(low) & (2<<(high-low) - 1) << (low - first)
	}
	for value := low; value <= high; value++ {
		if m.Contains(x, value) {
			present |= 1 << (value - first)
		}
	}
	return present
}

// stepsPerValue stands for the loop that follows a listing of values.
const stepsPerValue = 2

// AppendValues appends the values of x to dst, in no promised order.
func (m *Model) AppendValues(dst []int, x Var) []int {
	d, b, i := m.resolve(x)
	before := len(dst)
	if d == nil {
		dst = b.backing.AppendValues(i, dst)
	} else {
		dst = d.appendValues(dst)
	}
	m.Charge(stepsPerValue * (len(dst) - before))
	return dst
}

// Fail marks the current state as having no solution, and returns false.
func (m *Model) Fail() bool {
	m.failed = true
	return false
}

// Assign fixes x to the value. Like Remove, SetMin and SetMax it returns false
// if no value would be left; the domain then stays as it was, and the state
// counts as failed until the next Pop.
func (m *Model) Assign(x Var, value int) bool {
	if !m.Contains(x, value) {
		return m.Fail()
	}
	if m.Fixed(x) {
		return true
	}
	if x < 0 {
		_, b, i := m.locate(x)
		m.noteEdit(x)
		b.backing.Assign(i, value)
		m.Changed(x)
		return true
	}
	d := &m.own[x-handleBase]
	m.saveBounds(x, d)
	d.bounds = bounds{min: value, max: value, size: 1}
	m.wake(d.watches, OnFixed)
	return true
}

// Remove takes a value from x, if it has it.
func (m *Model) Remove(x Var, value int) bool {
	if !m.Contains(x, value) {
		return true
	}
	if m.Fixed(x) {
		return m.Fail()
	}
	if x < 0 {
		_, b, i := m.locate(x)
		m.noteEdit(x)
		b.backing.Remove(i, value)
		m.Changed(x)
		return true
	}
	switch d := &m.own[x-handleBase]; value {
	case d.min:
		return m.SetMin(x, value+1)
	case d.max:
		return m.SetMax(x, value-1)
	default:
		m.saveBounds(x, d)
		d.makeGap(m, value)
		m.wake(d.watches, OnDomain)
		return true
	}
}

// SetMin takes the values below low from x.
func (m *Model) SetMin(x Var, low int) bool {
	if x > m.direct && low <= m.own[x-handleBase].min {
		return true
	}
	d, b, i := m.resolve(x)
	if d == nil {
		return m.backedKeepRange(x, b, i, low, MaxValue)
	}
	if low <= d.min {
		return true
	}
	if low > d.max {
		return m.Fail()
	}
	m.saveBounds(x, d)
	d.raiseMin(low)
	m.wakeAfterBounds(d)
	return true
}

// SetMax takes the values above high from x.
func (m *Model) SetMax(x Var, high int) bool {
	if x > m.direct && high >= m.own[x-handleBase].max {
		return true
	}
	d, b, i := m.resolve(x)
	if d == nil {
		return m.backedKeepRange(x, b, i, -MaxValue, high)
	}
	if high >= d.max {
		return true
	}
	if high < d.min {
		return m.Fail()
	}
	m.saveBounds(x, d)
	d.lowerMax(high)
	m.wakeAfterBounds(d)
	return true
}

func (m *Model) wakeAfterBounds(d *domain) {
	if d.size == 1 {
		m.wake(d.watches, OnFixed)
	} else {
		m.wake(d.watches, OnBounds)
	}
}
