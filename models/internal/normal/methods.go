package normal

import (
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// These functions pick the method of a step from its scope.

func classifyRequirement(n *expr.Node) Step {
	if image, _, _ := expr.PinOf(n); image != nil {
		return Step{Pin, image.Map, n}
	}
	if f := expr.FamilyMap(n); f != nil && n.Op == expr.OpAll {
		return Step{methodOfRule(n, f), f, n}
	}
	if n.Op == expr.OpCompare && !n.Operands[1].Unknown && n.Relation != constraints.NotEqual {
		if step := classifyNumber(n.Operands[0]); step.Method == Sum || step.Method == Extreme {
			return Step{step.Method, step.Map, n}
		}
	}
	if s := scopeOf(n); s.isOneItem() {
		return Step{VertexRule, s.f, n}
	}
	return classifyNumber(n)
}

func methodOfRule(n *expr.Node, f *expr.Map) Method {
	sort, name := expr.KeptAttribute(n)
	// A further label on parallel edges would change which of them are alike.
	canLabel := name != "" && !f.IsMoleculeMatch() && (sort == 0 || !f.Ambiguous || slices.Contains(f.Kept[sort], name))
	switch {
	case canLabel:
		return Label
	case n.Clauses[0].Variable.Type == expr.VertexType:
		return VertexRule
	case f.Partial != nil:
		return Pair
	}
	return EdgeRule
}

// classifyNumber also takes a condition that is no rule.
func classifyNumber(n *expr.Node) Step {
	var maps []*expr.Map
	var extremes, others int
	expr.EachSummand(n, func(summand *expr.Node) {
		families := expr.Families(summand)
		switch {
		case !summand.Unknown:
		case families == nil:
			others++
		default:
			maps = append(maps, expr.TableMap(families[0]))
			extremes += expr.AsInt(summand.Op != expr.OpSum)
		}
	})
	onOneMap := others == 0 && len(slices.Compact(slices.Clone(maps))) == 1
	switch {
	case onOneMap && extremes == 0:
		return Step{Sum, maps[0], n}
	case onOneMap && len(maps) == 1:
		return Step{Extreme, maps[0], n}
	case readsImage(n) && !readsImageOutsideTables(n):
		return Step{Totals, nil, n}
	}
	body := n
	for body.Op == expr.OpAll && body.Clauses != nil && len(body.Operands) == 1 {
		body = body.Operands[0]
	}
	if s := scopeOf(body); s.isLocal() && s.f != nil {
		return Step{Pair, s.f, n}
	}
	return Step{Kernel, nil, n}
}

func readsImageOutsideTables(n *expr.Node) bool {
	if !n.Unknown || expr.TableMap(n) != nil {
		return false
	}
	return n.Map != nil || slices.ContainsFunc(n.Operands, readsImageOutsideTables)
}

// Labels returns the attributes, of vertices and of edges, that a map keeps beside its own labels.
func (form *Form) Labels(f *expr.Map) [2][]string {
	labels := [2][]string{slices.Clone(f.Kept[0]), slices.Clone(f.Kept[1])}
	for _, step := range form.Requirements {
		if step.Method != Label || step.Map != f {
			continue
		}
		if sort, name := expr.KeptAttribute(step.Node); !slices.Contains(labels[sort], name) {
			labels[sort] = append(labels[sort], name)
		}
	}
	return labels
}
