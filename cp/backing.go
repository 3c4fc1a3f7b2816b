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
		vars[i] = Var(^(handleBase + m.backed + i))
	}
	m.backed += count
	return vars
}

// BackingOf returns what stores the domain of x, and its place there, or nil if the kernel does.
func (m *Model) BackingOf(x Var) (Backing, int) {
	if _, b, i := m.resolve(x); b != nil {
		return b.backing, i
	}
	return nil, 0
}

// Changed wakes the watchers of a backed variable whose domain has shrunk.
// Bounds are costly to find, so they count as changed.
func (m *Model) Changed(x Var) {
	_, b, i := m.locate(x)
	if b == nil || b.watches == nil || len(b.watches[i]) == 0 {
		return
	}
	event := OnBounds
	if b.backing.Size(i) == 1 {
		event = OnFixed
	}
	m.wake(b.watches[i], event)
}

func (m *Model) backedKeepRange(x Var, b *block, i, low, high int) bool {
	b.scratch = b.backing.AppendValues(i, b.scratch[:0])
	for _, value := range b.scratch {
		if (value < low || value > high) && !m.Remove(x, value) {
			return false
		}
	}
	return true
}
