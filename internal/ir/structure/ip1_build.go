// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

package structure

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/isoprop/isoprop/graph"
)

// Build converts graphs together, so that equal colours and kinds mean the
// same in all of them. They must all be directed or all undirected. A simple
// undirected graph without edge labels lends its own adjacency arrays.
func Build(graphs ...*graph.Graph) []*Graph {
	plain := !slices.ContainsFunc(graphs, func(g *graph.Graph) bool { return g.Directed() || !g.Simple() || g.HasEdgeLabels() })
	b := builder{}
	if !plain {
		b.rankEdgeLabels(graphs)
	}
	colored := slices.ContainsFunc(graphs, func(g *graph.Graph) bool { return g.HasVertexLabels() || !g.Simple() })
	built := make([]*Graph, len(graphs))
	for i, g := range graphs {
		built[i] = &Graph{}
		if plain {
			built[i].Start, built[i].To = g.Adjacency()
		} else {
			b.bundleEdges(g, built[i])
		}
		if colored {
			built[i].Color = b.colorVertices(g)
		}
	}
	kindRanks, colorRanks := b.kinds.ranks(), b.colors.ranks()
	kinds := b.describeKinds(kindRanks)
	for _, s := range built {
		s.Kind, s.Color, s.Kinds = applyRanks(s.Kind, kindRanks), applyRanks(s.Color, colorRanks), kinds
	}
	return built
}

// interner numbers keys as they come, and afterwards ranks them by value.
type interner struct {
	ids map[string]int32
}

func (in *interner) id(key []byte) int32 {
	id, known := in.ids[string(key)]
	if !known {
		if in.ids == nil {
			in.ids = map[string]int32{}
		}
		id = int32(len(in.ids))
		in.ids[string(key)] = id
	}
	return id
}

func (in *interner) ranks() []int32 {
	if in.ids == nil {
		return nil
	}
	ranks := make([]int32, len(in.ids))
	for rank, key := range slices.Sorted(maps.Keys(in.ids)) {
		ranks[in.ids[key]] = int32(rank)
	}
	return ranks
}

// applyRanks renumbers ids in place, or drops them if they are all the same.
func applyRanks(ids, ranks []int32) []int32 {
	if len(ranks) <= 1 {
		return nil
	}
	for i, id := range ids {
		ids[i] = ranks[id]
	}
	return ids
}

// mark describes one edge as seen from one end: its label's rank, then its
// direction in the two lowest bits.
type mark = uint32

const (
	leaving mark = 1 << iota
	entering
	directionBits = iota
	markBytes     = 4
)

type builder struct {
	labelRank map[string]mark
	// A kind's key is its sorted marks; a colour's is its label and loop marks.
	kinds, colors interner
	// singleKind holds kind+1 for pairs with one edge, to spare most lookups.
	singleKind []int32
	key        []byte
}

func (b *builder) rankEdgeLabels(graphs []*graph.Graph) {
	b.labelRank = map[string]mark{"": 0}
	for _, g := range graphs {
		for e := 0; g.HasEdgeLabels() && e < g.NumEdges(); e++ {
			b.labelRank[g.EdgeLabel(e)] = 0
		}
	}
	for rank, label := range slices.Sorted(maps.Keys(b.labelRank)) {
		b.labelRank[label] = mark(rank) << directionBits
	}
	b.singleKind = make([]int32, len(b.labelRank)<<directionBits)
}

// incidences appends neighbour<<32 | mark for each edge at v, sorted. A loop
// appears once in each direction.
func (b *builder) incidences(g *graph.Graph, v int, dst []uint64) []uint64 {
	add := func(neighbors []int32, edges func(int) []int32, direction mark) {
		for i, w := range neighbors {
			m := direction
			if g.HasEdgeLabels() {
				m |= b.labelRank[g.EdgeLabel(int(edges(v)[i]))]
			}
			dst = append(dst, uint64(w)<<32|uint64(m))
		}
	}
	if g.Directed() {
		add(g.Neighbors(v), g.OutEdges, leaving)
		add(g.InNeighbors(v), g.InEdges, entering)
	} else {
		add(g.Neighbors(v), g.OutEdges, leaving|entering)
	}
	slices.Sort(dst)
	return dst
}

func (b *builder) bundleEdges(g *graph.Graph, s *Graph) {
	s.Start = make([]int32, 1, g.NumVertices()+1)
	s.To, s.Kind = make([]int32, 0, 2*g.NumEdges()), make([]int32, 0, 2*g.NumEdges())
	var incident []uint64
	for v := range g.NumVertices() {
		incident = b.incidences(g, v, incident[:0])
		for rest := incident; len(rest) > 0; {
			w, size := rest[0]>>32, 1
			for size < len(rest) && rest[size]>>32 == w {
				size++
			}
			if int(w) != v {
				s.To, s.Kind = append(s.To, int32(w)), append(s.Kind, b.kindOf(rest[:size]))
			}
			rest = rest[size:]
		}
		s.Start = append(s.Start, int32(len(s.To)))
	}
}

func (b *builder) kindOf(bundle []uint64) int32 {
	if len(bundle) == 1 && b.singleKind[mark(bundle[0])] != 0 {
		return b.singleKind[mark(bundle[0])] - 1
	}
	b.key = b.key[:0]
	for _, incidence := range bundle {
		b.key = binary.BigEndian.AppendUint32(b.key, mark(incidence))
	}
	kind := b.kinds.id(b.key)
	if len(bundle) == 1 {
		b.singleKind[mark(bundle[0])] = kind + 1
	}
	return kind
}

func (b *builder) colorVertices(g *graph.Graph) []int32 {
	colors := make([]int32, g.NumVertices())
	var incident []uint64
	for v := range colors {
		// Labels are JSON text, so a zero byte ends one.
		b.key = append(append(b.key[:0], g.VertexLabel(v)...), 0)
		if !g.Simple() && slices.Contains(g.Neighbors(v), int32(v)) {
			incident = b.incidences(g, v, incident[:0])
			for _, incidence := range incident {
				if int(incidence>>32) == v {
					b.key = binary.BigEndian.AppendUint32(b.key, mark(incidence))
				}
			}
		}
		colors[v] = b.colors.id(b.key)
	}
	return colors
}

func (b *builder) describeKinds(ranks []int32) []KindInfo {
	if len(ranks) <= 1 {
		return []KindInfo{{Out: true, In: true}}
	}
	kinds := make([]KindInfo, len(ranks))
	var reversed []uint64
	for key, id := range b.kinds.ids {
		info := &kinds[ranks[id]]
		reversed = reversed[:0]
		for marks := range slices.Chunk([]byte(key), markBytes) {
			m := binary.BigEndian.Uint32(marks)
			info.Out, info.In = info.Out || m&leaving != 0, info.In || m&entering != 0
			reversed = append(reversed, uint64(m&^(leaving|entering)|m&leaving<<1|m&entering>>1))
		}
		slices.Sort(reversed)
		info.Reverse = ranks[b.kindOf(reversed)]
	}
	return kinds
}
