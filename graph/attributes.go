package graph

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// LabelAttribute is the attribute that holds a file format's own label, and
// the one that a Builder treats as the label.
const LabelAttribute = "label"

// table holds the attributes of all vertices or all edges, in the order of their names.
type table []*column

// find returns nil if no column has the name.
func (t table) find(name string) *column {
	// Among so few, comparing for equality beats a search.
	const few = 8
	if len(t) > few {
		at, _ := slices.BinarySearchFunc(t, name, compareName)
		t = t[at:min(at+1, len(t))]
	}
	for _, c := range t {
		if c.name == name {
			return c
		}
	}
	return nil
}

func compareName(c *column, name string) int { return strings.Compare(c.name, name) }

func (t table) names() (names []string) {
	for _, c := range t {
		names = append(names, c.name)
	}
	return names
}

// pick returns the table whose item i is this table's items[i].
func (t table) pick(items []int32) (picked table) {
	for _, c := range t {
		picked = append(picked, c.pick(items))
	}
	return picked
}

// labelling is a choice of attributes that maps must keep. The label of an item is
// texts[codes[item]]. texts is nil if no item has a label.
type labelling struct {
	attributes []string
	codes      []int32
	texts      []string
}

func (t table) labelling(attributes []string, items int) labelling {
	l := labelling{attributes: slices.Clone(attributes)}
	switch {
	case !slices.ContainsFunc(attributes, func(name string) bool { return t.find(name) != nil }):
		return l
	case len(attributes) == 1:
		l.spell(t.find(attributes[0]))
	default:
		l.combine(t, items)
	}
	if !slices.ContainsFunc(l.codes, func(code int32) bool { return code != 0 }) {
		l.codes, l.texts = nil, nil
	}
	return l
}

// spell takes one column as the labels.
func (l *labelling) spell(c *column) {
	l.codes = c.codes
	l.texts = make([]string, len(c.values.marks))
	for code := range l.texts {
		value := c.values.at(int32(code))
		l.texts[code] = value.text
		if value.kind == KindText {
			l.texts[code] = string(value.AppendJSON(nil))
		}
	}
}

// combine joins the values of several columns, without the missing ones at the end.
func (l *labelling) combine(t table, items int) {
	columns := make([]*column, len(l.attributes))
	for i, name := range l.attributes {
		columns[i] = t.find(name)
	}
	l.codes = make([]int32, items)
	l.texts = []string{""}
	known := map[string]int32{"": 0}
	var text []byte
	for item := range items {
		text = text[:0]
		end := 0
		for _, c := range columns {
			text = c.get(item).AppendJSON(text)
			if c.code(item) != 0 {
				end = len(text)
			}
			text = append(text, ',')
		}
		code, found := known[string(text[:end])]
		if !found {
			code = int32(len(l.texts))
			l.texts = append(l.texts, string(text[:end]))
			known[l.texts[code]] = code
		}
		l.codes[item] = code
	}
}

func (l *labelling) text(item int) string {
	if item >= len(l.codes) {
		return ""
	}
	return l.texts[l.codes[item]]
}

// VertexAttribute returns an attribute of vertex v, or a missing value.
func (g *Graph) VertexAttribute(name string, v int) Value { return g.vertexTable.find(name).get(v) }

// EdgeAttribute returns an attribute of edge e, or a missing value.
func (g *Graph) EdgeAttribute(name string, e int) Value { return g.edgeTable.find(name).get(e) }

// VertexAttributes returns the sorted names of the attributes that some vertex has.
func (g *Graph) VertexAttributes() []string { return g.vertexTable.names() }

// EdgeAttributes returns the sorted names of the attributes that some edge has.
func (g *Graph) EdgeAttributes() []string { return g.edgeTable.names() }

// WithLabels returns the same graph with other attributes as its labels. With
// none, maps keep structure alone. The two graphs share their memory. A name that
// no graph of a problem has is an error of the call that gets them; see CheckLabels.
func (g *Graph) WithLabels(vertexAttributes, edgeAttributes []string) *Graph {
	view := *g
	view.vertexLabels = g.vertexTable.labelling(vertexAttributes, g.NumVertices())
	view.edgeLabels = g.edgeTable.labelling(edgeAttributes, g.NumEdges())
	view.optionalLabels = false
	return &view
}

// WithOptionalLabels is WithLabels for attributes that may be missing altogether, as in
// one graph of a collection.
func (g *Graph) WithOptionalLabels(vertexAttributes, edgeAttributes []string) *Graph {
	view := g.WithLabels(vertexAttributes, edgeAttributes)
	view.optionalLabels = true
	return view
}

// CheckLabels returns an error if WithLabels named an attribute that none of the graphs has.
func CheckLabels(graphs ...*Graph) error {
	for _, g := range graphs {
		if g.optionalLabels {
			continue
		}
		if err := CheckAttributes(g.vertexLabels.attributes, g.edgeLabels.attributes, graphs...); err != nil {
			return err
		}
	}
	return nil
}

// CheckAttributes returns an error if none of the graphs has one of the attributes, though
// they have vertices or edges to carry it. Any graph may lack LabelAttribute.
func CheckAttributes(vertexAttributes, edgeAttributes []string, graphs ...*Graph) error {
	return cmp.Or(
		checkPresent("vertex", vertexAttributes, graphs, func(g *Graph) (table, int) { return g.vertexTable, g.NumVertices() }),
		checkPresent("edge", edgeAttributes, graphs, func(g *Graph) (table, int) { return g.edgeTable, g.NumEdges() }))
}

func checkPresent(owner string, names []string, graphs []*Graph, tableOf func(*Graph) (t table, items int)) error {
	for _, name := range names {
		present, carriers := name == LabelAttribute, 0
		for _, g := range graphs {
			t, items := tableOf(g)
			present = present || t.find(name) != nil
			carriers += items
		}
		if !present && carriers > 0 {
			return fmt.Errorf("no %s has the attribute %q", owner, name)
		}
	}
	return nil
}

// LabelAttributes returns the names of the attributes that make up the labels.
func (g *Graph) LabelAttributes() (vertexAttributes, edgeAttributes []string) {
	return slices.Clone(g.vertexLabels.attributes), slices.Clone(g.edgeLabels.attributes)
}

// VertexLabel returns what a map must keep of vertex v: the values of the
// label attributes in JSON notation, joined by commas, or "" if it has none.
// Equal labels have equal text, also across graphs.
func (g *Graph) VertexLabel(v int) string { return g.vertexLabels.text(v) }

// EdgeLabel is as VertexLabel, for edge e.
func (g *Graph) EdgeLabel(e int) string { return g.edgeLabels.text(e) }

// HasVertexLabels reports whether any vertex has a label.
func (g *Graph) HasVertexLabels() bool { return g.vertexLabels.texts != nil }

// HasEdgeLabels reports whether any edge has a label.
func (g *Graph) HasEdgeLabels() bool { return g.edgeLabels.texts != nil }
