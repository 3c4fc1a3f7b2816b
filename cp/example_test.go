package cp_test

import (
	"context"
	"fmt"

	"github.com/isoprop/isoprop/cp"
)

// below is a propagator: x is less than y.
type below struct{ x, y cp.Var }

func (p below) Attach(m *cp.Model, self cp.Handle) {
	m.Watch(self, p.x, cp.OnBounds, 0)
	m.Watch(self, p.y, cp.OnBounds, 0)
}

func (p below) Propagate(m *cp.Model) cp.Status {
	if !m.SetMax(p.x, m.Max(p.y)-1) || !m.SetMin(p.y, m.Min(p.x)+1) {
		return cp.Failed
	}
	return cp.Fixpoint
}

// Propagate narrows the domains, and Pop takes back what was done since Push.
func Example() {
	m := cp.NewModel()
	x, y := m.IntVar(0, 9), m.IntVar(0, 9)
	m.AddPropagator(below{x, y})
	m.AddPropagator(below{y, m.Constant(6)})
	show := func() {
		alive, err := m.Propagate(context.Background())
		fmt.Println(alive, err, m.Min(x), m.Max(x), m.Min(y), m.Max(y))
	}
	show()
	m.Push()
	m.Assign(x, 3)
	show()
	m.Pop()
	show()
	// Output:
	// true <nil> 0 4 1 5
	// true <nil> 3 3 4 5
	// true <nil> 0 4 1 5
}
