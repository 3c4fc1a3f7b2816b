package cli

import (
	"cmp"
	"context"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/search"
)

func (a *app) commonCommand() *cobra.Command {
	var kind gip.Partial
	query := &queryFlags{}
	c := &cobra.Command{
		Use:     "common A B",
		Short:   "Find a largest common subgraph, with labels kept",
		Example: "  isoprop common a.graph b.graph\n  isoprop common --induced --connected a.mol b.mol",
		Args:    arguments(2, 2),
		RunE: a.run(func(ctx context.Context, paths []string) (exitStatus, error) {
			return a.common(ctx, kind, query, paths)
		}),
	}
	c.Flags().BoolVar(&kind.Induced, "induced", false, "also keep non-edges, and count vertices instead of edges")
	c.Flags().BoolVar(&kind.Connected, "connected", false, "require the subgraph to be connected")
	c.Flags().BoolVar(&query.noSymmetry, "no-symmetry", false, "turn off symmetry breaking")
	query.cnfFlags.addTo(c)
	query.addObjectiveTo(c)
	a.input.addTo(c)
	a.addReportFlags(c)
	a.addDrawFlag(c)
	return c
}

func commonMode(induced, connected bool) string {
	return "common" + map[bool]string{true: " induced"}[induced] + map[bool]string{true: " connected"}[connected]
}

func (a *app) common(ctx context.Context, kind gip.Partial, query *queryFlags, paths []string) (exitStatus, error) {
	a.out.mode = commonMode(kind.Induced, kind.Connected)
	r := answer{app: a, query: query, run: startStats(), yes: "a common subgraph", improving: true}
	graphs, err := a.readGraphs(paths...)
	if err != nil {
		return exitError, err
	}
	if err := cmp.Or(a.checkDrawing(graphs...), query.check()); err != nil {
		return exitError, err
	}
	if query.cnf != "" {
		return a.writeCommonCNF(ctx, &query.cnfFlags, kind, paths, graphs)
	}
	r.run.read = r.run.lap()
	a.out.expectAnswer()
	result, err := gip.Common(ctx, graphs[0], graphs[1], kind, gip.Options{Threads: a.threads, Seed: a.seed, NoSymmetry: query.noSymmetry})
	if err != nil {
		return exitError, explainDirection(err, paths, graphs[0])
	}
	r.bound = strconv.Itoa(result.Bound)
	size := fmt.Sprint(map[bool]string{false: "edges ", true: "vertices "}[kind.Induced], result.Objective)
	status := r.conclude(result.Result, "", func(j *jsonObject) {
		if j != nil {
			j.number("objective", result.Objective)
		} else {
			fmt.Fprintln(a.out, size)
		}
		a.mapSolution(graphs[0], graphs[1], result.Image)(j)
	})
	r.yes += ": " + size
	return status, r.drawPair(paths, [2]*graph.Graph(graphs), result.Image, search.Satisfiable, "")
}
