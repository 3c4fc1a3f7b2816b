package search

import (
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// part is a set of open variables that no constraint ties to the others, except
// that the objective adds up terms from all parts.
type part struct {
	*session
	vars []cp.Var
	// guided holds the variables of each guide.
	guided [][]cp.Var
	// terms are the objective's terms on vars, and sums those it is made of.
	terms, sums []linear.Term
}

func (p *part) add(x cp.Var) {
	p.vars = append(p.vars, x)
	for i, guide := range p.guides {
		if guide.Owns(x) {
			p.guided[i] = append(p.guided[i], x)
		}
	}
}

// least returns the least that the part can add to the objective.
func (p *part) least() (sum int) {
	for _, t := range p.terms {
		sum += t.Least(p.m)
	}
	for i, guide := range p.guides {
		if guide.Least != nil {
			sum += guide.Least(p.guided[i], p.sums)
		}
	}
	return sum
}

func (p *part) accepted() bool {
	for i, guide := range p.guides {
		if guide.Accepts != nil && !guide.Accepts(p.guided[i]) {
			return false
		}
	}
	return true
}
