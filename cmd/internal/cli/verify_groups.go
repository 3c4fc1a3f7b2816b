package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/data/unionfind"
	"github.com/isoprop/isoprop/symmetry"
)

// checkGenerators checks each generator, and that the orbits are theirs. Whether they generate the whole group stays open.
func (s *saved) checkGenerators(g *graph.Graph) error {
	var orbits unionfind.Sets
	orbits.Reset(g.NumVertices())
	count, checker := g.NumVertices(), check.NewAutomorphisms(g)
	for i, generator := range s.Generators {
		cycles := make([][]int, len(generator))
		for k, names := range generator {
			cycle, err := verticesNamed(g, names)
			if err != nil {
				return err
			}
			cycles[k] = cycle
			for _, v := range cycle {
				if joined := orbits.Unite(int32(cycle[0]), int32(v)); joined {
					count--
				}
			}
		}
		if !checker.Valid(cycles) {
			return fmt.Errorf("generator %d is no automorphism", i+1)
		}
	}
	if s.has("orbit_count") && s.OrbitCount != count {
		return fmt.Errorf("the generators have %d orbits, not %d", count, s.OrbitCount)
	}
	err := s.checkOrbits(g, &orbits, g.NumVertices()-count)
	s.coversSolution("generators", "orbit_count", "orbits")
	return err
}

func (s *saved) checkOrbits(g *graph.Graph, orbits *unionfind.Sets, merges int) error {
	listed := make([]bool, g.NumVertices())
	for _, names := range s.Orbits {
		orbit, err := verticesNamed(g, names)
		if err != nil {
			return err
		}
		for _, v := range orbit {
			if listed[v] || orbits.Root(int32(v)) != orbits.Root(int32(orbit[0])) || int(orbits.Size(int32(v))) != len(orbit) {
				return fmt.Errorf("the orbit of %q is not that of the generators", g.Name(v))
			}
			listed[v] = true
		}
		merges -= max(len(orbit)-1, 0)
	}
	if s.has("orbits") && merges != 0 {
		return errors.New("an orbit of the generators is missing")
	}
	return nil
}

// checkChange applies the edges of an almost result. It takes the group of the changed graph from
// the symmetry engine, which is no part of that search.
func (s *saved) checkChange(g *graph.Graph) error {
	var edges [][2]int
	for _, names := range slices.Concat(s.Deleted, s.Added) {
		ends, err := verticesNamed(g, names)
		if err != nil || len(ends) != 2 {
			return cmp.Or(err, errors.New("an edge needs two ends"))
		}
		edge := [2]int{slices.Min(ends), slices.Max(ends)}
		if paths.Adjacent(g, edge[0], edge[1]) == s.has("added") || edge[0] == edge[1] || slices.Contains(edges, edge) {
			return fmt.Errorf("the edge %q cannot be changed so", names)
		}
		edges = append(edges, edge)
	}
	if len(edges) > s.K {
		return fmt.Errorf("%d edges are changed, and k is %d", len(edges), s.K)
	}
	changed, err := withChange(g, edges, s.has("added"))
	if err != nil {
		return err
	}
	group, err := symmetry.Automorphisms(context.Background(), changed, symmetry.Options{})
	if err != nil {
		return err
	}
	if s.has("orbit_count") && s.OrbitCount != group.NumOrbits() || s.has("order") && s.Order != group.Order().String() {
		return fmt.Errorf("the changed graph has %d orbits and a group of order %v", group.NumOrbits(), group.Order())
	}
	s.coversSolution("deleted", "added", "k", "orbit_count", "order")
	return s.checkObjective(big.NewRat(int64(group.NumOrbits()), 1))
}
