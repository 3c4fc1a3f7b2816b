package models

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/solver/remote"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/search"
)

// Conflict is a set of statements that no solution satisfies together.
type Conflict struct {
	// Lines holds where they start. It is empty if the maps alone have no solution.
	Lines []int
	// Minimal says that none of them can be left out. It is false if the context ended before that was shown, or
	// if leaving one out made another fail, as without a guard.
	Minimal bool
}

// Conflict explains a model that has no solution. It is an error if it has one.
func (m *Model) Conflict(ctx context.Context, options gip.Options) (_ Conflict, err error) {
	defer fault.Catch(&err)
	defer publish(&err)
	options.Distinct = false
	s := &shrinker{ctx: remote.With(ctx, nil), options: options, program: m.program, Conflict: Conflict{Minimal: true}}
	defer relabel(m.program)
	places := slices.Compact(slices.Sorted(maps.Values(m.program.StatementOf)))
	lines := m.program.Lines(places)
	s.lineOf = map[int]int{}
	for i, at := range places {
		s.lineOf[at] = lines[i]
	}
	s.Lines = slices.Compact(lines)
	all := len(s.Lines)
	s.shrink()
	if len(s.Lines) == all && s.statusOf(s.Lines) == search.Satisfiable {
		return Conflict{}, errors.New("the model has a solution, so nothing conflicts")
	}
	return s.Conflict, nil
}

// shrinker keeps lines that conflict, and tries to do without some.
type shrinker struct {
	Conflict
	ctx     context.Context
	options gip.Options
	program *expr.Program
	// lineOf is by the place of a statement.
	lineOf map[int]int
}

// shrink leaves out ever shorter runs of lines, so that a small conflict among many lines takes few searches.
func (s *shrinker) shrink() {
	for run := len(s.Lines); run > 0; run /= 2 {
		for first := 0; first < len(s.Lines); {
			rest := slices.Delete(slices.Clone(s.Lines), first, min(first+run, len(s.Lines)))
			status := s.statusOf(rest)
			if status == search.Unsatisfiable {
				s.Lines = rest
				continue
			}
			s.Minimal = s.Minimal && (run > 1 || status == search.Satisfiable)
			first += run
		}
	}
}

func (s *shrinker) statusOf(lines []int) search.Status {
	if s.ctx.Err() != nil {
		return search.Unknown
	}
	p := *s.program
	p.Objectives, p.Objective = nil, expr.Objective{}
	p.Requirements = slices.DeleteFunc(slices.Clone(p.Requirements), func(n *expr.Node) bool {
		_, kept := slices.BinarySearch(lines, s.lineOf[p.StatementOf[n]])
		return !kept
	})
	relabel(&p)
	result, err := (&Model{&p}).Solve(s.ctx, s.options, nil)
	if err != nil {
		return search.Unknown
	}
	return result.Status
}

// relabel makes the maps fit a program's statements, since a requirement may have become a label.
func relabel(p *expr.Program) {
	for _, f := range p.Maps {
		f.Label(p)
	}
}
