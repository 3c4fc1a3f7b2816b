package anchored

import (
	"context"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/store/partial"
)

// Exact searches briefly for a map of the least loss. It returns nil if it finds none, and the steps that it took.
type Exact func(p partial.Problem) (image []int, work int64)

// region holds vertices of both graphs. With each it holds its mate.
type region struct {
	vertices [2][]int32
	place    [2]map[int32]int32
}

type vertex struct {
	side   int
	number int32
}

// repair searches ever larger regions around the edits, within a bounded amount of work.
func (a *aligner) repair(ctx context.Context, exact Exact) {
	const leastWork, workPerEdge = 150_000_000, 100
	room := leastWork + workPerEdge*int64(a.sides[0].Volume())
	for _, size := range []int{6, 16, 40} {
		for improved := true; improved; {
			improved = false
			done := map[vertex]bool{}
			for _, x := range a.flawed() {
				if room < 0 || ctx.Err() != nil {
					return
				}
				if done[x] || !a.isFlawed(x) {
					continue
				}
				r := a.regionAround(a.representative(x), size)
				for _, u := range r.vertices[0][:min(len(r.vertices[0]), size/4+1)] {
					done[vertex{0, u}] = true
				}
				better, work := a.solve(r, exact)
				improved, room = improved || better, room-work
			}
		}
	}
}

func (a *aligner) flawed() (flawed []vertex) {
	for i := range a.sides {
		for v, mate := range a.sides[i].mate {
			if x := (vertex{i, int32(v)}); (i == 0 || mate == unmapped) && a.isFlawed(x) {
				flawed = append(flawed, x)
			}
		}
	}
	return flawed
}

// isFlawed compares a hash of a vertex's edges with that of its mate's.
func (a *aligner) isFlawed(x vertex) bool {
	s, other := &a.sides[x.side], &a.sides[1-x.side]
	y := s.mate[x.number]
	if y == unmapped || s.ColorOf(x.number) != other.ColorOf(y) {
		return true
	}
	sum := uint64(0)
	for at := s.Start[x.number]; at < s.Start[x.number+1]; at++ {
		sum += mix(uint64(s.mate[s.To[at]])<<32 | uint64(s.KindAt(at)))
	}
	for at := other.Start[y]; at < other.Start[y+1]; at++ {
		sum -= mix(uint64(other.To[at])<<32 | uint64(other.KindAt(at)))
	}
	return sum != 0
}

// regionAround grows a region along the edges of both graphs. Flawed vertices come first, since
// a wrong choice leaves flaws at both places, and then those of low degree, which are the least sure.
func (a *aligner) regionAround(start vertex, size int) *region {
	const flawedCost, hub = 1, 256
	r := &region{place: [2]map[int32]int32{{}, {}}}
	distance := map[vertex]int{start: 0}
	frontier := []vertex{start}
	for len(frontier) > 0 && max(len(r.vertices[0]), len(r.vertices[1])) < size {
		x := slices.MinFunc(frontier, func(x, y vertex) int { return distance[x] - distance[y] })
		frontier = slices.DeleteFunc(frontier, func(y vertex) bool { return y == x })
		for _, member := range []vertex{x, {1 - x.side, a.sides[x.side].mate[x.number]}} {
			if member.number == unmapped {
				continue
			}
			r.place[member.side][member.number] = int32(len(r.vertices[member.side]))
			r.vertices[member.side] = append(r.vertices[member.side], member.number)
		}
		a.eachNeighbor(x, func(y vertex) {
			if _, met := distance[y]; met {
				return
			}
			degree := a.sides[y.side].Degree(y.number)
			distance[y] = distance[x] + 2 + bits.Len32(uint32(degree))
			if degree <= hub && a.isFlawed(y) {
				distance[y] = distance[x] + flawedCost
			}
			frontier = append(frontier, y)
		})
	}
	return r
}

// representative names a pair by its source vertex.
func (a *aligner) representative(x vertex) vertex {
	if mate := a.sides[x.side].mate[x.number]; x.side == 1 && mate != unmapped {
		return vertex{0, mate}
	}
	return x
}

func (r *region) shape(which int, g *structure.Graph) *structure.Graph {
	shape := &structure.Graph{Start: []int32{0}, Kinds: g.Kinds}
	for _, v := range r.vertices[which] {
		for at := g.Start[v]; at < g.Start[v+1]; at++ {
			if place, inside := r.place[which][g.To[at]]; inside {
				shape.To, shape.Kind = append(shape.To, place), append(shape.Kind, g.KindAt(at))
			}
		}
		shape.Start = append(shape.Start, int32(len(shape.To)))
	}
	if g.Kind == nil {
		shape.Kind = nil
	}
	return shape
}

// vertexGains returns what each pair gains with its edges to the anchors outside.
func (a *aligner) vertexGains(r *region) [][]int {
	type end struct{ place, kind int32 }
	source, target := &a.sides[0], &a.sides[1]
	around := map[int32][]end{}
	for j, v := range r.vertices[1] {
		for at := target.Start[v]; at < target.Start[v+1]; at++ {
			if _, inside := r.place[1][target.To[at]]; !inside {
				around[target.To[at]] = append(around[target.To[at]], end{int32(j), target.KindAt(at)})
			}
		}
	}
	gains := make([][]int, len(r.vertices[0]))
	for i, u := range r.vertices[0] {
		for _, v := range r.vertices[1] {
			gain, _ := a.Vertex(u, v)
			gains[i] = append(gains[i], gain)
		}
		for arc := source.Start[u]; arc < source.Start[u+1]; arc++ {
			for _, e := range around[source.mate[source.To[arc]]] {
				gains[i][e.place] += a.Pair(source.KindAt(arc), e.kind)
			}
		}
	}
	return gains
}

// solve replaces the map within a region by a better one, if it finds one.
func (a *aligner) solve(r *region, exact Exact) (better bool, work int64) {
	const setUp = 30_000
	gains := a.vertexGains(r)
	p := partial.Problem{Gains: a.Gains, Source: r.shape(0, a.sides[0].Graph), Target: r.shape(1, a.sides[1].Graph), Step: 1}
	p.VertexGain = func(u, v int32) (int, bool) { return gains[u][v], true }
	image := make([]int, len(gains))
	for i, u := range r.vertices[0] {
		image[i] = unmapped
		if place, mapped := r.place[1][a.sides[0].mate[u]]; mapped {
			image[i] = int(place)
		}
		p.Ceiling += slices.Max(append(gains[i], 0))
	}
	for arc := range int32(len(p.Source.To)) {
		p.Ceiling += a.Pair(p.Source.KindAt(arc), p.Source.KindAt(arc))
	}
	p.MaxLoss = p.Ceiling - p.GainOf(image) - 1
	if p.MaxLoss < 0 {
		return false, setUp
	}
	image, work = exact(p)
	if image != nil {
		a.replace(r, image)
	}
	return image != nil, setUp + work
}

func (a *aligner) replace(r *region, image []int) {
	for _, u := range r.vertices[0] {
		a.unmatch(u)
	}
	for i, j := range image {
		if j != unmapped {
			a.match(r.vertices[0][i], r.vertices[1][j])
		}
	}
}
