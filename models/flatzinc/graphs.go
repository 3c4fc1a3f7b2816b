package flatzinc

import (
	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
)

// graph reads the ends of the edges, the vertex labels and the edge labels.
func (b *builder) graph(directed bool, a arguments) *graph.Graph {
	ends, vertexLabels, edgeLabels := b.numbers(a[0]), b.numbers(a[1]), b.numbers(a[2])
	if len(ends) != 2*len(edgeLabels) {
		b.fail("fzn_gip needs two ends and one label for each edge")
		return nil
	}
	made := graph.NewBuilder(len(vertexLabels), directed)
	label := func(set func(string, int, graph.Value), item, value int) {
		if value != 0 { // so that a graph without labels takes the faster path
			set(graph.LabelAttribute, item, graph.Int(value))
		}
	}
	for v, value := range vertexLabels {
		label(made.SetVertexAttribute, v, value)
	}
	for e, value := range edgeLabels {
		label(made.SetEdgeAttribute, made.AddEdge(ends[2*e]-1, ends[2*e+1]-1), value)
	}
	g, err := made.Build()
	if err != nil {
		b.fail("fzn_gip has an edge that ends outside its graph")
	}
	return g
}

// graphMap posts fzn_gip: mode, direction, two graphs and the images.
func (b *builder) graphMap(a arguments) cp.Constraint {
	const isomorphism, subgraph, homomorphism = 0, 1, 3
	mode, directed, images := b.number(a[0]), b.number(a[1]) == 1, b.variables(a[8])
	source, target := b.graph(directed, a[2:5]), b.graph(directed, a[5:8])
	if b.err != nil || len(images) != source.NumVertices() {
		b.fail("fzn_gip needs one variable for each vertex")
		return nil
	}
	options := gip.Options{Seed: b.options.Seed, Threads: b.options.Threads}
	var f *gip.Map
	var err error
	switch mode {
	case isomorphism:
		f, err = gip.Post(b.m, source, target, options)
	case subgraph:
		f, err = gip.NewPattern(source, gip.Subgraph).Post(b.m, target, options)
	case homomorphism:
		f, err = gip.NewPattern(source, gip.Homomorphism).Post(b.m, target, options)
	default:
		f, err = gip.NewPattern(source, gip.Induced).Post(b.m, target, options)
	}
	if err != nil {
		b.fail(err.Error())
		return nil
	}
	for u, x := range images {
		b.m.Post(constraints.Linear([]int{1, -1}, []cp.Var{x, f.Var(u)}, constraints.Equal, 1))
	}
	return nil
}
