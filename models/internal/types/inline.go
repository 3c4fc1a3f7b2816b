package types

import (
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// inlineGraph reads up to the closing brace.
func (c *checker) inlineGraph() *graph.Graph {
	directed, start := false, c.Peek().At
	for i := 0; c.PeekAt(i).Kind != syntax.EndToken && !c.PeekAt(i).Is("}"); i++ {
		directed = directed || c.PeekAt(i).Is("->")
	}
	b, numbers := graph.NewBuilder(0, directed), map[string]int{}
	vertex := func() int {
		if c.Peek().Kind == syntax.SymbolToken || c.Peek().Kind == syntax.EndToken {
			c.Unexpected(`the name of a vertex, or "}"`)
		}
		name := c.Next().Text
		if _, known := numbers[name]; !known {
			numbers[name] = b.AddVertex(name)
		}
		return numbers[name]
	}
	for !c.Accept("}") {
		if c.Accept(";") || c.Accept(",") {
			continue
		}
		v := vertex()
		items, set := []int{v}, b.SetVertexAttribute
		for edges := []int(nil); c.acceptJoint(directed); set = b.SetEdgeAttribute {
			w := vertex()
			edges, v = append(edges, b.AddEdge(v, w)), w
			items = edges
		}
		c.inlineAttributes(items, set)
	}
	g, err := b.Build()
	if err != nil {
		c.Fail(start, err.Error())
	}
	if read := c.read; read.VertexLabels != nil || read.EdgeLabels != nil {
		vertexLabels, edgeLabels := g.LabelAttributes()
		g = g.WithOptionalLabels(expr.OrElse(read.VertexLabels, vertexLabels), expr.OrElse(read.EdgeLabels, edgeLabels))
	}
	return g
}

func (c *checker) acceptJoint(directed bool) bool {
	if !c.Peek().Is("-") {
		return c.Accept("->")
	}
	at := c.Next().At
	if !c.Accept("-") {
		c.Fail(at, `write "--" for an edge or "->" for an arc; a name with a hyphen goes in quotes`)
	} else if directed {
		c.Fail(at, `this graph has arcs ("->"), so it cannot have edges ("--") too`)
	}
	return true
}

func (c *checker) inlineAttributes(items []int, set func(name string, item int, value graph.Value)) {
	if !c.Accept("[") {
		return
	}
	for !c.Accept("]") {
		if c.Peek().Kind != syntax.WordToken && c.Peek().Kind != syntax.TextToken {
			c.Unexpected(`the name of an attribute, or "]"`)
		}
		name := c.Next().Text
		c.Expect("=")
		value := c.attributeValue()
		for _, item := range items {
			set(name, item, value)
		}
		if !c.Accept(",") {
			c.Accept(";")
		}
	}
}

func (c *checker) attributeValue() graph.Value {
	if c.Peek().Is("-") && c.PeekAt(1).Kind == syntax.NumberToken {
		sign, digits := c.Next(), c.Next()
		return c.literalValue(syntax.Token{Kind: syntax.NumberToken, Text: "-" + digits.Text, At: sign.At})
	}
	if c.Peek().Kind == syntax.SymbolToken || c.Peek().Kind == syntax.EndToken {
		c.Unexpected("a value")
	}
	return c.literalValue(c.Next())
}

func (c *checker) literalValue(t syntax.Token) graph.Value {
	switch {
	case t.Kind == syntax.NumberToken:
		number, ok := graph.ParseNumber(t.Text)
		if !ok || len(t.Text) > expr.MaxDigits {
			c.Fail(t.At, "the number is too large or too precise")
		}
		return number
	case t.Is("true") || t.Is("false"):
		return graph.Bool(t.Is("true"))
	}
	return graph.Text(t.Text)
}
