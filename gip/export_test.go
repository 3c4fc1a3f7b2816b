package gip

// Impatient makes every escalation happen at once.
func Impatient(options Options) Options {
	options.impatient = true
	return options
}
