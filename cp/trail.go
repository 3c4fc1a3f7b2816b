package cp

// Undoer is reversible state that keeps its own record of changes.
type Undoer interface {
	// Undo takes back what was done since OnPop was given this mark.
	Undo(mark int)
}

type savedDomain struct {
	index int32
	bounds
}

type savedInt struct {
	at    *int
	value int
}

type savedWord struct {
	at    *uint64
	value uint64
}

type savedMark struct {
	undoer Undoer
	mark   int
}

// level records the length of each stack at a Push.
type level struct {
	domains, ints, words, marks, edits int
	failed, unpropagated               bool
}

// trail keeps a stack for each type of entry, so that none needs boxing.
type trail struct {
	domains []savedDomain
	ints    []savedInt
	words   []savedWord
	marks   []savedMark
	levels  []level
	// epoch changes with every Push and Pop, so that a domain is saved once
	// between them.
	epoch int
}

// Level returns the number of Push calls not yet popped.
func (m *Model) Level() int { return len(m.trail.levels) }

// Push remembers the current state.
func (m *Model) Push() {
	t := &m.trail
	t.epoch++
	t.levels = append(t.levels, level{
		domains: len(t.domains), ints: len(t.ints), words: len(t.words), marks: len(t.marks), edits: len(m.edits),
		failed: m.failed, unpropagated: m.nextQueue() != nil,
	})
}

// Pop returns to the state of the last Push, in time proportional to the
// changes since. It panics at level 0.
func (m *Model) Pop() {
	t := &m.trail
	to := t.levels[len(t.levels)-1]
	t.levels = t.levels[:len(t.levels)-1]
	t.epoch++
	for i := len(t.marks) - 1; i >= to.marks; i-- {
		t.marks[i].undoer.Undo(t.marks[i].mark)
	}
	for i := len(t.domains) - 1; i >= to.domains; i-- {
		m.own[t.domains[i].index].bounds = t.domains[i].bounds
	}
	for i := len(t.ints) - 1; i >= to.ints; i-- {
		*t.ints[i].at = t.ints[i].value
	}
	for i := len(t.words) - 1; i >= to.words; i-- {
		*t.words[i].at = t.words[i].value
	}
	t.marks, t.domains, t.ints, t.words = t.marks[:to.marks], t.domains[:to.domains], t.ints[:to.ints], t.words[:to.words]
	m.failed, m.edits = to.failed, m.edits[:to.edits]
	m.clearQueues()
	if to.unpropagated {
		for h := range m.propagators {
			m.Schedule(Handle(h))
		}
	}
}

// SetInt sets *at, and Pop sets it back. The int must not move meanwhile, as
// an element of a growing slice would.
func (m *Model) SetInt(at *int, value int) {
	if *at != value && m.Level() > 0 {
		m.trail.ints = append(m.trail.ints, savedInt{at, *at})
	}
	*at = value
}

// SetWord is SetInt for a word of a bit set.
func (m *Model) SetWord(at *uint64, value uint64) {
	if *at != value && m.Level() > 0 {
		m.trail.words = append(m.trail.words, savedWord{at, *at})
	}
	*at = value
}

// OnPop has the next Pop call undoer.Undo(mark), latest first. At level 0 it
// does nothing.
func (m *Model) OnPop(undoer Undoer, mark int) {
	if m.Level() > 0 {
		m.trail.marks = append(m.trail.marks, savedMark{undoer, mark})
	}
}

func (m *Model) saveBounds(x Var, d *domain) {
	m.noteEdit(x)
	if t := &m.trail; d.savedIn != t.epoch && m.Level() > 0 {
		d.savedIn = t.epoch
		t.domains = append(t.domains, savedDomain{int32(x - handleBase), d.bounds})
	}
}

func (m *Model) noteEdit(x Var) {
	if m.running == noPropagator {
		m.edits = append(m.edits, x)
	}
}

// Edits lists the variable of each change in force that no propagator made.
// Symmetry breaking has to respect those. The slice must not be changed.
func (m *Model) Edits() []Var { return m.edits }
