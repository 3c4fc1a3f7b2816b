package gip

import (
	"context"
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/search"
)

// list is each for a match with no side constraints, whose solutions need not pass through the
// kernel. That takes over if the first match is hard to find.
func (s *subgraphStore) list(ctx context.Context, again replicator, visit func(image []int) bool) (Result, error) {
	o := s.options
	alive, _ := s.m.Propagate(ctx) // the search reports why not
	space := s.newSpace(nil)
	if !alive || space == nil || s.tables != nil || o.Engine == search.SAT || o.Limit == 1 || o.Distinct && !s.isRigid(ctx) {
		return s.each(ctx, again, visit)
	}
	r := Result{Result: search.Result{Status: search.Satisfiable, Stats: search.Stats{Engine: search.CP}}}
	var listed int64
	var err error
	r.Complete = space.List(func(steps, _ int64) bool {
		return listed == 0 && steps > o.thresholds.Wait(futileSteps) || ctx.Err() != nil
	}, func(images []int32) bool {
		image := make([]int, len(images))
		for u, v := range images {
			image[u] = int(v)
		}
		err = s.check(image)
		if err != nil {
			return false
		}
		if listed == 0 {
			r.Image = image
		}
		listed++
		return visit(image) && listed != o.Limit
	})
	r.Count = big.NewInt(listed)
	switch {
	case listed > 0 || err != nil:
		return r, err
	case r.Complete:
		r.Status, r.Reason = search.Unsatisfiable, s.whyNot(ctx)
		return r, nil
	}
	return s.each(ctx, again, visit)
}

func (s *subgraphStore) isRigid(ctx context.Context) bool {
	g := &subgraphGuide{plainGuide: plainGuide{&symmetries{Map: s.Map}}, counting: counting{stabilizers: map[string]stabilizer{}}}
	return g.stabilizer(ctx).order.BitLen() == 1
}

// eachSet lists the occurrences, and passes on the first for each set of vertices. A set with no
// edges beside the pattern's has just one, so only the others are remembered.
func (p *Pattern) eachSet(ctx context.Context, target *graph.Graph, options Options, visit func(image []int) bool) (Result, error) {
	limit := options.Limit
	options.DistinctSets, options.Distinct = false, true
	ruled := p.query.hasRules()
	if p.prepared.Induced && !ruled {
		return p.Each(ctx, target, options, visit)
	}
	options.Limit = 0
	seen := map[string]bool{}
	var sets int64
	var key []byte
	var sorted []int
	r, err := p.Each(ctx, target, options, func(image []int) bool {
		sorted = append(sorted[:0], image...)
		slices.Sort(sorted)
		key = key[:0]
		for _, v := range sorted {
			key = binary.AppendUvarint(key, uint64(v))
		}
		if seen[string(key)] {
			return true
		}
		if ruled || mayHaveMoreEdges(target, sorted, p.graph.NumEdges()) {
			seen[string(key)] = true
		}
		sets++
		return (visit == nil || visit(image)) && sets != limit
	})
	r.Count = big.NewInt(sets)
	return r, err
}

// mayHaveMoreEdges reports false only if the sorted vertices have at most so many edges between them.
func mayHaveMoreEdges(g *graph.Graph, vertices []int, edges int) bool {
	const hub = 64
	for _, v := range vertices {
		if len(g.Neighbors(v)) > hub {
			return true
		}
		for _, y := range g.Neighbors(v) {
			if _, inside := slices.BinarySearch(vertices, int(y)); inside && (g.Directed() || int(y) <= v) {
				edges--
			}
		}
	}
	return edges < 0
}
