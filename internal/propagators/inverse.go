package propagators

import (
	"math/bits"

	"github.com/isoprop/isoprop/cp"
)

// Inverse keeps F[i] = j + FirstOfG exactly if G[j] = i + FirstOfF. It revisits
// only the variables that have changed.
type Inverse struct {
	sides [2][]cp.Var
	// first holds the value that names the first variable of each side.
	first [2]int
	// seenSize is each domain's size when it was last passed on.
	seenSize [2][]int
	// seenGaps holds so many words for each variable: the removals passed on.
	seenGaps [2][]uint64
	words    int
}

// NewInverse needs two lists of equal length.
func NewInverse(f, g []cp.Var, firstOfF, firstOfG int) *Inverse {
	p := &Inverse{sides: [2][]cp.Var{f, g}, first: [2]int{firstOfF, firstOfG}, words: (len(f) + 63) / 64}
	for side := range p.sides {
		p.seenSize[side], p.seenGaps[side] = make([]int, len(f)), make([]uint64, len(f)*p.words)
	}
	return p
}

// Attach implements cp.Propagator.
func (p *Inverse) Attach(m *cp.Model, self cp.Handle) {
	watchAll(m, self, cp.OnDomain, p.sides[0]...)
	watchAll(m, self, cp.OnDomain, p.sides[1]...)
}

// Propagate implements cp.Propagator.
func (p *Inverse) Propagate(m *cp.Model) cp.Status {
	for side, vars := range p.sides {
		others, own, first := p.sides[1-side], p.first[side], p.first[1-side]
		for i, x := range vars {
			if m.Size(x) == p.seenSize[side][i] {
				continue
			}
			if !narrow(m, x, 1, first, first+len(others)-1) {
				return cp.Failed
			}
			m.SetInt(&p.seenSize[side][i], m.Size(x))
			for word := range p.words {
				seen := &p.seenGaps[side][i*p.words+word]
				fresh := ^m.Bits(x, first+64*word) &^ *seen
				for m.SetWord(seen, *seen|fresh); fresh != 0; fresh &= fresh - 1 {
					if j := 64*word + bits.TrailingZeros64(fresh); j < len(others) && !m.Remove(others[j], own+i) {
						return cp.Failed
					}
				}
			}
			if m.Fixed(x) && !m.Assign(others[m.Value(x)-first], own+i) {
				return cp.Failed
			}
		}
	}
	return cp.Pruned
}
