package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check/plain"
	"github.com/isoprop/isoprop/search/sat"
)

func (a *app) isoCommand() *cobra.Command {
	query := &queryFlags{}
	c := &cobra.Command{
		Use:   "iso A B",
		Short: "Decide whether two graphs are isomorphic; print the map, or why not",
		Example: `  isoprop iso a.dimacs b.dimacs
  isoprop iso --vertex-label element --edge-label order --count a.json b.json
  isoprop iso --json a.g6 b.g6 > result.json`,
		Args: arguments(2, 2),
		RunE: a.run(func(ctx context.Context, paths []string) (exitStatus, error) { return a.iso(ctx, query, paths) }),
	}
	query.addTo(c)
	a.input.addTo(c)
	a.input.addStereoTo(c)
	a.addReportFlags(c)
	a.addDrawFlag(c)
	return c
}

func (a *app) iso(ctx context.Context, query *queryFlags, paths []string) (exitStatus, error) {
	options, err := query.options(a)
	if err != nil {
		return exitError, err
	}
	r := answer{app: a, query: query, run: startStats(), yes: "isomorphic", no: "not isomorphic"}
	graphs, err := a.readGraphs(paths...)
	if err != nil {
		return exitError, err
	}
	if err := a.checkDrawing(graphs...); err != nil {
		return exitError, err
	}
	r.run.read = r.run.lap()
	compared, err := a.spatial(ctx, graphs...)
	if err != nil {
		return exitError, err
	}
	source, target := compared[0], compared[1]
	own := func(image []int) []int { return image[:min(len(image), graphs[0].NumVertices())] }
	if query.plain {
		return a.writePlain(ctx, &query.cnfFlags, paths, source, target, func(c *plain.Circuit) { c.Isomorphism(source, target) })
	}
	if query.cnf != "" {
		m := cp.NewModel()
		if _, err := gip.Post(m, source, target, options); err != nil {
			return exitError, explainDirection(err, paths, source)
		}
		return exitYes, a.out.toFile(query.cnf, func(w *bufio.Writer) error { return sat.WriteDIMACS(ctx, w, m) })
	}
	var result gip.Result
	switch {
	case query.listing():
		result, err = gip.Each(ctx, source, target, options, func(image []int) bool { return r.list(a.mapSolution(graphs[0], graphs[1], own(image))) })
	case query.count:
		result, err = gip.Count(ctx, source, target, options)
	default:
		result, err = gip.Isomorphism(ctx, source, target, options)
	}
	if err != nil {
		return exitError, explainDirection(err, paths, source)
	}
	if a.input.Stereo && result.Reason != "" {
		result.Reason = stereoReason(ctx, graphs[0], graphs[1])
	}
	status := r.conclude(result.Result, result.Reason, a.mapSolution(graphs[0], graphs[1], own(result.Image)))
	if status == exitNo && !a.out.json && !query.count && !a.input.Stereo {
		a.note("'isoprop diff' lists the edits that would make them isomorphic")
	}
	return status, r.drawPair(paths, [2]*graph.Graph(graphs), own(result.Image), result.Status, result.Reason)
}

func (a *app) mapSolution(source, target *graph.Graph, image []int) solution {
	return func(j *jsonObject) {
		if j != nil {
			j.key("mapping")
		}
		a.out.mapping(source, target, image)
	}
}

// explainDirection adds the files and the remedy to gip.ErrMixedDirection.
func explainDirection(err error, paths []string, first *graph.Graph) error {
	if !errors.Is(err, gip.ErrMixedDirection) {
		return err
	}
	directed, undirected := paths[0], paths[1]
	if !first.Directed() {
		directed, undirected = undirected, directed
	}
	return fmt.Errorf("%s is directed and %s is not; choose --directed or --undirected", directed, undirected)
}
