package automorph

import (
	"slices"

	"github.com/isoprop/isoprop/internal/ir/structure"
)

// ternaryRing is a projective plane in coordinates: [m][b][x] is the y of the line with
// slope m and intercept b.
type ternaryRing [][][]uint8

// Any two points of the diagonal can serve as these.
const zero, one = 0, 1

// isClassical reports whether a projective plane is that of a field, in time cubic in its
// order. Any quadrangle gives the same answer. On another regular bipartite graph it says
// anything.
func isClassical(g *structure.Graph, lines []int32) bool {
	r, ok := coordinates(g, lines)
	if !ok {
		return false
	}
	plus := func(a, b uint8) uint8 { return r[one][b][a] }
	times := func(a, b uint8) uint8 { return r[b][zero][a] }
	order := uint8(len(r))
	for a := range order {
		for b := range order {
			for c := range order {
				if r[b][c][a] != plus(times(a, b), c) || times(a, b) != times(b, a) ||
					plus(plus(a, b), c) != plus(a, plus(b, c)) || times(times(a, b), c) != times(a, times(b, c)) ||
					times(plus(a, b), c) != plus(times(a, c), times(b, c)) {
					return false
				}
			}
		}
	}
	return true
}

// coordinates follows Hall: the first line is at infinity, and its first three points are
// the directions of the two axes and of the diagonal, whose points are the numbers.
func coordinates(g *structure.Graph, lines []int32) (r ternaryRing, ok bool) {
	infinity := lines[0]
	infinite := func(point int32) bool { return slices.Contains(g.Neighbors(infinity), point) }
	pencil := func(direction int32) []int32 {
		return slices.DeleteFunc(slices.Clone(g.Neighbors(direction)), func(line int32) bool { return line == infinity })
	}
	directions := g.Neighbors(infinity)
	numbers := slices.DeleteFunc(slices.Clone(g.Neighbors(pencil(directions[2])[0])), infinite)
	if len(numbers) != len(directions)-1 {
		return r, false
	}
	var axes [2][]uint8
	for axis := range axes {
		axes[axis] = make([]uint8, g.Order())
		for _, line := range pencil(directions[axis]) {
			number := slices.IndexFunc(numbers, func(point int32) bool { return slices.Contains(g.Neighbors(line), point) })
			for _, point := range g.Neighbors(line) {
				axes[axis][point] = uint8(max(number, 0))
			}
		}
	}
	r = make(ternaryRing, len(numbers))
	for _, direction := range directions[1:] {
		parallels := make([][]uint8, len(numbers))
		for _, line := range pencil(direction) {
			ys := make([]uint8, len(numbers))
			for _, point := range g.Neighbors(line) {
				if point != direction {
					ys[axes[0][point]] = axes[1][point]
				}
			}
			parallels[ys[zero]] = ys
		}
		if slices.ContainsFunc(parallels, func(ys []uint8) bool { return ys == nil }) {
			return r, false
		}
		r[parallels[zero][one]] = parallels
	}
	return r, !slices.ContainsFunc(r, func(parallels [][]uint8) bool { return parallels == nil })
}
