package models

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/cost/table"
)

// instance is a program posted on a kernel.
type instance struct {
	*program
	m        *cp.Model
	declared []cp.Var
	goal     *goal    // nil without an objective
	best     *big.Int // its least cost so far
	// ties is the cost that all solutions must equal, or nil.
	ties    *big.Int
	posting gip.Options
	// checked leaves out the requirements on parallel edges, which their map checks.
	checked []*node
	checker *evaluator
}

func (p *program) instantiate(ctx context.Context, options gip.Options) (in *instance, err error) {
	defer catch(&err)
	in = &instance{program: p, m: cp.NewModel(), posting: options}
	c := &compiler{program: p, ctx: ctx, constants: map[int]cp.Var{0: 0}}
	c.evaluator = evaluator{source: p.source, m: in.m, slots: make([]int, p.slotCount), abort: func(err *Error) { panic(err) }}
	for _, f := range p.maps {
		c.postMap(f, options)
	}
	for _, a := range p.arrays {
		a.vars = make([]cp.Var, a.length())
		for i := range a.vars {
			if a.values != nil {
				a.vars[i] = in.m.SparseVar(a.values)
			} else {
				a.vars[i] = c.resultVar(a.element)
			}
		}
		in.declared = append(in.declared, a.vars...)
	}
	if alive, err := in.m.Propagate(ctx); !alive {
		return in, err // there may be no vertex for an image to be
	}
	c.declaring(p.maps, func() {
		for _, n := range p.requirements {
			c.enforce(n)
			if !p.pairsParallels(n) {
				in.checked = append(in.checked, n)
			}
		}
		if p.objective != nil {
			in.goal = c.postGoal()
		}
	})
	in.checker = c.fork()
	in.m.Post(in)
	return in, nil
}

// Post implements cp.Constraint: the compiler has posted it all.
func (*instance) Post(*cp.Model) {}

// Check evaluates the requirements as written.
func (in *instance) Check(m *cp.Model) bool {
	sound := true
	in.checker.abort = func(err *Error) {
		sound = false
		m.Abort(err)
	}
	return !slices.ContainsFunc(in.checked, func(n *node) bool { return !in.checker.holds(n) }) &&
		(in.goal == nil || in.goal.agrees(m)) && sound
}

// RoundingSlack implements hints.Rounded.
func (in *instance) RoundingSlack() int {
	if in.goal == nil || !in.goal.core.wide {
		return 0
	}
	return in.goal.high - in.goal.low + 1
}

// Improves implements hints.Rounded.
func (in *instance) Improves() bool { return in.goal.isWithinLimit() }

// absorbEqualities makes labels of the attributes that a requirement keeps equal
// everywhere, so that refinement sees them.
func (p *program) absorbEqualities() {
	for _, n := range p.requirements {
		f := soleMap(n)
		if n.op != opAll || f == nil || n.clauses[0].filter != nil || n.operands[0].sameAttribute == nil {
			continue
		}
		same := n.operands[0].sameAttribute
		isItem := func(owner *node) bool { return owner.op == opBound && owner.value == n.clauses[0].variable.value }
		isImage := func(owner *node) bool { return owner.mapping != nil && owner.typ == n.clauses[0].variable.typ }
		if !slices.ContainsFunc(same.owners[:], isItem) || !slices.ContainsFunc(same.owners[:], isImage) {
			continue
		}
		if n.clauses[0].variable.typ == vertexType {
			f.alsoVertex = append(f.alsoVertex, same.name)
		} else {
			f.alsoEdge = append(f.alsoEdge, same.name)
		}
	}
}

// label gives a map's graphs the labels that it keeps. It returns the pattern of a match.
func (p *program) label(f *namedMap) (pattern *gip.Pattern) {
	for i, g := range [2]*namedGraph{f.source, f.target} {
		vertexLabels, edgeLabels := g.LabelAttributes()
		// The extra attributes go first, so that they line up when the graphs' own differ.
		vertexLabels, edgeLabels = slices.Concat(f.alsoVertex, orElse(f.vertexLabels, vertexLabels)), slices.Concat(f.alsoEdge, orElse(f.edgeLabels, edgeLabels))
		f.labelled[i] = g.WithOptionalLabels(vertexLabels, edgeLabels)
		// A symmetry of one map may move another map too, so it must keep its labels.
		if len(p.maps) > 1 {
			g.reads.VertexAttributes, g.reads.EdgeAttributes = append(g.reads.VertexAttributes, vertexLabels...), append(g.reads.EdgeAttributes, edgeLabels...)
		}
	}
	for i, g := range f.labelled {
		if g.NumEdges() == 0 && f.labelled[1-i].Directed() {
			f.labelled[i] = g.Bidirected() // without edges it has no direction
		}
	}
	f.ambiguous, f.matchTarget = hasEqualParallels(f.labelled[1]), f.labelled[1]
	switch {
	case f.partial != nil:
		f.ambiguous = hasParallels(f.labelled[0]) || hasParallels(f.labelled[1])
	case f.isMoleculeMatch():
		pattern = gip.NewMoleculePattern(f.labelled[0], f.mode)
		for i, g := range f.labelled {
			f.labelled[i] = g.WithOptionalLabels(nil, nil) // the pattern knows what to keep
		}
	case f.subgraph:
		pattern = gip.NewPattern(f.labelled[0], f.mode)
	}
	return pattern
}

func (f *namedMap) isMoleculeMatch() bool {
	return f.subgraph && f.source.chemical && f.vertexLabels == nil
}

func (c *compiler) postMap(f *namedMap, options gip.Options) {
	pattern := c.label(f)
	options.Limit, options.Distinct = 0, false // each search says what it wants
	var err error
	switch {
	case f.partial != nil:
		f.posted, f.measure.vars[0], err = gip.PostPartial(c.m, f.labelled[0], f.labelled[1], *f.partial, options)
	case f.subgraph:
		f.posted, err = pattern.Post(c.m, f.matchTarget, options)
	default:
		f.posted, err = gip.Post(c.m, f.labelled[0], f.labelled[1], options)
	}
	if errors.Is(err, gip.ErrMixedDirection) {
		c.program.fail(f.at, fmt.Sprintf("of %s and %s, %v; see the option directed of load", f.source.name, f.target.name, err))
	} else if err != nil {
		c.program.fail(f.at, err.Error())
	}
	posted := c.m.Constraints()
	f.tables = posted[len(posted)-1].(table.Poster)
}

func hasEqualParallels(g *graph.Graph) bool { return g.MergeParallel().NumEdges() < g.NumEdges() }

func hasParallels(g *graph.Graph) bool {
	return hasEqualParallels(g.WithLabels([]string{}, []string{}))
}

// declaring runs post with each map told what the model reads of its graphs. If
// the model compares a map's vertices with their images, permuting one side alone
// is no symmetry.
func (c *compiler) declaring(maps []*namedMap, post func()) {
	if len(maps) == 0 {
		post()
		return
	}
	f := maps[0]
	source, target := f.source.reads, f.target.reads
	if c.roles.Root(f.sourceRole) == c.roles.Root(f.targetRole) {
		source.All, target.All = true, true
	}
	f.posted.Declare(source, target, func() { c.declaring(maps[1:], post) })
}
