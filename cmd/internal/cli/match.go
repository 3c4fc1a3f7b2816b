package cli

import (
	"bufio"
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check/plain"
	"github.com/isoprop/isoprop/internal/solver/remote"
	"github.com/isoprop/isoprop/search/sat"
)

// matcher is one run of the match command.
type matcher struct {
	*app
	query                 queryFlags
	induced, homomorphism bool

	options  gip.Options
	sources  []*graph.Graph
	origins  []origin
	patterns []*gip.Pattern
	paths    []string
}

func (a *app) matchCommand() *cobra.Command {
	m := &matcher{app: a}
	c := &cobra.Command{
		Use:   "match PATTERNS TARGET",
		Short: "Find patterns inside a graph, or inside each graph of a file",
		Example: `  isoprop match triangle.g6 network.dimacs
  isoprop match --induced --count --distinct ring.g6 many.g6
  isoprop match --count queries.graph proteins.graph
  isoprop match --smarts 'C(=O)[OH]' compounds.smi`,
		Args: arguments(2, 2),
		RunE: a.run(m.match),
	}
	c.Flags().BoolVar(&m.induced, "induced", false, "also require non-edges to map to non-edges")
	c.Flags().BoolVar(&m.homomorphism, "homomorphism", false, "let vertices share an image, and edges too")
	c.Flags().BoolVar(&m.query.withEdges, "with-edges", false, "make the image of each edge part of a match, which tells parallel edges apart")
	c.Flags().BoolVar(&m.query.distinctSets, "distinct-sets", false, "one match for each set of target vertices; lists them unless --count")
	m.query.addTo(c)
	a.input.addTo(c)
	a.input.addSMARTSTo(c)
	a.input.addStereoTo(c)
	a.addReportFlags(c)
	a.addDrawFlag(c)
	return c
}

func (m *matcher) mode() gip.Mode {
	switch {
	case m.induced:
		return gip.Induced
	case m.homomorphism:
		return gip.Homomorphism
	}
	return gip.Subgraph
}

func (m *matcher) match(ctx context.Context, paths []string) (status exitStatus, err error) {
	if m.induced && m.homomorphism {
		return exitError, errors.New("--induced and --homomorphism cannot go together")
	}
	m.paths, m.out.mode = paths, m.mode().String()
	m.options, err = m.query.options(m.app)
	if err != nil {
		return exitError, err
	}
	run := startStats()
	targets, err := m.open()
	if err != nil {
		return exitError, err
	}
	defer targets.close()
	run.read = run.lap()
	m.relay.status = exitNo
	switch {
	case targets.only != nil && len(m.patterns) == 1:
		return m.matchOnly(ctx, targets.only, run)
	case m.query.cnf != "":
		return exitError, errors.New("--cnf needs one pattern, and a target file with one graph")
	case m.drawing != "":
		return exitError, errDrawMany
	case targets.only != nil:
		err = m.matchPatterns(remote.With(ctx, nil), targets.only)
	default:
		err = m.matchTargets(ctx, targets)
	}
	return m.relay.status, err
}

// open reads the patterns, and opens the targets.
func (m *matcher) open() (targets *graphStream, err error) {
	m.sources, m.origins, targets, err = m.openPair(m.paths)
	for i, source := range m.sources {
		m.origins[i] = m.spell(m.origins[i])
		m.patterns = append(m.patterns, m.newPattern(source, m.mode()))
	}
	return targets, err
}

func (a *app) newPattern(g *graph.Graph, mode gip.Mode) *gip.Pattern {
	if a.input.Chemistry {
		return gip.NewMoleculePattern(g, mode)
	}
	return gip.NewPattern(g, mode)
}

func (m *matcher) newAnswer(run *runStats) *answer {
	no := [...]string{gip.Subgraph: "not found as a subgraph", gip.Induced: "not found as an induced subgraph", gip.Homomorphism: "not found as a homomorphic image"}[m.mode()]
	return &answer{app: m.app, query: &m.query, run: run, yes: no[len("not "):], no: no, counted: no[len("not found "):]}
}

func (m *matcher) search(ctx context.Context, pattern int, target *graph.Graph, options gip.Options, visit func(image, edges []int) bool) (result gip.Result, err error) {
	switch {
	case m.query.listing():
		result, err = m.patterns[pattern].EachWithEdges(ctx, target, options, visit)
	case m.query.count:
		result, err = m.patterns[pattern].Count(ctx, target, options)
	default:
		result, err = m.patterns[pattern].Find(ctx, target, options)
	}
	return result, explainDirection(err, m.paths, m.sources[pattern])
}

func (m *matcher) matchOnly(ctx context.Context, target *graph.Graph, run *runStats) (exitStatus, error) {
	source := m.sources[0]
	switch {
	case m.query.plain && m.input.Chemistry:
		return exitError, errors.New("the plain formula does not cover a match of molecules")
	case m.query.plain && m.homomorphism:
		return m.writePlain(ctx, &m.query.cnfFlags, m.paths, source, target, func(c *plain.Circuit) { c.Loose(source, target, false, true) })
	case m.query.plain:
		return m.writePlain(ctx, &m.query.cnfFlags, m.paths, source, target, func(c *plain.Circuit) { c.Embedding(source, target, m.mode() == gip.Induced) })
	case m.query.cnf != "":
		model := cp.NewModel()
		if _, err := m.patterns[0].Post(model, target, m.options); err != nil {
			return exitError, explainDirection(err, m.paths, source)
		}
		return exitYes, m.out.toFile(m.query.cnf, func(w *bufio.Writer) error { return sat.WriteDIMACS(ctx, w, model) })
	}
	if err := m.checkDrawing(source, target); err != nil {
		return exitError, err
	}
	r := m.newAnswer(run)
	result, err := m.search(ctx, 0, target, m.options, func(image, edges []int) bool { return r.list(m.solution(source, target, image, edges)) })
	if err != nil {
		return exitError, err
	}
	status := r.conclude(result.Result, result.Reason, m.solution(source, target, result.Image, result.EdgeImage))
	return status, r.drawPair(m.paths, [2]*graph.Graph{source, target}, result.Image, result.Status, result.Reason)
}

func (m *matcher) solution(source, target *graph.Graph, image, edges []int) solution {
	vertices := m.mapSolution(source, target, image)
	if edges == nil {
		return vertices
	}
	return func(j *jsonObject) {
		vertices(j)
		if j == nil {
			m.out.edgeMapping(source, edges)
			return
		}
		j.key("edge_maps").edgeMapping(source, edges)
	}
}
