package gip

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/data/wide"
)

func (f *Map) readingVertices(name string, post func()) {
	f.reading(Reads{VertexAttributes: []string{name}}, post)
}

func (f *Map) readingEdges(name string, post func()) {
	f.reading(Reads{EdgeAttributes: []string{name}}, post)
}

// reading aborts the model if neither graph has an attribute, since the name may be misspelt.
func (f *Map) reading(reads Reads, post func()) {
	if err := graph.CheckAttributes(reads.VertexAttributes, reads.EdgeAttributes, f.source, f.target); err != nil {
		f.m.Abort(fmt.Errorf("%w: %w", cp.ErrMisuse, err))
	}
	f.Declare(reads, reads, post)
}

// SameVertexAttribute requires each vertex and its image to agree on an attribute.
// A missing value equals only a missing value. Here and below, a name that neither graph
// has aborts the model with cp.ErrMisuse.
func (f *Map) SameVertexAttribute(name string) {
	f.readingVertices(name, func() {
		numbers := map[graph.Value]int32{}
		var keys [2][]int32
		for s, g := range [2]*graph.Graph{f.source, f.target} {
			for v := range g.NumVertices() {
				value := g.VertexAttribute(name, v)
				if numbers[value] == 0 {
					numbers[value] = int32(len(numbers) + 1)
				}
				keys[s] = append(keys[s], numbers[value])
			}
		}
		f.store.keepKeys(keys[0], keys[1])
		relation := table.Relation(false, func(u, v int) bool { return keys[0][u] == keys[1][v] })
		relation.Classes = [2]func(int) int32{classesOf(keys[0]), classesOf(keys[1])}
		f.store.postRule(relation)
	})
}

// SameEdgeAttribute is SameVertexAttribute for edges. Making the attribute a label
// with Graph.WithLabels prunes far more.
func (f *Map) SameEdgeAttribute(name string) {
	f.readingEdges(name, func() {
		f.RelateEdges(func(e, image int) bool { return f.source.EdgeAttribute(name, e) == f.target.EdgeAttribute(name, image) })
	})
}

// VertexMismatches returns a variable for the number of vertices that differ from
// their image in an attribute.
func (f *Map) VertexMismatches(name string) (count cp.Var) {
	costs := f.costTable(false, 0, 1, mismatch(name, f.source.VertexAttribute, f.target.VertexAttribute))
	for s, g := range [2]*graph.Graph{f.source, f.target} {
		values := make([]graph.Value, g.NumVertices())
		for v := range values {
			values[v] = g.VertexAttribute(name, v)
		}
		costs.Classes[s] = classesOf(values)
	}
	f.readingVertices(name, func() { count = f.total(costs, false) })
	return count
}

// EdgeMismatches is VertexMismatches for edges.
func (f *Map) EdgeMismatches(name string) (count cp.Var) {
	f.readingEdges(name, func() { count = f.EdgeCost(0, 1, mismatch(name, f.source.EdgeAttribute, f.target.EdgeAttribute)) })
	return count
}

type attributeReader func(name string, item int) graph.Value

func mismatch(name string, here, there attributeReader) func(a, b int) int {
	return func(a, b int) int {
		if here(name, a) == there(name, b) {
			return 0
		}
		return 1
	}
}

// VertexTolerance requires a numeric attribute of each vertex to be within the
// tolerance of its image's, exactly. A value that is no number aborts the model.
func (f *Map) VertexTolerance(name string, tolerance graph.Value) {
	here := f.numbers("vertex", name, f.source.NumVertices(), f.source.VertexAttribute)
	there := f.numbers("vertex", name, f.target.NumVertices(), f.target.VertexAttribute)
	relation := table.Relation(false, f.closeBy(here, there, tolerance))
	relation.Classes = [2]func(int) int32{classesOf(here), classesOf(there)}
	if width, ok := tolerance.Float64(); ok {
		relation.Boxes = toleranceBoxes{floatsOf(here), floatsOf(there), width}
	}
	f.readingVertices(name, func() { f.store.postRule(relation) })
}

// EdgeTolerance is VertexTolerance for edges.
func (f *Map) EdgeTolerance(name string, tolerance graph.Value) {
	here := f.numbers("edge", name, f.source.NumEdges(), f.source.EdgeAttribute)
	there := f.numbers("edge", name, f.target.NumEdges(), f.target.EdgeAttribute)
	f.readingEdges(name, func() { f.RelateEdges(f.closeBy(here, there, tolerance)) })
}

func (f *Map) numbers(what, name string, count int, read attributeReader) []decimal.Number {
	numbers := make([]decimal.Number, count)
	for i := range numbers {
		if value := read(name, i); value.Kind() == graph.KindNumber {
			numbers[i] = decimal.Number(value.String())
		} else {
			numbers[i] = "0"
			f.m.Abort(fmt.Errorf("gip: attribute %q of %s %d is not a number", name, what, i))
		}
	}
	return numbers
}

func (f *Map) closeBy(here, there []decimal.Number, tolerance graph.Value) func(a, b int) bool {
	if tolerance.Kind() != graph.KindNumber {
		f.m.Abort(fmt.Errorf("gip: the tolerance %q is not a number", tolerance))
		tolerance = graph.Int(0)
	}
	column := decimal.NewColumn(slices.Concat(here, there, []decimal.Number{decimal.Number(tolerance.String())}))
	last := len(here) + len(there)
	if column.Small != nil {
		return func(a, b int) bool {
			difference := column.Small[a] - column.Small[len(here)+b]
			return max(difference, -difference) <= column.Small[last]
		}
	}
	var difference big.Int
	return func(a, b int) bool {
		return difference.Abs(difference.Sub(column.Large[a], column.Large[len(here)+b])).Cmp(column.Large[last]) <= 0
	}
}

// Adjacent returns a variable that is 1 if an edge of g leads from vertex x to
// vertex y, and otherwise 0. x and y are typically images, of one map or of two.
func Adjacent(m *cp.Model, g *graph.Graph, x, y cp.Var) cp.Var {
	return ofTwoVertices(m, g, x, y, 1, func(from, to int) int {
		if paths.Adjacent(g, from, to) {
			return 1
		}
		return 0
	})
}

// Unreachable is the Distance where there is no path.
const Unreachable = paths.Unreachable

// Distance is as Adjacent, for the number of edges on a shortest path.
func Distance(m *cp.Model, g *graph.Graph, x, y cp.Var) cp.Var {
	metric := &paths.Metric{Graph: g}
	return ofTwoVertices(m, g, x, y, Unreachable, func(from, to int) int { return wide.Min(metric.Between(from, to), wide.Of(Unreachable)).Int() })
}

func ofTwoVertices(m *cp.Model, g *graph.Graph, x, y cp.Var, most int, measure func(from, to int) int) cp.Var {
	result := m.IntVar(0, most)
	m.Post(constraints.Function([]cp.Var{x, y}, result, func(v []int) (int, bool) {
		if min(v[0], v[1]) < 0 || max(v[0], v[1]) >= g.NumVertices() {
			return 0, false
		}
		return measure(v[0], v[1]), true
	}))
	return result
}
