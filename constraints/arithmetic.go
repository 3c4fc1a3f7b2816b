package constraints

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/propagators"
)

// Max requires result to be the greatest of the variables. With none it fails.
func Max(vars []cp.Var, result cp.Var) cp.Constraint {
	return extreme(vars, result, propagators.Max, slices.Max)
}

// Min requires result to be the least of the variables. With none it fails.
func Min(vars []cp.Var, result cp.Var) cp.Constraint {
	return extreme(vars, result, propagators.Min, slices.Min)
}

func extreme(vars []cp.Var, result cp.Var, propagator func([]cp.Var, cp.Var) cp.Propagator, pick func([]int) int) *constraint {
	scope := append([]cp.Var{result}, vars...)
	return byPropagator(scope, func(v []int) bool { return len(v) > 1 && v[0] == pick(v[1:]) },
		func() cp.Propagator { return propagator(scope[1:], result) })
}

// Abs requires result to be the absolute value of x.
func Abs(x, result cp.Var) cp.Constraint {
	return byPropagator([]cp.Var{x, result}, func(v []int) bool { return v[1] == max(v[0], -v[0]) },
		func() cp.Propagator { return propagators.Abs(x, result) })
}

// Product requires result to be x times y. Products beyond the result's range
// are no solutions.
func Product(x, y, result cp.Var) cp.Constraint {
	return byPropagator([]cp.Var{x, y, result}, func(v []int) bool {
		return new(big.Int).Mul(big.NewInt(int64(v[0])), big.NewInt(int64(v[1]))).Cmp(big.NewInt(int64(v[2]))) == 0
	}, func() cp.Propagator { return propagators.Product(x, y, result) })
}
