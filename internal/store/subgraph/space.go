package subgraph

import "github.com/isoprop/isoprop/internal/store/candidates"

// Candidates describes the matches within a store's domains. It returns false if the graphs are
// too large for a candidate space.
func (p *Problem) Candidates(domains Store) (candidates.Problem, bool) {
	const maxPairs = 1 << 32
	c := candidates.Problem{Pattern: p.Graph, Target: p.target.Graph, Induced: p.Induced, Domains: domains}
	if p.Order() > candidates.MaxOrder || int64(p.Order())*int64(p.target.Order()) > maxPairs {
		return c, false
	}
	numbers := map[string]int32{}
	for u := range p.Order() {
		label := p.original.VertexLabel(u)
		if numbers[label] == 0 {
			numbers[label] = int32(len(numbers) + 1)
		}
		c.Labels = append(c.Labels, numbers[label])
	}
	if p.Kind != nil || p.target.Kind != nil || len(p.To) > 0 && len(p.target.To) > 0 && !p.fits(0, 0) {
		c.Joins = func(_, arc, _, there int32) bool { return p.fits(p.KindAt(arc), p.target.KindAt(there)) }
	}
	return c, true
}
