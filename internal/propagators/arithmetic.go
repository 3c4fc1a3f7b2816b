package propagators

import (
	"math/bits"

	"github.com/isoprop/isoprop/cp"
)

// Extreme keeps Result the greatest of Vars on bounds, or with Sign -1 the least.
type Extreme struct {
	Vars   []cp.Var
	Result cp.Var
	Sign   int
}

// Attach implements cp.Propagator.
func (e *Extreme) Attach(m *cp.Model, self cp.Handle) {
	watchAll(m, self, cp.OnBounds, e.Vars...)
	m.Watch(self, e.Result, cp.OnBounds, 0)
}

// signedBounds returns the bounds of sign*x.
func signedBounds(m *cp.Model, x cp.Var, sign int) (low, high int) {
	if sign < 0 {
		return -m.Max(x), -m.Min(x)
	}
	return m.Min(x), m.Max(x)
}

// narrow keeps sign*x within low..high.
func narrow(m *cp.Model, x cp.Var, sign, low, high int) bool {
	if sign < 0 {
		low, high = -high, -low
	}
	return m.SetMin(x, low) && m.SetMax(x, high)
}

// Propagate implements cp.Propagator.
func (e *Extreme) Propagate(m *cp.Model) cp.Status {
	least, most := signedBounds(m, e.Result, e.Sign)
	low, high, reaching, last := -cp.MaxValue, -cp.MaxValue, 0, e.Result
	for _, x := range e.Vars {
		a, b := signedBounds(m, x, e.Sign)
		if b > most {
			if !narrow(m, x, e.Sign, a, most) {
				return cp.Failed
			}
			a, b = signedBounds(m, x, e.Sign)
		}
		if low, high = max(low, a), max(high, b); b >= least {
			reaching, last = reaching+1, x
		}
	}
	return unless(reaching > 0 && narrow(m, e.Result, e.Sign, low, high) && (reaching > 1 || narrow(m, last, e.Sign, least, most)), cp.Pruned)
}

// Abs keeps Result = |X| on bounds.
type Abs struct{ X, Result cp.Var }

// Attach implements cp.Propagator.
func (a *Abs) Attach(m *cp.Model, self cp.Handle) { watchAll(m, self, cp.OnBounds, a.X, a.Result) }

// Cost implements the optional method of cp.Propagator.
func (*Abs) Cost() cp.Cost { return cp.Constant }

// Propagate implements cp.Propagator.
func (a *Abs) Propagate(m *cp.Model) cp.Status {
	low, high := m.Min(a.X), m.Max(a.X)
	if !narrow(m, a.Result, 1, max(0, low, -high), max(high, -low)) {
		return cp.Failed
	}
	least, most := m.Min(a.Result), m.Max(a.Result)
	return unless(narrow(m, a.X, 1, -most, most) &&
		(low <= -least || m.SetMin(a.X, least)) && (high >= least || m.SetMax(a.X, -least)), cp.Pruned)
}

// Product keeps Result = X * Y on bounds.
type Product struct{ X, Y, Result cp.Var }

// Attach implements cp.Propagator.
func (p *Product) Attach(m *cp.Model, self cp.Handle) {
	watchAll(m, self, cp.OnBounds, p.X, p.Y, p.Result)
}

// Cost implements the optional method of cp.Propagator.
func (*Product) Cost() cp.Cost { return cp.Constant }

// Multiply returns a*b, or just beyond ±cp.MaxValue if that is.
func Multiply(a, b int) int {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	size := int(min(low, cp.MaxValue+1))
	if high != 0 {
		size = cp.MaxValue + 1
	}
	if (a < 0) != (b < 0) {
		return -size
	}
	return size
}

// ProductBounds returns the range of x*y, saturated as by Multiply.
func ProductBounds(m *cp.Model, x, y cp.Var) (low, high int) {
	a, b := Multiply(m.Min(x), m.Min(y)), Multiply(m.Min(x), m.Max(y))
	c, d := Multiply(m.Max(x), m.Min(y)), Multiply(m.Max(x), m.Max(y))
	if x == y {
		return max(0, min(a, b, d)), max(a, d)
	}
	return min(a, b, c, d), max(a, b, c, d)
}

// Propagate implements cp.Propagator.
func (p *Product) Propagate(m *cp.Model) cp.Status {
	low, high := ProductBounds(m, p.X, p.Y)
	return unless(narrow(m, p.Result, 1, low, high) && p.narrowFactor(m, p.X, p.Y) && p.narrowFactor(m, p.Y, p.X), cp.Pruned)
}

func (p *Product) narrowFactor(m *cp.Model, x, other cp.Var) bool {
	if m.Min(other) <= 0 && m.Max(other) >= 0 && m.Min(p.Result) <= 0 && m.Max(p.Result) >= 0 {
		return true
	}
	low, high := cp.MaxValue, -cp.MaxValue
	// Quotients are extreme at the ends of the divisor's range on each side of zero.
	for _, divisor := range [...]int{m.Min(other), m.Max(other), -1, 1} {
		if divisor != 0 && m.Min(other) <= divisor && divisor <= m.Max(other) {
			for _, product := range [...]int{m.Min(p.Result), m.Max(p.Result)} {
				low, high = min(low, -FloorDiv(-product, divisor)), max(high, FloorDiv(product, divisor))
			}
		}
	}
	return narrow(m, x, 1, low, high)
}

// FloorDiv divides, rounding down.
func FloorDiv(a, b int) int {
	if a%b != 0 && (a < 0) != (b < 0) {
		return a/b - 1
	}
	return a / b
}
