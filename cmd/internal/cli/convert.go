package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/graph/gen"
)

// writeFlags say where and how to write graphs.
type writeFlags struct {
	path, formatName string
	shuffle          bool
}

func (f *writeFlags) addTo(c *cobra.Command) {
	c.Flags().StringVarP(&f.path, "output", "o", "", "write to `FILE` instead of standard output; .gz compresses")
	c.Flags().StringVar(&f.formatName, "to", "", "output format `F` (default: by the output's extension)")
	c.Flags().BoolVar(&f.shuffle, "shuffle", false, "put vertices and edges in a random order that depends on --seed")
}

func (a *app) convertCommand() *cobra.Command {
	flags := &writeFlags{}
	c := &cobra.Command{
		Use:   "convert IN [OUT]",
		Short: "Change the format of a file, or shuffle its vertices",
		Example: `  isoprop convert roads.dimacs roads.s6
  isoprop convert --shuffle --seed 7 a.dimacs b.dimacs
  isoprop convert --to json a.g6`,
		Args: arguments(1, 2),
		RunE: func(c *cobra.Command, paths []string) error {
			if len(paths) == 2 && flags.path != "" {
				return errors.New("give OUT or --output, not both")
			} else if len(paths) == 2 {
				flags.path = paths[1]
			}
			return a.run(func(ctx context.Context, _ []string) (exitStatus, error) {
				return exitYes, a.convert(ctx, flags, paths[0])
			})(c, paths[:1])
		},
	}
	flags.addTo(c)
	a.input.addTo(c)
	return c
}

func (a *app) convert(ctx context.Context, flags *writeFlags, path string) error {
	options, err := a.input.options()
	if err != nil {
		return err
	}
	var unkept []string
	options.Loss = func(what string) { unkept = append(unkept, what) }
	err = a.writeGraphs(ctx, flags, func(emit graphEmitter) error {
		var seen attributeSurvey
		unread := fmt.Errorf("%s: holds no graph", path)
		err := a.eachRecord(path, options, func(source format.Format, record format.Record) error {
			g, err := record.Graph()
			if err != nil {
				return err
			}
			seen.add(g)
			unread = nil
			return emit(g, source)
		})
		return cmp.Or(err, unread, seen.checkNamed(&a.input))
	})
	if err == nil && len(unkept) > 0 {
		a.note(fmt.Sprintf("reading %s loses %s", inputName(path), strings.Join(unkept, "; ")))
	}
	return err
}

func (a *app) genCommand() *cobra.Command {
	flags := &writeFlags{}
	c := &cobra.Command{
		Use:   "gen FAMILY [PARAMETER...]",
		Short: "Make a graph of a standard family",
		Long: `Make a graph of a standard family. "K x" before a family makes K copies, "+"
between families makes their union, and "complement" first complements the whole.

` + gen.Help(),
		Example: `  isoprop gen grid 30 40 -o grid.dimacs
  isoprop gen random 1000 0.05 --seed 3 --to graph6
  isoprop gen 10 x cycle 3 + cycle 6`,
		Args: arguments(1, -1),
		RunE: a.run(func(ctx context.Context, words []string) (exitStatus, error) {
			g, err := gen.MakeWithin(strings.Join(words, " "), a.seed, a.admit)
			if err != nil {
				return exitError, err
			}
			usual := format.DIMACS
			if g.Directed() {
				usual = format.Digraph6
			}
			return exitYes, a.writeGraphs(ctx, flags, func(emit graphEmitter) error { return emit(g, usual) })
		}),
	}
	flags.addTo(c)
	c.Flags().StringVar(&flags.formatName, "format", "", "the same as --to")
	return c
}

// graphEmitter writes a graph, in the usual format unless the flags name one.
type graphEmitter func(g *graph.Graph, usual format.Format) error

func (a *app) writeGraphs(ctx context.Context, flags *writeFlags, produce func(graphEmitter) error) (err error) {
	chosen := format.ByExtension(flags.path)
	if flags.formatName != "" {
		chosen, err = format.Parse(flags.formatName)
		if err != nil {
			return err
		}
	}
	if err := format.CheckName(flags.path); err != nil {
		return err
	}
	var losses []string
	written := uint64(0)
	err = a.out.toFile(flags.path, func(w *bufio.Writer) error {
		return produce(func(g *graph.Graph, usual format.Format) error {
			chosen = cmp.Or(chosen, usual)
			if written > 0 && !chosen.HoldsMany() {
				return fmt.Errorf("the input holds several graphs, and a %s file holds one", chosen)
			}
			if !chosen.Writable() {
				return fmt.Errorf("%s can only be read; choose another format with --to", chosen)
			}
			if flags.shuffle {
				g = g.Shuffle(a.seed + written)
			}
			written++
			for _, loss := range format.Losses(g, chosen) {
				if !slices.Contains(losses, loss) {
					losses = append(losses, loss)
				}
			}
			return cmp.Or(format.Write(w, g, chosen), ctx.Err())
		})
	})
	if err == nil && len(losses) > 0 {
		a.note(fmt.Sprintf("%s loses %s", chosen, strings.Join(losses, "; ")))
	}
	return err
}
