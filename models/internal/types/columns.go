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

// valuesOf reads an attribute, and notes that the model does.
func valuesOf(g *expr.Graph, key expr.ColumnKey) []graph.Value {
	read := g.VertexAttribute
	switch {
	case key.Owner == expr.EdgeType:
		read, g.Reads.EdgeAttributes = g.EdgeAttribute, append(g.Reads.EdgeAttributes, key.Name)
	case key.Name == expr.NameField:
		read, g.Reads.All = func(_ string, v int) graph.Value { return graph.Text(g.Graph.Name(v)) }, true
	default:
		g.Reads.VertexAttributes = append(g.Reads.VertexAttributes, key.Name)
	}
	values := make([]graph.Value, g.Count(key.Owner))
	for i := range values {
		values[i] = read(key.Name, i)
	}
	// DIMACS calls no colour 0.
	if key.Name == graph.LabelAttribute && onlyKind(values, graph.KindNumber) {
		for i, value := range values {
			values[i] = cmp.Or(value, graph.Int(0))
		}
	}
	return values
}

func onlyKind(values []graph.Value, kind graph.Kind) bool {
	return !slices.ContainsFunc(values, func(v graph.Value) bool { return v.Kind() != kind && v.Kind() != graph.KindMissing })
}

func (c *checker) column(g *expr.Graph, key expr.ColumnKey) *expr.Column {
	if known := g.Columns[key]; known != nil {
		return known
	}
	values := valuesOf(g, key)
	for i := 0; key.Reading == expr.AsNumber && i < len(values); i++ {
		values[i] = spelled(values[i])
	}
	col := &expr.Column{ColumnKey: key, Graph: g, Type: expr.SymbolType, Low: expr.Integer(0), High: expr.Integer(0)}
	g.Columns[key] = col
	if slices.Contains(values, graph.Value{}) {
		for _, value := range values {
			col.Missing = append(col.Missing, value == graph.Value{})
		}
	}
	switch {
	case (key.Reading == expr.AsTyped || key.Reading == expr.AsNumber) && onlyKind(values, graph.KindNumber):
		numbers := make([]decimal.Number, len(values))
		for i, value := range values {
			numbers[i] = decimal.Number(cmp.Or(value.String(), "0"))
		}
		col.Type, col.Column = expr.NumberType, decimal.NewColumn(numbers)
	case key.Reading == expr.AsTyped && onlyKind(values, graph.KindBool):
		col.Type = expr.TruthType
		for _, value := range values {
			col.Small = append(col.Small, expr.AsInt(value == graph.Bool(true)))
		}
	default:
		for _, value := range values {
			col.Small = append(col.Small, c.symbol(value))
			col.HasNumbers = col.HasNumbers || value.Kind() == graph.KindNumber
			if col.Unspelled.Kind() == graph.KindMissing && spelled(value).Kind() == graph.KindMissing {
				col.Unspelled = value
			}
		}
	}
	if key.Reading == expr.AsList {
		c.splitLists(col, values)
	}
	if col.Large != nil {
		col.Low, col.High = expr.Least(col.Large...), expr.Greatest(col.Large...)
	} else if len(values) > 0 {
		col.Low, col.High = expr.Integer(slices.Min(col.Small)), expr.Integer(slices.Max(col.Small))
	}
	return col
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
