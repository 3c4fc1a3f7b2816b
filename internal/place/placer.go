// Package place is the placer: branch and bound for a small map under limits on tables of one or two images.
//
//   - An item is a vertex of the source, and a value is an image. Under a partial map the last value stands for none.
//   - A value is shared if several items may have it.
//   - A sum is a limit on terms that add up. The leading one is the objective, or else the first.
//   - A rule is a limit on each term, which leaves each value a set of values for the other item.
//   - The row of an open item holds what each value would add to a sum, towards the placed items.
//   - The excess of a value is what it adds above the bound, and the room of a sum is what the limit leaves above that.
//
// All costs are doubled, so that a term between two open items can count half at each.
package place

import (
	"math/rand/v2"
	"slices"

	"github.com/isoprop/isoprop/internal/cost/pairs"
	"github.com/isoprop/isoprop/internal/data/bitset"
)

// Problem describes the maps.
type Problem struct {
	// Domains is by item, and holds values below Values.
	Domains []bitset.Set
	Values  int
	// OneToOne says that no value is shared, but none if the map is Partial. Tables know none as -1.
	OneToOne, Partial bool
	Limits            []*pairs.Limit
	Seed              uint64
}

// Placer holds the tables of a problem. It serves the state that it was made in, and every state below that.
type Placer struct {
	Problem
	// Steps counts all work so far, in units of about a nanosecond.
	Steps        int64
	items, words int
	// used holds the values of all domains, and shared those that several items may have.
	used, shared bitset.Set
	sums         []*sum
	rules        rules
	// line is nil unless the values lie on one.
	line     *line
	random   *rand.Rand
	annealer annealer
	symmetry symmetry
	failed   failures
}

// New tabulates the terms.
func New(p Problem) *Placer {
	s := &Placer{Problem: p, items: len(p.Domains), words: bitset.Words(p.Values), random: rand.New(rand.NewPCG(p.Seed, 0))}
	s.used, s.shared = bitset.New(p.Values), bitset.New(p.Values)
	for v := range p.Values {
		if !p.OneToOne || s.isNone(v) {
			bitset.Add(s.shared, v)
		}
	}
	s.Domains = nil
	for _, domain := range p.Domains {
		s.Domains = append(s.Domains, slices.Clone(domain))
	}
	s.readRules()
	s.readSums()
	s.line = s.findLine()
	return s
}

func (s *Placer) isNone(v int) bool { return s.Partial && v == s.Values-1 }

// image returns what tables call a value.
func (s *Placer) image(v int) int {
	if s.isNone(v) {
		return -1
	}
	return v
}

// eachPair visits the values that two items may have under a table.
func (s *Placer) eachPair(t *pairs.Table, visit func(v, y int)) {
	for v := range s.used.Members {
		try := func(y int) bool {
			if bitset.Has(s.used, y) && (v != y || bitset.Has(s.shared, v)) {
				visit(v, y)
			}
			return true
		}
		if t.Beside == nil {
			s.used.Members(try)
			continue
		}
		for _, y := range t.Beside(v) {
			try(int(y))
		}
	}
}

// readLimits reports whether a rule has become stricter.
func (s *Placer) readLimits() (stricter bool) {
	for _, own := range s.sums {
		own.readLimit()
	}
	return s.tightenRules()
}
