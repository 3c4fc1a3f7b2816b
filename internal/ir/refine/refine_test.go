package refine

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func started(g *structure.Graph) *Partition {
	p := New(g)
	p.Start()
	p.Refine()
	return p
}

// classes numbers the cells by first appearance, as Rounds does.
func classes(p *Partition) []int32 {
	names, result := map[int32]int32{}, make([]int32, len(p.order))
	for v := range result {
		cell := p.Cell(int32(v))
		if _, known := names[cell]; !known {
			names[cell] = int32(len(names))
		}
		result[v] = names[cell]
	}
	return result
}

func naiveClasses(g structure.Graph, individualized []int32) []int32 {
	colors := make([]int32, g.Order())
	copy(colors, g.Color)
	for i, v := range individualized {
		colors[v] = int32(-1 - i)
	}
	g.Color = colors
	rounds := NewRounds(&g)
	for more := true; more; {
		more = rounds.Next()
	}
	return rounds.Labels[0]
}

func TestAgreesWithRoundsThroughUndo(t *testing.T) {
	for seed, random := range testgraphs.Seeds(500) {
		source := testgraphs.RandomStyle(random).Random(t, random, 1+random.IntN(40))
		g := structure.Build(source)[0]
		p := started(g)
		var path []int32
		var marks []int
		for range 10 {
			require.Equal(t, naiveClasses(*g, path), classes(p), testgraphs.Context(seed, source))
			if v := random.Int32N(int32(g.Order())); !p.Alone(v) {
				path, marks = append(path, v), append(marks, p.Mark())
				p.Individualize(v)
				p.Refine()
			} else if len(path) > 0 {
				p.Undo(marks[len(marks)-1])
				path, marks = path[:len(path)-1], marks[:len(marks)-1]
			}
		}
	}
}

func TestTraceIgnoresNumbering(t *testing.T) {
	for seed, random := range testgraphs.Seeds(300) {
		g := testgraphs.RandomStyle(random).Random(t, random, 1+random.IntN(60))
		a, b := New(structure.Build(g)[0]), New(structure.Build(g.Shuffle(seed))[0])
		require.Equal(t, a.Start(), b.Start())
		require.True(t, b.Match(a.Record(nil)), testgraphs.Context(seed, g))
		require.Equal(t, a.Splits(), b.Splits())
	}
}

func TestBitRowsChangeNoTrace(t *testing.T) {
	p := started(structure.Build(testgraphs.Make(t, "hadamard 64"))[0])
	var first []Step
	for range 20 {
		p.Individualize(3)
		trace := p.Record(nil)
		p.Undo(0)
		if first == nil {
			first = trace
			require.Nil(t, p.rows.bits)
		}
		require.Equal(t, first, trace)
	}
	require.NotNil(t, p.rows.bits)
}

// profile counts the members of each cell at each distance from v.
func profile(g *graph.Graph, p *Partition, v, bound int) (counts []int) {
	n := g.NumVertices()
	for _, neighbors := range []func(int) []int32{g.Neighbors, g.InNeighbors} {
		distance, tally := map[int]int{v: 0}, make([]int, n*n)
		for queue := []int{v}; len(queue) > 0 && (bound == 0 || distance[queue[0]] < bound); queue = queue[1:] {
			for _, w := range neighbors(queue[0]) {
				if _, seen := distance[int(w)]; !seen {
					distance[int(w)], queue = distance[queue[0]]+1, append(queue, int(w))
					tally[distance[int(w)]*n+int(p.Cell(w))]++
				}
			}
		}
		counts = append(counts, tally...)
	}
	return counts
}

func TestDistanceKeysAgreeWithPlainSearch(t *testing.T) {
	for seed, random := range testgraphs.Seeds(60) {
		g := testgraphs.RandomStyle(random).Random(t, random, 1+random.IntN(140))
		p, bound := New(structure.Build(g)[0]), random.IntN(3)
		p.Start()
		keys := (&Distances{Bound: bound}).Keys(t.Context(), p)
		for cell := range p.Cells {
			u := p.Members(cell)[0]
			want := profile(g, p, int(u), bound)
			for _, v := range p.Members(cell) {
				require.Equal(t, slices.Equal(want, profile(g, p, int(v), bound)), keys[u] == keys[v], "seed %d", seed)
			}
		}
	}
}
