package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/models"
)

func (v *verifier) checkMapping(ctx context.Context, s *saved, source, target *graph.Graph) error {
	image, err := check.Named(source, target, s.Mapping)
	if err != nil {
		return err
	}
	s.coversSolution("mapping")
	kind := commonKindOf(s.Mode)
	switch s.Mode {
	case "":
		if err := graph.CheckIsomorphism(source, target, image); err != nil {
			return err
		}
		return checkStereo(ctx, source, target, image)
	case gip.Subgraph.String():
		return v.checkMatch(s, gip.Subgraph, source, target, image)
	case gip.Induced.String():
		return v.checkMatch(s, gip.Induced, source, target, image)
	case gip.Homomorphism.String():
		return v.checkMatch(s, gip.Homomorphism, source, target, image)
	case "diff":
		return s.checkEdits(source, target, image)
	case kind.mode():
		source, target = kind.relabel(source, &v.input), kind.relabel(target, &v.input)
		size, err := check.Common(source, target, image, kind.Induced, kind.Connected)
		if err == nil && kind.completeRings {
			err = check.WholeCycles(source, target, image)
		}
		return cmp.Or(err, s.checkObjective(big.NewRat(int64(size), 1)))
	}
	return fmt.Errorf("unknown mode %q", s.Mode)
}

func (v *verifier) checkMatch(s *saved, mode gip.Mode, source, target *graph.Graph, image []int) error {
	err := v.newPattern(source, mode).Check(target, image)
	if err != nil || !s.has("edge_maps") {
		return err
	}
	s.covers("edge_maps")
	var edges []savedEdge
	if json.Unmarshal(s.EdgeMaps, &edges) != nil {
		return errors.New(`"edge_maps" is no list of edges`)
	}
	images, err := edgeImages(source, edges)
	if v.input.Chemistry { // the query has compared the bonds
		source, target = source.WithLabels(nil, nil), target.WithLabels(nil, nil)
	}
	return cmp.Or(err, check.EdgeImages(source, target, image, images, mode != gip.Homomorphism))
}

// rational reads a decimal whose exponent is within bounds, or returns nil.
func rational(text string) *big.Rat {
	value, _ := graph.ParseNumber(text)
	number, _ := new(big.Rat).SetString(value.String())
	return number
}

func (s *saved) checkObjective(value *big.Rat) error {
	if stated := rational(string(s.Objective)); s.has("objective") && (stated == nil || value == nil || stated.Cmp(value) != 0) {
		return fmt.Errorf("the objective is not %s", s.Objective)
	}
	s.covers("objective")
	return nil
}

func (s *saved) checkEdits(a, b *graph.Graph, image []int) error {
	edits, total := make([]check.Edit, len(s.Edits)), new(big.Rat)
	for i, e := range s.Edits {
		names, item := e.Edge, "edge"
		if e.Vertex != nil {
			names, item = []savedName{*e.Vertex}, "vertex"
		}
		ends, err := verticesNamed(namesFor(a, b, gip.Edit{Operation: e.Op}), names)
		cost := rational(string(cmp.Or(s.Costs[e.Op+"_"+item], "1")))
		if err != nil || cost == nil || e.Vertex == nil && len(ends) != 2 {
			return fmt.Errorf("edit %d: %w", i+1, cmp.Or(err, errors.New("it needs a cost, and a vertex or an edge")))
		}
		edits[i] = check.Edit{Operation: check.Operation(e.Op), Ends: ends, From: savedLabel(e.From), To: savedLabel(e.To)}
		total.Add(total, cost)
	}
	s.covers("edits")
	return cmp.Or(check.Edits(a, b, image, edits), s.checkObjective(total))
}

func (v *verifier) checkSolution(s *saved) (err error) {
	pairs, values := map[string][][2]string{}, map[string][]int{}
	for name, mapping := range s.Maps {
		pairs[name] = mapping
	}
	for name, text := range s.Variables {
		values[name], err = flatten([]int{}, text)
		if err != nil {
			return fmt.Errorf("the value of %s is not made of whole numbers", name)
		}
	}
	solution := models.Saved{Maps: pairs, Variables: values, Edges: map[string][]int{}}
	var edgeMaps map[string][]savedEdge
	if s.has("edge_maps") && json.Unmarshal(s.EdgeMaps, &edgeMaps) != nil {
		return errors.New(`"edge_maps" holds no list of edges for each map`)
	}
	for name, edges := range edgeMaps {
		for _, edge := range edges {
			solution.Edges[name] = append(solution.Edges[name], edge.Image-1)
		}
	}
	claimed := s.Objectives
	if claimed == nil && s.has("objective") {
		claimed = []json.Number{s.Objective}
	}
	for _, number := range claimed {
		solution.Objectives = append(solution.Objectives, string(number))
	}
	objectives, err := v.model.CheckSaved(solution)
	if err != nil {
		return err
	}
	isEqual := func(a json.Number, b string) bool {
		return rational(string(a)) != nil && rational(string(a)).Cmp(rational(b)) == 0
	}
	if s.has("objectives") && !slices.EqualFunc(s.Objectives, objectives, isEqual) {
		return fmt.Errorf("the objectives are not %v", s.Objectives)
	}
	s.coversSolution("maps", "variables", "edge_maps", "objectives")
	return s.checkObjective(rational(append(objectives, "")[0]))
}
