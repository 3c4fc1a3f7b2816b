package models

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check/plain"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/internal/fault"
)

// BetterThan returns the model with the added requirement that its objective beats a decimal.
func (m *Model) BetterThan(value string) (*Model, error) {
	p := *m.program
	parsed, ok := graph.ParseNumber(value)
	switch {
	case p.objective == nil:
		return nil, errors.New("the model has no objective")
	case !ok || len(parsed.String()) > maxDigits:
		return nil, fmt.Errorf("expected a number for the objective to beat, not %q", value)
	}
	at, number, relation := p.objective.at, decimal.Number(parsed.String()), constraints.Less
	if p.maximize {
		relation = constraints.Greater
	}
	limit := constantNode(numberType, at, number.Scaled(number.Places()), number.Places())
	p.requirements = append(slices.Clip(p.requirements), comparison(at, p.objective, relation, limit))
	stricter := *m
	stricter.program = &p
	return &stricter, nil
}

// WritePlainCNF writes DIMACS CNF that is satisfiable exactly if the model is. Unlike WriteCNF it takes nothing
// from the solver. It refuses a formula of over 30 million literals.
func (m *Model) WritePlainCNF(ctx context.Context, w io.Writer) (err error) {
	defer fault.Catch(&err)
	defer catch(&err)
	p := m.program
	t := &translator{Circuit: plain.New(ctx), e: p.newEvaluator(), maps: map[*namedMap]*plain.Map{}, arrays: map[*array][]*term{}}
	t.e.lenient = true
	for _, f := range p.maps {
		p.label(f)
		t.addMap(f)
	}
	for _, a := range p.arrays {
		for range a.length() {
			t.arrays[a] = append(t.arrays[a], t.variable(a))
			t.check()
		}
	}
	for _, n := range p.requirements {
		if !p.pairsParallels(n) {
			t.Clause(t.holds(n))
		}
	}
	for _, f := range p.maps {
		t.pairParallels(f, slices.DeleteFunc(slices.Clone(p.requirements), func(n *node) bool { return !p.pairsParallels(n) || soleMap(n) != f }))
	}
	return t.Write(w)
}

func (t *translator) addMap(f *namedMap) {
	source, target := f.labelled[0], f.labelled[1]
	var measure plain.Number
	switch {
	case source.Directed() != target.Directed():
		t.e.fail(f.at, gip.ErrMixedDirection.Error())
	case f.isMoleculeMatch():
		t.e.fail(f.at, "the plain formula does not cover a match of molecules")
	case f.subgraph:
		t.maps[f] = t.Embedding(source, target, f.mode == gip.Induced)
	case f.partial == nil:
		t.maps[f] = t.Isomorphism(source, target)
	case f.partial.Common:
		t.maps[f], measure = t.Common(source, target, f.partial.Induced, f.partial.Connected)
	default:
		t.maps[f], measure = t.Edits(source, target, plain.Costs{AddVertex: 1, DeleteVertex: 1, RelabelVertex: 1, AddEdge: 1, DeleteEdge: 1, RelabelEdge: 1})
	}
	t.check()
	t.arrays[f.measure] = []*term{{bits: measure}}
}

func (t *translator) variable(a *array) *term {
	const mostCases = 64
	values := a.values
	if low, high := a.element.bounds(); values == nil && high-low < mostCases {
		for value := low; value <= high; value++ {
			values = append(values, value)
		}
	}
	if values == nil {
		return &term{bits: t.Between(a.element.low, a.element.high)}
	}
	x, choices := &term{}, []plain.Lit(nil)
	for _, value := range values {
		choice := t.Fresh()
		x.cases, choices = append(x.cases, plain.Case{Value: integer(value), If: choice}), append(choices, choice)
	}
	t.Clause(t.AtMostOne(choices))
	return x
}

// pairParallels gives each edge an image of its own that keeps the rules.
func (t *translator) pairParallels(f *namedMap, rules []*node) {
	if len(rules) == 0 {
		return
	}
	if f.partial != nil {
		t.e.fail(rules[0].at, "the plain formula does not cover rules on parallel edges under a partial map")
	}
	defer func() { t.e.supposedEdge = 0 }()
	source, target, sends := f.labelled[0], f.labelled[1], t.maps[f].Sends
	takers := make([][]plain.Lit, target.NumEdges())
	for edge := range source.NumEdges() {
		var choices []plain.Lit
		for there := range takers {
			from, to := source.Edge(edge)
			v, x := target.Edge(there)
			choice := t.Fresh()
			choices, takers[there] = append(choices, choice), append(takers[there], choice)
			t.Clause(-choice, plain.Truth(source.EdgeLabel(edge) == target.EdgeLabel(there)))
			t.Clause(-choice, t.And(sends[from][v], sends[to][x]), t.And(sends[from][x], sends[to][v], plain.Truth(!target.Directed())))
			t.e.supposedEdge = there + 1
			for _, rule := range rules {
				t.Clause(-choice, t.holdsAt(rule, edge))
			}
		}
		t.Clause(choices...)
	}
	for _, choices := range takers {
		t.AtMostOne(choices)
	}
}

func (t *translator) holdsAt(rule *node, item int) plain.Lit {
	bound := rule.clauses[0]
	t.e.slots[bound.variable.value] = item
	if bound.filter != nil && !t.e.holds(bound.filter) {
		return plain.True
	}
	return t.holds(rule.operands[0])
}
