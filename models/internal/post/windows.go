package post

import (
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/internal/cost/relation"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/models/internal/eval"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// flatSum is a sum with its quantifiers written out.
type flatSum struct {
	atoms    []atom
	constant *big.Int
}

// atom is a multiple of a value that is no sum, with an evaluator at the quantifiers' values.
type atom struct {
	factor *big.Int
	n      *expr.Node
	e      *eval.Evaluator
	items  []int32
}

// window keeps a sum of atoms within a range, or outside it.
type window struct {
	atoms []atom
	relation.Range
	outside bool
}

func (r relater) flatten(sum *flatSum, factor *big.Int, n *expr.Node) {
	switch {
	case !n.Unknown:
		sum.constant = expr.Plus(sum.constant, expr.Times(factor, r.Exact(n)))
	case n.Op == expr.OpSum:
		r.Items(n, func(item *expr.Node) bool {
			r.flatten(sum, factor, item)
			return true
		})
	case n.Op == expr.OpProduct && !n.Operands[0].Unknown:
		r.flatten(sum, expr.Times(factor, r.Exact(n.Operands[0])), n.Operands[1])
	case n.Op == expr.OpProduct && !n.Operands[1].Unknown:
		r.flatten(sum, expr.Times(factor, r.Exact(n.Operands[1])), n.Operands[0])
	case factor.Sign() != 0:
		sum.atoms = append(sum.atoms, atom{factor, n, r.fork(), r.readItems(n, r.keysEdges)})
	}
}

func (r relater) flat(n *expr.Node) flatSum {
	sum := flatSum{constant: new(big.Int)}
	r.flatten(&sum, expr.Integer(1), n)
	return sum
}

func (s flatSum) minus(other flatSum) flatSum {
	s.atoms = slices.Clone(s.atoms)
	for _, a := range other.atoms {
		a.factor = expr.Minus(a.factor)
		s.atoms = append(s.atoms, a)
	}
	s.constant = expr.Plus(s.constant, expr.Minus(other.constant))
	return s
}

// compared returns the window in which a sum has a relation to 0.
func (s flatSum) compared(to constraints.Relation) window {
	w, limit := window{atoms: s.atoms, Range: relation.Everything()}, wide.FromBig(s.constant).Neg()
	w.outside = to == constraints.NotEqual
	if w.outside {
		to = constraints.Equal
	}
	strict := wide.Of(expr.AsInt(!expr.Accepts(to, 0)))
	if !expr.Accepts(to, -1) {
		w.Low = limit.Add(strict)
	}
	if !expr.Accepts(to, 1) {
		w.High = limit.Sub(strict)
	}
	return w
}

// windowOf takes a comparison, also one of an absolute value with a constant.
func (r relater) windowOf(n *expr.Node) (w window, ok bool) {
	if n.Op != expr.OpCompare || !expr.HasRoom(n) {
		return w, false
	}
	w = r.flat(n.Operands[0]).minus(r.flat(n.Operands[1])).compared(n.Relation)
	if len(w.atoms) != 1 || w.atoms[0].n.Op != expr.OpAbs || w.Ends() != 1 || expr.HasFreeVariable(w.atoms[0].n, expr.FreeSlots(n, nil)) {
		return w, true
	}
	size, factor := w.atoms[0].n, w.atoms[0].factor
	if factor.Sign() < 0 {
		factor, w.Range = expr.Minus(factor), w.Negated()
	}
	inner := flatSum{constant: new(big.Int)}
	r.flatten(&inner, factor, size.Operands[0])
	most, centre := w.High, wide.FromBig(inner.constant).Neg()
	if w.High.IsInfinite() {
		most = w.Low.Sub(wide.Of(1))
	}
	return window{inner.atoms, relation.Range{Low: centre.Sub(most), High: centre.Add(most)}, w.High.IsInfinite()}, true
}

// enforceWindows reports whether a condition consists of windows on the keys of single items.
func (r relater) enforceWindows(n *expr.Node) bool {
	var windows []window
	if w, ok := r.windowOf(n); ok {
		windows = append(windows, w)
	} else if n.Op != expr.OpDistinct || !expr.HasRoom(n) {
		return false
	} else {
		windows = r.differences(n)
	}
	hasNoKeys := func(w window) bool {
		return slices.ContainsFunc(w.atoms, func(a atom) bool { return len(a.items) != 1 })
	}
	if slices.ContainsFunc(windows, hasNoKeys) {
		return false
	}
	for _, w := range windows {
		r.enforceWindow(w)
	}
	return true
}

// differences says that no two items of an aggregate are equal.
func (r relater) differences(n *expr.Node) (windows []window) {
	var values []flatSum
	r.Items(n, func(item *expr.Node) bool {
		value := r.flat(item)
		for _, other := range values {
			windows = append(windows, value.minus(other).compared(constraints.NotEqual))
		}
		values = append(values, value)
		return true
	})
	return windows
}

func (r relater) enforceWindow(w window) {
	made := &relation.Relation{Window: &relation.Window{Range: w.Range}, Outside: w.outside}
	for _, a := range w.atoms {
		term := relation.Term{Key: r.keyOf(a), Negated: a.factor.Sign() < 0}
		if at := slices.Index(made.Items, a.items[0]); at >= 0 {
			made.Window.Terms[at] = merged(made.Window.Terms[at], term)
			continue
		}
		made.Items = append(made.Items, a.items[0])
		made.Window.Terms = append(made.Window.Terms, term)
	}
	for i, term := range slices.Backward(made.Window.Terms) {
		if term.Key == nil {
			made.Items, made.Window.Terms = slices.Delete(made.Items, i, i+1), slices.Delete(made.Window.Terms, i, i+1)
		}
	}
	if len(made.Items) == 0 {
		r.enforceLiteral(truth(made.Holds(nil)))
		return
	}
	r.require(made)
}

// merged adds two terms on one item. The result has no key if they cancel.
func merged(a, b relation.Term) relation.Term {
	switch {
	case a.Key == nil:
		return b
	case a.Key == b.Key && a.Negated != b.Negated:
		return relation.Term{}
	}
	return relation.Term{Key: &relation.Key{At: func(image int) wide.Int { return a.Signed(a.At(image)).Add(b.Signed(b.At(image))) }}}
}

// keyName tells keys that are the same on any item: a multiple of an attribute of the image, or without a column the image.
type keyName struct {
	column            *expr.Column
	sort              expr.Type
	factor            wide.Int
	tolerant, lenient bool
}

func (r relater) keyOf(a atom) *relation.Key {
	name := keyName{sort: a.n.Type, factor: wide.FromBig(a.factor).Abs(), tolerant: a.n.Tolerant, lenient: a.e.Lenient}
	isPlain := a.n.Map != nil || a.n.Op == expr.OpAttribute && a.n.Operands[0].Map != nil
	name.column = a.n.Column
	if isPlain && r.keys[name] != nil {
		return r.keys[name]
	}
	suppose := r.suppose(a.e, a.items)
	key := &relation.Key{At: func(image int) wide.Int {
		suppose(0, image)
		return valueOf(a.e, a.n).Mul(name.factor)
	}}
	if isPlain {
		r.keys[name] = key
	}
	return key
}
