package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/search"
)

// differ is one run of the diff command.
type differ struct {
	*app
	cnfFlags
	options gip.DiffOptions
	within  string
	// costs holds the decimals as given, and places their common number of decimals.
	costs  [len(costNames)]string
	places int
	paths  []string
}

// costNames is in the order of gip.EditCosts.
var costNames = [...]string{"add-vertex", "delete-vertex", "relabel-vertex", "add-edge", "delete-edge", "relabel-edge"}

func (a *app) diffCommand() *cobra.Command {
	d := &differ{app: a}
	c := &cobra.Command{
		Use:   "diff A B",
		Short: "Find the fewest edits that make A isomorphic to B",
		Long: `Find the fewest edits that make A isomorphic to B.
An edit adds, deletes or relabels one vertex or edge. The exit status is 0
with no edits and 1 with some. The answer says whether it is proved.`,
		Example: `  isoprop diff before.json after.json
  isoprop diff --exact --relabel-vertex-cost 0.5 a.graph b.graph
  isoprop diff --within 3 query.graph many.graph`,
		Args: arguments(2, 2),
		RunE: a.run(d.diff),
	}
	c.Flags().BoolVar(&d.options.Exact, "exact", false, "go on until the edits are proved cheapest")
	c.Flags().StringVar(&d.within, "within", "", "decide whether edits of cost `K` suffice; B may then hold many graphs")
	c.Flags().BoolVar(&d.options.NoSymmetry, "no-symmetry", false, "turn off symmetry breaking")
	for i, name := range costNames {
		c.Flags().StringVar(&d.costs[i], name+"-cost", "1", "the `COST` of one such edit")
	}
	d.addTo(c)
	d.addObjectiveTo(c)
	a.input.addTo(c)
	a.addReportFlags(c)
	a.addDrawFlag(c)
	return c
}

// scaleCosts turns the costs and the budget into whole numbers.
func (d *differ) scaleCosts() error {
	var numbers []decimal.Number
	for i, text := range append(d.costs[:], cmp.Or(d.within, "0")) {
		flag := "--within"
		if i < len(costNames) {
			flag = "--" + costNames[i] + "-cost"
		}
		value, ok := graph.ParseNumber(text)
		if !ok || value.String()[0] == '-' {
			return fmt.Errorf("%s needs a number that is not negative, not %q", flag, text)
		}
		numbers = append(numbers, decimal.Number(value.String()))
	}
	column := decimal.NewColumn(numbers)
	if column.Small == nil {
		return errors.New("the costs of edits have too many digits")
	}
	c := column.Small
	d.options.Costs = &gip.EditCosts{AddVertex: c[0], DeleteVertex: c[1], RelabelVertex: c[2], AddEdge: c[3], DeleteEdge: c[4], RelabelEdge: c[5]}
	d.options.Within, d.options.Budget, d.places = d.within != "", c[6], column.Places
	for i := range d.costs {
		d.costs[i] = string(numbers[i])
	}
	return nil
}

func (d *differ) diff(ctx context.Context, paths []string) (exitStatus, error) {
	d.paths, d.out.mode = paths, "diff"
	d.options.Threads, d.options.Seed = d.threads, d.seed
	if err := cmp.Or(d.scaleCosts(), d.check()); err != nil {
		return exitError, err
	}
	if d.cnf != "" {
		return d.writeCNF(ctx)
	}
	if d.options.Within {
		return d.diffWithin(ctx)
	}
	run := startStats()
	graphs, err := d.readGraphs(paths...)
	if err != nil {
		return exitError, err
	}
	return d.diffOnly(ctx, graphs[0], graphs[1], run)
}

