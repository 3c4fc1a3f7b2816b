package types

import (
	"cmp"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// values are those of one attribute.
type values struct {
	count int
	at    func(item int) graph.Value
	// kinds has a bit for each kind that occurs.
	kinds uint
}

// valuesOf reads an attribute, and notes that the model does.
func valuesOf(g *expr.Graph, key expr.ColumnKey) values {
	read := g.VertexAttribute
	switch {
	case key.Owner == expr.EdgeType:
		read, g.Reads.EdgeAttributes = g.EdgeAttribute, append(g.Reads.EdgeAttributes, key.Name)
	case key.Name == expr.NameField:
		read, g.Reads.All = func(_ string, v int) graph.Value { return graph.Text(g.Graph.Name(v)) }, true
	default:
		g.Reads.VertexAttributes = append(g.Reads.VertexAttributes, key.Name)
	}
	all := newValues(g.Count(key.Owner), func(item int) graph.Value { return read(key.Name, item) })
	if key.Name == graph.LabelAttribute && all.areOnly(graph.KindNumber) {
		all = all.changed(func(value graph.Value) graph.Value { return cmp.Or(value, graph.Int(0)) }) // DIMACS calls no colour 0
	}
	if key.Reading == expr.AsNumber {
		all = all.changed(spelled)
	}
	return all
}

func newValues(count int, at func(item int) graph.Value) values {
	v := values{count: count, at: at}
	for item := range count {
		v.kinds |= 1 << at(item).Kind()
	}
	return v
}

func (v values) changed(change func(graph.Value) graph.Value) values {
	return newValues(v.count, func(item int) graph.Value { return change(v.at(item)) })
}

func (v values) has(kind graph.Kind) bool { return v.kinds>>kind&1 != 0 }

func (v values) areOnly(kind graph.Kind) bool { return v.kinds&^(1<<kind|1<<graph.KindMissing) == 0 }

func (c *checker) column(g *expr.Graph, key expr.ColumnKey) *expr.Column {
	if known := g.Columns[key]; known != nil {
		return known
	}
	all := valuesOf(g, key)
	col := &expr.Column{ColumnKey: key, Graph: g, Type: expr.SymbolType, Low: expr.Integer(0), High: expr.Integer(0)}
	g.Columns[key] = col
	for item := 0; all.has(graph.KindMissing) && item < all.count; item++ {
		col.Missing = append(col.Missing, all.at(item).Kind() == graph.KindMissing)
	}
	switch {
	case (key.Reading == expr.AsTyped || key.Reading == expr.AsNumber) && all.areOnly(graph.KindNumber):
		col.Type = expr.NumberType
		col.Column = decimal.ColumnOf(all.count, func(item int) decimal.Number { return decimal.Number(cmp.Or(all.at(item).String(), "0")) })
	case key.Reading == expr.AsTyped && all.areOnly(graph.KindBool):
		col.Type = expr.TruthType
		for item := range all.count {
			col.Small = append(col.Small, expr.AsInt(all.at(item) == graph.Bool(true)))
		}
	default:
		c.readSymbols(col, all)
	}
	if key.Reading == expr.AsList {
		c.splitLists(col)
	}
	if col.Large != nil {
		col.Low, col.High = expr.Least(col.Large...), expr.Greatest(col.Large...)
	} else if all.count > 0 {
		col.Low, col.High = expr.Integer(slices.Min(col.Small)), expr.Integer(slices.Max(col.Small))
	}
	return col
}

func (c *checker) readSymbols(col *expr.Column, all values) {
	col.Small, col.HasNumbers = make([]int, all.count), all.has(graph.KindNumber)
	for item := range col.Small {
		value := all.at(item)
		col.Small[item] = c.symbol(value)
		if col.Unspelled.Kind() == graph.KindMissing && spelled(value).Kind() == graph.KindMissing {
			col.Unspelled = value
		}
	}
}

func (c *checker) symbol(value graph.Value) int {
	id, known := c.symbols[value]
	if !known {
		id = len(c.symbols)
		c.symbols[value] = id
		c.symbolValues = append(c.symbolValues, value)
	}
	return id
}

// reread returns an attribute in another reading.
func (c *checker) reread(attribute *expr.Node, reading expr.Reading) *expr.Node {
	key := attribute.Column.ColumnKey
	key.Reading = reading
	return expr.AttributeOf(attribute.At, attribute.Operands[0], c.column(attribute.Column.Graph, key))
}

// spelled returns the number that a value spells, or a missing one.
func spelled(value graph.Value) graph.Value {
	number, _ := graph.ParseNumber(strings.TrimSpace(value.String()))
	return number
}

// asSpelled rereads an attribute whose every value spells a number. It returns anything else as it is.
func (c *checker) asSpelled(n *expr.Node) *expr.Node {
	if n.Op != expr.OpAttribute || n.Type != expr.SymbolType || n.Column.Unspelled.Kind() != graph.KindMissing {
		return n
	}
	return c.reread(n, expr.AsNumber)
}

func (c *checker) spelledNumber(call *syntax.Expression) *expr.Node {
	written := c.operandsOf(call, 1)[0]
	n := c.value(written)
	switch {
	case n.Type == expr.NumberType:
		return n
	case n.Op == expr.OpAttribute:
		return c.reread(n, expr.AsNumber)
	case written.Kind == syntax.Literal && spellsNumber(written.Token.Text):
		return c.literal(n.At, spelled(graph.Text(written.Token.Text)))
	}
	c.mismatch(written, "an attribute, as in number(e.speed)", n)
	return nil
}
