// Package tuning holds the thresholds at which the solver changes its method. They change
// speed, never an answer. Tests lower them to reach on small inputs what only hard ones need.
package tuning

// Thresholds is passed by pointer, and nil means the defaults.
type Thresholds struct {
	// Patience multiplies each amount of work that must be spent before a dearer method starts.
	Patience int64
	// FirstRestart is the number of failures before the first restart.
	FirstRestart int64
	// FewVars is the number of variables up to which a part is not split again.
	FewVars int
	// CheapDistances is the work up to which distance labels are added without waiting.
	CheapDistances int64
	// DenseTarget is the most vertices of a target whose domains are bit sets.
	DenseTarget int
	// FirstSteps is the length of the matcher's shortest turn to find one match or the best: about 1 ms. It gets
	// one part in DenseShare of the work of a dense store, whose filters win the long searches.
	FirstSteps, DenseShare int64
	// FutileSteps is how long it may count or list without meeting a match: about 10 ms.
	FutileSteps int64
	// PollSteps is how often the matcher looks up from its work: within 0.1 ms.
	PollSteps int64
	// SearchWeight multiplies the estimated cost of a count by search, before it is compared with that of sums of homomorphisms.
	SearchWeight float64
	// ShallowPath and DeepPath classify the first path of the search for a group.
	ShallowPath, DeepPath int
}

// Default returns the thresholds that the programs use.
func Default() *Thresholds {
	return &Thresholds{
		Patience: 1, FirstRestart: 100, FewVars: 4, CheapDistances: 200_000, DenseTarget: 16_000,
		FirstSteps: 200_000, DenseShare: 16, FutileSteps: 3_000_000, PollSteps: 20_000, SearchWeight: 1, ShallowPath: 6, DeepPath: 48,
	}
}

// Eager returns thresholds under which every method starts at once.
func Eager() *Thresholds {
	return &Thresholds{FirstRestart: 1, DenseTarget: Default().DenseTarget, DenseShare: 1, PollSteps: 1}
}

// Get returns the thresholds, or the defaults for nil.
func (t *Thresholds) Get() Thresholds {
	if t == nil {
		return *Default()
	}
	return *t
}

// Wait scales an amount of work by the patience.
func (t *Thresholds) Wait(work int64) int64 {
	if t == nil {
		return work
	}
	return work * t.Patience
}
