package normal

import (
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// These functions pick the method of a step from its scope.

func classifyRequirement(n *expr.Node) Step {
	step := classifyCondition(n)
	if step.Method < Pair && (step.Map == nil || step.Map.Partial == nil || step.Method < VertexRule) {
		return step
	}
	if f := relatedMap(n); f != nil {
		return Step{Method: Relation, Map: f, Node: n}
	}
	return step
}

func classifyCondition(n *expr.Node) Step {
	if image, _, _ := expr.PinOf(n); image != nil {
		return Step{Method: Pin, Map: image.Map, Node: n}
	}
	if f := expr.FamilyMap(n); f != nil && n.Op == expr.OpAll {
		return Step{Method: methodOfRule(n, f), Map: f, Node: n}
	}
	if n.Op == expr.OpCompare && !n.Operands[1].Unknown && n.Relation != constraints.NotEqual {
		if step := classifyNumber(n.Operands[0]); step.Method == Sum || step.Method == Extreme {
			return Step{Method: step.Method, Map: step.Map, Node: n}
		}
	}
	if s := scopeOf(n); s.isOneItem() && s.vertices != nil {
		return Step{Method: VertexRule, Map: s.f, Node: n}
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
	case !f.TakesTables(expr.EdgeType):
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
		return Step{Method: Sum, Map: maps[0], Node: n}
	case onOneMap && len(maps) == 1:
		return Step{Method: Extreme, Map: maps[0], Node: n}
	case readsImage(n) && !readsImageOutsideTables(n):
		return Step{Method: Totals, Node: n}
	}
	body := n
	for body.Op == expr.OpAll && body.Clauses != nil && len(body.Operands) == 1 {
		body = body.Operands[0]
	}
	if s := scopeOf(body); s.isLocal() && s.f != nil {
		return Step{Method: Pair, Map: s.f, Node: n}
	}
	return Step{Method: Kernel, Node: n}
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
