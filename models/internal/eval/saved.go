package eval

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/internal/data/matching"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// saved is a solution that was read back. It is by the numbers of maps and arrays.
type saved struct{ images, elements [][]int }

func (s saved) Image(f *expr.Map, vertex int) int { return s.images[f.Number][vertex] }

func (s saved) Element(a *expr.Array, index int) int { return s.elements[a.Number][index] }

// CheckSaved evaluates a model on a solution, and returns its objective or "".
func CheckSaved(p *expr.Program, maps map[string][][2]string, variables map[string][]int) (objective string, err error) {
	given := saved{images: make([][]int, len(p.Maps)), elements: make([][]int, p.ArrayCount)}
	e := New(p, given)
	if len(maps) != len(p.Maps) || len(variables) != len(p.Arrays) {
		return "", fmt.Errorf("the model has %d maps and %d variables, and the solution %d and %d", len(p.Maps), len(p.Arrays), len(maps), len(variables))
	}
	for _, f := range p.Maps {
		err := given.takeMap(f, maps[f.Name])
		if err != nil {
			return "", fmt.Errorf("map %s: %w", f.Name, err)
		}
	}
	for _, a := range p.Arrays {
		outside := func(value int) bool { return !a.Allows(value) }
		if len(variables[a.Name]) != a.Length() || slices.ContainsFunc(variables[a.Name], outside) {
			return "", fmt.Errorf("the value of %s is not as it is declared", a.Name)
		}
		given.elements[a.Number] = variables[a.Name]
	}
	for _, n := range p.Requirements {
		if !expr.PairsParallels(n) && !e.Holds(n) {
			return "", p.ErrorAt(n.At, "this requirement does not hold")
		}
	}
	for _, f := range p.Maps {
		if n := e.unpaired(p.RulesOnParallels(f), f, given.images[f.Number]); n != nil {
			return "", p.ErrorAt(n.At, "this requirement does not hold, however the parallel edges pair up")
		}
	}
	if p.Objective == nil {
		return "", nil
	}
	return decimal.FormatBig(e.Exact(p.Objective), p.Objective.Places), nil
}

func (s saved) takeMap(f *expr.Map, pairs [][2]string) error {
	source, target := f.Labelled[0], f.Labelled[1]
	image, err := check.Named(source, target, pairs)
	s.images[f.Number] = image
	var measure int
	switch {
	case err != nil:
		return err
	case f.Subgraph:
		graphs := f.Keeping(f.Kept)
		return f.Pattern(graphs[0]).Check(graphs[1], image)
	case f.Partial == nil:
		return graph.CheckIsomorphism(source, target, image)
	case f.Partial.Common:
		measure, err = check.Common(source, target, image, f.Partial.Induced, f.Partial.Connected)
	default:
		measure, err = check.CountEdits(source, target, image)
	}
	s.elements[f.Measure.Number] = []int{measure}
	return err
}

// unpaired returns a requirement that expr.PairsParallels, if the edges of a map cannot pair up so as to keep them all.
func (e *Evaluator) unpaired(rules []*expr.Node, f *expr.Map, image []int) *expr.Node {
	if len(rules) == 0 {
		return nil
	}
	defer func() { e.SupposedEdge = 0 }()
	source, target := f.Labelled[0], f.Labelled[1]
	var options matching.Graph
	options.Reset()
	for edge := range source.NumEdges() {
		from, to := source.Edge(edge)
		for _, there := range paths.EdgesBetween(target, image[from], image[to], nil) {
			e.SupposedEdge = there + 1
			if source.EdgeLabel(edge) == target.EdgeLabel(there) && !slices.ContainsFunc(rules, func(n *expr.Node) bool { return !e.holdsAt(n, edge) }) {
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
func (e *Evaluator) holdsAt(n *expr.Node, item int) bool {
	bound := n.Clauses[0]
	e.Slots[bound.Variable.Value] = item
	return bound.Filter != nil && !e.Holds(bound.Filter) || e.Holds(n.Operands[0])
}
