// Package eager lets the tests of any package lower the thresholds of the solver, which no user can reach.
package eager

import (
	"reflect"

	"github.com/isoprop/isoprop/internal/solver/tuning"
)

// With returns gip.Options or search.Options that have the given thresholds.
func With[Options any](options Options, thresholds *tuning.Thresholds) Options {
	field := reflect.ValueOf(&options).Elem().FieldByName("thresholds")
	*(**tuning.Thresholds)(field.Addr().UnsafePointer()) = thresholds
	return options
}
