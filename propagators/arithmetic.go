package propagators

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// Max keeps result the greatest of the variables, on bounds. With none it fails.
func Max(vars []cp.Var, result cp.Var) cp.Propagator {
	return &extreme{Vars: slices.Clone(vars), Result: result, Sign: 1}
}

// Min is the opposite of Max.
func Min(vars []cp.Var, result cp.Var) cp.Propagator {
	return &extreme{Vars: slices.Clone(vars), Result: result, Sign: -1}
}

// Abs keeps result the absolute value of x, on bounds.
func Abs(x, result cp.Var) cp.Propagator { return &absolute{X: x, Result: result} }

// Product keeps result equal to x times y, on bounds.
func Product(x, y, result cp.Var) cp.Propagator { return &product{X: x, Y: y, Result: result} }

// extreme keeps Result the greatest of Vars on bounds, or with Sign -1 the least.
type extreme struct {
	trusted
	Vars   []cp.Var
	Result cp.Var
	Sign   int
}

func (e *extreme) Attach(m *cp.Model, self cp.Handle) {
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

func (e *extreme) Propagate(m *cp.Model) cp.Status {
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
		low, high = max(low, a), max(high, b)
		if b >= least {
			reaching, last = reaching+1, x
		}
	}
	return unless(reaching > 0 && narrow(m, e.Result, e.Sign, low, high) && (reaching > 1 || narrow(m, last, e.Sign, least, most)), cp.Pruned)
}

// absolute keeps Result = |X| on bounds.
type absolute struct {
	trusted
	X, Result cp.Var
}

func (a *absolute) Attach(m *cp.Model, self cp.Handle) { watchAll(m, self, cp.OnBounds, a.X, a.Result) }

func (*absolute) Cost() cp.Cost { return cp.Constant }

func (a *absolute) Propagate(m *cp.Model) cp.Status {
	low, high := m.Min(a.X), m.Max(a.X)
	if !narrow(m, a.Result, 1, max(0, low, -high), max(high, -low)) {
		return cp.Failed
	}
	least, most := m.Min(a.Result), m.Max(a.Result)
	return unless(narrow(m, a.X, 1, -most, most) &&
		(low <= -least || m.SetMin(a.X, least)) && (high >= least || m.SetMax(a.X, -least)), cp.Pruned)
}

// product keeps Result = X * Y on bounds.
type product struct {
	trusted
	X, Y, Result cp.Var
}

func (p *product) Attach(m *cp.Model, self cp.Handle) {
	watchAll(m, self, cp.OnBounds, p.X, p.Y, p.Result)
}

func (*product) Cost() cp.Cost { return cp.Constant }

// productBounds returns the range of x*y, saturated as by Multiply.
func productBounds(m *cp.Model, x, y cp.Var) (low, high int) {
	a, b := linear.Multiply(m.Min(x), m.Min(y)), linear.Multiply(m.Min(x), m.Max(y))
	c, d := linear.Multiply(m.Max(x), m.Min(y)), linear.Multiply(m.Max(x), m.Max(y))
	if x == y {
		return max(0, min(a, b, d)), max(a, d)
	}
	return min(a, b, c, d), max(a, b, c, d)
}

func (p *product) Propagate(m *cp.Model) cp.Status {
	low, high := productBounds(m, p.X, p.Y)
	return unless(narrow(m, p.Result, 1, low, high) && p.narrowFactor(m, p.X, p.Y) && p.narrowFactor(m, p.Y, p.X), cp.Pruned)
}

func (p *product) narrowFactor(m *cp.Model, x, other cp.Var) bool {
	if m.Min(other) <= 0 && m.Max(other) >= 0 && m.Min(p.Result) <= 0 && m.Max(p.Result) >= 0 {
		return true
	}
	low, high := cp.MaxValue, -cp.MaxValue
	// Quotients are extreme at the ends of the divisor's range on each side of zero.
	for _, divisor := range [...]int{m.Min(other), m.Max(other), -1, 1} {
		if divisor != 0 && m.Min(other) <= divisor && divisor <= m.Max(other) {
			for _, product := range [...]int{m.Min(p.Result), m.Max(p.Result)} {
				low, high = min(low, -linear.FloorDiv(-product, divisor)), max(high, linear.FloorDiv(product, divisor))
			}
		}
	}
	return narrow(m, x, 1, low, high)
}
