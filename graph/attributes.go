package graph

import (
	"maps"
	"slices"
)

// LabelAttribute is the attribute that holds a file format's own label, and
// the one that a Builder treats as the label.
const LabelAttribute = "label"

// table holds the attributes of all vertices or all edges, a column a name.
// A column may be shorter than the table; the rest is missing.
type table map[string][]Value

func (t table) get(name string, item int) Value {
	if column := t[name]; item < len(column) {
		return column[item]
	}
	return Value{}
}

func (t table) set(name string, item int, value Value) {
	column := t[name]
	if item >= len(column) {
		if value.kind == KindMissing {
			return
		}
		column = append(column, make([]Value, item+1-len(column))...)
	}
	column[item] = value
	t[name] = column
}

func (t table) names() []string {
	if len(t) == 0 {
		return nil
	}
	return slices.Sorted(maps.Keys(t))
}

// pick returns the table whose item i is this table's items[i].
func (t table) pick(items []int32) table {
	picked := make(table, len(t))
	for name, column := range t {
		values := make([]Value, len(items))
		for i, item := range items {
			if int(item) < len(column) {
				values[i] = column[item]
			}
		}
		picked[name] = values
	}
	return picked
}

// labelling is a choice of attributes that maps must keep, with the text of
// each item's label. texts is nil if no item has a label.
type labelling struct {
	attributes []string
	texts      []string
}

func (t table) labelling(attributes []string, items int) labelling {
	result := labelling{attributes: slices.Clone(attributes)}
	if !slices.ContainsFunc(attributes, func(name string) bool { return t[name] != nil }) {
		return result
	}
	shared := map[string]string{}
	var text []byte
	for item := range items {
		text = text[:0]
		end := 0
		for i, name := range attributes {
			if i > 0 {
				text = append(text, ',')
			}
			value := t.get(name, item)
			if text = value.appendJSON(text); value.kind != KindMissing {
				end = len(text)
			}
		}
		if end == 0 {
			continue
		}
		label, known := shared[string(text[:end])]
		if !known {
			label = string(text[:end])
			shared[label] = label
		}
		if result.texts == nil {
			result.texts = make([]string, items)
		}
		result.texts[item] = label
	}
	return result
}

func (l labelling) text(item int) string {
	if l.texts == nil {
		return ""
	}
	return l.texts[item]
}

// VertexAttribute returns an attribute of vertex v, or a missing value.
func (g *Graph) VertexAttribute(name string, v int) Value { return g.vertexTable.get(name, v) }

// EdgeAttribute returns an attribute of edge e, or a missing value.
func (g *Graph) EdgeAttribute(name string, e int) Value { return g.edgeTable.get(name, e) }

// VertexAttributes returns the sorted names of the attributes that some vertex has.
func (g *Graph) VertexAttributes() []string { return g.vertexTable.names() }

// EdgeAttributes returns the sorted names of the attributes that some edge has.
func (g *Graph) EdgeAttributes() []string { return g.edgeTable.names() }

// WithLabels returns the same graph with other attributes as its labels. With
// none, maps keep structure alone. The two graphs share their memory.
func (g *Graph) WithLabels(vertexAttributes, edgeAttributes []string) *Graph {
	view := *g
	view.vertexLabels = g.vertexTable.labelling(vertexAttributes, g.NumVertices())
	view.edgeLabels = g.edgeTable.labelling(edgeAttributes, g.NumEdges())
	return &view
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
