package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/symmetry"
)

func (a *app) refineCommand() *cobra.Command {
	c := &cobra.Command{
		Use:     "refine G",
		Short:   "Print the label classes of a graph, round by round",
		Example: "  isoprop gen path 7 | isoprop refine -",
		Args:    arguments(1, 1),
		RunE:    a.run(a.refine),
	}
	a.input.addTo(c)
	c.Flags().BoolVar(&a.out.json, "json", false, "print JSON")
	return c
}

func (a *app) refine(ctx context.Context, paths []string) (exitStatus, error) {
	graphs, err := a.readGraphs(paths...)
	if err != nil {
		return exitError, err
	}
	g := graphs[0]
	var rounds [][][]int
	for round, classes := range symmetry.Rounds(g) {
		if err := ctx.Err(); err != nil {
			return exitStopped, err
		}
		if a.out.json {
			rounds = append(rounds, classes)
		} else if !a.out.record(func() { a.writeRound(g, round, classes) }) {
			break
		}
	}
	if a.out.json {
		a.out.finish(func() { a.writeRoundsJSON(g, rounds) })
	}
	return exitYes, nil
}

func (a *app) writeRound(g *graph.Graph, round int, classes [][]int) {
	noun := "classes"
	if len(classes) == 1 {
		noun = "class"
	}
	fmt.Fprintf(a.out, "round %d: %d %s:", round, len(classes), noun)
	for _, class := range classes {
		a.out.WriteByte(' ')
		a.out.words(g, '{', class, '}')
	}
	a.out.WriteByte('\n')
}

func (a *app) writeRoundsJSON(g *graph.Graph, rounds [][][]int) {
	a.out.line(func(j *jsonObject) {
		j.key("rounds").array(len(rounds), func(round int) {
			classes := rounds[round]
			a.out.object(func(j *jsonObject) {
				j.number("round", round)
				j.number("class_count", len(classes))
				j.key("classes").nameLists(g, classes)
			})
		})
	})
}
