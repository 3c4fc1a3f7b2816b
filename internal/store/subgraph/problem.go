package subgraph

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// Problem is a pattern with a target.
type Problem struct {
	*Pattern
	target shape
	// kindFits and colorFits remember what plain comparison of examples gave.
	kindFits  verdicts
	colorFits verdicts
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

// Against pairs the pattern with a target of the same direction.
func (p *Pattern) Against(target *graph.Graph) *Problem {
	problem := &Problem{Pattern: p, target: newShape(target)}
	return problem.Fork()
}

// Fork returns a copy for another goroutine.
func (p *Problem) Fork() *Problem {
	colors := func(s shape) int { return 1 + int(slices.Max(append(slices.Clip(s.Color), 0))) }
	return &Problem{
		Pattern: p.Pattern, target: p.target,
		kindFits: newVerdicts(len(p.Kinds), len(p.target.Kinds)), colorFits: newVerdicts(colors(p.shape), colors(p.target)),
	}
}

// Graphs returns the pattern and the target.
func (p *Problem) Graphs() (pattern, target *graph.Graph) { return p.original, p.target.original }

func sortedLabels(g *graph.Graph, from, to int32) (labels []string) {
	for _, e := range paths.EdgesBetween(g, int(from), int(to), nil) {
		labels = append(labels, g.EdgeLabel(e))
	}
	slices.Sort(labels)
	return labels
}

// bundleFits compares the edges from u to w with those from v to y.
func (p *Problem) bundleFits(u, w, v, y int32) bool {
	here, there := sortedLabels(p.original, u, w), sortedLabels(p.target.original, v, y)
	if p.Induced {
		return slices.Equal(here, there)
	}
	for _, label := range there {
		if len(here) > 0 && here[0] == label {
			here = here[1:]
		}
	}
	return len(here) == 0
}

func (p *Problem) fits(here, there int32) bool {
	if verdict := p.kindFits.get(here, there); verdict != 0 {
		return verdict > 0
	}
	a, b := p.examples[here], p.target.examples[there]
	if p.isPlain() && p.target.isPlain() {
		return p.kindFits.set(here, there, true)
	}
	return p.kindFits.set(here, there, p.bundleFits(a[0], a[1], b[0], b[1]) && p.bundleFits(a[1], a[0], b[1], b[0]))
}

func (s shape) isPlain() bool {
	return !s.original.Directed() && s.original.Simple() && !s.original.HasEdgeLabels()
}

// vertexFits compares labels, loops and degrees.
func (p *Problem) vertexFits(u, v int32) bool {
	return p.Degree(u) <= p.target.Degree(v) && p.labelFits(u, v)
}

// labelFits compares labels and loops.
func (p *Problem) labelFits(u, v int32) bool {
	here, there := p.ColorOf(u), p.target.ColorOf(v)
	if verdict := p.colorFits.get(here, there); verdict != 0 {
		return verdict > 0
	}
	loopless := p.original.Simple() && p.target.original.Simple()
	return p.colorFits.set(here, there, p.original.VertexLabel(int(u)) == p.target.original.VertexLabel(int(v)) && (loopless || p.bundleFits(u, u, v, v)))
}

// maxDensePattern keeps the pairs of a pattern within 16 MB.
const maxDensePattern = 4_000

// Post adds the variables and the store. The pattern must have at least one vertex,
// and no more than the target.
func (p *Problem) Post(m *cp.Model, options Options) Store {
	if p.IsLarge(options.Thresholds) || p.Order() > maxDensePattern {
		return newSparse(m, p)
	}
	return newDense(m, p, options)
}

// core drops, again and again, the target vertices with fewer neighbours than any
// pattern vertex has. It returns the degrees that remain, negative for those dropped.
func (p *Problem) core() (degrees []int32) {
	least := int32(p.Order())
	for u := range int32(p.Order()) {
		least = min(least, p.Degree(u))
	}
	degrees = make([]int32, p.target.Order())
	var dropped []int32
	for v := range degrees {
		if degrees[v] = p.target.Degree(int32(v)); degrees[v] < least {
			degrees[v], dropped = -1, append(dropped, int32(v))
		}
	}
	for head := 0; head < len(dropped); head++ {
		for _, y := range p.target.Neighbors(dropped[head]) {
			if degrees[y]--; degrees[y] == least-1 {
				degrees[y], dropped = -1, append(dropped, y)
			}
		}
	}
	return degrees
}

// Shapes returns the structure of the pattern and of the target.
func (p *Problem) Shapes() [2]*structure.Graph { return [2]*structure.Graph{p.Graph, p.target.Graph} }
