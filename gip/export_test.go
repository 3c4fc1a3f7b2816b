package gip

import "github.com/isoprop/isoprop/internal/embed"

// Impatient makes every escalation happen at once.
func Impatient(options Options) Options {
	options.impatient = true
	return options
}

// Matching chooses the store for subgraphs, and which filters are off.
func Matching(options Options, sparse bool, off uint8) Options {
	options.sparse, options.off = sparse, embed.Filter(off)
	return options
}
