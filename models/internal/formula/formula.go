// Package formula writes a program as clauses, straight from its text, so that a SAT solver can confirm an answer.
package formula

import (
	"context"
	"io"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/check/plain"
	"github.com/isoprop/isoprop/models/internal/eval"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// Write writes a model as clauses, straight from its text.
func Write(ctx context.Context, w io.Writer, p *expr.Program) error {
	t := &translator{Circuit: plain.New(ctx), e: eval.New(p, nil), maps: map[*expr.Map]*plain.Map{}, arrays: map[*expr.Array][]*term{}, edges: map[*expr.Map][][]plain.Lit{}}
	t.e.Lenient = true
	for _, f := range p.Maps {
		t.addMap(f)
	}
	for _, a := range p.Arrays {
		for range a.Length() {
			t.arrays[a] = append(t.arrays[a], t.variable(a))
			t.check()
		}
	}
	for _, n := range p.Requirements {
		if !expr.PairsParallels(n) {
			t.Clause(t.holds(n))
		}
	}
	for _, f := range p.Maps {
		t.pairParallels(f, p.RulesOnParallels(f))
	}
	return t.Write(w)
}

func (t *translator) addMap(f *expr.Map) {
	source, target := f.Labelled[0], f.Labelled[1]
	var measure plain.Number
	switch {
	case source.Directed() != target.Directed() && (f.KeepsEdges() || f.Partial != nil):
		t.e.Fail(f.At, gip.ErrMixedDirection.Error())
	case f.IsMoleculeMatch():
		t.e.Fail(f.At, "the plain formula does not cover a match of molecules")
	case !f.IsOneToOne() || f.Mode == gip.Injective:
		t.maps[f] = t.Loose(source, target, f.IsOneToOne(), f.KeepsEdges())
	case f.Subgraph:
		t.maps[f] = t.Embedding(source, target, f.Mode == gip.Induced)
	case f.Partial == nil:
		t.maps[f] = t.Isomorphism(source, target)
	case f.Partial.Common:
		t.maps[f], measure = t.Common(source, target, f.Partial.Induced, f.Partial.Connected)
	default:
		t.maps[f], measure = t.Edits(source, target, plain.Costs{AddVertex: 1, DeleteVertex: 1, RelabelVertex: 1, AddEdge: 1, DeleteEdge: 1, RelabelEdge: 1})
	}
	t.check()
	t.arrays[f.Measure] = []*term{{bits: measure}}
	if f.Chooses {
		t.edges[f] = t.chooseEdges(f)
	}
}

func (t *translator) variable(a *expr.Array) *term {
	const mostCases = 64
	values := a.Values
	if low, high := a.Element.Bounds(); values == nil && high-low < mostCases {
		for value := low; value <= high; value++ {
			values = append(values, value)
		}
	}
	if values == nil {
		return &term{bits: t.Between(a.Element.Low, a.Element.High)}
	}
	x, choices := &term{}, []plain.Lit(nil)
	for _, value := range values {
		choice := t.Fresh()
		x.cases, choices = append(x.cases, plain.Case{Value: expr.Integer(value), If: choice}), append(choices, choice)
	}
	t.Clause(t.AtMostOne(choices))
	return x
}

// pairParallels gives each edge an image of its own that keeps the rules.
func (t *translator) pairParallels(f *expr.Map, rules []*expr.Node) {
	if len(rules) == 0 {
		return
	}
	if f.Partial != nil {
		t.e.Fail(rules[0].At, "the plain formula does not cover rules on parallel edges under a partial map")
	}
	defer func() { t.e.SupposedEdge = 0 }()
	for edge, choices := range t.chooseEdges(f) {
		for there, choice := range choices {
			t.e.SupposedEdge = there + 1
			for _, rule := range rules {
				t.Clause(-choice, t.holdsAt(rule, edge))
			}
		}
	}
}

// chooseEdges returns, for each edge and each of the target, the literal that sends the one to the other.
func (t *translator) chooseEdges(f *expr.Map) (choices [][]plain.Lit) {
	source, target, sends := f.Labelled[0], f.Labelled[1], t.maps[f].Sends
	t.afford(float64(source.NumEdges()) * float64(target.NumEdges()))
	takers := make([][]plain.Lit, target.NumEdges())
	choices = make([][]plain.Lit, source.NumEdges())
	for edge := range choices {
		for there := range takers {
			from, to := source.Edge(edge)
			v, x := target.Edge(there)
			choice := t.Fresh()
			choices[edge], takers[there] = append(choices[edge], choice), append(takers[there], choice)
			t.Clause(-choice, plain.Truth(source.EdgeLabel(edge) == target.EdgeLabel(there)))
			t.Clause(-choice, t.And(sends[from][v], sends[to][x]), t.And(sends[from][x], sends[to][v], plain.Truth(!target.Directed())))
		}
		t.Clause(t.AtMostOne(choices[edge]))
	}
	for i := 0; i < len(takers) && f.IsOneToOne(); i++ {
		t.AtMostOne(takers[i])
	}
	return choices
}

func (t *translator) holdsAt(rule *expr.Node, item int) plain.Lit {
	bound := rule.Clauses[0]
	t.e.Slots[bound.Variable.Value] = item
	if bound.Filter != nil && !t.e.Holds(bound.Filter) {
		return plain.True
	}
	return t.holds(rule.Operands[0])
}
