package types

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// isAttribute reports that the right side of "in" is a value, which must then be a list.
func (c *checker) isAttribute(e *syntax.Expression) bool {
	m, _ := c.meaningOf(e.Token.Text)
	return e.Kind == syntax.Field || e.Kind == syntax.Name && m.value != nil || e.Kind == syntax.Call && m.formula != nil
}

func (c *checker) listed(e *syntax.Expression, member, list *expr.Node) *expr.Node {
	if list.Op != expr.OpAttribute {
		c.mismatch(e.Operands[1], "a list, a range, or an attribute that is a list", list)
	}
	switch {
	case member.Type == expr.SymbolType:
	case member.Op == expr.OpAttribute:
		member = c.reread(member, expr.AsSymbol)
	case member.Type == expr.NumberType && c.constantOf(member) != nil:
		value, _ := graph.ParseNumber(decimal.FormatBig(c.constantOf(member).Constant, member.Places))
		member = expr.ConstantNode(expr.SymbolType, member.At, expr.Integer(c.symbol(value)), 0)
	default:
		c.mismatch(e.Operands[0], "text, an attribute or a constant number", member)
	}
	n := expr.NewNode(expr.OpListed, expr.TruthType, e.Token.At, list.Operands[0], member)
	n.Column = c.reread(list, expr.AsList).Column
	return n
}

func (c *checker) splitLists(col *expr.Column) {
	col.Lists = map[int][]int{}
	for _, list := range col.Small {
		if _, known := col.Lists[list]; known {
			continue
		}
		var symbols []int
		for _, member := range membersOf(c.symbolValues[list]) {
			symbols = append(symbols, c.symbol(member))
		}
		slices.Sort(symbols)
		col.Lists[list] = symbols
	}
}

// membersOf reads a list as JSON or Python spell it, or as Neo4j spells labels. Any other value is a list of one.
func membersOf(value graph.Value) (members []graph.Value) {
	text := value.String()
	switch {
	case value.Kind() == graph.KindMissing:
		return nil
	case strings.HasPrefix(text, ":"):
		for label := range strings.SplitSeq(text[1:], ":") {
			members = append(members, graph.Text(label))
		}
		return members
	case !strings.HasPrefix(text, "[") || !strings.HasSuffix(text, "]"):
		return []graph.Value{value}
	}
	for rest := strings.TrimSpace(text[1 : len(text)-1]); rest != ""; {
		var member string
		member, rest = cutMember(rest)
		members = append(members, memberValue(member))
	}
	return members
}

// cutMember cuts at the first comma outside quotes and brackets.
func cutMember(text string) (member, rest string) {
	var quote byte
	depth := 0
	for at := 0; at < len(text); at++ {
		switch next := text[at]; {
		case quote != 0 && next == '\\':
			at++
		case next == quote:
			quote = 0
		case quote != 0:
		case next == '"' || next == '\'':
			quote = next
		case next == '[' || next == '{':
			depth++
		case next == ']' || next == '}':
			depth--
		case next == ',' && depth == 0:
			return strings.TrimSpace(text[:at]), strings.TrimSpace(text[at+1:])
		}
	}
	return text, ""
}

func memberValue(member string) graph.Value {
	isQuoted := len(member) >= 2 && (member[0] == '"' || member[0] == '\'') && member[len(member)-1] == member[0]
	var text string
	switch {
	case isQuoted && strings.Contains(member, `\`) && json.Unmarshal([]byte(member), &text) == nil:
		return graph.Text(text)
	case isQuoted:
		return graph.Text(member[1 : len(member)-1])
	case strings.EqualFold(member, "true") || strings.EqualFold(member, "false"):
		return graph.Bool(strings.EqualFold(member, "true"))
	}
	return cmp.Or(spelled(graph.Text(member)), graph.Text(member))
}
