package draw

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// point is x + iy.
type point = complex128

// layOut places the vertices in the unit square.
func layOut(g *graph.Graph) []point {
	places, own := ownPlaces(g)
	if !own {
		places = leastStress(distances(g.Undirected()))
	}
	if len(places) == 0 {
		return nil
	}
	low, high := places[0], places[0]
	for _, p := range places {
		low, high = complex(min(real(low), real(p)), min(imag(low), imag(p))), complex(max(real(high), real(p)), max(imag(high), imag(p)))
	}
	extent := max(real(high-low), imag(high-low), 1e-300)
	for v := range places {
		places[v] = (places[v]-(low+high)/2)/complex(extent, 0) + complex(0.5, 0.5)
	}
	if !own {
		clearEdges(g, places)
		spread(places)
	}
	return places
}

// clearEdges moves vertices off the edges that pass behind them, where the picture is sparse enough.
func clearEdges(g *graph.Graph, places []point) {
	const rounds, sparse = 30, 150
	least := 2.2 * radius / (panelSide(len(places)) - 2*margin)
	for round := 0; round < rounds && g.NumEdges() <= sparse; round++ {
		for e := range g.NumEdges() {
			from, to := g.Edge(e)
			along := places[to] - places[from]
			for v := range places {
				// The edge runs from 0 to 1 in these coordinates.
				at := (places[v] - places[from]) / along
				gap := math.Abs(imag(at)) * cmplx.Abs(along)
				if v != from && v != to && real(at) > 0 && real(at) < 1 && gap < least {
					move := cmplx.Rect(math.Copysign(least-gap, imag(at))/4, cmplx.Phase(along)+math.Pi/2)
					places[v], places[from], places[to] = places[v]+move, places[from]-move/2, places[to]-move/2
				}
			}
		}
	}
}

// spread pushes apart the vertices whose circles would overlap.
func spread(places []point) {
	const rounds = 20
	least := 2.3 * radius / (panelSide(len(places)) - 2*margin)
	for range rounds {
		for u := range places {
			for v := range u {
				if apart := places[u] - places[v]; cmplx.Abs(apart) < least {
					move := cmplx.Rect((least-cmplx.Abs(apart))/2, cmplx.Phase(apart))
					places[u], places[v] = places[u]+move, places[v]-move
				}
			}
		}
	}
}

// ownPlaces returns the attributes x and y, if they keep all vertices apart.
func ownPlaces(g *graph.Graph) (places []point, ok bool) {
	for v := range g.NumVertices() {
		x, errX := strconv.ParseFloat(g.VertexAttribute("x", v).String(), 32)
		y, errY := strconv.ParseFloat(g.VertexAttribute("y", v).String(), 32)
		p := complex(x, -y)
		if errX != nil || errY != nil || cmplx.IsNaN(p) || cmplx.IsInf(p) || slices.Contains(places, p) {
			return nil, false
		}
		places = append(places, p)
	}
	return places, true
}

// distances puts other components a little beyond the longest path.
func distances(g *graph.Graph) [][]float64 {
	rows, between, longest := make([][]float64, g.NumVertices()), paths.Metric{Graph: g}, 1
	for u := range rows {
		for v := range u {
			if distance := between.Between(u, v); !distance.IsInfinite() {
				longest = max(longest, distance.Int())
			}
		}
	}
	for u := range rows {
		for v := range rows {
			rows[u] = append(rows[u], wide.Min(between.Between(u, v), wide.Of(longest+1)).Float())
		}
	}
	return rows
}

// leastStress moves pairs towards their distance in ever smaller steps, as Zheng, Pawar and
// Goodman do in "Graph drawing by stochastic gradient descent".
func leastStress(distance [][]float64) []point {
	const rounds, lastStep = 60, 0.01
	random := rand.New(rand.NewPCG(1, 2))
	places, firstStep := make([]point, len(distance)), 1.0
	var pairs [][2]int
	for u := range places {
		places[u] = complex(random.Float64(), random.Float64())
		for v := range u {
			pairs, firstStep = append(pairs, [2]int{u, v}), max(firstStep, distance[u][v]*distance[u][v])
		}
	}
	for round := range rounds {
		step := firstStep * math.Pow(lastStep/firstStep, float64(round)/(rounds-1))
		random.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
		for _, pair := range pairs {
			wanted, apart := distance[pair[0]][pair[1]], places[pair[0]]-places[pair[1]]
			length := max(cmplx.Abs(apart), 1e-9)
			move := apart * complex(min(step/(wanted*wanted), 1)*(length-wanted)/(2*length), 0)
			places[pair[0]], places[pair[1]] = places[pair[0]]-move, places[pair[1]]+move
		}
	}
	return places
}
