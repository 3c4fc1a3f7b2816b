package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/search/sat"
)

// matcher is one run of the match command.
type matcher struct {
	*app
	query   queryFlags
	induced bool

	options gip.Options
	source  *graph.Graph
	pattern *gip.Pattern
	paths   []string
}

func (a *app) matchCommand() *cobra.Command {
	m := &matcher{app: a}
	c := &cobra.Command{
		Use:   "match PATTERN TARGET",
		Short: "Find a pattern inside a graph, or inside each graph of a file",
		Example: `  isoprop match triangle.g6 network.dimacs
  isoprop match --induced --count --distinct ring.g6 many.g6`,
		Args: arguments(2, 2),
		RunE: a.run(m.match),
	}
	c.Flags().BoolVar(&m.induced, "induced", false, "also require non-edges to map to non-edges")
	m.query.addTo(c)
	a.input.addTo(c)
	a.addReportFlags(c)
	a.addDrawFlag(c)
	return c
}

func (m *matcher) mode() gip.Mode {
	if m.induced {
		return gip.Induced
	}
	return gip.Subgraph
}

func (m *matcher) match(ctx context.Context, paths []string) (status exitStatus, err error) {
	m.paths, m.out.mode = paths, m.mode().String()
	if m.options, err = m.query.options(m.app); err != nil {
		return exitError, err
	}
	run := startStats()
	source, targets, err := m.openPair(paths)
	if err != nil {
		return exitError, err
	}
	defer targets.close()
	m.source, m.pattern = source, gip.NewPattern(source, m.mode())
	if run.read = run.lap(); targets.only != nil {
		return m.matchOnly(ctx, targets.only, run)
	}
	if m.query.cnf != "" {
		return exitError, errors.New("--cnf needs a target file with one graph")
	}
	if m.drawing != "" {
		return exitError, errDrawMany
	}
	return m.matchEach(ctx, targets)
}

func (m *matcher) newAnswer(run *runStats) *answer {
	kind := map[gip.Mode]string{gip.Subgraph: "a subgraph", gip.Induced: "an induced subgraph"}[m.mode()]
	return &answer{app: m.app, query: &m.query, run: run, yes: "found as " + kind, no: "not found as " + kind, counted: "as " + kind}
}

func (m *matcher) search(ctx context.Context, target *graph.Graph, options gip.Options, visit func([]int) bool) (result gip.Result, err error) {
	switch {
	case m.query.listing():
		result, err = m.pattern.Each(ctx, target, options, visit)
	case m.query.count:
		result, err = m.pattern.Count(ctx, target, options)
	default:
		result, err = m.pattern.Find(ctx, target, options)
	}
	return result, explainDirection(err, m.paths, m.source)
}

func (m *matcher) matchOnly(ctx context.Context, target *graph.Graph, run *runStats) (exitStatus, error) {
	if m.query.cnf != "" {
		model := cp.NewModel()
		if _, err := m.pattern.Post(model, target, m.options); err != nil {
			return exitError, explainDirection(err, m.paths, m.source)
		}
		return exitYes, m.out.toFile(m.query.cnf, func(w *bufio.Writer) error { return sat.WriteDIMACS(ctx, w, model) })
	}
	if err := m.checkDrawing(m.source, target); err != nil {
		return exitError, err
	}
	r := m.newAnswer(run)
	result, err := m.search(ctx, target, m.options, func(image []int) bool { return r.list(m.mapSolution(m.source, target, image)) })
	if err != nil {
		return exitError, err
	}
	status := r.conclude(result.Result, result.Reason, m.mapSolution(m.source, target, result.Image))
	return status, r.drawPair(m.paths, [2]*graph.Graph{m.source, target}, result.Image, result.Status, result.Reason)
}

// matchEach answers for each target in order. The status is yes if any has the pattern.
func (m *matcher) matchEach(ctx context.Context, targets *graphStream) (exitStatus, error) {
	options, status := m.options, exitNo
	options.Threads = 1
	err := m.stream(ctx, targets.each, targets.survey, func(in *streamed) (func() error, error) {
		r := m.newAnswer(startStats())
		r.target = in.index + 1
		var images [][]int
		result, err := m.search(ctx, in.graph, options, func(image []int) bool {
			images = append(images, image)
			return true
		})
		if err != nil {
			return nil, fmt.Errorf("graph %d: %w", r.target, err)
		}
		r.run.solve = r.run.lap()
		return func() error {
			for _, image := range images {
				r.writeListed(m.mapSolution(m.source, in.graph, image))
			}
			if own := r.writeConclusion(result.Result, result.Reason, m.mapSolution(m.source, in.graph, result.Image)); own != exitNo && status != exitStopped {
				status = own
			}
			return nil
		}, nil
	})
	return status, err
}
