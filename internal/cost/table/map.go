package table

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/solver/cnf"
)

// Store is what the domains of a map offer to its tables.
type Store interface {
	// Observe has a propagator run whenever a domain changes.
	Observe(f *Map, h cp.Handle)
	// Changed is told of each event that Observe has watched for.
	Changed(u int32)
	// AppendFixed appends at least the vertices fixed since the last call in force.
	AppendFixed(dst []Pair) []Pair
	// Bounder makes the bounder of one side of a sum, and Filter the one that prunes by the rules.
	Bounder(side *Side) Bounder
	Filter(rules *Side) Bounder
}

// Pair is a fixed vertex with its image.
type Pair struct{ Vertex, Image int32 }

// Bounder bounds one side of a total.
type Bounder interface {
	// Bound returns a lower bound on the side's aggregate, or anything above the limit if no map is
	// within it. It may remove values that no map within the limit has.
	Bound(limit wide.Int) wide.Int
	// Restarted is called at the root after a restart.
	Restarted()

	// Pivot may return a vertex to branch on, and Value a good image for an open vertex.
	Pivot() (u int32, ok bool)
	Value(u int32) (v int32, ok bool)
	// Witness returns a whole map that keeps the rules and has the least cost, or nil if none is known.
	Witness() func(u int32) int32
	// Least may bound the cost of some vertices, with their edges. They must be all that is open in a
	// part, and the bound is exact once they are fixed.
	Least(vertices []int32) (least wide.Int, ok bool)
}

// NoAdvice is embedded by a Bounder for the advice that it cannot give.
type NoAdvice struct{}

// Pivot implements Bounder.
func (NoAdvice) Pivot() (int32, bool) { return 0, false }

// Value implements Bounder.
func (NoAdvice) Value(int32) (int32, bool) { return 0, false }

// Witness implements Bounder.
func (NoAdvice) Witness() func(int32) int32 { return nil }

// Least implements Bounder.
func (NoAdvice) Least([]int32) (wide.Int, bool) { return wide.Int{}, false }

// Map holds the tables of one map. As a propagator it lists the vertices in the order in which
// they get fixed, and wakes the totals.
type Map struct {
	Model  *cp.Model
	Vars   []cp.Var
	Graphs [2]*graph.Graph
	Shapes [2]*structure.Graph
	Store  Store
	// Shared lets parallel edges have one image.
	Shared bool

	// relations is the total of all relations, which must be 0.
	relations    *Total
	sums, maxima []*Total
	order, rank  []int32 // order[:fixed] are fixed, and rank is its inverse
	image        []int32
	fixed        int
	scratch      []Pair
	values       []int
	// woken says that a side has become active since the last restart.
	woken bool
	// deferred keeps the bounders of the sums idle. showing is 1 while the variables show a match.
	deferred bool
	showing  int
	self     cp.Handle
}

// Post completes a Map whose exported fields are set.
func (f *Map) Post() {
	n := len(f.Vars)
	f.order, f.rank, f.image = make([]int32, n), make([]int32, n), make([]int32, n)
	f.Model.AddPropagator(f)
	f.relations = f.newTotal(Spec{Greatest: true})
	f.relations.sides[0].Bounder = f.Store.Filter(f.Relations())
}

// Relate adds a table that must be 0 for every item.
func (f *Map) Relate(t *Table) {
	f.relations.sides[0].add(Term{t, 1})
	f.relations.rewind()
}

// Total adds a variable for an aggregate. The caller has checked that it fits.
func (f *Map) Total(spec Spec) *Total {
	t := f.newTotal(spec)
	if spec.Greatest {
		f.maxima = append(f.maxima, t)
	} else {
		f.sums = append(f.sums, t)
	}
	return t
}

// Totals returns all but that of the relations.
func (f *Map) Totals() []*Total { return slices.Concat(f.sums, f.maxima) }

// Relations returns the side that costs nothing wherever the relations hold.
func (f *Map) Relations() *Side { return &f.relations.sides[0] }

// Attach implements cp.Propagator.
func (f *Map) Attach(_ *cp.Model, self cp.Handle) {
	f.self = self
	f.Store.Observe(f, self)
}

// Notify implements the optional method of cp.Propagator.
func (f *Map) Notify(u int) { f.Store.Changed(int32(u)) }

// Trusted implements the optional method of cp.Propagator.
func (*Map) Trusted() {}

// Encode implements cnf.Encodable. The totals state all that there is.
func (*Map) Encode(*cnf.Formula) {}

// Propagate implements cp.Propagator.
func (f *Map) Propagate(m *cp.Model) cp.Status {
	f.scratch = f.Store.AppendFixed(f.scratch[:0])
	fixed := int32(f.fixed)
	for _, pair := range f.scratch {
		u := pair.Vertex
		if f.rank[u] < fixed && f.order[f.rank[u]] == u {
			continue
		}
		f.order[fixed], f.rank[u], f.image[u] = u, fixed, pair.Image
		fixed++
	}
	m.SetInt(&f.fixed, int(fixed))
	f.scheduleBounders()
	for _, t := range f.maxima {
		m.Schedule(t.self)
	}
	return cp.Fixpoint
}

func (f *Map) scheduleBounders() {
	f.Model.Schedule(f.relations.self)
	for _, t := range f.sums {
		f.Model.Schedule(t.self)
	}
}

// Fixed returns the vertices known to be fixed, oldest first.
func (f *Map) Fixed() []int32 { return f.order[:f.fixed] }

// ImageOf returns the image of a vertex, if it is among Fixed.
func (f *Map) ImageOf(u int32) (v int32, fixed bool) {
	return f.image[u], f.isAmongFirst(u, f.fixed)
}

func (f *Map) isAmongFirst(u int32, count int) bool {
	return int(f.rank[u]) < count && f.order[f.rank[u]] == u
}

// Evaluate returns an aggregate of a whole map.
func (f *Map) Evaluate(a *Aggregate, image func(u int32) int32) (value wide.Int) {
	for u := range int32(len(f.Vars)) {
		value = a.combine(value, a.Vertex(u, image(u)))
		if !a.HasEdges() {
			continue
		}
		for _, w := range f.Shapes[0].Neighbors(u) {
			if w < u {
				value = a.combine(value, a.Pair(u, w, image(u), image(w)))
			}
		}
	}
	return value
}

// Check reports whether a whole map keeps the relations and gives each total its value.
func (f *Map) Check(image []int) bool {
	imageOf := func(u int32) int32 { return int32(image[u]) }
	totals, rules := f.Totals(), f.Relations()
	if rules.HasEdges() || slices.ContainsFunc(rules.vertices, func(t shiftedTerm) bool { return !t.Rechecked }) {
		totals = append(totals, f.relations)
	}
	for _, t := range totals {
		side := &t.sides[0]
		value := f.Evaluate(side.Aggregate, imageOf)
		if value.IsInfinite() || side.rounded(value) != f.Model.Value(t.Var) {
			return false
		}
	}
	return true
}
