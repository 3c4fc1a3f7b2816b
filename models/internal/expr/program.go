package expr

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/internal/data/unionfind"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// Program is a checked model.
type Program struct {
	*syntax.Source
	Maps         []*Map
	Arrays       []*Array // of variables
	Requirements []*Node
	// Objectives are ranked, the first foremost. Objective is the one to solve for, and has no node if there is none.
	Objectives []Objective
	Objective  Objective
	// StatementOf holds the place of the statement that each requirement comes from.
	StatementOf           map[*Node]int
	SlotCount, ArrayCount int
	Graphs                []*Graph
	// Notes receives what the user should know, or is nil.
	Notes func(text string)
	// ReadsEnds is the place + 1 where the model reads an end of an undirected edge.
	ReadsEnds int
	// Roles groups the vertex expressions that must be permuted together.
	Roles unionfind.Sets
}

// Objective is a number to minimize or maximize.
type Objective struct {
	Node     *Node
	Maximize bool
	// At is the place of its statement.
	At int
}

// Compared returns the condition that the objective is better than a value, or as good if ties are allowed.
func (o Objective) Compared(value *big.Int, places int, ties bool) *Node {
	relation := [2][2]constraints.Relation{{constraints.Less, constraints.AtMost}, {constraints.Greater, constraints.AtLeast}}[AsInt(o.Maximize)][AsInt(ties)]
	return Comparison(o.Node.At, o.Node, relation, ConstantNode(NumberType, o.Node.At, value, places))
}

// Array is a variable, or an array of variables or of constants.
type Array struct {
	Name string
	// First and Size describe each dimension.
	First, Size []int
	// Element has the type and range of the elements.
	Element *Node

	Constants []int
	// Large has the constants too, if the elements are wide.
	Large  []*big.Int
	Values []int // of each variable, unless they are the whole range
	// Number counts the arrays of variables, which the measures of maps are among.
	Number int
}

// Length returns the number of elements.
func (a *Array) Length() int {
	length := 1
	for _, size := range a.Size {
		length *= size
	}
	return length
}

// Note records a remark about a place in the model.
func (p *Program) Note(at int, text string) {
	if p.Notes != nil {
		p.Notes(p.ErrorAt(at, text).Error())
	}
}

// Narrow refuses a value that may not fit a variable.
func (p *Program) Narrow(n *Node) *Node {
	if n.Wide {
		p.Fail(n.At, fmt.Sprintf("overflow: this value may need more than %d bits; round(x, DIGITS) drops decimals", NarrowBits))
	}
	return n
}

// PairsParallels reports whether a requirement is on all edges of a map under which they may pair up in several ways.
func PairsParallels(n *Node) bool {
	if n.Op != OpAll || n.Clauses == nil || n.Clauses[0].Variable.Type != EdgeType {
		return false
	}
	f := TableMap(n)
	return f != nil && f.Ambiguous && Contains(n, func(part *Node) bool { return part.Op == OpEdgeImage })
}

// RulesOnParallels returns the requirements on a map that pair up its edges.
func (p *Program) RulesOnParallels(f *Map) []*Node {
	return slices.DeleteFunc(slices.Clone(p.Requirements), func(n *Node) bool { return !PairsParallels(n) || TableMap(n) != f })
}

// MaxExpansions is the most constraints that a model may expand to.
const MaxExpansions = 2_000_000

// SpareSlot returns a slot that no quantifier of the text has.
func (p *Program) SpareSlot() int { return p.SlotCount }

// Allows reports whether a variable of the array may have a value.
func (a *Array) Allows(value int) bool {
	low, high := a.Element.Bounds()
	return low <= value && value <= high && (a.Values == nil || slices.Contains(a.Values, value))
}

// AreBetter compares two lists with a value for each objective.
func (p *Program) AreBetter(values, others []*big.Int) bool {
	for i, o := range p.Objectives {
		if order := values[i].Cmp(others[i]); order != 0 {
			return order > 0 == o.Maximize
		}
	}
	return false
}
