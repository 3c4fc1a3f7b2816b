package search

import "github.com/isoprop/isoprop/internal/solver/tuning"

// Eager makes a search restart and look for parts at once.
func Eager(options Options) Options {
	options.thresholds = tuning.Eager()
	return options
}
