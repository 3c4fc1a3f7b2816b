package gip

import (
	"github.com/isoprop/isoprop/internal/solver/tuning"
	"github.com/isoprop/isoprop/internal/store/subgraph"
)

// Eager makes every escalation happen at once.
func Eager(options Options) Options {
	options.thresholds = tuning.Eager()
	return options
}

// Matching chooses the store for subgraphs, and which filters are off.
func Matching(options Options, sparse bool, off uint8) Options {
	if sparse {
		options.thresholds = new(options.thresholds.Get())
		options.thresholds.DenseTarget = 0
	}
	options.off = subgraph.Filter(off)
	return options
}

// Hurried is Eager, except that the matcher keeps what it is handed.
func Hurried(options Options) Options {
	options.thresholds = tuning.Eager()
	options.thresholds.FirstSteps, options.thresholds.FutileSteps = 1e12, 1e12
	return options
}

// Summing has each count that can be a sum of homomorphisms be one, or else none.
func Summing(options Options, always bool) Options {
	options.thresholds = new(options.thresholds.Get())
	options.thresholds.SearchWeight = 0
	if always {
		options.thresholds.SearchWeight = 1e30
	}
	return options
}
