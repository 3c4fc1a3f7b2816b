package almost

import (
	"math/rand/v2"
	"testing"

	"github.com/isoprop/isoprop/internal/data/assignment"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// BenchmarkAssignment shows what this package's own Hungarian method gains over the general
// one, on matrices like those of two similar neighbourhoods.
func BenchmarkAssignment(b *testing.B) {
	const size, common = 24, 12
	random := rand.New(rand.NewPCG(1, 2))
	narrow := make([]int32, size*size)
	for at := range narrow {
		if row := at / size; row >= common || at%size != row {
			narrow[at] = 1 + random.Int32N(8)
		}
	}
	b.Run("general", func(b *testing.B) {
		var solver assignment.Solver
		for b.Loop() {
			solver.SolveAll(size, size, func(row, column int) wide.Int { return wide.Of(int(narrow[row*size+column])) })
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
