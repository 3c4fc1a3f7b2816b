package structure

import (
	"encoding/binary"
	"slices"
)

// Region returns the subgraph on some vertices, coloured so that its
// automorphisms are those of g that keep the given classes and fix every other
// vertex. place holds each vertex's index in the list plus 1, and 0 for others.
func (g *Graph) Region(vertices, place []int32, class func(v int32) int32) *Graph {
	region := &Graph{Start: make([]int32, 1, len(vertices)+1), Color: make([]int32, len(vertices)), Kinds: g.Kinds}
	var colors interner
	var key []byte
	var outside []uint64
	for i, v := range vertices {
		outside = outside[:0]
		for at := g.Start[v]; at < g.Start[v+1]; at++ {
			w := g.To[at]
			if place[w] == 0 {
				outside = append(outside, uint64(w)<<32|uint64(g.KindAt(at)))
				continue
			}
			region.To = append(region.To, place[w]-1)
			if g.Kind != nil {
				region.Kind = append(region.Kind, g.Kind[at])
			}
		}
		slices.Sort(outside)
		key = binary.BigEndian.AppendUint64(key[:0], uint64(class(v))<<32|uint64(g.ColorOf(v)))
		for _, pair := range outside {
			key = binary.BigEndian.AppendUint64(key, pair)
		}
		region.Start, region.Color[i] = append(region.Start, int32(len(region.To))), colors.id(key)
	}
	return region
}
