package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/cmd/internal/draw"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/search"
	"github.com/isoprop/isoprop/symmetry"
)

type autFlags struct {
	generators bool
	without    []string
}

func (a *app) autCommand() *cobra.Command {
	flags := &autFlags{}
	c := &cobra.Command{
		Use:     "aut G",
		Short:   "Print the exact order, orbits and generators of the automorphism group",
		Example: "  isoprop gen petersen | isoprop aut --generators -\n  isoprop aut --json many.g6",
		Args:    arguments(1, 1),
		RunE: a.run(func(ctx context.Context, paths []string) (exitStatus, error) {
			return exitYes, a.aut(ctx, flags, paths)
		}),
	}
	c.Flags().BoolVar(&flags.generators, "generators", false, "print generators, as cycles")
	c.Flags().Func("without", "switch off techniques `T`: "+strings.Join(symmetry.Techniques(), ", "), func(list string) error {
		flags.without = append(flags.without, strings.FieldsFunc(list, func(r rune) bool { return r == ',' })...)
		return nil
	})
	a.input.addTo(c)
	a.addReportFlags(c)
	a.addDrawFlag(c)
	return c
}

func (a *app) aut(ctx context.Context, flags *autFlags, paths []string) error {
	reading := startStats()
	var caption string
	var panel *draw.Panel
	err := a.streamGraphs(ctx, paths, func(ctx context.Context, in *streamed) (func() error, error) {
		if a.drawing != "" && in.index > 0 {
			return nil, errDrawMany
		} else if err := a.checkDrawing(in.graph); err != nil {
			return nil, err
		}
		stats := startStats()
		group, err := symmetry.Automorphisms(ctx, in.graph, symmetry.Options{Seed: a.seed, Threads: in.threads(a), Without: flags.without})
		if err != nil {
			return nil, err
		}
		order := group.Order().String()
		if orbits := group.Orbits(); a.drawing != "" {
			caption, panel = fmt.Sprintf("group order %s, %d orbits", order, group.NumOrbits()), draw.Orbits(filepath.Base(paths[0]), in.graph, orbits, nil)
		}
		if in.index == 0 {
			stats.read = stats.lapStart.Sub(reading.lapStart)
		}
		stats.solve, stats.engine = stats.lap(), "ir"
		stats.Stats = search.Stats{Nodes: group.Stats.Nodes, SymmetryNodes: group.Stats.Nodes, Failures: group.Stats.Failures}
		return func() error {
			if a.out.json {
				a.out.line(func(j *jsonObject) {
					j.text("status", "satisfiable")
					in.origin().addTitle(j, "title")
					j.text("order", order)
					a.addGroup(j, in.graph, group, flags.generators)
					a.addStats(j, stats)
				})
			} else {
				fmt.Fprintln(a.out, "order", order)
				a.writeGroup(in.graph, group, flags.generators)
				a.printStats(stats)
			}
			return nil
		}, nil
	})
	if err != nil || panel == nil {
		return err
	}
	return a.draw(caption, []*draw.Panel{panel})
}

func (a *app) addGroup(j *jsonObject, g *graph.Graph, group *symmetry.Group, generators bool) {
	j.number("orbit_count", group.NumOrbits())
	j.key("orbits").nameLists(g, group.Orbits())
	if !generators {
		return
	}
	separator := ""
	j.key("generators").WriteByte('[')
	for cycles := range group.Generators() {
		a.out.WriteString(separator)
		a.out.nameLists(g, cycles)
		separator = ","
	}
	a.out.WriteByte(']')
}

func (a *app) writeGroup(g *graph.Graph, group *symmetry.Group, generators bool) {
	fmt.Fprintln(a.out, "orbits", group.NumOrbits())
	for _, orbit := range group.Orbits() {
		a.out.WriteString("orbit ")
		a.out.words(g, '{', orbit, '}')
		a.out.WriteByte('\n')
	}
	if !generators {
		return
	}
	for cycles := range group.Generators() {
		a.out.WriteString("generator ")
		for _, cycle := range cycles {
			a.out.words(g, '(', cycle, ')')
		}
		a.out.WriteByte('\n')
	}
}
