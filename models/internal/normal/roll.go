package normal

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// roller makes families of written-out terms. Terms have one shape if they differ only in their
// constants. Those become columns, with a value for each item.
type roller struct {
	*normalizer
	op expr.Operation
	// layers holds, for each shape, groups in which no item has two terms.
	layers map[string][]*group
	groups []*group
	// others are the terms that fit no family. Each group comes after so many of them.
	others []term
}

type group struct {
	f    *expr.Map
	sort expr.Type
	// after is the number of other terms before it.
	after int
	// model is one of the terms, and ends are its vertices.
	model   *expr.Node
	ends    []int
	members []member
	// memberOf is by item.
	memberOf map[int]int
}

type member struct {
	term
	item      int
	constants []*expr.Node
}

// roll is for the operands of an aggregate that is no sum. Their order must mean nothing.
func (z *normalizer) roll(op expr.Operation, operands []*expr.Node) []*expr.Node {
	var terms []term
	one := whole(1)
	for _, operand := range operands {
		terms = append(terms, term{one, operand})
	}
	return newLinear(z.rollTerms(op, terms)...).atoms()
}

func (z *normalizer) rollSum(l *linear) *linear {
	return &linear{z.rollTerms(expr.OpSum, l.terms), l.constant}
}

func (z *normalizer) rollIfLong(l *linear) *linear {
	if !areMany(l.atoms()) {
		return l
	}
	return z.rollSum(l)
}

func (z *normalizer) rollTerms(op expr.Operation, terms []term) (rolled []term) {
	r := &roller{normalizer: z, op: op, layers: map[string][]*group{}}
	for _, t := range terms {
		if !r.take(t) {
			r.others = append(r.others, t)
		}
	}
	worthwhile, done := r.worthTables(), 0
	for _, g := range r.groups {
		rolled = append(rolled, r.others[done:g.after]...)
		done = g.after
		if worthwhile[g.kind()] {
			family := r.family(g)
			for _, m := range g.members {
				r.inherit(family.atom, m.atom)
			}
			rolled = append(rolled, family)
			continue
		}
		for _, m := range g.members {
			rolled = append(rolled, m.term)
		}
	}
	return append(rolled, r.others[done:]...)
}

// kind says which tables a group would be among.
type kind struct {
	f    *expr.Map
	sort expr.Type
}

func (g *group) kind() kind { return kind{g.f, g.sort} }

// worthTables weighs a pass over the whole source for each table against a kernel constraint for each term.
func (r *roller) worthTables() map[kind]bool {
	// A constraint costs as much as about itemsPerTerm items of a table, and takes the memory of
	// entriesPerTerm. On a small pattern, tables are what lets the matcher take over.
	const itemsPerTerm, entriesPerTerm, smallPattern = 16, 1024, 256
	terms, tables := map[kind]int{}, map[kind]int{}
	for _, g := range r.groups {
		terms[g.kind()] += len(g.members)
		tables[g.kind()]++
	}
	worthwhile := map[kind]bool{}
	for k, count := range terms {
		items := k.f.Source.Count(k.sort)
		dense := itemsPerTerm*count >= items && tables[k]*items <= entriesPerTerm*count
		worthwhile[k] = dense || k.f.Subgraph && k.f.Source.NumVertices() <= smallPattern
	}
	return worthwhile
}

// take reports whether a term has joined a group.
func (r *roller) take(t term) bool {
	place, ok := placeOf(t.atom)
	if image, _, _ := expr.PinOf(t.atom); !ok || image != nil && r.op == expr.OpAll || !r.spend(int(t.atom.Size)) {
		return false
	}
	s := shape{f: place.f, ends: place.ends}
	s.describe(t.atom, false)
	next := member{t, place.item, s.constants}
	for _, g := range r.layers[string(s.text)] {
		at, taken := g.memberOf[place.item]
		switch {
		case !taken:
			g.add(next)
			return true
		case slices.EqualFunc(g.members[at].constants, next.constants, expr.Alike):
			g.members[at].factor = r.combine(g.members[at].factor, t.factor)
			r.inherit(g.members[at].atom, t.atom)
			return true
		}
	}
	g := &group{f: place.f, sort: place.sort, after: len(r.others), model: t.atom, ends: place.ends, memberOf: map[int]int{}}
	g.add(next)
	r.layers[string(s.text)] = append(r.layers[string(s.text)], g)
	r.groups = append(r.groups, g)
	return true
}

// combine returns the factor of a term that comes twice.
func (r *roller) combine(a, b *big.Rat) *big.Rat {
	if r.op != expr.OpSum {
		return a
	}
	return new(big.Rat).Add(a, b)
}

func (g *group) add(m member) {
	g.memberOf[m.item] = len(g.members)
	g.members = append(g.members, m)
}

// place is the item that a term is on. ends holds the vertex, or the two ends of the edge.
type place struct {
	kind
	item int
	ends []int
}

func placeOf(n *expr.Node) (p place, ok bool) {
	s := scopeOf(n)
	isNamed := func(v *expr.Node) bool { return v.Op == expr.OpConstant }
	if !s.isLocal() || len(s.vertices) == 0 || !isNamed(s.vertices[0]) || !isNamed(s.vertices[len(s.vertices)-1]) || !isClosed(n) {
		return p, false
	}
	if len(s.vertices) == 1 {
		return place{kind{s.f, expr.VertexType}, s.vertices[0].Value, []int{s.vertices[0].Value}}, true
	}
	edge, joined := edgeBetween(s.f, s.vertices[0].Value, s.vertices[1].Value)
	if !joined || !s.f.TakesTables(expr.EdgeType) {
		return p, false
	}
	from, to := s.f.Source.Edge(edge)
	return place{kind{s.f, expr.EdgeType}, edge, []int{from, to}}, true
}

// edgeBetween returns an edge of a map's source between two different vertices, in either direction.
func edgeBetween(f *expr.Map, u, w int) (edge int, joined bool) {
	edges := paths.EdgesBetween(f.Source.Graph, w, u, paths.EdgesBetween(f.Source.Graph, u, w, nil))
	if u == w || len(edges) == 0 {
		return 0, false
	}
	return edges[0], true
}
