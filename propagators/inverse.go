package propagators

import (
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/cp"
)

// inverse revisits only the variables that have changed.
type inverse struct {
	trusted
	sides [2][]cp.Var
	// seenSize is each domain's size when it was last passed on.
	seenSize [2][]int
	// seenGaps holds so many words for each variable: the removals passed on.
	seenGaps [2][]uint64
	words    int
}

// Inverse keeps f[i] = j exactly if g[j] = i, counting from 0.
func Inverse(f, g []cp.Var) cp.Propagator {
	if len(f) != len(g) {
		return unequalLengths("Inverse", len(f), len(g))
	}
	p := &inverse{sides: [2][]cp.Var{slices.Clone(f), slices.Clone(g)}, words: (len(f) + 63) / 64}
	for side := range p.sides {
		p.seenSize[side], p.seenGaps[side] = make([]int, len(f)), make([]uint64, len(f)*p.words)
	}
	return p
}

func (p *inverse) Attach(m *cp.Model, self cp.Handle) {
	watchAll(m, self, cp.OnDomain, p.sides[0]...)
	watchAll(m, self, cp.OnDomain, p.sides[1]...)
}

func (p *inverse) Propagate(m *cp.Model) cp.Status {
	for side, vars := range p.sides {
		others := p.sides[1-side]
		for i, x := range vars {
			if m.Size(x) == p.seenSize[side][i] {
				continue
			}
			if !narrow(m, x, 1, 0, len(others)-1) {
				return cp.Failed
			}
			m.SetInt(&p.seenSize[side][i], m.Size(x))
			for word := range p.words {
				seen := &p.seenGaps[side][i*p.words+word]
				fresh := ^m.Bits(x, 64*word) &^ *seen
				for m.SetWord(seen, *seen|fresh); fresh != 0; fresh &= fresh - 1 {
					if j := 64*word + bits.TrailingZeros64(fresh); j < len(others) && !m.Remove(others[j], i) {
						return cp.Failed
					}
				}
			}
			if m.Fixed(x) && !m.Assign(others[m.Value(x)], i) {
				return cp.Failed
			}
		}
	}
	return cp.Pruned
}
