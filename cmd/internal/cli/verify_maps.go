package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
)

func (v *verifier) checkMapping(s *saved, source, target *graph.Graph) error {
	image, err := check.Named(source, target, s.Mapping)
	if err != nil {
		return err
	}
	s.coversSolution("mapping")
	induced, connected := strings.Contains(s.Mode, "induced"), strings.Contains(s.Mode, "connected")
	switch s.Mode {
	case "":
		return graph.CheckIsomorphism(source, target, image)
	case gip.Subgraph.String(), gip.Induced.String():
		return v.newPattern(source, map[bool]gip.Mode{false: gip.Subgraph, true: gip.Induced}[induced]).Check(target, image)
	case "diff":
		return s.checkEdits(source, target, image)
	case commonMode(induced, connected):
		size, err := check.Common(source, target, image, induced, connected)
		return cmp.Or(err, s.checkObjective(big.NewRat(int64(size), 1)))
	}
	return fmt.Errorf("unknown mode %q", s.Mode)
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
	objective, err := v.model.Check(pairs, values)
	s.coversSolution("maps", "variables")
	return cmp.Or(err, s.checkObjective(rational(objective)))
}
