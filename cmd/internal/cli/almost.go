package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/search"
	"github.com/isoprop/isoprop/symmetry/almost"
)

type almostRun struct {
	*app
	options almost.Options
	k       int
	sweep   bool
	g       *graph.Graph
	run     *runStats
}

func (a *app) almostCommand() *cobra.Command {
	r := &almostRun{app: a}
	c := &cobra.Command{
		Use:     "almost G -k K",
		Short:   "Find the fewest orbits after deleting at most K edges, and which edges",
		Example: "  isoprop almost -k 2 g.dimacs\n  isoprop almost -k 8 --sweep --heuristic g.dimacs",
		Args:    arguments(1, 1),
		RunE:    a.run(r.almost),
	}
	flags := c.Flags()
	flags.IntVarP(&r.k, "edges", "k", -1, "change at most `K` edges")
	flags.BoolVar(&r.sweep, "sweep", false, "answer for each number of edges from 0 to K")
	flags.BoolVar(&r.options.Add, "add", false, "add edges instead of deleting them")
	flags.BoolVar(&r.options.Heuristic, "heuristic", false, "spend about a second, without a proof; for graphs of any size")
	flags.BoolVar(&r.options.BestFirst, "best-first", false, "take the node of least bound next, to raise the bound sooner")
	_ = c.MarkFlagRequired("edges") // the flag exists
	a.input.addTo(c)
	a.addReportFlags(c)
	a.addDrawFlag(c)
	return c
}

func (r *almostRun) almost(ctx context.Context, paths []string) (status exitStatus, err error) {
	r.run = startStats()
	r.out.record(func() { r.out.lastWords = r.writeEmptyDeletion })
	graphs, err := r.readGraphs(paths...)
	if err != nil {
		return exitError, err
	}
	if err := r.checkDrawing(graphs...); err != nil {
		return exitError, err
	}
	var last almost.Result
	r.g, r.run.read, r.options.Threads = graphs[0], r.run.lap(), r.threads
	r.out.expectAnswer()
	r.options.Progress = func(best almost.Result) {
		r.out.progress.set(fmt.Sprintf("best %d orbits, bound %d, %d nodes", best.Orbits, best.Bound, best.Nodes))
	}
	report := func(k int, result almost.Result) bool {
		if (!result.Optimal() && !r.options.Heuristic || k < r.k) && ctx.Err() != nil {
			status = exitStopped
		}
		last, r.run.solve, r.run.Nodes, r.run.engine = result, r.run.lap(), result.Nodes, "ir"
		return r.out.record(func() {
			r.out.lastWords = func() {}
			r.write(k, result)
		})
	}
	if r.sweep {
		err = almost.Sweep(ctx, r.g, r.k, r.options, report)
	} else if result, failure := almost.Solve(ctx, r.g, r.k, r.options); failure == nil {
		report(r.k, result)
	} else {
		err = failure
	}
	if err != nil && errors.Is(err, ctx.Err()) {
		r.out.finish(r.out.lastWords)
		return exitStopped, nil
	}
	if err != nil {
		return exitError, fmt.Errorf("%s: %w", paths[0], err)
	}
	return status, r.drawChange(context.WithoutCancel(ctx), paths[0], last)
}

func (r *almostRun) change() string {
	if r.options.Add {
		return "added"
	}
	return "deleted"
}

// writeEmptyDeletion is the answer of a run that was stopped before it knew any group.
func (r *almostRun) writeEmptyDeletion() {
	if !r.out.json {
		fmt.Fprintf(r.out, "k %d: no edge %s, and the orbits not yet counted\n", r.k, r.change())
		return
	}
	r.out.line(func(j *jsonObject) {
		r.out.addStatus(j, search.Unknown)
		j.number("k", r.k)
		j.literal(r.change(), "[]")
	})
}

func (r *almostRun) write(k int, result almost.Result) {
	change, status := r.change(), search.Satisfiable
	if result.Optimal() {
		status = search.Optimal
	}
	edges := make([][]int, len(result.Edges))
	for i := range edges {
		edges[i] = result.Edges[i][:]
	}
	if r.out.json {
		r.out.line(func(j *jsonObject) {
			r.out.addStatus(j, status)
			j.number("k", k)
			j.number("orbit_count", result.Orbits)
			j.number("objective", result.Orbits)
			j.number("bound", result.Bound)
			j.text("order", result.Order.String())
			j.key(change).nameLists(r.g, edges)
			r.addStats(j, r.run)
		})
		return
	}
	proof := "optimal"
	if !result.Optimal() {
		proof = fmt.Sprintf("not proved optimal: bound %d, gap %d", result.Bound, result.Orbits-result.Bound)
	}
	fmt.Fprintf(r.out, "k %d: %d orbits, %s\norder %v\n", k, result.Orbits, proof, result.Order)
	for _, e := range edges {
		r.out.WriteString(change + " ")
		r.out.words(r.g, '{', e, '}')
		r.out.WriteByte('\n')
	}
	r.printStats(r.run)
}

// withChange adds or deletes edges, each given with its lesser end first.
func withChange(g *graph.Graph, edges [][2]int, add bool) (*graph.Graph, error) {
	b := graph.NewBuilder(g.NumVertices(), false)
	for v := range g.NumVertices() {
		b.SetVertexAttribute(graph.LabelAttribute, v, graph.Text(g.VertexLabel(v)))
	}
	for e := range g.NumEdges() {
		if u, v := g.Edge(e); !slices.Contains(edges, [2]int{min(u, v), max(u, v)}) {
			b.AddEdge(u, v)
		}
	}
	for i := 0; add && i < len(edges); i++ {
		b.AddEdge(edges[i][0], edges[i][1])
	}
	return b.Build()
}
