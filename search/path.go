package search

import (
	"cmp"
	"math/big"
)

// path holds the decisions whose opposite is still to be tried, one for each level of
// the model. It replaces recursion, since it can be as long as the graph is large.
type path struct {
	frames []frame
	// base counts the first frames, whose opposites have been given away.
	base int
	// root stands for the decisions above the path.
	root frame
	// count is the number of solutions so far below the last decision.
	count big.Int
}

type frame struct {
	step
	// at is its place among the shared steps.
	at int
	// before is the count when the decision was taken.
	before big.Int
	// weight is how many solutions each one below stands for, through the parts
	// that were counted apart. nil is 1.
	weight *big.Int
	// ownership is that of the decision with those above it, and below that of all that
	// has been decided beneath it too.
	ownership, below ownership
}

func (p *path) depth() int { return len(p.frames) }

func (p *path) last() *frame {
	if len(p.frames) == 0 {
		return &p.root
	}
	return &p.frames[len(p.frames)-1]
}

func (p *path) isOpen() bool { return len(p.frames) > p.base }

func (p *path) push(s step, o ownership, at int) {
	above := p.last()
	f := frame{step: s, at: at, before: p.count, weight: above.weight, ownership: o, below: o}
	if s.effect != plain {
		f.below = above.below
	}
	p.frames = append(p.frames, f)
	p.count = big.Int{}
}

// pop removes the last decision, whose solutions count so many times.
func (p *path) pop(multiple int) {
	if multiple > 1 {
		p.count.Mul(&p.count, big.NewInt(int64(multiple)))
	}
	p.count.Add(&p.count, &p.last().before)
	p.frames = p.frames[:len(p.frames)-1]
}

func (p *path) addSolution() { p.count.Add(&p.count, cmp.Or(p.last().weight, big.NewInt(1))) }

func (p *path) addSolutions(count *big.Int) {
	p.count.Add(&p.count, new(big.Int).Mul(count, cmp.Or(p.last().weight, big.NewInt(1))))
}

// multiplyWeight makes each solution below the last decision stand for more.
func (p *path) multiplyWeight(factor *big.Int) {
	last := p.last()
	last.weight = new(big.Int).Mul(factor, cmp.Or(last.weight, big.NewInt(1)))
}

// total returns the count so far, also when the search was stopped.
func (p *path) total() *big.Int {
	total := new(big.Int).Set(&p.count)
	for i := range p.frames {
		total.Add(total, &p.frames[i].before)
	}
	return total
}
