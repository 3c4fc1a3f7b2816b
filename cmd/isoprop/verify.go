package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
)

func (a *app) verifyCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "verify A B RESULT.json",
		Short: "Check saved maps against the graphs, without the solver",
		Long: `Check saved maps against the graphs, without the solver.
Give the same label and direction flags as for the run that made them.`,
		Example: "  isoprop iso --json a.g6 b.g6 > result.json\n  isoprop verify a.g6 b.g6 result.json",
		Args:    arguments(3, 3),
		RunE:    a.run(a.verify),
	}
	a.input.addTo(c)
	c.Flags().BoolVar(&a.out.json, "json", false, "print JSON")
	return c
}

func (a *app) verify(_ context.Context, paths []string) (exitStatus, error) {
	if err := checkStandardInput(paths); err != nil {
		return exitError, err
	}
	graphs, err := a.readGraphs(paths[:2]...)
	if err != nil {
		return exitError, err
	}
	input, name, err := open(paths[2])
	if err != nil {
		return exitError, err
	}
	defer input.Close()
	saved, err := format.ReadResults(input, name)
	if err != nil {
		return exitError, err
	}
	for _, result := range saved {
		if fault := checkSaved(graphs[0], graphs[1], result); fault != nil {
			if len(saved) > 1 {
				fault = fmt.Errorf("line %d: %w", result.Line, fault)
			}
			a.writeVerdict(fault)
			return exitNo, nil
		}
	}
	a.writeVerdict(nil)
	return exitYes, nil
}

func checkSaved(source, target *graph.Graph, result format.SavedResult) error {
	image := slices.Repeat([]int{-1}, source.NumVertices())
	for _, pair := range result.Mapping {
		u, inSource := source.Vertex(pair[0])
		v, inTarget := target.Vertex(pair[1])
		switch {
		case !inSource:
			return fmt.Errorf("the first graph has no vertex %q", pair[0])
		case !inTarget:
			return fmt.Errorf("the second graph has no vertex %q", pair[1])
		case image[u] >= 0:
			return fmt.Errorf("%q is mapped twice", pair[0])
		}
		image[u] = v
	}
	switch result.Mode {
	case "":
		return graph.CheckIsomorphism(source, target, image)
	case gip.Subgraph.String(), gip.Induced.String():
		return graph.CheckEmbedding(source, target, image, result.Mode == gip.Induced.String())
	}
	return fmt.Errorf("unknown mode %q", result.Mode)
}

func (a *app) writeVerdict(fault error) {
	a.out.finish(func() {
		switch {
		case a.out.json:
			a.out.line(func(j *jsonObject) {
				if j.literal("valid", fmt.Sprint(fault == nil)); fault != nil {
					j.text("reason", fault.Error())
				}
			})
		case fault == nil:
			fmt.Fprintln(a.out, "valid")
		default:
			fmt.Fprintln(a.out, "not valid:", fault)
		}
	})
}
