package normal

import (
	"math"

	"github.com/isoprop/isoprop/models/internal/expr"
)

// Size returns the number of terms of a step, or an estimate if they wait for each other.
func (s Step) Size() int {
	return int(min(termsOf(s.Node), math.MaxInt32))
}

func termsOf(n *expr.Node) (terms float64) {
	if !n.Unknown {
		return 0
	}
	if n.Clauses == nil && scopeOf(n).isLocal() {
		return 1
	}
	for _, operand := range n.Operands {
		terms += termsOf(operand)
	}
	terms = max(terms, 1)
	for _, c := range n.Clauses {
		if c.Whole || c.Filter == nil {
			terms *= c.Typical
		}
	}
	return math.Ceil(terms)
}

// Warning says why a step gets only a weak method, or is empty.
func (s Step) Warning() string {
	switch {
	case !readsImage(s.Node) || s.Method < Pair:
		return ""
	case s.Method == Pair:
		return "it prunes only once one of its two images is known"
	case expr.Contains(s.Node, func(n *expr.Node) bool { return n.Map != nil && n.Operands[len(n.Operands)-1].Unknown }):
		return "it applies a map to an unknown, so it waits for that"
	}
	return "the map cannot bound it, and the kernel has to decide each image that it reads"
}
