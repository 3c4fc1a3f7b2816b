package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check/plain"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/models"
)

// cnfFlags ask for a formula instead of an answer.
type cnfFlags struct {
	cnf, betterThan string
	plain           bool
}

func (f *cnfFlags) addTo(c *cobra.Command) {
	c.Flags().StringVar(&f.cnf, "cnf", "", "write the problem to `FILE` as DIMACS CNF instead of solving it")
	c.Flags().BoolVar(&f.plain, "cnf-plain", false, "with --cnf, take no propagation on trust")
}

func (f *cnfFlags) addObjectiveTo(c *cobra.Command) {
	c.Flags().StringVar(&f.betterThan, "better-than", "", "with --cnf, add that the objective beats `V`")
}

func (f *cnfFlags) check() error {
	if f.cnf == "" && (f.plain || f.betterThan != "") {
		return errors.New("--cnf-plain and --better-than need --cnf FILE")
	}
	return nil
}

func (a *app) writeModelCNF(ctx context.Context, f *cnfFlags, model *models.Model, options gip.Options) (err error) {
	if f.betterThan != "" {
		model, err = model.BetterThan(f.betterThan)
	}
	if err != nil {
		return fmt.Errorf("--better-than: %w", err)
	}
	return a.out.toFile(f.cnf, func(w *bufio.Writer) error {
		if f.plain {
			return model.WritePlainCNF(ctx, w)
		}
		return model.WriteCNF(ctx, w, options)
	})
}

// writePlain writes the formula that post makes of two graphs.
func (a *app) writePlain(ctx context.Context, f *cnfFlags, paths []string, source, target *graph.Graph, post func(c *plain.Circuit)) (exitStatus, error) {
	if source.Directed() != target.Directed() && source.NumEdges() > 0 && target.NumEdges() > 0 {
		return exitError, explainDirection(gip.ErrMixedDirection, paths, source)
	}
	c := plain.New(ctx)
	post(c)
	return exitYes, a.out.toFile(f.cnf, func(w *bufio.Writer) error { return c.Write(w) })
}

// threshold returns --better-than in units of so many decimals, rounded down and up.
func (f *cnfFlags) threshold(places int) (floor, ceiling plain.Number, err error) {
	value, ok := graph.ParseNumber(f.betterThan)
	if !ok {
		return nil, nil, errors.New("here --cnf needs --better-than with a number, since some map always exists")
	}
	number := decimal.Number(value.String())
	given := max(places, number.Places())
	down, rest := new(big.Int).DivMod(number.Scaled(given), decimal.Power(given-places), new(big.Int))
	return plain.Constant(down), plain.Constant(new(big.Int).Add(down, big.NewInt(int64(rest.Sign())))), nil
}

func (a *app) writeCommonCNF(ctx context.Context, f *cnfFlags, kind gip.Partial, paths []string, graphs []*graph.Graph) (exitStatus, error) {
	floor, _, err := f.threshold(0)
	if err != nil {
		return exitError, err
	}
	return a.writePlain(ctx, f, paths, graphs[0], graphs[1], func(c *plain.Circuit) {
		_, size := c.Common(graphs[0], graphs[1], kind.Induced, kind.Connected)
		c.Clause(c.Less(floor, size))
	})
}

// writeCNF asks for edits within the budget, or cheaper than --better-than.
func (d *differ) writeCNF(ctx context.Context) (exitStatus, error) {
	_, ceiling, err := d.threshold(d.places)
	switch {
	case d.options.Within && d.betterThan != "":
		return exitError, errors.New("--within and --better-than cannot go together")
	case d.options.Within:
		ceiling = plain.Int(d.options.Budget + 1)
	case err != nil:
		return exitError, err
	}
	graphs, err := d.readGraphs(d.paths...)
	if err != nil {
		return exitError, err
	}
	return d.writePlain(ctx, &d.cnfFlags, d.paths, graphs[0], graphs[1], func(c *plain.Circuit) {
		_, cost := c.Edits(graphs[0], graphs[1], plain.Costs(*d.options.Costs))
		c.Clause(c.Less(cost, ceiling))
	})
}
