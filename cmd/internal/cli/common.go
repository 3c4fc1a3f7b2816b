package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/search"
)

func (a *app) commonCommand() *cobra.Command {
	var kind commonKind
	query := &queryFlags{}
	c := &cobra.Command{
		Use:     "common A B",
		Short:   "Find a largest common subgraph, with labels kept",
		Example: "  isoprop common a.graph b.graph\n  isoprop common --chemistry --connected a.mol b.mol",
		Args:    arguments(2, 2),
		RunE: a.run(func(ctx context.Context, paths []string) (exitStatus, error) {
			return a.common(ctx, kind, query, paths)
		}),
	}
	c.Flags().BoolVar(&kind.Induced, "induced", false, "also keep non-edges, and count vertices instead of edges")
	c.Flags().BoolVar(&kind.Connected, "connected", false, "require the subgraph to be connected")
	c.Flags().BoolVar(&query.noSymmetry, "no-symmetry", false, "turn off symmetry breaking")
	kind.addTo(c)
	query.cnfFlags.addTo(c)
	query.addObjectiveTo(c)
	a.input.addTo(c)
	a.addReportFlags(c)
	a.addDrawFlag(c)
	return c
}

// commonKind is what a common subgraph keeps.
type commonKind struct {
	gip.Partial
	substructureFlags
}

func (k *commonKind) mode() string {
	return "common" + map[bool]string{true: " induced"}[k.Induced] + map[bool]string{true: " connected"}[k.Connected] + k.words()
}

// commonKindOf is the inverse of mode.
func commonKindOf(mode string) (k commonKind) {
	words := strings.Fields(mode)
	k.Induced, k.Connected = slices.Contains(words, "induced"), slices.Contains(words, "connected")
	k.each(func(flag *bool, name, _ string) { *flag = slices.Contains(words, name) })
	return k
}

func (a *app) common(ctx context.Context, kind commonKind, query *queryFlags, paths []string) (exitStatus, error) {
	switch {
	case kind.words() != "" && !a.input.Chemistry:
		return exitError, fmt.Errorf("--%s needs --chemistry", strings.Fields(kind.words())[0])
	case kind.completeRings && query.cnf != "":
		return exitError, errors.New("the formula does not cover --complete-rings")
	}
	a.out.mode, kind.WholeCycles = kind.mode(), kind.completeRings
	r := answer{app: a, query: query, run: startStats(), yes: "a common subgraph", improving: true}
	graphs, err := a.readGraphs(paths...)
	if err != nil {
		return exitError, err
	}
	if err := cmp.Or(a.checkDrawing(graphs...), query.check()); err != nil {
		return exitError, err
	}
	for i, g := range graphs {
		graphs[i] = kind.relabel(g, &a.input)
	}
	if query.cnf != "" {
		return a.writeCommonCNF(ctx, &query.cnfFlags, kind.Partial, paths, graphs)
	}
	r.run.read = r.run.lap()
	a.out.expectAnswer()
	result, err := gip.Common(ctx, graphs[0], graphs[1], kind.Partial, gip.Options{Threads: a.threads, Seed: a.seed, NoSymmetry: query.noSymmetry})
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
