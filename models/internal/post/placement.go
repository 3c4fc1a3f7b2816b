package post

import (
	"encoding/binary"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/pairs"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/models/internal/eval"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/normal"
	"github.com/isoprop/isoprop/models/internal/syntax"
)

// These functions hand a map a total of terms on one or two images.

// price posts a sum, or an extreme, and returns its value as a variable.
func (r relater) price(n *expr.Node) coarse {
	spec, sign := pairs.Spec{Shift: uint(max(largest(n, expr.Integer(1)).BitLen()-coarseBits, 0) * expr.AsInt(n.Wide))}, 1
	if sum := r.flat(n); len(sum.atoms) == 1 && len(sum.atoms[0].items) > 2 {
		extreme := sum.atoms[0]
		sign = (1 - 2*expr.AsInt(extreme.n.Op == expr.OpLeast)) * extreme.factor.Sign()
		spec.Greatest, spec.Constant = true, wide.FromBig(sum.constant).Times(sign)
		spec.Terms = r.appendExtremes(nil, extreme.n.Op, expr.Times(extreme.factor, expr.Integer(sign)), extreme.n)
	} else {
		spec.Terms, spec.Constant = r.termsOf(sum)
	}
	total := r.posted[r.f.Number].tables.Price(spec)
	x := r.variableOf(n, &weightedSum{coefficients: []int{sign}, vars: []cp.Var{total.Var}})
	slack := min(int(spec.Shift), 1)
	return coarse{x: x, shift: spec.Shift, low: min(sign, 0) * slack, high: slack, sole: total, sign: sign, offset: new(big.Int)}
}

// enforceBudget posts a comparison of two sums.
func (c *compiler) enforceBudget(step normal.Step) {
	r, n := relater{compiler: c, f: step.Map}, step.Node
	if c.needsClauses {
		c.enforce(n)
		return
	}
	size := expr.Plus(largest(n.Operands[0], expr.Integer(1)), largest(n.Operands[1], expr.Integer(1)))
	spec := pairs.Spec{Shift: uint(max(size.BitLen()-coarseBits, 0))}
	spec.Terms, spec.Constant = r.termsOf(r.flat(n.Operands[0]).minus(r.flat(n.Operands[1])))
	total := r.posted[r.f.Number].tables.Price(spec)
	for _, sign := range [2]int{1, -1} {
		if !expr.Accepts(n.Relation, sign) {
			total.SetCutoff(sign, wide.Of(-expr.AsInt(!expr.Accepts(n.Relation, 0))))
		}
	}
}

func (r relater) termsOf(sum flatSum) (terms []pairs.Term, constant wide.Int) {
	for _, a := range sum.atoms {
		terms = append(terms, r.termOf(a))
	}
	return terms, wide.FromBig(sum.constant)
}

func (r relater) appendExtremes(terms []pairs.Term, op expr.Operation, factor *big.Int, n *expr.Node) []pairs.Term {
	if inner := expr.Unaligned(n); inner.Op == op && len(r.readItems(n, false)) > 2 {
		factor = expr.Times(factor, decimal.Power(n.Places-inner.Places))
		r.Items(inner, func(item *expr.Node) bool {
			terms = r.appendExtremes(terms, op, factor, item)
			return true
		})
		return terms
	}
	if sum := r.flat(n); len(sum.atoms) == 1 && sum.constant.Sign() == 0 {
		sum.atoms[0].factor = expr.Times(factor, sum.atoms[0].factor)
		return append(terms, r.termOf(sum.atoms[0]))
	}
	return append(terms, r.termOf(atom{factor, n, r.fork(), r.readItems(n, false)}))
}

// termOf puts a term that reads no image on the first vertex.
func (r relater) termOf(a atom) pairs.Term {
	r.expand(a.n, 1)
	if len(a.items) == 0 {
		a.items = []int32{0}
	}
	failed := false
	a.e.Abort = func(*syntax.Error) { failed = true }
	name := string(r.describe(nil, a, a.n))
	if failed || r.pairTables[name] == nil {
		suppose := r.suppose(a.e, a.items)
		made := &pairs.Table{Low: wide.FromBig(a.n.Low), High: wide.FromBig(a.n.High), At: func(v, y int) (wide.Int, bool) {
			suppose(len(a.items)-1, y)
			suppose(0, v)
			failed, a.e.Impossible = false, false
			value := valueOf(a.e, a.n)
			return value, !failed && !a.e.Impossible
		}}
		if failed {
			name = ""
		}
		r.pairTables[name] = made
	}
	return pairs.Term{U: a.items[0], W: a.items[len(a.items)-1], Weight: wide.FromBig(a.factor), Table: r.pairTables[name]}
}

func valueOf(e *eval.Evaluator, n *expr.Node) wide.Int {
	if n.Wide {
		return wide.FromBig(e.Exact(n))
	}
	return wide.Of(e.Value(n))
}

// describe appends a text that is the same for the atoms that are one function of their images.
func (r relater) describe(text []byte, a atom, n *expr.Node) []byte {
	switch {
	case !n.Unknown:
		return append(a.e.Exact(n).Append(append(text, '#'), 10), ' ')
	case n.Op == expr.OpImage:
		return append(text, 'f', byte(slices.Index(a.items, int32(a.e.Value(n.Operands[0])))))
	case n.Clauses != nil || n.Op == expr.OpGiven:
		text = fmt.Appendf(text, "%p %v", n, a.items)
		for _, slot := range expr.FreeSlots(n, nil) {
			text = fmt.Append(text, " ", a.e.Slots[slot])
		}
		return text
	}
	operands := n.Operands
	text = append(text, '(', byte(n.Op), byte(n.Relation), byte(expr.AsInt(n.Tolerant)))
	text = append(binary.AppendVarint(binary.AppendVarint(text, int64(n.Value)), int64(n.Places)), r.spell(n)...)
	if n.Op == expr.OpEdgeImage {
		text, operands = strconv.AppendQuote(text, r.f.Labelled[0].EdgeLabel(a.e.Value(operands[2]))), operands[:2]
	}
	for _, operand := range operands {
		text = r.describe(text, a, operand)
	}
	return append(text, ')')
}

// spell spells what a node refers to, and its range.
func (r relater) spell(n *expr.Node) string {
	if r.spellings[n] == "" {
		r.spellings[n] = fmt.Sprintf("%p %p %p %v %v %v;", n.Column, n.Array, n.Graph, n.Constant, n.Low, n.High)
	}
	return r.spellings[n]
}
