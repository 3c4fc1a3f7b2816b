package pattern

import (
	"slices"
	"sync"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// Problem is a pattern with a target.
type Problem struct {
	*Pattern
	Target *structure.Graph
	target shape
	// kindFits and colorFits remember what plain comparison of examples gave.
	kindFits, colorFits verdicts
	// Renumbered returns the target with its hubs first, or nil if the labels leave too little of it for that to pay.
	Renumbered func() *Numbering
}

// Against pairs the pattern with a target of the same direction.
func (p *Pattern) Against(target *graph.Graph) *Problem {
	problem := &Problem{Pattern: p}
	problem.Target, problem.target = p.shapeOf(target)
	if p.Shared && !p.Edgeless && !target.Simple() {
		problem.Target = withLoopsAsArcs(problem.Target, &problem.target)
	}
	problem.Renumbered = sync.OnceValue(problem.renumber)
	return problem.Fork()
}

func (p *Problem) renumber() *Numbering {
	// Numbering costs a vertex about a sixteenth of what a search from it does.
	const share = 16
	sizes := map[string]int{}
	for v := 0; p.target.HasVertexLabels() && v < p.target.NumVertices(); v += share {
		sizes[p.target.VertexLabel(v)] += share
	}
	for u := 0; p.target.HasVertexLabels() && u < p.source.NumVertices(); u++ {
		if share*sizes[p.source.VertexLabel(u)] < p.target.NumVertices() {
			return nil
		}
	}
	return HubsFirst(p.Target)
}

// Fork returns a copy for another goroutine.
func (p *Problem) Fork() *Problem {
	colors := func(g *structure.Graph) int { return 1 + int(slices.Max(append(slices.Clip(g.Color), 0))) }
	fork := *p
	fork.kindFits = newVerdicts(len(p.Source.Kinds), len(p.Target.Kinds))
	fork.colorFits = newVerdicts(colors(p.Source), colors(p.Target))
	return &fork
}

// Graphs returns the pattern and the target.
func (p *Problem) Graphs() (pattern, target *graph.Graph) { return p.source.Graph, p.target.Graph }

// AllKindsFit reports that any two adjacent vertices fit any two others.
func (p *Problem) AllKindsFit() bool {
	return p.Source.Kind == nil && p.Target.Kind == nil && (len(p.Source.To) == 0 || len(p.Target.To) == 0 || p.Fits(0, 0))
}

// verdicts is a table of yes, no and not yet known.
type verdicts struct {
	columns int32
	small   []int8
	large   map[[2]int32]int8
}

func newVerdicts(rows, columns int) verdicts {
	const maxTable = 1 << 20
	if rows*columns > maxTable {
		return verdicts{large: map[[2]int32]int8{}}
	}
	return verdicts{columns: int32(columns), small: make([]int8, rows*columns)}
}

func (v *verdicts) get(row, column int32) int8 {
	if v.large != nil {
		return v.large[[2]int32{row, column}]
	}
	return v.small[row*v.columns+column]
}

func (v *verdicts) set(row, column int32, yes bool) bool {
	verdict := int8(-1)
	if yes {
		verdict = 1
	}
	if v.large != nil {
		v.large[[2]int32{row, column}] = verdict
	} else {
		v.small[row*v.columns+column] = verdict
	}
	return yes
}

func sortedLabels(g *graph.Graph, from, to int32) (labels []string) {
	for _, e := range paths.EdgesBetween(g, int(from), int(to), nil) {
		labels = append(labels, g.EdgeLabel(e))
	}
	slices.Sort(labels)
	return labels
}

// bundleFits compares the edges from u to w with those from v to y.
func (p *Problem) bundleFits(u, w, v, y int32) bool {
	here, there := sortedLabels(p.source.Graph, u, w), sortedLabels(p.target.Graph, v, y)
	if p.Induced {
		return slices.Equal(here, there)
	}
	if p.Shared {
		here = slices.Compact(here)
	}
	for _, label := range there {
		if len(here) > 0 && here[0] == label {
			here = here[1:]
		}
	}
	return len(here) == 0
}

// Fits compares the kind of a pair of the pattern with that of a pair of the target.
func (p *Problem) Fits(here, there int32) bool {
	if verdict := p.kindFits.get(here, there); verdict != 0 {
		return verdict > 0
	}
	a, b := p.source.examples[here], p.target.examples[there]
	if p.source.isPlain() && p.target.isPlain() {
		return p.kindFits.set(here, there, true)
	}
	return p.kindFits.set(here, there, p.bundleFits(a[0], a[1], b[0], b[1]) && p.bundleFits(a[1], a[0], b[1], b[0]))
}

func (s shape) isPlain() bool {
	return !s.Directed() && s.Simple() && !s.HasEdgeLabels()
}

// VertexFits compares labels, loops and degrees.
func (p *Problem) VertexFits(u, v int32) bool {
	return p.LeastDegree(u) <= p.Target.Degree(v) && p.LabelFits(u, v)
}

// LeastDegree returns how many neighbours an image of u must have. Where images are shared, one serves for all.
func (p *Problem) LeastDegree(u int32) int32 {
	if p.Shared {
		return min(p.Source.Degree(u), 1)
	}
	return p.Source.Degree(u)
}

// LabelFits compares labels and loops.
func (p *Problem) LabelFits(u, v int32) bool {
	here, there := p.Source.ColorOf(u), p.Target.ColorOf(v)
	if verdict := p.colorFits.get(here, there); verdict != 0 {
		return verdict > 0
	}
	loopless := p.Edgeless || p.source.Simple() && p.target.Simple()
	return p.colorFits.set(here, there, p.source.VertexLabel(int(u)) == p.target.VertexLabel(int(v)) && (loopless || p.bundleFits(u, u, v, v)))
}

// Core drops, again and again, the target vertices with fewer neighbours than any
// pattern vertex has. It returns the degrees that remain, negative for those dropped.
func (p *Problem) Core() (degrees []int32) {
	least := int32(p.Source.Order())
	for u := range int32(p.Source.Order()) {
		least = min(least, p.LeastDegree(u))
	}
	degrees = make([]int32, p.Target.Order())
	var dropped []int32
	for v := range degrees {
		degrees[v] = p.Target.Degree(int32(v))
		if degrees[v] < least {
			degrees[v], dropped = -1, append(dropped, int32(v))
		}
	}
	for head := 0; head < len(dropped); head++ {
		for _, y := range p.Target.Neighbors(dropped[head]) {
			degrees[y]--
			if degrees[y] == least-1 {
				degrees[y], dropped = -1, append(dropped, y)
			}
		}
	}
	return degrees
}
