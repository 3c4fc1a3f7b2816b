package gip

import (
	"fmt"
	"math"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/pairs"
	"github.com/isoprop/isoprop/internal/cost/relation"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/match/pattern"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// placing is a map and its constraints as the placer takes them.
type placing struct {
	limits []*pairs.Limit
	// rules is the last of those, if it holds tests. windows holds their tables.
	rules     *pairs.Limit
	windows   map[sameWindow]*pairs.Table
	isPartial bool
	// isWhole says that no other constraint bears on the images, and isSymmetric that none reads a total that the limits lack.
	isWhole, isSymmetric bool
}

// Price implements table.Poster.
func (c *constraint) Price(spec pairs.Spec) (total *pairs.Total) {
	f := (*Map)(c)
	f.opaque(func() { f.enforcing(func() { total = pairs.Post(f.m, f.vars, spec) }) })
	f.pairTotals = append(f.pairTotals, total)
	return total
}

// PairCost is a term of a PairTotal: Weight times a table at the images of two different source vertices.
type PairCost struct{ U, W, Weight int }

// PairTotal returns a variable for the sum of some terms, whose table is cost. Under a partial map an image may be
// Unmapped. It needs at most 256 source vertices and 1,024 target vertices. A cost outside low..high aborts the model.
func (f *Map) PairTotal(terms []PairCost, low, high int, cost func(v, y int) int) (total cp.Var) {
	own := f.costTable(false, low, high, cost)
	t := &pairs.Table{Low: own.Low, High: own.High, At: func(v, y int) (wide.Int, bool) { return own.At(v, y), true }}
	var spec pairs.Spec
	size := 0.0
	for _, term := range terms {
		if term.U == term.W || min(term.U, term.W) < 0 || max(term.U, term.W) >= len(f.vars) {
			f.m.Abort(fmt.Errorf("%w: %d and %d are not two vertices of the source", cp.ErrMisuse, term.U, term.W))
			return 0
		}
		size += math.Abs(float64(term.Weight)) * max(math.Abs(float64(low)), math.Abs(float64(high)))
		spec.Terms = append(spec.Terms, pairs.Term{U: int32(term.U), W: int32(term.W), Weight: wide.Of(term.Weight), Table: t})
	}
	switch {
	case len(f.vars) > pairs.MaxSource || f.target.NumVertices() > pairs.MaxTarget || low > high:
		f.m.Abort(fmt.Errorf("%w: a total on pairs needs smaller graphs, and a range that is not empty", cp.ErrMisuse))
	case size > cp.MaxValue/4:
		f.m.Abort(fmt.Errorf("%w: %d costs in %d..%d", cp.ErrOverflow, len(terms), low, high))
	default:
		return (*constraint)(f).Price(spec).Var
	}
	return 0
}

func (f *Map) describe(objective []linear.Term) placing {
	p := placing{isSymmetric: true}
	f.store.describe(&p)
	for _, t := range f.pairTotals {
		own := t.Limits(objective)
		p.limits = append(p.limits, own...)
		p.isSymmetric = p.isSymmetric && (own != nil || !t.IsRead())
		p.isWhole = p.isWhole && (!t.IsRead() || slices.ContainsFunc(own, func(l *pairs.Limit) bool { return l.Aimed }))
	}
	for _, r := range f.relations.stated {
		p.addRelation(r, len(f.vars))
	}
	if f.tables != nil {
		p.addTables(f.tables)
	}
	p.isWhole = p.isWhole && !slices.ContainsFunc(f.vars, f.isWatchedByOthers)
	p.isSymmetric = p.isSymmetric && p.isWhole
	return p
}

func (f *Map) isWatchedByOthers(x cp.Var) bool {
	for watcher := range f.m.Watchers(x) {
		if (f.tables == nil || watcher != f.tables.Handle()) && !covered(f.relations.enforcing, int(watcher)) {
			return true
		}
	}
	return false
}

// ruleTable is 1 where a test fails.
func ruleTable(allows func(v, y int) bool) *pairs.Table {
	return &pairs.Table{High: wide.Of(1), At: func(v, y int) (wide.Int, bool) { return wide.Of(asInt(!allows(v, y))), true }}
}

func (p *placing) addRule(u, w int32, t *pairs.Table) {
	if len(p.limits) == 0 || p.limits[len(p.limits)-1] != p.rules {
		p.rules = &pairs.Limit{Each: true, Most: func() wide.Int { return wide.Int{} }}
		p.limits = append(p.limits, p.rules)
	}
	p.rules.Terms = append(p.rules.Terms, pairs.Term{U: u, W: w, Weight: wide.Of(1), Table: t})
}

func (p *placing) addRelation(r *relation.Relation, vertices int) {
	if len(r.Items) > 2 || int(slices.Max(r.Items)) >= vertices {
		p.isWhole = false
		return
	}
	key := sameWindow{tested: r}
	if w := r.Window; w != nil {
		key = sameWindow{first: w.Terms[0], last: w.Terms[len(w.Terms)-1], Range: w.Range, outside: r.Outside, items: len(r.Items)}
	}
	if p.windows == nil {
		p.windows = map[sameWindow]*pairs.Table{}
	}
	if p.windows[key] == nil {
		images := make([]int, 2)
		p.windows[key] = ruleTable(func(v, y int) bool {
			images[0], images[1] = v, y
			return r.Holds(images[:len(r.Items)])
		})
	}
	p.addRule(r.Items[0], r.Items[len(r.Items)-1], p.windows[key])
}

// sameWindow lets relations share a table.
type sameWindow struct {
	tested      *relation.Relation
	first, last relation.Term
	relation.Range
	outside bool
	items   int
}

// addEdges says that edges go to edges, and if induced the other pairs to others.
func (p *placing) addEdges(problem *pattern.Problem) {
	source, target := problem.Source, problem.Target
	byKind := map[int32]*pairs.Table{}
	apart := ruleTable(func(v, y int) bool { return !slices.Contains(target.Neighbors(int32(v)), int32(y)) })
	for u := range int32(source.Order()) {
		for arc := source.Start[u]; arc < source.Start[u+1]; arc++ {
			kind := source.KindAt(arc)
			if byKind[kind] == nil {
				byKind[kind] = ruleTable(func(v, y int) bool {
					at := slices.Index(target.Neighbors(int32(v)), int32(y))
					return at >= 0 && problem.Fits(kind, target.KindAt(target.Start[v]+int32(at)))
				})
				byKind[kind].Beside = func(v int) []int32 { return target.Neighbors(int32(v)) }
			}
			if u < source.To[arc] {
				p.addRule(u, source.To[arc], byKind[kind])
			}
		}
		for w := int32(0); problem.Induced && w < u; w++ {
			if !slices.Contains(source.Neighbors(u), w) {
				p.addRule(w, u, apart)
			}
		}
	}
}

func (p *placing) addTables(tables *table.Map) {
	limits, isAll := tables.Limits()
	p.limits = append(p.limits, limits...)
	p.isWhole = p.isWhole && isAll
}
