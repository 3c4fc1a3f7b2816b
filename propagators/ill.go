package propagators

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/store/partition"
)

// ILL enforces ILL-consistency (Sorlin and Solnon, "A new filtering algorithm for the graph
// isomorphism problem"), also known as colour refinement. Vertices start with their labels.
// Again and again, those with equal labels get different ones if their neighbours' labels
// differ, and a fixed variable gives its vertex and its value a label of their own. A variable
// keeps the values with its vertex's label.
//
// The classes of equal labels are stored once, as a partition of each graph, and refined by
// the engine that also finds groups. A whole branch takes O((n + m) log n) time.
func ILL(source, target *graph.Graph, vars []cp.Var) cp.Propagator {
	return onCells(source, target, vars, true, func(*cp.Model, *partition.Cells) {})
}

// onGraphs makes a graph filter once its arguments have been checked.
func onGraphs(source, target *graph.Graph, vars []cp.Var, post func(m *cp.Model, vars []cp.Var)) cp.Propagator {
	if len(vars) != source.NumVertices() {
		return misuse("%d variables for %d source vertices", len(vars), source.NumVertices())
	}
	vars = slices.Clone(vars)
	return setUp(func(m *cp.Model) {
		switch err := graph.CheckLabels(source, target); {
		case err != nil:
			m.Abort(fmt.Errorf("%w: %w", cp.ErrMisuse, err))
		case source.Directed() != target.Directed():
			m.Abort(fmt.Errorf("%w: one graph is directed and the other is not", cp.ErrMisuse))
		case source.NumVertices() != target.NumVertices() || source.NumEdges() != target.NumEdges():
			m.Fail()
		default:
			post(m, vars)
		}
	})
}

// onCells makes a filter that works on partitions. It uses those that already back the
// variables, as gip's do, and else makes its own and keeps their variables equal to these.
func onCells(source, target *graph.Graph, vars []cp.Var, refine bool, post func(*cp.Model, *partition.Cells)) cp.Propagator {
	return onGraphs(source, target, vars, func(m *cp.Model, vars []cp.Var) {
		cells := partition.Behind(m, source, target, vars)
		if cells == nil || refine && !cells.Refine {
			cells = partition.New(m, source, target, partition.Options{Refine: refine})
			for u, x := range vars {
				m.AddPropagator(Equal(x, cells.Vars()[u], 0))
			}
		}
		post(m, cells)
	})
}
