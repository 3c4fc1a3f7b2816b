// Package substructure says what a molecule or SMARTS asks as a pattern, in the form of the matcher's rules:
// a table for each test of an atom or a bond.
package substructure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"unique"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/match"
	"github.com/isoprop/isoprop/internal/match/pattern"
	"github.com/isoprop/isoprop/internal/molecule"
)

// Query holds what a pattern asks beyond its labels. It is safe to share.
type Query struct {
	vertexLabels, edgeLabels []string
	// tests are all different. atoms and bonds hold the index of each one's test, or -1.
	tests        []*test
	atoms, bonds []int
	// recursions holds the patterns within the tests, by their text.
	recursions map[string]*recursion
	// Err is a fault in a query attribute.
	Err error
}

type test struct {
	*molecule.Test
	key unique.Handle[key]
	// takers counts the atoms or bonds that have it.
	takers int
}

// key is equal for equal tests of any two patterns.
type key struct {
	query  string
	ofBond bool
	// dative is the least number of bonds that an atom donates, or 1 for a dative bond.
	dative int
}

type recursion struct {
	*Query
	small *match.Small
}

// Reads names the attributes of a pattern that its query depends on.
func Reads() (vertexAttributes, edgeAttributes []string) {
	return []string{"element", "charge", "isotope", "query", "drawn_hydrogens", "donated"}, []string{"order", "query"}
}

// New keeps elements and orders as labels where none is a query, since labels are faster than rules.
func New(g *graph.Graph) *Query {
	q := &Query{recursions: map[string]*recursion{}}
	vertexLabels, edgeLabels := g.LabelAttributes()
	tested := []string{"charge", "isotope", "hydrogens", "query", "drawn_hydrogens", "donated"}
	isSMARTS := molecule.IsPattern(g)
	if isSMARTS || hasQueryElement(g) {
		tested = append(tested, "element")
	}
	if isSMARTS || hasQueryOrder(g) {
		tested = append(tested, "order")
	}
	if !slices.Contains(g.VertexAttributes(), "polymer") {
		tested = append(tested, "polymer")
	}
	isTested := func(name string) bool { return slices.Contains(tested, name) }
	q.vertexLabels = slices.DeleteFunc(slices.Clone(vertexLabels), isTested)
	q.edgeLabels = slices.DeleteFunc(slices.Clone(edgeLabels), isTested)
	asked := slices.DeleteFunc(slices.Concat(vertexLabels, edgeLabels), func(name string) bool { return !isTested(name) })
	if isSMARTS {
		asked = []string{"hydrogens"}
	}
	if !isSMARTS && len(vertexLabels)+len(edgeLabels) == 0 {
		return q // only the structure is compared
	}
	indexes := map[key]int{{}: -1, {ofBond: true}: -1}
	for u := range g.NumVertices() {
		q.atoms = append(q.atoms, q.add(atomKey(g, u, asked), indexes))
	}
	for e := range g.NumEdges() {
		q.bonds = append(q.bonds, q.add(bondKey(g, e, asked), indexes))
	}
	return q
}

func hasQueryElement(g *graph.Graph) bool {
	for u := range g.NumVertices() {
		if molecule.IsQuery(g.VertexAttribute("element", u).String()) {
			return true
		}
	}
	return false
}

func hasQueryOrder(g *graph.Graph) bool {
	for e := range g.NumEdges() {
		if order, _ := g.EdgeAttribute("order", e).Int(); order > molecule.Aromatic && order < molecule.Dative {
			return true
		}
	}
	return false
}

// atomKey joins an atom's own query with those of its labels that are asked as tests.
func atomKey(g *graph.Graph, u int, asked []string) (k key) {
	number := func(name string) int {
		value, _ := g.VertexAttribute(name, u).Int()
		return value
	}
	k.query, k.dative = g.VertexAttribute("query", u).String(), number("donated")
	if slices.Contains(asked, "element") {
		k.query = molecule.Both(k.query, molecule.ElementQuery(g.VertexAttribute("element", u).String()))
	}
	if slices.Contains(asked, "charge") && number("charge") != 0 {
		k.query = molecule.Both(k.query, fmt.Sprintf("%+d", number("charge")))
	}
	if slices.Contains(asked, "isotope") && number("isotope") != 0 {
		k.query = molecule.Both(k.query, fmt.Sprint(number("isotope")))
	}
	if number("drawn_hydrogens") > 0 && slices.Contains(asked, "hydrogens") {
		k.query = molecule.Both(k.query, fmt.Sprintf("H{%d-}", number("drawn_hydrogens")))
	}
	return k
}

func bondKey(g *graph.Graph, e int, asked []string) key {
	k := key{query: g.EdgeAttribute("query", e).String(), ofBond: true}
	order, _ := g.EdgeAttribute("order", e).Int()
	if slices.Contains(asked, "order") {
		k.query = molecule.Both(k.query, molecule.OrderQuery(order))
	}
	if order == molecule.Dative {
		k.dative = 1
	}
	return k
}

// add returns the index of a test.
func (q *Query) add(k key, indexes map[key]int) int {
	index, known := indexes[k]
	if !known {
		index = len(q.tests)
		indexes[k] = index
		q.tests = append(q.tests, &test{Test: q.compile(k), key: unique.Make(k)})
	}
	if index >= 0 {
		q.tests[index].takers++
	}
	return index
}

func (q *Query) compile(k key) *molecule.Test {
	all := &molecule.Test{}
	if k.dative > 0 && k.ofBond {
		all.Parts = append(all.Parts, molecule.Between(molecule.Order, molecule.Dative, molecule.Dative))
	} else if k.dative > 0 {
		all.Parts = append(all.Parts, molecule.Between(molecule.Donated, k.dative, math.MaxInt))
	}
	if k.query == "" {
		return all
	}
	own, err := molecule.ParseTest(k.query, k.ofBond)
	if err != nil {
		q.Err = fmt.Errorf("the query %q: %w", k.query, err)
		return all
	}
	q.addRecursions(own)
	all.Parts = append(all.Parts, own)
	return all
}

func (q *Query) addRecursions(t *molecule.Test) {
	for _, part := range t.Parts {
		q.addRecursions(part)
	}
	if t.Pattern == "" || q.recursions[t.Pattern] != nil {
		return
	}
	var m molecule.Molecule
	if err := m.ParseSMARTS(t.Pattern, true); err != nil {
		q.Err = err
		return
	}
	g, _ := m.Builder(molecule.AsPattern, false).Build() // its bonds join its atoms
	inner := New(g)
	q.recursions[t.Pattern] = &recursion{inner, match.NewSmall(pattern.New(g, pattern.Kind{}), true)}
	q.Err = cmp.Or(q.Err, inner.Err)
}

// View gives a molecule the labels that the query keeps.
func (q *Query) View(g *graph.Graph) *graph.Graph {
	if vertexLabels, edgeLabels := g.LabelAttributes(); slices.Equal(vertexLabels, q.vertexLabels) && slices.Equal(edgeLabels, q.edgeLabels) {
		return g
	}
	return g.WithOptionalLabels(q.vertexLabels, q.edgeLabels)
}

// HasTests reports that labels alone do not say all.
func (q *Query) HasTests() bool { return len(q.tests) > 0 }
