package search

// Impatient makes a search restart and look for parts at once.
func Impatient(options Options) Options {
	options.impatient = true
	return options
}
