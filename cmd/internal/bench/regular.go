package bench

import (
	"fmt"
	"math"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/gen"
)

func regularRecipes() []string {
	return []string{
		"johnson 18 5", "johnson 20 5", "hypercube 15", "hypercube 16", "hadamard 512",
		"hadamard 1024", "latin 64", "latin 100", "flower 40001", "torus 400 400",
		"torus 50 50 50", "grid 600 600", "grid 70 70 70", "circulant 200000 1 17 301", "circulant 50000 1 2 5 11 23 47 95 191",
		"generalized-petersen 100000 3", "generalized-petersen 100001 317", "paley 2017", "paley 3125", "lattice 100",
		"triangular 120", "projective-plane 64", "regular 50000 3", "regular 100000 4", "hadamard 788",
		"affine-plane 101", "miyazaki 2000", "regular 40000 10", "regular 100000 3", "regular 60000 5",
	}
}

// regular takes large generated graphs of the kinds that refinement learns least about.
func (b *bench) regular() {
	const shuffles = 3
	header("graph", "aut s", "dejavu s", "ratio", "canon s", "Traces s", "ratio")
	var groups, forms duel
	for i, recipe := range regularRecipes() {
		if !b.only.MatchString(recipe) {
			continue
		}
		g := must(gen.Make(recipe, uint64(i)))
		means := slices.Repeat([]run{{finished: true}}, 4)
		for shuffle := range uint64(shuffles) {
			for k, r := range b.groupAndForm(recipe, g.Shuffle(shuffle), means) {
				b.expect(recipe+", another shuffle", r, k != 2 || shuffle == 0 || r.output == means[k].output)
				means[k] = run{finished: r.finished, whole: means[k].whole + r.whole/shuffles, output: r.output}
			}
		}
		whole := func(k int) string { return means[k].show(means[k].whole) }
		row(recipe, whole(0), whole(1), groups.add(means[0], means[1]), whole(2), whole(3), forms.add(means[2], means[3]))
	}
	groups.report("aut over dejavu, on one thread, each the mean of three shuffles")
	forms.report("canon over Traces, likewise")
	b.randomCubic()
}

// groupAndForm does not run again what has once been stopped.
func (b *bench) groupAndForm(name string, g *graph.Graph, earlier []run) []run {
	path := b.writeGraph("g.dimacs", g)
	programs := []program{
		b.isoprop("aut", path, "--threads", "1"), {command: []string{"dejavu", path}},
		{command: []string{b.path("isoprop"), "canon", "--hash", "--threads", "1", path}}, b.dreadnaut(traces, "+c", g),
	}
	runs := make([]run, len(programs))
	for k, p := range programs {
		if earlier[k].finished {
			runs[k] = b.measure(p)[0]
		}
	}
	for _, peer := range []run{runs[1], runs[3]} {
		b.expect(name, runs[0], !peer.finished || math.Abs(logOrder(peer.output)-logOrder(runs[0].output)) < 0.01)
	}
	return runs
}

func (b *bench) randomCubic() {
	const graphs = 100
	if !b.only.MatchString("random cubic") {
		return
	}
	var times []float64
	for seed := range uint64(graphs) {
		times = append(times, b.measure(b.isoprop("aut", "--threads", "1", b.writeGraph("g.dimacs", must(gen.Make("regular 50000 3", seed)))))[0].whole)
	}
	slices.Sort(times)
	header("aut", "median s", "slowest s", "ratio")
	row(fmt.Sprint(graphs, " random cubic graphs of 50,000 vertices"), short(times[graphs/2]), short(times[graphs-1]), short(times[graphs-1]/times[graphs/2]))
}
