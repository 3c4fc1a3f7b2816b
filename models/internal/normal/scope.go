package normal

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/models/internal/expr"
)

// scope is the set of images that a term reads.
type scope struct {
	f *expr.Map
	// vertices and edges hold the items whose images it reads. They are known.
	vertices, edges []*expr.Node
	// wide says that it reads more than two images of one map, or anything else that is unknown.
	wide bool
}

func (s scope) isOneItem() bool { return !s.wide && len(s.vertices)+len(s.edges) == 1 }

// isLocal reports that one function of at most two images gives the term.
func (s scope) isLocal() bool { return !s.wide }

func (s scope) item() *expr.Node { return slices.Concat(s.vertices, s.edges)[0] }

func scopeOf(n *expr.Node) (s scope) {
	s.add(n, nil)
	return s
}

// add is told the clauses between the term and n.
func (s *scope) add(n *expr.Node, inner []*expr.Clause) {
	switch {
	case s.wide || !n.Unknown:
	case expr.IsVariable(n):
		s.wide = true
	case n.Map != nil:
		s.addImage(n, inner)
	default:
		for _, operand := range n.Operands {
			s.add(operand, append(slices.Clip(inner), n.Clauses...))
		}
	}
}

func (s *scope) addImage(image *expr.Node, inner []*expr.Clause) {
	item := image.Operands[len(image.Operands)-1]
	if item.Op == expr.OpEnd {
		item = item.Operands[0]
	}
	s.f = cmp.Or(s.f, image.Map)
	list := &s.vertices
	if item.Type == expr.EdgeType {
		list = &s.edges
	}
	if !slices.ContainsFunc(*list, func(other *expr.Node) bool { return expr.Alike(item, other) }) {
		*list = append(*list, item)
	}
	s.wide = s.f != image.Map || item.Unknown || uses(item, inner) || len(s.vertices)+2*len(s.edges) > 2
}

// uses reports that n reads the variable of one of some clauses.
func uses(n *expr.Node, clauses []*expr.Clause) bool {
	return len(clauses) > 0 && expr.Contains(n, func(part *expr.Node) bool {
		return slices.ContainsFunc(clauses, func(c *expr.Clause) bool { return c.Binds(part) })
	})
}

func readsImage(n *expr.Node) bool {
	return n.Unknown && (n.Map != nil || slices.ContainsFunc(n.Operands, readsImage))
}

func isClosed(n *expr.Node) bool { return !expr.HasFreeVariable(n, nil) }

// canSplit reports that no operand of a conjunction or disjunction keeps a later one from failing.
// Their order then means nothing.
func canSplit(n *expr.Node) bool {
	if expr.IsOneEquality(n) {
		return false
	}
	if len(n.Operands) < 2 || !slices.ContainsFunc(n.Operands[1:], expr.MayFail) {
		return true
	}
	seen := map[int]bool{}
	for _, operand := range n.Operands {
		s := scopeOf(operand)
		if !s.isOneItem() || s.item().Op != expr.OpConstant || seen[s.item().Value] {
			return false
		}
		seen[s.item().Value] = true
	}
	return true
}
