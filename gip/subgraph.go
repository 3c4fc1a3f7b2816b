package gip

import (
	"context"
	"fmt"
	"strconv"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/match"
	"github.com/isoprop/isoprop/internal/match/pattern"
)

// Mode is what it takes for a pattern to occur in a target.
type Mode uint8

// The modes. In all, vertex labels must be equal.
const (
	// Subgraph needs the labels of the edges between two pattern vertices to be among
	// those between their images.
	Subgraph Mode = iota
	// Induced needs them to be equal, so non-edges map to non-edges.
	Induced
	// Homomorphism keeps edges, but lets vertices share an image, and edges too. An edge whose ends share one needs a loop.
	Homomorphism
	// Injective is one to one, and need not keep edges.
	Injective
	// Function is any map.
	Function
)

func (m Mode) kind() pattern.Kind {
	return pattern.Kind{Induced: m == Induced, Shared: m == Homomorphism || m == Function, Edgeless: m == Injective || m == Function}
}

// String returns the name in lower case.
func (m Mode) String() string {
	return [...]string{"subgraph", "induced", "homomorphism", "injective", "function"}[m]
}

// Pattern is a graph prepared to be found in many targets. It is safe to share
// between goroutines.
type Pattern struct {
	graph    *graph.Graph
	prepared *pattern.Pattern
	small    *match.Small
	// query is nil unless the pattern is a molecule.
	query *moleculeQuery
}

// NewPattern prepares a pattern.
func NewPattern(g *graph.Graph, mode Mode) *Pattern {
	prepared := pattern.New(g, mode.kind())
	return &Pattern{graph: g, prepared: prepared, small: match.NewSmall(prepared, false)}
}

// Post is the package's Post for a map of the pattern into a target. All side
// constraints work on it. Of the filters, Edge checks only edges and the others are
// alike. It fails with ErrMixedDirection, or if the options do not go with the mode.
func (p *Pattern) Post(m *cp.Model, target *graph.Graph, options Options) (_ *Map, err error) {
	defer fault.Catch(&err)
	problem, err := p.against(context.Background(), target, options)
	if err != nil {
		return nil, err
	}
	return problem.post(m, options), nil
}

// Check returns nil if a map is a match. It is graph.CheckEmbedding, with what a molecule asks too.
func (p *Pattern) Check(target *graph.Graph, image []int) error {
	source := p.graph
	target, d, err := p.query.against(context.Background(), target, nil)
	if err == nil && !p.prepared.Edgeless {
		source, target, err = alike(source, target)
	}
	if err != nil {
		return err
	}
	if err := checkMatch(source, target, image, p.prepared.Kind); err != nil {
		return err
	}
	return d.check(source, target, image)
}

func checkMatch(source, target *graph.Graph, image []int, kind pattern.Kind) error {
	if kind.Shared || kind.Edgeless {
		return check.Loose(source, target, image, !kind.Shared, !kind.Edgeless)
	}
	return graph.CheckEmbedding(source, target, image, kind.Induced)
}

// instance is a pattern against one target.
type instance struct {
	*pattern.Problem
	demands demands
}

func (p *Pattern) against(ctx context.Context, target *graph.Graph, options Options) (in instance, err error) {
	if p.prepared.Edgeless && options.WithEdges {
		return in, errNoEdgeImages
	}
	target, in.demands, err = p.query.against(ctx, target, options.Cache)
	if err == nil {
		in.Problem, err = p.problem(target)
	}
	return in, err
}

func (p *Pattern) problem(target *graph.Graph) (*pattern.Problem, error) {
	if err := graph.CheckLabels(p.graph, target); err != nil {
		return nil, err
	}
	if p.graph.Directed() == target.Directed() || p.prepared.Edgeless {
		return p.prepared.Against(target), nil
	} else if p.graph.NumEdges() > 0 {
		return nil, ErrMixedDirection
	}
	// Without edges a pattern has no direction.
	adapted := p.graph.Undirected()
	if target.Directed() {
		adapted = adapted.Bidirected()
	}
	return pattern.New(adapted, p.prepared.Kind).Against(target), nil
}

func absenceReason(pattern, target *graph.Graph, kind pattern.Kind) string {
	switch {
	case kind.Shared:
		return noMatch
	case pattern.NumVertices() > target.NumVertices():
		return fmt.Sprintf("the pattern has %s, the target %d", vertices(pattern.NumVertices()), target.NumVertices())
	case pattern.NumEdges() > target.NumEdges() && !kind.Edgeless:
		return fmt.Sprintf("the pattern has %s, the target %d", edges(pattern.NumEdges()), target.NumEdges())
	}
	wanted, found := map[string]int{}, map[string]int{}
	for v, first := 0, 0; pattern.HasVertexLabels() && v <= target.NumVertices(); v++ {
		if v > first && (v == target.NumVertices() || target.VertexLabel(v) != target.VertexLabel(first)) {
			found[target.VertexLabel(first)] += v - first
			first = v
		}
	}
	for u := 0; pattern.HasVertexLabels() && u < pattern.NumVertices(); u++ {
		label := pattern.VertexLabel(u)
		wanted[label]++
		if wanted[label] > found[label] && label != "" {
			return "the pattern has more vertices with label " + label + " than the target's " + strconv.Itoa(found[label])
		}
	}
	return noMatch
}

const noMatch = "an exhaustive search found no match"
