package search

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/remote"
)

// subproblem is a part of the search as plain data: the steps that lead from the root to a node.
// It stands for all below that node, and for the opposite of each open step. The same value goes to a
// thread, to a disk and to another machine.
//
// It does not store the sizes of orbits. Whoever holds it derives them from the decisions, as the
// search always does when it leaves one.
type subproblem struct {
	steps []step
	// bound is the least objective within it.
	bound int
	// state is a check of the root that the steps were taken from, if they are for another process.
	state int
}

type stepKind uint8

const (
	// open is a decision whose opposite is still to be tried, and taken one whose opposite has been given away.
	open stepKind = iota
	taken
	// refuted is a decision whose branch is done. The pairs that symmetry excludes with it follow.
	refuted
	// ceded is a decision whose branch another holds. Those pairs have yet to be found.
	ceded
	// implied holds without an opposite: an excluded pair, or the solution of a part.
	implied
	// weighted makes each solution below stand for more, through a part that was counted apart.
	weighted
)

// effect says what a decision bears on.
type effect uint8

const (
	plain effect = iota
	// neutral is a decision that every symmetry keeps.
	neutral
	// A cut is for the matcher alone, which either counts or visits.
	cutsCount
	cutsVisit
	effects = iota
)

func (e effect) isCut() bool { return e >= cutsCount }

type step struct {
	Decision
	kind   stepKind
	effect effect
	factor *big.Int
}

func (s step) reversed() step { return step{Decision: s.opposite(), effect: s.effect} }

// cede gives away the opposite of an open step.
func cede(steps []step, at, bound int) subproblem {
	given := subproblem{steps: slices.Clone(steps[:at+1]), bound: bound}
	steps[at].kind, given.steps[at].kind = taken, ceded
	return given
}

// split gives away the shallowest open branch, if there is one.
func (s *subproblem) split() (given subproblem, ok bool) {
	at := slices.IndexFunc(s.steps, func(s step) bool { return s.kind == open })
	if at < 0 {
		return given, false
	}
	return cede(s.steps, at, s.bound), true
}

const numbersPerStep = 4

func (s *subproblem) encode() []byte {
	numbers := []int{s.bound, s.state}
	for _, step := range s.steps {
		kind := effects*int(step.kind) + int(step.effect)
		if step.kind != weighted {
			numbers = append(numbers, kind, int(step.Var), int(step.Relation), step.Value)
			continue
		}
		digits := step.factor.Bytes()
		numbers = append(numbers, kind, 0, 0, len(digits))
		for _, digit := range digits {
			numbers = append(numbers, int(digit))
		}
	}
	return remote.Encode(numbers)
}

func decodeSubproblem(data []byte, isVar func(cp.Var) bool) (s subproblem, err error) {
	numbers, err := remote.Decode(data)
	if err != nil || len(numbers) < 2 {
		return s, remote.ErrForeign
	}
	s.bound, s.state, numbers = numbers[0], numbers[1], numbers[2:]
	for len(numbers) >= numbersPerStep {
		next := step{Decision: Decision{cp.Var(numbers[1]), Relation(numbers[2]), numbers[3]}, kind: stepKind(numbers[0] / effects), effect: effect(numbers[0] % effects)}
		numbers = numbers[numbersPerStep:]
		if next.kind > weighted || next.effect >= effects || !isVar(next.Var) || next.kind == weighted && uint(next.Value) > uint(len(numbers)) {
			return s, remote.ErrForeign
		}
		if next.kind == weighted {
			digits := make([]byte, next.Value)
			for i := range digits {
				digits[i] = byte(numbers[i])
			}
			next.factor, numbers = new(big.Int).SetBytes(digits), numbers[len(digits):]
		}
		s.steps = append(s.steps, next)
	}
	if len(numbers) > 0 {
		return s, remote.ErrForeign
	}
	return s, nil
}
