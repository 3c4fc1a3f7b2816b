package gip

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
)

// eachSet lists the occurrences, and passes on the first for each set of vertices. A set with no
// edges beside the pattern's has just one, so only the others are remembered.
func (p *Pattern) eachSet(ctx context.Context, target *graph.Graph, options Options, visit func(image, edges []int) bool) (Result, error) {
	if options.WithEdges || p.prepared.Shared {
		return Result{}, fmt.Errorf("%w: distinct sets of vertices need a map of vertices alone that is one to one", cp.ErrMisuse)
	}
	limit := options.Limit
	options.DistinctSets, options.Distinct = false, true
	ruled := p.query.hasRules() || p.prepared.Edgeless
	if p.prepared.Induced && !ruled {
		return p.EachWithEdges(ctx, target, options, visit)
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
		return (visit == nil || visit(image, nil)) && sets != limit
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
