// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

package automorph

import (
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/parallel"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// Refinement learns nothing about a projective plane until four points are fixed. Conway's
// fingerprint tells pairs of points apart at once. Planes of a lower order than 9 all have a
// constant one. Its cost grows with the sixth power of the order, and a line must fit a word.
const (
	leastPlaneOrder = 9
	mostPlaneOrder  = 61
)

// fingerprintPlane joins each two points of a plane, and each two lines, by the kind that
// the fingerprint gives them. Every isomorphism keeps those.
func (r *reducer) fingerprintPlane(p piece) (piece, bool) {
	g := p.Graph()
	order := int(g.Degree(0)) - 1
	size := order*order + order + 1
	if g.Kind != nil || order < leastPlaneOrder || order > mostPlaneOrder || g.Order() != 2*size || len(g.To) != 2*size*(order+1) {
		return p, false
	}
	sides, ok := bipartition(g)
	if !ok || len(sides[0]) != size || len(sides[1]) != size {
		return p, false
	}
	index := make([]int32, g.Order())
	for _, side := range sides {
		for i, v := range side {
			index[v] = int32(i)
			if int(g.Degree(v)) != order+1 {
				return p, false
			}
		}
	}
	if isClassical(g, sides[1]) { // whose fingerprint is constant
		return p, false
	}
	meets, ok := meetingPlaces(g, sides[1], index)
	if !ok {
		return p, false
	}
	joined, ok := r.joinByProducts(p, sides, index, r.signRows(g, sides, index, meets))
	if !ok || r.ctx.Err() != nil {
		return p, false
	}
	return piece{Partition: Equitable(joined), heads: p.heads}, true
}

// meetingPlaces returns, for each two lines, one more than the place of their common point
// on the first. It fails if two lines meet twice; otherwise they all meet, by counting.
func meetingPlaces(g *structure.Graph, lines, index []int32) (meets [][]uint8, ok bool) {
	for _, line := range lines {
		places := make([]uint8, len(lines))
		for place, point := range g.Neighbors(line) {
			for _, other := range g.Neighbors(point) {
				if other != line && places[index[other]] != 0 {
					return nil, false
				}
				places[index[other]] = uint8(place + 1)
			}
		}
		meets = append(meets, places)
	}
	return meets, true
}

// signRow has a bit for each vertex of the other side: if it is not incident, and if the
// sign is negative.
type signRow struct{ apart, odd []uint64 }

// signRows gives a point and a line off it the sign of the permutation that sends the lines
// through the point to where they meet the line. Renumbering only negates rows and columns.
func (r *reducer) signRows(g *structure.Graph, sides [2][]int32, index []int32, meets [][]uint8) []signRow {
	words, rows := len(sides[0])/64+1, make([]signRow, g.Order())
	for v := range rows {
		both := make([]uint64, 2*words)
		rows[v] = signRow{both[:words], both[words:]}
	}
	r.eachOf(sides[0], len(sides[1])*int(g.Degree(0)), func(point int32) {
		var pencil []int32
		for _, line := range g.Neighbors(point) {
			pencil = append(pencil, index[line])
		}
		for j, places := range meets {
			seen, inversions := uint64(0), uint64(0)
			for _, other := range pencil {
				place := places[other] & 63
				seen, inversions = seen|1<<place, inversions^seen>>place
			}
			if bits.OnesCount64(seen) == len(pencil) {
				rows[point].set(j, uint64(bits.OnesCount64(inversions)&1))
			}
		}
	})
	r.eachOf(sides[1], len(sides[0]), func(line int32) {
		word, bit := index[line]>>6, index[line]&63
		for i, point := range sides[0] {
			if row := rows[point]; row.apart[word]>>bit&1 != 0 {
				rows[line].set(i, row.odd[word]>>bit&1)
			}
		}
	})
	return rows
}

// eachOf shares the vertices among the threads, until the context ends.
func (r *reducer) eachOf(vertices []int32, cost int, visit func(v int32)) {
	parallel.Share(parallel.Workers(r.Threads, int64(cost*len(vertices))), len(vertices), func(_ int, items func(func(int) bool)) {
		for i := range items {
			if r.ctx.Err() != nil {
				return
			}
			visit(vertices[i])
		}
	})
}

func (r signRow) set(at int, odd uint64) {
	bitset.Add(r.apart, at)
	r.odd[at>>6] |= odd << (at & 63)
}

// product is the size of the inner product of two rows.
func (r signRow) product(other signRow) int32 {
	sum := 0
	for word, apart := range r.apart {
		both := apart & other.apart[word]
		sum += bits.OnesCount64(both) - 2*bits.OnesCount64(both&(r.odd[word]^other.odd[word]))
	}
	return int32(max(sum, -sum))
}

// joinByProducts keeps the incidences as kind 0. It fails if the products are all equal.
func (r *reducer) joinByProducts(p piece, sides [2][]int32, index []int32, rows []signRow) (joined *structure.Graph, varied bool) {
	g, size, incident := p.Graph(), int32(len(sides[0])), p.Graph().Degree(0)
	degree := incident + size - 1
	joined = &structure.Graph{To: make([]int32, 2*size*degree), Kind: make([]int32, 2*size*degree), Start: []int32{0}}
	for kind := range size + 1 {
		joined.Kinds = append(joined.Kinds, structure.KindInfo{Reverse: kind, Out: true, In: true})
	}
	for v := range 2 * size {
		copy(joined.To[v*degree:], g.Neighbors(v))
		joined.Start, joined.Color = append(joined.Start, (v+1)*degree), append(joined.Color, p.Cell(v))
	}
	for _, side := range sides {
		r.eachOf(side, len(side)*len(rows[0].odd), func(v int32) {
			for i, w := range side[:index[v]] {
				kind, there, back := 1+rows[v].product(rows[w]), v*degree+incident+int32(i), w*degree+incident+index[v]-1
				joined.To[there], joined.Kind[there], joined.To[back], joined.Kind[back] = w, kind, v, kind
			}
		})
	}
	return joined, slices.ContainsFunc(joined.Kind, func(kind int32) bool { return kind != 0 && kind != joined.Kind[incident] })
}
