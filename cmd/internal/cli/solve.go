package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/models"
	"github.com/isoprop/isoprop/search"
)

func (a *app) solveCommand() *cobra.Command {
	query := &queryFlags{}
	c := &cobra.Command{
		Use:   "solve MODEL.gip",
		Short: "Solve a model with side constraints or an objective",
		Long: `Solve a model with side constraints or an objective.
With an objective, --all streams the improving solutions, and --count and
--distinct range over the optimal ones.`,
		Example: "  isoprop solve examples/molecule.gip\n  isoprop solve --count examples/queens.gip",
		Args:    arguments(1, 1),
		RunE:    a.run(func(ctx context.Context, paths []string) (exitStatus, error) { return a.solve(ctx, query, paths[0]) }),
	}
	query.addTo(c)
	query.addObjectiveTo(c)
	c.Flags().BoolVar(&query.explain, "explain", false, "say how each statement is solved, and which conflict if there is no solution")
	a.input.addTo(c)
	a.addReportFlags(c)
	a.addDrawFlag(c)
	return c
}

func (a *app) readModel(path string) (*models.Model, error) {
	if len(a.input.tables) > 0 {
		return nil, errors.New(`a model names its own vertex tables: load("edges.csv", vertices="table.csv")`)
	}
	read, err := a.input.options()
	if err != nil {
		return nil, err
	}
	input, name, err := a.open(path)
	if err != nil {
		return nil, err
	}
	defer input.Close()
	return models.Read(input, name, models.Options{Read: read})
}

func (a *app) solve(ctx context.Context, query *queryFlags, path string) (exitStatus, error) {
	options, err := query.options(a)
	if err != nil {
		return exitError, err
	}
	r := answer{app: a, query: query, run: startStats(), yes: "satisfiable", no: "unsatisfiable"}
	model, err := a.readModel(path)
	if err != nil {
		return exitError, err
	}
	r.run.read = r.run.lap()
	if query.explain {
		r.explanation, err = a.explainPlan(ctx, model)
		if err != nil {
			return exitError, err
		}
	}
	if query.cnf != "" {
		return exitYes, a.writeModelCNF(ctx, &query.cnfFlags, model, options)
	}
	list := func(s *models.Solution) bool { return r.list(a.modelSolution(s)) }
	var result models.Result
	r.improving = model.HasObjective() && !query.count && !query.distinct
	switch {
	case r.improving && query.listing():
		result, err = model.Solve(ctx, options, list)
	case query.listing():
		result, err = model.Each(ctx, options, list)
	case query.count:
		result, err = model.Each(ctx, options, nil)
	default:
		result, err = model.Solve(ctx, options, func(s *models.Solution) bool { return r.keepAsLastWords(a.modelSolution(s)) })
	}
	if err == nil && result.Status == search.Unsatisfiable {
		err = r.explainConflict(ctx, model, options, result.Reason)
	}
	if err != nil {
		return exitError, err
	}
	r.bound = result.Bound
	if result.Solution != nil {
		r.objectives = result.Solution.Objectives
	}
	outcome := search.Result{Status: result.Status, Count: result.Count, Complete: result.Complete, Stats: result.Stats}
	return r.conclude(outcome, result.Reason, a.modelSolution(result.Solution)), a.drawSolution(result.Solution)
}

func (a *app) modelSolution(s *models.Solution) solution {
	return func(j *jsonObject) {
		if j == nil {
			a.writeModelSolution(s)
			return
		}
		addObjectives(j, s.Objectives)
		j.key("maps").object(func(j *jsonObject) {
			for _, f := range s.Maps {
				j.key(f.Name).mapping(f.Source, f.Target, f.Image)
			}
		})
		if slices.ContainsFunc(s.Maps, hasEdges) {
			j.key("edge_maps").object(func(j *jsonObject) {
				for _, f := range s.Maps {
					if hasEdges(f) {
						j.key(f.Name).edgeMapping(f.Source, f.EdgeImage)
					}
				}
			})
		}
		j.key("variables").object(func(j *jsonObject) {
			for _, v := range s.Variables {
				j.key(v.Name).numbers(v.Shape, v.Values)
			}
		})
	}
}

func (a *app) writeModelSolution(s *models.Solution) {
	if s.Objective != "" {
		fmt.Fprintln(a.out, "objective", strings.Join(s.Objectives, ", "))
	}
	for _, v := range s.Variables {
		a.out.WriteString(v.Name + " = ")
		a.out.numbers(v.Shape, v.Values)
		a.out.WriteByte('\n')
	}
	for _, f := range s.Maps {
		fmt.Fprintln(a.out, "map", f.Name)
		a.out.mapping(f.Source, f.Target, f.Image)
		a.out.edgeMapping(f.Source, f.EdgeImage)
	}
}

func hasEdges(f models.Map) bool { return f.EdgeImage != nil }

// numbers writes a number, or nested arrays of the given shape.
func (o *output) numbers(shape, values []int) {
	if len(shape) == 0 {
		o.WriteString(strconv.Itoa(values[0]))
		return
	}
	o.array(shape[0], func(i int) {
		stride := len(values) / shape[0]
		o.numbers(shape[1:], values[i*stride:(i+1)*stride])
	})
}
