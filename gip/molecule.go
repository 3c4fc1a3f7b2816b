package gip

import (
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// moleculeQuery holds what a molecule as a pattern asks beyond its labels.
type moleculeQuery struct {
	vertexLabels, edgeLabels []string
	// atoms holds the demands on each atom. bonds holds a bit for each order that a bond allows, or is nil.
	atoms [][]demand
	bonds []uint
}

// demand requires an attribute to have one of some values, or if negated none of them.
type demand struct {
	attribute string
	values    []string
	negated   bool
}

// NewMoleculePattern is NewPattern for molecules read with format.Options.Chemistry. It ignores
// hydrogen counts, keeps charge and isotope only where the pattern states one, and follows the
// pattern's query atoms and bonds.
func NewMoleculePattern(g *graph.Graph, mode Mode) *Pattern {
	q := &moleculeQuery{atoms: make([][]demand, g.NumVertices())}
	var attributes []string
	attributes, q.edgeLabels = g.LabelAttributes()
	for _, name := range attributes {
		if asLabel := q.demandAttribute(g, name); asLabel {
			q.vertexLabels = append(q.vertexLabels, name)
		}
	}
	q.demandOrders(g)
	p := NewPattern(q.view(g), mode)
	p.query = q
	return p
}

// demandAttribute reports whether the attribute is better kept as a label.
func (q *moleculeQuery) demandAttribute(g *graph.Graph, name string) (asLabel bool) {
	if name != "charge" && name != "isotope" && name != "element" {
		return name != "hydrogens"
	}
	demands := make([]demand, g.NumVertices())
	asLabel = name == "element"
	for u := range demands {
		demands[u] = demandOf(name, g.VertexAttribute(name, u).String())
		asLabel = asLabel && !demands[u].negated && len(demands[u].values) == 1 && demands[u].values[0] == g.VertexAttribute(name, u).String()
	}
	for u, d := range demands {
		if !asLabel && (!d.negated || len(d.values) > 0) {
			q.atoms[u] = append(q.atoms[u], d)
		}
	}
	return asLabel
}

func demandOf(attribute, value string) demand {
	switch value {
	case "", "0", "*", "Ah", "R", "R#":
		value = "NOT []"
	case "A":
		value = "NOT [H]"
	case "Q":
		value = "NOT [C,H]"
	case "Qh":
		value = "NOT [C]"
	case "X":
		value = "F,Cl,Br,I,At"
	case "Xh":
		value = "F,Cl,Br,I,At,H"
	}
	list, negated := strings.CutPrefix(value, "NOT ")
	return demand{attribute, strings.FieldsFunc(list, func(r rune) bool { return strings.ContainsRune("[,]", r) }), negated}
}

func (q *moleculeQuery) demandOrders(g *graph.Graph) {
	const single, double, aromatic = 1 << 1, 1 << 2, 1 << 4
	queries := map[int]uint{5: single | double, 6: single | aromatic, 7: double | aromatic, 8: ^uint(0)}
	bonds, queried := make([]uint, g.NumEdges()), false
	for e := range bonds {
		bonds[e] = orderBit(g, e)
		if order, _ := g.EdgeAttribute("order", e).Int(); queries[order] != 0 {
			bonds[e], queried = queries[order], true
		}
	}
	if at := slices.Index(q.edgeLabels, "order"); queried && at >= 0 {
		q.bonds, q.edgeLabels = bonds, slices.Delete(q.edgeLabels, at, at+1)
	}
}

func orderBit(g *graph.Graph, e int) uint {
	order, _ := g.EdgeAttribute("order", e).Int()
	return 1 << (order & 31)
}

// view gives a molecule the labels that the query keeps.
func (q *moleculeQuery) view(g *graph.Graph) *graph.Graph {
	if q == nil {
		return g
	}
	if vertexLabels, edgeLabels := g.LabelAttributes(); slices.Equal(vertexLabels, q.vertexLabels) && slices.Equal(edgeLabels, q.edgeLabels) {
		return g
	}
	return g.WithOptionalLabels(q.vertexLabels, q.edgeLabels)
}

// rules returns the query's rules for a target. Either may be nil.
func (q *moleculeQuery) rules(target *graph.Graph) (vertices, edges func(item, image int) bool) {
	if q != nil && slices.ContainsFunc(q.atoms, func(demands []demand) bool { return demands != nil }) {
		vertices = func(u, v int) bool {
			return !slices.ContainsFunc(q.atoms[u], func(d demand) bool {
				return slices.Contains(d.values, target.VertexAttribute(d.attribute, v).String()) == d.negated
			})
		}
	}
	if q != nil && q.bonds != nil {
		edges = func(e, image int) bool { return q.bonds[e]&orderBit(target, image) != 0 }
	}
	return vertices, edges
}

func (q *moleculeQuery) post(f *Map) {
	vertices, edges := q.rules(f.target)
	if vertices != nil {
		reads := Reads{VertexAttributes: []string{"element", "charge", "isotope"}}
		f.Declare(reads, reads, func() { f.RelateVertices(vertices) })
	}
	if edges != nil {
		reads := Reads{EdgeAttributes: []string{"order"}}
		f.Declare(reads, reads, func() { f.RelateEdges(edges) })
	}
}

func (q *moleculeQuery) hasRules() bool {
	vertices, edges := q.rules(nil)
	return vertices != nil || edges != nil
}
