package hints

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// Additive is a propagator that makes a variable a sum. Minimizing such a sum
// does not tie its terms together.
type Additive interface {
	// Defines returns terms that add up to total, give or take a constant. It
	// returns false if it does not define the variable, or unless the total is Free.
	Defines(m *cp.Model, total linear.Term, slack int) ([]linear.Term, bool)
}

// Combiner is a propagator that defines a variable, and bounds a sum of such variables better as one.
type Combiner interface {
	// Combine returns terms with the same sum, in which those that it knows may have become one.
	Combine(terms []linear.Term) []linear.Term
}

// Rounded is a constraint that knows an objective more finely than its variable does.
type Rounded interface {
	// RoundingSlack is how much greater the variable may be for a better solution, plus 1. It is 0 if the variable is exact.
	RoundingSlack() int
	// Improves reports whether the solution at hand is better than all that have been visited.
	Improves() bool
}
