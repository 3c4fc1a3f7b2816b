// Package post puts a model in normal form on a kernel. Families become tables of their maps, and
// the rest becomes constraints.
package post

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/cost/pairs"
	"github.com/isoprop/isoprop/internal/cost/relation"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/models/internal/eval"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/normal"
	"github.com/isoprop/isoprop/search"
)

// Instance is a model on a kernel.
type Instance struct {
	Model *cp.Model
	// Declared holds the model's own variables that the search decides.
	Declared []cp.Var
	// Goal is nil without an objective, or if the maps are Refuted.
	Goal *Goal
	// Refuted says that the maps alone have no solution, so that nothing else has been posted.
	Refuted bool
	// Distinct says that the symmetries are those which the text keeps, and that there may be some.
	Distinct bool

	program *expr.Program
	form    *normal.Form
	unknowns
	// checker evaluates the text, and definer what the normal form has substituted.
	checker, definer *eval.Evaluator
	defined          map[normal.Element]int
}

// New fails through the program's source, or returns the error of ctx.
func New(ctx context.Context, p *expr.Program, form *normal.Form, options gip.Options) (*Instance, error) {
	m := cp.NewModel()
	in := &Instance{Model: m, program: p, form: form, defined: map[normal.Element]int{}}
	in.unknowns = unknowns{m: m, vars: make([][]cp.Var, p.ArrayCount)}
	in.Distinct = options.Distinct && (len(p.Maps) == 0 || !namesAll(p.Maps[0]))
	options.Limit, options.Distinct = 0, false // each search says what it wants
	for _, f := range p.Maps {
		in.postMap(f, options)
	}
	for _, a := range p.Arrays {
		in.postArray(a)
	}
	alive, err := m.Propagate(ctx)
	if !alive {
		in.Refuted = true // there may be no vertex for an image to be
		return in, err
	}
	c := &compiler{unknowns: &in.unknowns, Evaluator: eval.New(p, &in.unknowns), program: p, ctx: ctx}
	c.constants, c.hoisted = map[int]cp.Var{0: 0}, map[*expr.Node]cp.Var{}
	c.keys, c.pairTables, c.spellings = map[keyName]*relation.Key{}, map[string]*pairs.Table{}, map[*expr.Node]string{}
	c.needsClauses = options.Engine == search.SAT
	in.declaring(p.Maps, in.reads(), func() { in.postSteps(c) })
	in.checker, in.definer = eval.New(p, in), c.fork()
	m.Post((*checked)(in))
	return in, nil
}

func namesAll(f *expr.Map) bool {
	return f.Partial == nil && f.IsOneToOne() && !f.WithEdges && (f.ComparesSides || f.Source.Reads.All)
}

func (in *Instance) postMap(f *expr.Map, options gip.Options) {
	m, own := in.Model, postedMap{graphs: f.Keeping(in.form.Labels(f))}
	source, target := own.graphs[0], own.graphs[1]
	options.WithEdges = f.WithEdges || f.Chooses
	var err error
	switch {
	case f.Partial != nil:
		in.vars[f.Measure.Number] = make([]cp.Var, 1)
		own.Map, in.vars[f.Measure.Number][0], err = gip.PostPartial(m, source, target, *f.Partial, options)
	case f.Subgraph:
		own.Map, err = f.Pattern(source).Post(m, target, options)
	default:
		own.Map, err = gip.Post(m, source, target, options)
	}
	if errors.Is(err, gip.ErrMixedDirection) {
		err = fmt.Errorf("of %s and %s, %w; see the option directed of load", f.Source.Name, f.Target.Name, err)
	}
	if err != nil {
		in.program.Fail(f.At, err.Error())
	}
	own.tables = m.Constraints()[len(m.Constraints())-1].(table.Poster)
	if options.WithEdges {
		own.ranks = own.tables.Ranks(!f.WithEdges)
	}
	if f.WithEdges {
		in.Declared = append(in.Declared, own.ranks...)
	}
	in.posted = append(in.posted, own)
}

func (in *Instance) postArray(a *expr.Array) {
	vars := make([]cp.Var, a.Length())
	for i := range vars {
		switch {
		case in.form.Definitions[normal.Element{Array: a, Index: i}] != nil:
			continue
		case a.Values != nil:
			vars[i] = in.Model.SparseVar(a.Values)
		default:
			vars[i] = in.Model.IntVar(a.Element.Bounds())
		}
		in.Declared = append(in.Declared, vars[i])
	}
	in.vars[a.Number] = vars
}

func (in *Instance) postSteps(c *compiler) {
	for _, step := range in.form.Requirements {
		switch step.Method {
		case normal.Label:
		case normal.Pin:
			c.enforcePin(step.Node)
		case normal.Relation:
			relater{compiler: c, f: step.Map, keysEdges: true}.enforce(step.Node)
		case normal.Placement:
			c.enforceBudget(step)
		default:
			c.enforce(step.Node)
		}
	}
	if in.form.Objective.Node != nil {
		in.Goal = c.postGoal(in.form.Objective)
	}
}

// reads returns what symmetries must keep of each graph. Distinct solutions are defined by the text.
func (in *Instance) reads() []gip.Reads {
	p := in.program
	reads := in.form.Reads(len(p.Graphs))
	for i := 0; in.Distinct && i < len(reads); i++ {
		reads[i] = p.Graphs[i].Reads
	}
	// A symmetry of one map may move another map too, so it must keep its labels.
	for i := 0; len(p.Maps) > 1 && i < len(p.Maps); i++ {
		for side, g := range [2]*expr.Graph{p.Maps[i].Source, p.Maps[i].Target} {
			vertexLabels, edgeLabels := in.posted[i].graphs[side].LabelAttributes()
			own := &reads[g.Number]
			own.VertexAttributes = slices.Concat(own.VertexAttributes, vertexLabels)
			own.EdgeAttributes = slices.Concat(own.EdgeAttributes, edgeLabels)
		}
	}
	return reads
}

// declaring runs post with each map told what the model reads of its graphs.
func (in *Instance) declaring(maps []*expr.Map, reads []gip.Reads, post func()) {
	if len(maps) == 0 {
		post()
		return
	}
	f := maps[0]
	source, target := reads[f.Source.Number], reads[f.Target.Number]
	if f.ComparesSides {
		source.All, target.All = true, true
	}
	in.posted[f.Number].Declare(source, target, func() { in.declaring(maps[1:], reads, post) })
}

// Map returns a posted map, and its graphs with all the labels that it keeps.
func (in *Instance) Map(f *expr.Map) (posted *gip.Map, graphs [2]*graph.Graph) {
	return in.posted[f.Number].Map, in.posted[f.Number].graphs
}

// Element returns the value of a variable at a solution that has been checked.
func (in *Instance) Element(a *expr.Array, index int) int {
	element := normal.Element{Array: a, Index: index}
	definition := in.form.Definitions[element]
	if definition == nil {
		return in.unknowns.Element(a, index)
	}
	if _, known := in.defined[element]; !known {
		in.defined[element] = in.definer.Value(definition)
	}
	return in.defined[element]
}

// Objectives evaluates all that the text has, at a solution.
func (in *Instance) Objectives() (values []*big.Int) {
	for _, o := range in.program.Objectives {
		values = append(values, in.checker.Exact(o.Node))
	}
	return values
}
