package models

import (
	"context"
	"maps"
	"slices"

	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/models/internal/normal"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// Step says how a statement, or a part of it, is solved.
type Step struct {
	// Line is where the statement starts.
	Line int
	// Method is one of those that docs/language.md lists.
	Method string
	// Size is the number of terms, with those of other statements that it has been merged with.
	Size int
	// Warning says why the method is a weak one, or is empty.
	Warning string
}

// Plan returns the steps of all requirements and objectives, in the order of their lines. They are read off the
// very form that Solve posts.
func (m *Model) Plan(ctx context.Context) (plan []Step, err error) {
	defer fault.Catch(&err)
	defer publish(&err)
	defer syntax.Catch(&err)
	p := *m.program
	steps := normal.Of(ctx, &p).Requirements
	for _, objective := range p.Objectives {
		p.Objective = objective
		steps = append(steps, normal.Of(ctx, &p).Objective)
	}
	byPlace := map[int][]Step{}
	for _, at := range p.StatementOf {
		byPlace[at] = nil
	}
	for _, s := range steps {
		for _, at := range s.Statements {
			byPlace[at] = merged(byPlace[at], Step{Method: s.Method.String(), Size: s.Size(), Warning: s.Warning()})
		}
	}
	places := slices.Sorted(maps.Keys(byPlace))
	for i, line := range p.Lines(places) {
		own := byPlace[places[i]]
		if own == nil {
			own = []Step{{Method: "dropped"}}
		}
		for _, s := range own {
			s.Line = line
			plan = append(plan, s)
		}
	}
	return plan, nil
}

// merged adds up the steps of one statement that are solved alike.
func merged(steps []Step, next Step) []Step {
	at := slices.IndexFunc(steps, func(s Step) bool { return s.Method == next.Method && s.Warning == next.Warning })
	if at < 0 {
		return append(steps, next)
	}
	steps[at].Size += next.Size
	return steps
}
