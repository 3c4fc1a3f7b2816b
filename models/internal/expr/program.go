package expr

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/internal/data/unionfind"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// Program is a checked model.
type Program struct {
	*syntax.Source
	Maps                  []*Map
	Arrays                []*Array // of variables
	Requirements          []*Node
	Objective             *Node
	Maximize              bool
	SlotCount, ArrayCount int
	Graphs                []*Graph
	// Notes receives what the user should know, or is nil.
	Notes func(text string)
	// ReadsEnds is the place + 1 where the model reads an end of an undirected edge.
	ReadsEnds int
	// Roles groups the vertex expressions that must be permuted together.
	Roles unionfind.Sets
}

// Array is a variable, or an array of variables or of constants.
type Array struct {
	Name string
	// First and Size describe each dimension.
	First, Size []int
	// Element has the type and range of the elements.
	Element *Node

	Constants []int
	Values    []int // of each variable, unless they are the whole range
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
	return f != nil && f.Ambiguous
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
