package models

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/post"
	"github.com/isoprop/isoprop/search"
)

// Solution holds the value of everything that a model declares, in order.
type Solution struct {
	Maps      []Map
	Variables []Variable
	// Objective is an exact decimal, or "" if the model has none.
	Objective string
	// Objectives holds all in the order of their ranks. The first is Objective.
	Objectives []string

	values []*big.Int
}

// Map is a map of a solution.
type Map struct {
	Name           string
	Source, Target *graph.Graph
	// Image holds the target vertex of each source vertex, or gip.Unmapped under a partial map.
	Image []int
	// EdgeImage holds the target edge of each source edge. It is nil unless the map is declared with edges.
	EdgeImage []int
}

// Variable is a variable or an array of a solution.
type Variable struct {
	Name string
	// Shape holds the size of each dimension, and Values the elements with the
	// last index running fastest.
	Shape, Values []int
}

// Result is the outcome of solving a model.
type Result struct {
	Status search.Status
	// Count is the number of solutions found, exact if Complete. It is never nil.
	Count    *big.Int
	Complete bool
	// Solution is the first or best one found, or nil.
	Solution *Solution
	// Bound is a decimal that no solution's first objective is better than, or "".
	Bound string
	// Reason says why there is no solution.
	Reason string
	Stats  search.Stats
}

func resultOf(r search.Result, solution *Solution) Result {
	return Result{Status: r.Status, Count: r.Count, Complete: r.Complete, Stats: r.Stats, Solution: solution}
}

func (r *run) solutionOf(in *post.Instance) *Solution {
	s := &Solution{}
	for _, f := range r.Maps {
		posted, _ := in.Map(f)
		s.Maps = append(s.Maps, Map{Name: f.Name, Source: f.Labelled[0], Target: f.Labelled[1], Image: posted.Image()})
		if f.WithEdges {
			s.Maps[f.Number].EdgeImage = posted.EdgeImage()
		}
	}
	for _, a := range r.Arrays {
		v := Variable{Name: a.Name, Shape: slices.Clone(a.Size), Values: make([]int, a.Length())}
		for i := range v.Values {
			v.Values[i] = in.Element(a, i)
		}
		s.Variables = append(s.Variables, v)
	}
	if in.Goal != nil {
		s.values = in.Objectives()
		s.Objectives = objectiveTexts(r.Program, s.values)
		s.Objective = s.Objectives[0]
	}
	return s
}

func objectiveTexts(p *expr.Program, values []*big.Int) (texts []string) {
	for i, value := range values {
		texts = append(texts, decimal.FormatBig(value, p.Objectives[i].Node.Places))
	}
	return texts
}

// reason is given when refinement alone refuted a map.
func (r *run) reason() string {
	for _, f := range r.Maps {
		if !r.first.Refuted || f.Subgraph || f.Partial != nil {
			continue
		}
		_, graphs := r.first.Map(f)
		found, _ := gip.Isomorphism(r.ctx, graphs[0], graphs[1], gip.Options{}) // posting it has succeeded
		if found.Reason != "" {
			return fmt.Sprintf("with %s as A and %s as B, %s", f.Source.Name, f.Target.Name, found.Reason)
		}
	}
	return "no assignment satisfies all the requirements"
}
