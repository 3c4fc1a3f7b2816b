package automorph

import (
	"slices"

	"github.com/isoprop/isoprop/internal/ir/structure"
)

// plane is a projective plane whose fingerprint has split nothing. An elation fixes each point of a line, its
// axis, and each line through one of those, its centre. One point's image settles it, so all can be tried,
// where search would need thousands of leaves to meet the first automorphism.
type plane struct {
	g     *structure.Graph
	lines []int32
	// common holds the line through two points, and the point on two lines. place is a vertex's column there.
	common [][]uint16
	place  []int32
}

// planeCost is the work of looking for elations, if the graph has the size of a plane.
func planeCost(g *structure.Graph) int64 {
	order := int64(g.Degree(0)) - 1
	size := order*order + order + 1
	if g.Kind != nil || order < leastPlaneOrder || order > mostPlaneOrder || int64(g.Order()) != 2*size {
		return unaffordable
	}
	return size * size
}

func asPlane(g *structure.Graph) (p plane, ok bool) {
	sides, ok := bipartition(g)
	if !ok || len(sides[0]) != len(sides[1]) {
		return p, false
	}
	p = plane{g: g, lines: sides[1], common: make([][]uint16, g.Order()), place: make([]int32, g.Order())}
	for _, side := range sides {
		for i, v := range side {
			p.place[v], p.common[v] = int32(i), make([]uint16, len(side))
			ok = ok && g.Degree(v) == g.Degree(0)
		}
	}
	if !ok {
		return p, false
	}
	if _, ok := meetingPlaces(g, p.lines, p.place); !ok {
		return p, false
	}
	for v := range int32(g.Order()) {
		for _, between := range g.Neighbors(v) {
			for _, w := range g.Neighbors(between) {
				p.common[v][p.place[w]] = uint16(between)
			}
		}
	}
	return p, true
}

func (p *plane) join(u, v int32) int32 { return int32(p.common[u][p.place[v]]) }

// elation sends from to to. Both lie on one line through the centre, and off the axis.
type elation struct {
	*plane
	axis, centre, from, to int32
}

// image needs a point off the axis, and off the line of from and to.
func (e elation) image(x int32) int32 {
	return e.join(e.join(e.centre, x), e.join(e.to, e.join(e.axis, e.join(e.from, x))))
}

// keepsSome tests that lines meet their images on the axis, for points on two other lines through the centre.
func (e elation) keepsSome(xs, ys []int32) bool {
	for i, x := range xs {
		if e.join(e.axis, e.join(x, ys[i])) != e.join(e.axis, e.join(e.image(x), e.image(ys[i]))) {
			return false
		}
	}
	return true
}

// images is given a point for which image works.
func (e elation) images(aside int32) []int32 {
	g, image := e.g, make([]int32, e.g.Order())
	other := elation{e.plane, e.axis, e.centre, aside, e.image(aside)}
	for _, line := range g.Neighbors(e.centre) {
		for _, x := range g.Neighbors(line) {
			switch {
			case line == e.axis || x == e.centre:
				image[x] = x
			case line == e.join(e.centre, e.from):
				image[x] = other.image(x)
			default:
				image[x] = e.image(x)
			}
		}
	}
	for _, line := range e.lines {
		image[line] = e.join(image[g.Neighbors(line)[0]], image[g.Neighbors(line)[1]])
	}
	return image
}

// elations returns enough of them to give their orbits, and none if the core is no plane.
func (c *core) elations() (found []Permutation) {
	p, ok := asPlane(c.p.Graph())
	if !ok {
		return nil
	}
	orbits := NewOrbits(p.g.Order(), nil)
	var rays [3][]int32
	for i := 0; i < len(p.lines) && !c.cancelled(); i++ {
		for _, centre := range p.g.Neighbors(p.lines[i]) {
			p.raysFrom(centre, p.lines[i], &rays)
			for _, to := range rays[0][1:] {
				e := elation{&p, p.lines[i], centre, rays[0][0], to}
				if orbits.Root(e.from) == orbits.Root(to) || !e.keepsSome(rays[1], rays[2]) {
					continue
				}
				if g := c.asAutomorphism(e.images(rays[1][0])); g != nil {
					orbits.add(g)
					found = append(found, g)
				}
			}
		}
	}
	return found
}

// raysFrom lists the other points of three lines through the centre, which are not the axis.
func (p *plane) raysFrom(centre, axis int32, rays *[3][]int32) {
	lines := p.g.Neighbors(centre)
	for i := range rays {
		line := lines[i]
		if line == axis {
			line = lines[len(rays)]
		}
		rays[i] = slices.DeleteFunc(append(rays[i][:0], p.g.Neighbors(line)...), func(x int32) bool { return x == centre })
	}
}

// asAutomorphism returns nil unless the images keep the edges and the cells.
func (c *core) asAutomorphism(image []int32) (g Permutation) {
	taken := make([]bool, len(image))
	for u, v := range image {
		u := int32(u)
		if taken[v] || c.p.Cell(u) != c.p.Cell(v) || !c.marks.keepsEdges(c.p.Graph(), c.p.Graph(), image, u) {
			return nil
		}
		taken[v] = true
		if u != v {
			g = append(g, Move{u, v})
		}
	}
	return g
}
