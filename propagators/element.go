package propagators

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
)

// Element keeps result equal to array[index], counting from 0.
func Element(index cp.Var, array []cp.Var, result cp.Var) cp.Propagator {
	return &element{Index: index, Result: result, Array: slices.Clone(array)}
}

// element keeps Result = Array[Index], counting from 0.
type element struct {
	trusted
	Index, Result cp.Var
	Array         []cp.Var
	values        []int
}

func (e *element) Attach(m *cp.Model, self cp.Handle) {
	watchAll(m, self, cp.OnDomain, e.Index, e.Result)
	watchAll(m, self, cp.OnDomain, e.Array...)
}

func (e *element) Propagate(m *cp.Model) cp.Status {
	if !narrow(m, e.Index, 1, 0, len(e.Array)-1) {
		return cp.Failed
	}
	low, high := cp.MaxValue, -cp.MaxValue
	least, most := m.Min(e.Result), m.Max(e.Result)
	e.values = m.AppendValues(e.values[:0], e.Index)
	for _, i := range e.values {
		x := e.Array[i]
		a, b := m.Min(x), m.Max(x)
		if a <= most && b >= least && (a != b || m.Contains(e.Result, a)) && (least != most || m.Contains(x, least)) {
			low, high = min(low, a), max(high, b)
		} else if !m.Remove(e.Index, i) {
			return cp.Failed
		}
	}
	if m.Fixed(e.Index) {
		x := e.Array[m.Value(e.Index)]
		return unless(restrictTo(m, x, e.Result, 0, &e.values) && restrictTo(m, e.Result, x, 0, &e.values), cp.Pruned)
	}
	return unless(narrow(m, e.Result, 1, low, high), cp.Pruned)
}
