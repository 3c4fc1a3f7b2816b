package eval

import (
	"errors"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// pairing checks the statements on a saved solution. Whenever they read the image of an edge that has none yet, it
// tries each.
type pairing struct {
	*saved
	program *expr.Program
	e       *Evaluator
	claimed []*big.Rat
	// best holds the objectives of the best pairing so far, and broken the last requirement that any has failed at.
	best     []*big.Int
	found    bool
	broken   int
	attempts int
}

// maxAttempts is some seconds.
const maxAttempts = 20_000_000

func newPairing(p *expr.Program, e *Evaluator, s *saved, claimed []*big.Rat) *pairing {
	e.Abort = func(err *syntax.Error) {
		if s.wanted == nil { // otherwise the value is a stand-in's
			panic(err)
		}
	}
	return &pairing{saved: s, program: p, e: e, claimed: claimed}
}

func (p *pairing) search() ([]*big.Int, error) {
	done := p.from(0)
	switch {
	case p.attempts > maxAttempts:
		return nil, errors.New("the parallel edges pair up in too many ways to try; declare the map with edges")
	case done || p.found:
		return p.best, nil
	}
	return nil, p.program.ErrorAt(p.program.Requirements[p.broken].At, "this requirement does not hold")
}

// from checks the requirements from one on, and reports whether the search is over.
func (p *pairing) from(first int) (done bool) {
	p.attempts++
	p.wanted = nil
	for i := first; i < len(p.program.Requirements); i++ {
		n := p.program.Requirements[i]
		holds := expr.PairsParallels(n) || p.e.Holds(n)
		if p.wanted != nil {
			return p.branch(i)
		}
		if !holds {
			p.broken = max(p.broken, i)
			return p.attempts > maxAttempts
		}
	}
	var objectives []*big.Int
	for _, o := range p.program.Objectives {
		objectives = append(objectives, p.e.Exact(o.Node))
	}
	if p.wanted != nil {
		return p.branch(len(p.program.Requirements))
	}
	done = p.areClaimed(objectives)
	if done || !p.found || p.program.AreBetter(objectives, p.best) {
		p.best, p.found = objectives, true
	}
	return done || p.attempts > maxAttempts
}

func (p *pairing) areClaimed(objectives []*big.Int) bool {
	if len(p.claimed) == 0 {
		return len(objectives) == 0
	}
	for i := range min(len(objectives), len(p.claimed)) {
		if new(big.Rat).SetFrac(objectives[i], decimal.Power(p.program.Objectives[i].Node.Places)).Cmp(p.claimed[i]) != 0 {
			return false
		}
	}
	return true
}

func (p *pairing) branch(requirement int) (done bool) {
	e := *p.wanted
	source, ranks := e.f.Labelled[0], p.ranks[e.f.Number]
	from, to := source.Edge(e.edge)
	parallels := paths.Bundle(source, from, to, source.EdgeLabel(e.edge), nil)
	for rank := range p.bundleOf(e) {
		ranks[e.edge] = -1
		if done || e.f.IsOneToOne() && slices.ContainsFunc(parallels, func(other int) bool { return ranks[other] == rank }) {
			continue
		}
		ranks[e.edge] = rank
		done = p.from(requirement)
	}
	ranks[e.edge] = -1
	return done
}
