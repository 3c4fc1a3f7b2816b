package eval

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/data/matching"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// Saved is a solution that was read back.
type Saved struct {
	// Maps holds pairs of names, and Edges the target edge of each source edge.
	Maps      map[string][][2]string
	Edges     map[string][]int
	Variables map[string][]int
}

// saved is a Saved by the numbers of maps and arrays.
type saved struct {
	images, elements [][]int
	// ranks holds -1 for an edge that has none yet. wanted is the first such that has been read, or nil.
	ranks  [][]int
	wanted *sourceEdge
}

type sourceEdge struct {
	f    *expr.Map
	edge int
}

func (s *saved) Image(f *expr.Map, vertex int) int { return s.images[f.Number][vertex] }

func (s *saved) Element(a *expr.Array, index int) int { return s.elements[a.Number][index] }

func (s *saved) Rank(f *expr.Map, edge int) int {
	rank := s.ranks[f.Number][edge]
	if rank < 0 && s.wanted == nil {
		s.wanted = &sourceEdge{f, edge}
	}
	return max(rank, 0)
}

// CheckSaved evaluates a model on a solution, and returns its objectives. Where the solution leaves open how parallel
// edges pair up, they do so as to give the claimed objectives, or if there are none the best.
func CheckSaved(p *expr.Program, solution Saved, claimed []*big.Rat) (objectives []*big.Int, err error) {
	given := &saved{images: make([][]int, len(p.Maps)), ranks: make([][]int, len(p.Maps)), elements: make([][]int, p.ArrayCount)}
	e := New(p, given)
	if len(solution.Maps) != len(p.Maps) || len(solution.Variables) != len(p.Arrays) {
		return nil, fmt.Errorf("the model has %d maps and %d variables, and the solution %d and %d", len(p.Maps), len(p.Arrays), len(solution.Maps), len(solution.Variables))
	}
	for _, f := range p.Maps {
		err := given.takeMap(f, solution.Maps[f.Name])
		if err == nil {
			err = given.takeEdges(f, solution.Edges[f.Name])
		}
		if err != nil {
			return nil, fmt.Errorf("map %s: %w", f.Name, err)
		}
	}
	for _, a := range p.Arrays {
		outside := func(value int) bool { return !a.Allows(value) }
		if len(solution.Variables[a.Name]) != a.Length() || slices.ContainsFunc(solution.Variables[a.Name], outside) {
			return nil, fmt.Errorf("the value of %s is not as it is declared", a.Name)
		}
		given.elements[a.Number] = solution.Variables[a.Name]
	}
	for _, f := range p.Maps {
		if n := e.unpaired(p.RulesOnParallels(f), f, given.images[f.Number]); n != nil {
			return nil, p.ErrorAt(n.At, "this requirement does not hold, however the parallel edges pair up")
		}
	}
	return newPairing(p, e, given, claimed).search()
}

func (s *saved) takeEdges(f *expr.Map, edges []int) error {
	source, target, image := f.Labelled[0], f.Labelled[1], s.images[f.Number]
	if !f.WithEdges {
		s.ranks[f.Number] = slices.Repeat([]int{-1}, source.NumEdges())
		return nil
	}
	err := check.EdgeImages(source, target, image, edges, f.IsOneToOne())
	for e := 0; err == nil && e < len(edges); e++ {
		s.ranks[f.Number] = append(s.ranks[f.Number], slices.Index(s.bundleOf(sourceEdge{f, e}), edges[e]))
	}
	return err
}

func (s *saved) bundleOf(e sourceEdge) []int {
	source, image := e.f.Labelled[0], s.images[e.f.Number]
	from, to := source.Edge(e.edge)
	return paths.Bundle(e.f.Labelled[1], image[from], image[to], source.EdgeLabel(e.edge), nil)
}

func (s *saved) takeMap(f *expr.Map, pairs [][2]string) error {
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
