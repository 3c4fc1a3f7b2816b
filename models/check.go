package models

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/internal/data/matching"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/fault"
)

// Check evaluates the model as written on a saved solution, without the solver. Each map is given
// as pairs of names, and each variable as in Variable.Values. It returns the objective, or "" if there is none.
func (m *Model) Check(maps map[string][][2]string, variables map[string][]int) (objective string, err error) {
	defer fault.Catch(&err)
	defer catch(&err)
	p := m.program
	e := p.newEvaluator()
	if len(maps) != len(p.maps) || len(variables) != len(p.arrays) {
		return "", fmt.Errorf("the model has %d maps and %d variables, and the solution %d and %d", len(p.maps), len(p.arrays), len(maps), len(variables))
	}
	for _, f := range p.maps {
		if err := p.takeMap(e, f, maps[f.name]); err != nil {
			return "", fmt.Errorf("map %s: %w", f.name, err)
		}
	}
	for _, a := range p.arrays {
		low, high := a.element.bounds()
		outside := func(value int) bool {
			return value < low || value > high || a.values != nil && !slices.Contains(a.values, value)
		}
		if len(variables[a.name]) != a.length() || slices.ContainsFunc(variables[a.name], outside) {
			return "", fmt.Errorf("the value of %s is not as it is declared", a.name)
		}
		e.givenArrays[a] = variables[a.name]
	}
	for _, n := range p.requirements {
		if !p.pairsParallels(n) && !e.holds(n) {
			return "", p.errorAt(n.at, "this requirement does not hold")
		}
	}
	for _, f := range p.maps {
		if n := p.unpaired(e, f); n != nil {
			return "", p.errorAt(n.at, "this requirement does not hold, however the parallel edges pair up")
		}
	}
	if p.objective == nil {
		return "", nil
	}
	return decimal.FormatBig(e.exact(p.objective), p.objective.places), nil
}

// newEvaluator returns one that reads the values given to it.
func (p *program) newEvaluator() *evaluator {
	return &evaluator{
		source: p.source, slots: make([]int, p.slotCount), abort: func(err *Error) { panic(err) },
		givenMaps: map[*namedMap][]int{}, givenArrays: map[*array][]int{},
	}
}

func (p *program) takeMap(e *evaluator, f *namedMap, pairs [][2]string) error {
	pattern := p.label(f)
	source, target := f.labelled[0], f.labelled[1]
	image, err := check.Named(source, target, pairs)
	e.givenMaps[f] = image
	var measure int
	switch {
	case err != nil:
		return err
	case pattern != nil:
		return pattern.Check(f.matchTarget, image)
	case f.partial == nil:
		return graph.CheckIsomorphism(source, target, image)
	case f.partial.Common:
		measure, err = check.Common(source, target, image, f.partial.Induced, f.partial.Connected)
	default:
		measure, err = check.CountEdits(source, target, image)
	}
	e.givenArrays[f.measure] = []int{measure}
	return err
}

// pairsParallels reports whether a requirement is on all edges of a map under which they may pair up in several ways.
func (*program) pairsParallels(n *node) bool {
	f := soleMap(n)
	return n.op == opAll && f != nil && f.ambiguous && n.clauses[0].variable.typ == edgeType
}

// unpaired returns a requirement that pairsParallels, if the edges of a map cannot pair up so as to keep them all.
func (p *program) unpaired(e *evaluator, f *namedMap) *node {
	rules := slices.DeleteFunc(slices.Clone(p.requirements), func(n *node) bool { return !p.pairsParallels(n) || soleMap(n) != f })
	if len(rules) == 0 {
		return nil
	}
	defer func() { e.supposedEdge = 0 }()
	source, target, image := f.labelled[0], f.labelled[1], e.givenMaps[f]
	var options matching.Graph
	options.Reset()
	for edge := range source.NumEdges() {
		from, to := source.Edge(edge)
		for _, there := range paths.EdgesBetween(target, image[from], image[to], nil) {
			e.supposedEdge = there + 1
			if source.EdgeLabel(edge) == target.EdgeLabel(there) && !slices.ContainsFunc(rules, func(n *node) bool { return !e.holdsAt(n, edge) }) {
				options.Values = append(options.Values, int32(there))
			}
		}
		options.EndVariable(matching.Unmatched)
	}
	if options.Match(target.NumEdges()) {
		return nil
	}
	return rules[0]
}

// holdsAt evaluates a forall for one item.
func (e *evaluator) holdsAt(n *node, item int) bool {
	bound := n.clauses[0]
	e.slots[bound.variable.value] = item
	return bound.filter != nil && !e.holds(bound.filter) || e.holds(n.operands[0])
}
