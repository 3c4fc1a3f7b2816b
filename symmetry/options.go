// Package symmetry finds the automorphism group and the canonical form of a
// graph. Both are exact, and respect direction, loops, parallel edges and labels.
package symmetry

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/internal/ir/automorph"
)

// Options configure a search. No option changes a group or a canonical form.
type Options struct {
	// Seed varies the choices that are free, and so which generators are found.
	Seed uint64
	// Threads is the most goroutines to keep busy, or 0 for all cores.
	Threads int
	// Without names techniques to switch off, for experiments. See Techniques.
	Without []string
}

// Techniques returns the names that Options.Without accepts.
func Techniques() []string { return automorph.TechniqueNames() }

func (o Options) engine() (automorph.Options, error) {
	options := automorph.Options{FewGenerators: true, Seed: o.Seed, Threads: cmp.Or(o.Threads, runtime.GOMAXPROCS(0))}
	for _, name := range o.Without {
		i := slices.Index(Techniques(), name)
		if i < 0 {
			return options, fmt.Errorf("unknown technique %q; the techniques are %s", name, strings.Join(Techniques(), ", "))
		}
		options.Off |= 1 << i
	}
	return options, nil
}

// Stats count the work of a search.
type Stats struct {
	// Nodes counts individualizations, and Failures those that refinement refuted.
	Nodes, Failures int64
}
