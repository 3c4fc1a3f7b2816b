package almost

import (
	"math/rand/v2"
	"testing"

	"github.com/isoprop/isoprop/internal/data/assignment"
)

// BenchmarkAssignment shows what this package's own Hungarian method gains over the general
// one, on matrices like those of two similar neighbourhoods.
func BenchmarkAssignment(b *testing.B) {
	const size, common = 24, 12
	random := rand.New(rand.NewPCG(1, 2))
	wide, narrow := make([]int, size*size), make([]int32, size*size)
	for at := range wide {
		if row := at / size; row >= common || at%size != row {
			wide[at] = 1 + random.IntN(8)
			narrow[at] = int32(wide[at])
		}
	}
	b.Run("general", func(b *testing.B) {
		var solver assignment.Solver
		for b.Loop() {
			solver.Solve(size, size, func(row int) []int { return wide[row*size:][:size] })
		}
	})
	b.Run("own", func(b *testing.B) {
		f := &costFinder{common: common, matrix: narrow, sides: [2][]neighbor{make([]neighbor, size)}}
		for b.Loop() {
			f.start()
			for row := range f.ready {
				f.ready[row] = true
			}
			f.complete(impossible - 1)
		}
	})
}
