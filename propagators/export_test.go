package propagators

import "github.com/isoprop/isoprop/cp"

// AllDifferentByBounds is what AllDifferent becomes on vast domains.
func AllDifferentByBounds(vars []cp.Var) cp.Propagator { return newAllDifferentByBounds(vars) }
