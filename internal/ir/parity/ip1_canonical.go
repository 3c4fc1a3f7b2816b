// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

package parity

import (
	"context"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/ir/refine"
)

// Canonical forms depend on this file and on frames.go.
const (
	// maxUnknowns bounds the system to 100 MB.
	maxUnknowns = 20_000
	// colorRounds is how far colours are carried to cells that are not linear yet.
	colorRounds = 4
)

// CanonicalKeys returns keys for SplitAll that do not depend on how the vertices of an
// equitable partition are numbered, or nil if there are none to find or ctx ends.
//
// The best orders of a linear cell differ by a vector of bits. Each join between
// linear cells, in the order of cells, is made to read as small as the joins before allow,
// which adds linear equations. A key is the first place that a vertex takes in a solution.
//
// If all open cells are linear, the solutions differ only by automorphisms. Then the keys
// are the places in one of them, which is a canonical labelling.
func CanonicalKeys(ctx context.Context, p *refine.Partition) []int32 {
	cells, all := smallCells(p)
	linear, unknowns := linearCells(ctx, cells)
	if len(linear) == 0 || unknowns > maxUnknowns {
		return nil
	}
	s := newSystem(unknowns)
	for _, c := range linear {
		for _, l := range c.links {
			if l.far.frames != nil && l.far.start >= c.start {
				s.minimize(c, l)
			}
		}
		if ctx.Err() != nil {
			return nil
		}
	}
	keys, discrete := make([]int32, len(p.Order())), all && len(linear) == len(cells)
	for _, c := range linear {
		choices := []int{s.oneChoice(c.columns())}
		if !discrete {
			choices = s.choices(c.columns())
		}
		for member, v := range p.Members(c.start) {
			keys[v] = maxCell
			for _, choice := range choices {
				keys[v] = min(keys[v], int32(c.frames[choice][member]))
			}
		}
	}
	return keys
}

func linearCells(ctx context.Context, cells []*smallCell) (linear []*smallCell, unknowns int) {
	for round := range colorRounds + 1 {
		for _, c := range cells {
			if ctx.Err() != nil {
				return nil, 0
			}
			if c.frames == nil && round > 0 {
				c.carryColors()
			}
			if c.frames == nil {
				c.findFrames()
			}
		}
	}
	for _, c := range cells {
		if c.frames != nil {
			linear, c.column = append(linear, c), unknowns
			unknowns += len(c.columns())
		}
	}
	return linear, unknowns
}

func (c *smallCell) columns() (columns []int) {
	for bit := range bits.Len(uint(len(c.frames) - 1)) {
		columns = append(columns, c.column+bit)
	}
	return columns
}

// system is a set of equations over GF(2) that always has a solution. A choice for some
// columns has a bit for each.
type system struct {
	words, constant int
	// pivots[c] is the equation that leads with column c, if isPivot has that bit.
	pivots []row
	// values holds each unknown in terms of those that were free when it was last used.
	values  []row
	isPivot []uint64

	scratch        [2 * maxBits]row
	pattern, least []uint64
}

func newSystem(unknowns int) *system {
	s := &system{words: unknowns/64 + 1, constant: unknowns, pivots: make([]row, unknowns), values: make([]row, unknowns)}
	s.isPivot = make([]uint64, s.words)
	for i := range s.scratch {
		s.scratch[i] = newRow(s.words, 2)
	}
	return s
}

func (s *system) value(column int) row {
	r := s.values[column]
	if r.ones == nil {
		r = newRow(s.words, 2)
		r.set(column, 1)
		s.values[column] = r
	}
	for word, pivots := range s.isPivot {
		for r.ones[word]&pivots != 0 {
			other := word<<6 + bits.TrailingZeros64(r.ones[word]&pivots)
			r.cancel(s.pivots[other], other)
		}
	}
	return r
}

// oneChoice is that of the solution whose free unknowns are zero.
func (s *system) oneChoice(columns []int) (choice int) {
	for i, column := range columns {
		choice |= int(s.value(column).at(s.constant)) << i
	}
	return choice
}

// choices returns those that some solution makes.
func (s *system) choices(columns []int) (choices []int) {
	origin := s.oneChoice(columns)
	for choice := range 1 << len(columns) {
		choices = append(choices, choice)
	}
	var sums, leads [2 * maxBits]int
	for i, column := range columns {
		r := s.scratch[i]
		copy(r.ones, s.value(column).ones)
		sums[i] = 1 << i
		for k := range i {
			if leads[k] >= 0 && r.at(leads[k]) != 0 {
				r.cancel(s.scratch[k], leads[k])
				sums[i] ^= sums[k]
			}
		}
		leads[i] = r.leading(0)
		if leads[i] < 0 || leads[i] == s.constant {
			leads[i], choices = -1, slices.DeleteFunc(choices, differsIn(sums[i], origin))
		}
	}
	return choices
}

// differsIn tests whether a choice and the origin differ in the sum of some bits.
func differsIn(sum, origin int) func(choice int) bool {
	return func(choice int) bool { return bits.OnesCount(uint((choice^origin)&sum))%2 == 1 }
}

// minimize keeps the solutions under which the edges of a link read least.
func (s *system) minimize(near *smallCell, l link) {
	columns := near.columns()
	shift := 0
	if l.far != near {
		shift, columns = len(columns), append(columns, l.far.columns()...)
	}
	choices := s.choices(columns)
	if len(choices) == 1 {
		return
	}
	var best []int
	for _, choice := range choices {
		here, there := &near.frames[choice%len(near.frames)], &l.far.frames[choice>>shift]
		s.pattern = s.pattern[:0]
		for _, e := range l.edges {
			s.pattern = append(s.pattern, uint64(here[e.near])<<40|uint64(there[e.far])<<32|uint64(e.kind))
		}
		slices.Sort(s.pattern)
		if order := slices.Compare(s.pattern, s.least); best == nil || order < 0 {
			best, s.least = append(best[:0], choice), append(s.least[:0], s.pattern...)
		} else if order == 0 {
			best = append(best, choice)
		}
	}
	// The best are a coset, so the sums that they agree on describe them.
	for sum := 1; len(choices) > len(best); sum++ {
		if differs := differsIn(sum, best[0]); !slices.ContainsFunc(best, differs) && slices.ContainsFunc(choices, differs) {
			s.require(columns, sum, differs(0))
			choices = slices.DeleteFunc(choices, differs)
		}
	}
}

// require adds an equation that is independent of the others.
func (s *system) require(columns []int, sum int, odd bool) {
	r := newRow(s.words, 2)
	if odd {
		r.set(s.constant, 1)
	}
	for i, column := range columns {
		if sum>>i&1 != 0 {
			r.cancel(s.value(column), 0)
		}
	}
	lead := r.leading(0)
	s.pivots[lead] = r
	bitset.Add(s.isPivot, lead)
}