func (d *differ) diffOnly(ctx context.Context, a, b *graph.Graph, run *runStats) (exitStatus, error) {
	run.read = run.lap()
	d.out.expectAnswer()
	result, err := gip.Diff(ctx, a, b, d.options)
	if err != nil {
		return exitError, explainDirection(err, d.paths, a)
	}
	run.solve = run.lap()
	status := d.exitStatusOf(ctx, result)
	d.out.finish(func() { d.write(&answer{app: d.app, run: run}, a, b, result) })
	switch {
	case status == exitStopped && ctx.Err() == nil:
		d.note("the graphs are too large for an exact search")
	case status == exitStopped:
		d.note("stopped before the answer was complete")
	}
	return status, d.drawEdits(d.paths, a, b, result, d.headline(result))
}

func (d *differ) diffWithin(ctx context.Context) (exitStatus, error) {
	run := startStats()
	sources, _, targets, err := d.openPair(d.paths)
	if err != nil {
		return exitError, err
	}
	defer targets.close()
	switch {
	case len(sources) > 1:
		return exitError, fmt.Errorf("%s: holds more than one graph", inputName(d.paths[0]))
	case targets.only != nil:
		return d.diffOnly(ctx, sources[0], targets.only, run)
	case d.drawing != "":
		return exitError, errDrawMany
	}
	d.relay.status = exitNo
	d.options.Threads = 1
	err = d.stream(ctx, targets.each, targets.survey, func(ctx context.Context, in *streamed) (func() error, error) {
		r := &answer{app: d.app, run: startStats(), target: d.spell(in.origin())}
		result, err := gip.Diff(ctx, sources[0], in.graph, d.options)
		r.run.solve = r.run.lap()
		return func() error {
			d.write(r, sources[0], in.graph, result)
			d.relay.sumUp(d.exitStatusOf(ctx, result))
			return nil
		}, explainDirection(err, d.paths, sources[0])
	})
	return d.relay.status, err
}

func (d *differ) exitStatusOf(ctx context.Context, r gip.Difference) exitStatus {
	switch {
	case !r.Complete && (d.options.Exact || d.options.Within || ctx.Err() != nil):
		return exitStopped
	case r.Status == search.Unsatisfiable, !d.options.Within && len(r.Edits) > 0:
		return exitNo
	}
	return exitYes
}

func (d *differ) hasUnitCosts() bool {
	return !slices.ContainsFunc(d.costs[:], func(cost string) bool { return cost != "1" })
}

func (d *differ) headline(r gip.Difference) string {
	text := fmt.Sprint(len(r.Edits), " edits")
	if len(r.Edits) == 1 {
		text = "1 edit"
	}
	if !d.hasUnitCosts() {
		text += " of cost " + decimal.Format(r.Objective, d.places)
	}
	switch r.Status {
	case search.Unknown:
		return "unknown"
	case search.Unsatisfiable:
		return "not within " + d.within
	case search.Optimal:
		return text + ", proved optimal"
	default:
		return text + ", not proved optimal; bound " + decimal.Format(r.Bound, d.places)
	}
}

func (d *differ) write(r *answer, a, b *graph.Graph, result gip.Difference) {
	r.run.Stats, r.run.engine = result.Stats, result.Stats.Engine.String()
	if !d.out.json {
		r.headline(d.headline(result))
		for _, e := range result.Edits {
			d.out.editLine(a, b, e)
		}
		d.printStats(r.run)
		return
	}
	d.out.line(func(j *jsonObject) {
		r.addHead(j, result.Status)
		j.literal("bound", decimal.Format(result.Bound, d.places))
		if result.Image != nil {
			j.literal("objective", decimal.Format(result.Objective, d.places))
			j.key("edits").array(len(result.Edits), func(i int) { d.out.editObject(a, b, result.Edits[i]) })
			j.key("mapping").mapping(a, b, result.Image)
		}
		if !d.hasUnitCosts() {
			j.key("costs").object(d.addCosts)
		}
		d.addStats(j, r.run)
	})
}

func (d *differ) addCosts(j *jsonObject) {
	for i, name := range costNames {
		j.literal(strings.ReplaceAll(name, "-", "_"), d.costs[i])
	}
}
