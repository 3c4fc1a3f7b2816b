package search

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// Relation is how a Decision restricts its variable.
type Relation uint8

// The relations.
const (
	Equal Relation = iota
	NotEqual
	AtMost
	AtLeast
)

// Decision restricts one variable. Search tries it, and then its opposite. It
// is plain data, so a list of decisions names a subproblem.
type Decision struct {
	Var      cp.Var
	Relation Relation
	Value    int
}

func (d Decision) opposite() Decision {
	switch d.Relation {
	case Equal:
		d.Relation = NotEqual
	case NotEqual:
		d.Relation = Equal
	case AtMost:
		d.Relation, d.Value = AtLeast, d.Value+1
	default:
		d.Relation, d.Value = AtMost, d.Value-1
	}
	return d
}

// apply leaves any failure for the next Propagate to report.
func (d Decision) apply(m *cp.Model) {
	switch d.Relation {
	case Equal:
		m.Assign(d.Var, d.Value)
	case NotEqual:
		m.Remove(d.Var, d.Value)
	case AtMost:
		m.SetMax(d.Var, d.Value)
	default:
		m.SetMin(d.Var, d.Value)
	}
}

func (d Decision) holds(m *cp.Model) bool {
	switch d.Relation {
	case Equal:
		return m.Fixed(d.Var) && m.Value(d.Var) == d.Value
	case NotEqual:
		return !m.Contains(d.Var, d.Value)
	case AtMost:
		return m.Max(d.Var) <= d.Value
	default:
		return m.Min(d.Var) >= d.Value
	}
}

// prunes reports whether the decision removes some values of its variable, but not all.
func (d Decision) prunes(m *cp.Model) bool { return !d.holds(m) && !d.opposite().holds(m) }

func assignment(p hints.Pair) Decision { return Decision{Var: p.Var, Value: p.Value} }
