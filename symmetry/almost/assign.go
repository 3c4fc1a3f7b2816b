package almost

import "slices"

func resize[T int32 | int64 | bool | neighbor](items []T, n int) []T {
	return slices.Grow(items[:0], n)[:n]
}

// assign is the Hungarian method, made to stop early: shared neighbours start assigned
// to themselves at no cost, rows are built only when reached, and the search ends as
// soon as the cost must pass the limit. BenchmarkAssignment shows that this copy pays.
func (f *costFinder) assign(limit int32) (cost int32, ok bool) {
	f.start()
	return f.complete(limit)
}

func (f *costFinder) start() {
	size := len(f.sides[0])
	f.matrix, f.ready = resize(f.matrix, size*size), resize(f.ready, size)
	f.paths, f.lastLeg, f.settled = resize(f.paths, size), resize(f.lastLeg, size), resize(f.settled, size)
	for _, list := range [...]*[]int32{&f.rowDual, &f.columnDual, &f.columnOf, &f.rowOf, &f.via} {
		*list = resize(*list, size)
	}
	for r := range int32(size) {
		f.ready[r], f.rowDual[r], f.columnDual[r], f.columnOf[r], f.rowOf[r] = false, 0, 0, noVertex, noVertex
		if int(r) < f.common {
			f.columnOf[r], f.rowOf[r] = r, r
		}
	}
}

func (f *costFinder) complete(limit int32) (cost int32, ok bool) {
	cost = f.reduce(limit)
	if cost > limit {
		return 0, false
	}
	for r := int32(f.common); int(r) < len(f.sides[0]); r++ {
		if f.columnOf[r] == noVertex {
			cost += f.augment(r, limit-cost)
			if cost > limit {
				return 0, false
			}
		}
	}
	return cost, true
}

// reduce raises the duals as far as is quick, and assigns what is then tight. Where no
// neighbour is shared it takes columns first, which charges the deletions at once.
func (f *costFinder) reduce(limit int32) (bound int32) {
	size := int32(len(f.sides[0]))
	const fewShared = 4
	if fewShared*f.common <= int(size) {
		for c := f.common; c < int(size); c++ {
			f.columnDual[c] = impossible
		}
		duals := f.columnDual
		for r := range size {
			for c, cost := range f.row(r)[:len(duals)] {
				duals[c] = min(duals[c], cost)
			}
		}
		for _, dual := range f.columnDual {
			bound = min(bound+dual, impossible)
		}
	}
	for r := int32(f.common); r < size && bound <= limit; r++ {
		path, costs := int64(unreached), f.row(r)
		duals, rowOf := f.columnDual[:len(costs)], f.rowOf[:len(costs)]
		for c, cost := range costs {
			path = min(path, int64(cost-duals[c])<<lengthShift|int64(^rowOf[c]&takenBit)|int64(c))
		}
		least, at := int32(path>>lengthShift), int32(path&indexMask)
		f.rowDual[r], bound = least, bound+least
		if f.rowOf[at] == noVertex {
			f.rowOf[at], f.columnOf[r] = r, at
		}
	}
	f.work += int64(size) * int64(int(size)-f.common)
	return bound
}

// A path to a column is one number, so that the inner loop needs only min and no branch:
// its length, whether the column is taken, the column, and the row that it comes from.
const (
	lengthShift = 32
	takenBit    = 1 << 30
	columnShift = 15
	indexMask   = 1<<columnShift - 1
	unreached   = 1 << 61
)

// augment assigns a row by a shortest path, and returns by how much the cost rises, or
// more than the limit.
func (f *costFinder) augment(root, limit int32) int32 {
	paths, lastLeg := f.paths, f.lastLeg[:len(f.paths)]
	for c := range paths {
		// A free column's row is -1, which has all bits.
		paths[c], lastLeg[c] = unreached, int64(-f.columnDual[c])<<lengthShift|int64(^f.rowOf[c]&takenBit)|int64(c)<<columnShift
	}
	settled := f.settled[:0]
	for r, reached := root, int32(0); ; {
		base, least := int64(reached-f.rowDual[r])<<lengthShift|int64(r), int64(unreached)
		for c, cost := range f.row(r)[:len(paths)] {
			path := min(paths[c], base+int64(cost)<<lengthShift+lastLeg[c])
			paths[c], least = path, min(least, path)
		}
		reached = int32(least >> lengthShift)
		f.work += int64(len(paths))
		if reached > limit {
			return reached
		}
		column := int32(least >> columnShift & indexMask)
		paths[column], lastLeg[column], f.via[column] = unreached, unreached, int32(least&indexMask)
		r = f.rowOf[column]
		if r != noVertex {
			settled = append(settled, least)
			continue
		}
		f.rowDual[root] += reached
		for _, path := range settled {
			c, slack := path>>columnShift&indexMask, reached-int32(path>>lengthShift)
			f.rowDual[f.rowOf[c]] += slack
			f.columnDual[c] -= slack
		}
		for column != noVertex {
			r = f.via[column]
			f.rowOf[column], column, f.columnOf[r] = r, f.columnOf[r], column
		}
		return reached
	}
}
