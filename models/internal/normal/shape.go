package normal

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/models/internal/expr"
)

// shape describes a term apart from its constants.
type shape struct {
	f *expr.Map
	// ends are the vertices of the term's item.
	ends      []int
	text      []byte
	constants []*expr.Node
	// slots lists those of the term's own quantifiers.
	slots []int
}

// endIn returns which of some vertices a constant is, if it stands for that vertex of the item, or else -1.
// Only its image, attributes and degree may be read, since those are all that a symmetry keeps.
func endIn(ends []int, parent, constant *expr.Node, f *expr.Map) int {
	reads := slices.Contains([]expr.Operation{expr.OpImage, expr.OpAttribute, expr.OpHas, expr.OpDegree}, parent.Op)
	if !reads || constant.Op != expr.OpConstant || constant.Type != expr.VertexType || constant.Graph != f.Source {
		return -1
	}
	return slices.Index(ends, constant.Value)
}

func (s *shape) write(numbers ...int) {
	for _, number := range numbers {
		s.text = binary.AppendVarint(s.text, int64(number))
	}
}

// describe is told whether constants belong to the shape, as the ends of a range do.
func (s *shape) describe(n *expr.Node, fixed bool) {
	n = expr.Unaligned(n)
	s.write(int(n.Op), int(n.Type), int(n.Relation), expr.AsInt(n.Tolerant), len(n.Operands), len(n.Clauses))
	s.describeData(n)
	switch {
	case n.Op == expr.OpConstant && fixed:
		s.write(n.Places)
		s.text = append(n.Constant.Append(s.text, 10), ';')
	case n.Op == expr.OpConstant:
		s.constants = append(s.constants, n)
	case n.Op == expr.OpBound:
		s.write(slices.Index(s.slots, n.Value))
	case n.Op == expr.OpInRange:
		s.write(n.Bounds())
	case n.Op == expr.OpRound:
		s.write(n.Places)
	default:
		s.write(n.Value)
	}
	for _, c := range n.Clauses {
		s.describeClause(c, fixed)
	}
	for _, operand := range n.Operands {
		if end := endIn(s.ends, n, operand, s.f); end >= 0 && !fixed {
			s.write(-1 - end)
		} else {
			s.describe(operand, fixed)
		}
	}
}

func (s *shape) describeData(n *expr.Node) {
	switch {
	case n.Map != nil:
		s.write(n.Map.Number)
	case n.Column != nil:
		s.text = fmt.Appendf(s.text, "%p", n.Column)
	case n.Array != nil:
		s.text = fmt.Appendf(s.text, "%p", n.Array)
	case n.Graph != nil:
		s.write(n.Graph.Number)
	}
}

func (s *shape) describeClause(c *expr.Clause, fixed bool) {
	s.slots = append(s.slots, c.Variable.Value)
	s.write(int(c.Kind), int(c.Variable.Type), len(c.Operands), expr.AsInt(c.Filter != nil))
	s.describeData(c.Variable)
	for _, operand := range c.Operands {
		s.describe(operand, fixed || c.Kind != expr.OverNeighbors)
	}
	if c.Filter != nil {
		s.describe(c.Filter, fixed)
	}
}

// builder writes the family of a group. It meets the constants of the model in the order in which a shape does.
type builder struct {
	*group
	item *expr.Node
	next int
}

func (r *roller) family(g *group) term {
	at := g.model.At
	clause := expr.ItemClause(at, g.f.Source, g.sort, r.program.SpareSlot())
	b := &builder{group: g, item: clause.Variable}
	body := b.build(g.model)
	if len(g.members) < g.f.Source.Count(g.sort) {
		clause.Filter = b.membership()
	}
	factor := g.members[0].factor
	if slices.ContainsFunc(g.members, func(m member) bool { return m.factor.Cmp(factor) != 0 }) {
		body = expr.Product(at, b.value(func(m member) *expr.Node { return numberNode(at, m.factor) }), body)
		factor = whole(1)
	}
	return term{factor, expr.Aggregate(r.op, at, []*expr.Clause{clause}, body)}
}

func (b *builder) build(n *expr.Node) *expr.Node {
	n = expr.Unaligned(n)
	if n.Op == expr.OpConstant {
		at := b.next
		b.next++
		return b.value(func(m member) *expr.Node { return m.constants[at] })
	}
	changed := *n
	changed.Clauses = nil
	for _, c := range n.Clauses {
		changed.Clauses = append(changed.Clauses, b.buildClause(c))
	}
	var operands []*expr.Node
	for _, operand := range n.Operands {
		switch end := endIn(b.ends, n, operand, b.f); {
		case end < 0:
			operands = append(operands, b.build(operand))
		case b.sort == expr.VertexType:
			operands = append(operands, b.item)
		default:
			operands = append(operands, expr.EndOf(operand.At, b.item, end))
		}
	}
	return expr.Rebuild(&changed, operands)
}

func (b *builder) buildClause(c *expr.Clause) *expr.Clause {
	changed := *c
	if c.Kind == expr.OverNeighbors {
		changed.Operands = []*expr.Node{b.build(c.Operands[0])}
	}
	if c.Filter != nil {
		changed.Filter = b.build(c.Filter)
	}
	return &changed
}

// value returns what gives each member its own constant.
func (b *builder) value(constantOf func(member) *expr.Node) *expr.Node {
	first := constantOf(b.members[0])
	if !slices.ContainsFunc(b.members, func(m member) bool { return !expr.Alike(constantOf(m), first) }) {
		return first
	}
	values := make([]*expr.Node, b.f.Source.Count(b.sort))
	for item := range values {
		values[item] = first
	}
	for _, m := range b.members {
		values[m.item] = constantOf(m)
	}
	n := expr.AttributeOf(first.At, b.item, expr.ColumnOf(b.f.Source, b.sort, values))
	n.Graph = first.Graph
	return n
}

// membership holds for the items that have a term.
func (b *builder) membership() *expr.Node {
	c := &expr.Column{ColumnKey: expr.ColumnKey{Owner: b.sort}, Graph: b.f.Source, Missing: slices.Repeat([]bool{true}, b.f.Source.Count(b.sort))}
	for _, m := range b.members {
		c.Missing[m.item] = false
	}
	has := expr.NewNode(expr.OpHas, expr.TruthType, b.item.At, b.item)
	has.Column = c
	return has
}
