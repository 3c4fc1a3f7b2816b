package cp

// Backing stores the domains of a block of variables outside the kernel, for
// constraints that can hold many domains in far less than their sum. Variables
// are addressed by their place in the block.
//
// A Backing undoes its own changes (see Model.OnPop). When it shrinks the
// domain of a watched variable on its own, it calls Model.Changed. Domains are
// never empty, except inside a propagator that is about to fail.
type Backing interface {
	Size(i int) int
	Bounds(i int) (low, high int)
	Contains(i, value int) bool
	// AppendValues appends the domain in any order.
	AppendValues(i int, dst []int) []int
	// Assign and Remove are called only with a value of a domain that has
	// others. The kernel then wakes the watchers.
	Assign(i, value int)
	Remove(i, value int)
	// Watched says that some propagator now watches variable i.
	Watched(i int)
}

type block struct {
	backing Backing
	first   int
	count   int
	watches [][]watch // nil until a variable is watched
	scratch []int
}

// BackedVars adds count variables whose domains live in backing.
func (m *Model) BackedVars(backing Backing, count int) []Var {
	m.blocks = append(m.blocks, block{backing: backing, first: m.backed, count: count})
	vars := make([]Var, count)
	for i := range vars {
		vars[i] = Var(^(m.backed + i))
	}
	m.backed += count
	return vars
}

func (m *Model) locate(x Var) (*block, int) {
	at := len(m.blocks) - 1
	for m.blocks[at].first > int(^x) {
		at--
	}
	return &m.blocks[at], int(^x) - m.blocks[at].first
}

// Changed wakes the watchers of a backed variable whose domain has shrunk.
// Bounds are costly to find, so they count as changed.
func (m *Model) Changed(x Var) {
	b, i := m.locate(x)
	if b.watches == nil || len(b.watches[i]) == 0 {
		return
	}
	event := OnBounds
	if b.backing.Size(i) == 1 {
		event = OnFixed
	}
	m.wake(b.watches[i], event)
}

func (m *Model) backedMin(x Var) int {
	b, i := m.locate(x)
	low, _ := b.backing.Bounds(i)
	return low
}

func (m *Model) backedMax(x Var) int {
	b, i := m.locate(x)
	_, high := b.backing.Bounds(i)
	return high
}

func (m *Model) backedSize(x Var) int {
	b, i := m.locate(x)
	return b.backing.Size(i)
}

func (m *Model) backedKeepRange(x Var, low, high int) bool {
	b, i := m.locate(x)
	b.scratch = b.backing.AppendValues(i, b.scratch[:0])
	for _, value := range b.scratch {
		if (value < low || value > high) && !m.Remove(x, value) {
			return false
		}
	}
	return true
}
