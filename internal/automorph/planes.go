package automorph

import (
	"math/bits"

	"github.com/isoprop/isoprop/internal/structure"
)

// Refinement learns nothing about a projective plane until four points are fixed. Conway's
// fingerprint tells pairs of points apart at once. Planes of a lower order than 9 all have a
// constant one, and its cost grows with the sixth power of the order.
const (
	leastPlaneOrder = 9
	mostPlaneOrder  = 32
)

// fingerprintPlane joins each two points of a plane, and each two lines, by the kind that
// the fingerprint gives them. Every isomorphism keeps those.
func fingerprintPlane(p piece) (piece, bool) {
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
			if index[v] = int32(i); int(g.Degree(v)) != order+1 {
				return p, false
			}
		}
	}
	meets, ok := meetingPlaces(g, sides[1], index)
	if !ok || isClassical(g, sides[1]) { // whose fingerprint is constant
		return p, false
	}
	rows := signRows(g, sides, index, meets)
	joined, ok := joinByProducts(p, sides, rows)
	if !ok {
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
func signRows(g *structure.Graph, sides [2][]int32, index []int32, meets [][]uint8) []signRow {
	words, rows := len(sides[0])/64+1, make([]signRow, g.Order())
	for v := range rows {
		both := make([]uint64, 2*words)
		rows[v] = signRow{both[:words], both[words:]}
	}
	var pencil []int32
	for i, point := range sides[0] {
		pencil = pencil[:0]
		for _, line := range g.Neighbors(point) {
			pencil = append(pencil, index[line])
		}
		for j, line := range sides[1] {
			seen, inversions := uint64(0), uint64(0)
			for _, other := range pencil {
				place := meets[j][other] & 63
				seen, inversions = seen|1<<place, inversions^seen>>place
			}
			if bits.OnesCount64(seen) == len(pencil) {
				odd := uint64(bits.OnesCount64(inversions) & 1)
				rows[point].set(j, odd)
				rows[line].set(i, odd)
			}
		}
	}
	return rows
}

func (r signRow) set(at int, odd uint64) {
	r.apart[at>>6] |= 1 << (at & 63)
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
func joinByProducts(p piece, sides [2][]int32, rows []signRow) (joined *structure.Graph, varied bool) {
	g, onSecond := p.Graph(), make([]int, len(rows))
	for _, v := range sides[1] {
		onSecond[v] = 1
	}
	volume := len(g.To) + len(rows)*len(sides[0])
	joined = &structure.Graph{Start: []int32{0}, To: make([]int32, 0, volume), Kind: make([]int32, 0, volume)}
	for kind := range int32(len(sides[0]) + 1) {
		joined.Kinds = append(joined.Kinds, structure.KindInfo{Reverse: kind, Out: true, In: true})
	}
	first := rows[sides[0][0]].product(rows[sides[0][1]])
	for v := range int32(len(rows)) {
		for _, w := range g.Neighbors(v) {
			joined.To, joined.Kind = append(joined.To, w), append(joined.Kind, 0)
		}
		for _, w := range sides[onSecond[v]] {
			if w != v {
				product := rows[v].product(rows[w])
				joined.To, joined.Kind, varied = append(joined.To, w), append(joined.Kind, 1+product), varied || product != first
			}
		}
		joined.Start, joined.Color = append(joined.Start, int32(len(joined.To))), append(joined.Color, p.Cell(v))
	}
	return joined, varied
}
