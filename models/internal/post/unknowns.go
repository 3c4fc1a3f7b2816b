package post

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// unknowns holds the kernel's variables for the maps and arrays of a model, by their numbers.
type unknowns struct {
	m      *cp.Model
	posted []postedMap
	vars   [][]cp.Var
}

type postedMap struct {
	*gip.Map
	tables table.Poster
	graphs [2]*graph.Graph
	// ranks is nil unless the map has them.
	ranks []cp.Var
}

// Image implements the evaluator's assignment.
func (u *unknowns) Image(f *expr.Map, vertex int) int {
	return u.m.Value(u.posted[f.Number].Var(vertex))
}

// Element implements the evaluator's assignment.
func (u *unknowns) Element(a *expr.Array, index int) int { return u.m.Value(u.vars[a.Number][index]) }

// Rank implements the evaluator's assignment.
func (u *unknowns) Rank(f *expr.Map, edge int) int { return u.m.Value(u.posted[f.Number].ranks[edge]) }

func (u *unknowns) images(f *expr.Map) []cp.Var {
	vars := make([]cp.Var, f.Source.NumVertices())
	for vertex := range vars {
		vars[vertex] = u.posted[f.Number].Var(vertex)
	}
	return vars
}

// variablesOf returns all that evaluating n can read. It asks the nodes, which are the evaluator's only way there.
func (u *unknowns) variablesOf(n *expr.Node) (vars []cp.Var) {
	maps, arrays := map[*expr.Map]bool{}, map[*expr.Array]bool{}
	expr.Contains(n, func(part *expr.Node) bool {
		if part.Map != nil && !maps[part.Map] {
			maps[part.Map] = true
			vars = slices.Concat(vars, u.images(part.Map), u.posted[part.Map.Number].ranks)
		}
		if expr.IsVariable(part) && !arrays[part.Array] {
			arrays[part.Array] = true
			vars = append(vars, u.vars[part.Array.Number]...)
		}
		return false
	})
	return vars
}
