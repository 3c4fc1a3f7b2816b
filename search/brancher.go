package search

import (
	"math"
	"slices"

	"github.com/isoprop/isoprop/cp"
)

// Brancher chooses decisions.
type Brancher interface {
	// Next is called at a fixpoint. It returns a decision that removes some
	// values of a variable but not all, or false if it has no more to decide.
	Next(m *cp.Model) (Decision, bool)
}

// BrancherFunc lets a function be a Brancher.
type BrancherFunc func(m *cp.Model) (Decision, bool)

// Next calls f.
func (f BrancherFunc) Next(m *cp.Model) (Decision, bool) { return f(m) }

// Sequence uses each brancher until it has no more to decide.
func Sequence(branchers ...Brancher) Brancher {
	return BrancherFunc(func(m *cp.Model) (Decision, bool) {
		for _, b := range branchers {
			if d, ok := b.Next(m); ok {
				return d, true
			}
		}
		return Decision{}, false
	})
}

// openVars finds the variables of a list that are not fixed.
type openVars struct {
	vars  []cp.Var
	first int // all before it are fixed
}

func (o *openVars) rest(m *cp.Model) []cp.Var {
	first := o.first
	for first < len(o.vars) && m.Fixed(o.vars[first]) {
		first++
	}
	m.SetInt(&o.first, first)
	return o.vars[first:]
}

// InOrder gives the first open variable its least value.
func InOrder(vars ...cp.Var) Brancher { return byScore(slices.Clone(vars), 1, nil) }

// FirstFail gives the open variable with the fewest values its least value.
func FirstFail(vars ...cp.Var) Brancher {
	return byScore(slices.Clone(vars), len(vars), func(m *cp.Model, x cp.Var) float64 { return float64(m.Size(x)) })
}

// DomOverWDeg picks the open variable with the fewest values for the failures of
// its propagators (Boussemart et al. 2004), among the first 1,000.
func DomOverWDeg(vars ...cp.Var) Brancher {
	const window = 1000
	return byScore(slices.Clone(vars), window, func(m *cp.Model, x cp.Var) float64 { return float64(m.Size(x)) / float64(1+m.Conflicts(x)) })
}

// byScore picks the first variable of lowest score, from the first open one on.
func byScore(vars []cp.Var, window int, score func(*cp.Model, cp.Var) float64) Brancher {
	open := &openVars{vars: vars}
	return BrancherFunc(func(m *cp.Model) (Decision, bool) {
		rest := open.rest(m)
		if len(rest) == 0 {
			return Decision{}, false
		}
		best, lowest := rest[0], math.Inf(1)
		for i := 0; i < min(window, len(rest)) && score != nil; i++ {
			if x := rest[i]; !m.Fixed(x) {
				if s := score(m, x); s < lowest {
					best, lowest = x, s
				}
			}
		}
		return Decision{Var: best, Value: m.Min(best)}, true
	})
}
