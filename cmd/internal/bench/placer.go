package bench

import (
	"cmp"
	"math"
	"regexp"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
)

// placer is the baseline of the layout suite. It places a connected pattern in breadth-first
// order, tries neighbours cheapest first, and bounds by the cost so far plus the k least values
// of a vertex with its cheapest edge, for k unplaced vertices.
type placer struct {
	// earlier lists, for each place in the order, the earlier places that it is adjacent to.
	earlier [][]int
	// steps lists the ways out of each target vertex. The last list has all vertices, for the first place.
	steps [][]placerStep
	least []int
	image []int
	used  []bool
	best  int
}

type placerStep struct{ to, edge, total int }

const placerScale = 1e6

func newPlacer(chip, model string) *placer {
	g := must(format.ReadFile(chip+"-couplers.csv", format.Options{VertexTables: map[string]string{chip + "-couplers.csv": chip + "-qubits.csv"}}))
	cost := func(value graph.Value) int { return int(math.Round(number(value.String()) * placerScale)) }
	n := g.NumVertices()
	p := &placer{earlier: breadthFirst(model), steps: make([][]placerStep, n+1), used: make([]bool, n), least: []int{0}, best: math.MaxInt}
	for v := range n {
		own, cheapest := cost(g.VertexAttribute("readout", v)), math.MaxInt32
		p.steps[n] = append(p.steps[n], placerStep{to: v, total: own})
		for i, y := range g.Neighbors(v) {
			edge := cost(g.EdgeAttribute("error", int(g.OutEdges(v)[i])))
			p.steps[y] = append(p.steps[y], placerStep{v, edge, own + edge})
			cheapest = min(cheapest, edge)
		}
		p.least = append(p.least, own+cheapest)
	}
	for _, steps := range p.steps {
		slices.SortFunc(steps, func(a, b placerStep) int { return cmp.Compare(a.total, b.total) })
	}
	slices.Sort(p.least)
	for k := range n {
		p.least[k+1] += p.least[k]
	}
	p.image = make([]int, len(p.earlier))
	return p
}

// breadthFirst orders the inline graph of a model.
func breadthFirst(model string) (earlier [][]int) {
	edges := regexp.MustCompile(`(\d+) -- (\d+)`).FindAllStringSubmatch(model, -1)
	neighbors := map[string][]string{}
	for _, e := range edges {
		neighbors[e[1]] = append(neighbors[e[1]], e[2])
		neighbors[e[2]] = append(neighbors[e[2]], e[1])
	}
	order := []string{edges[0][1]}
	for i := 0; i < len(order); i++ {
		earlier = append(earlier, nil)
		for _, w := range neighbors[order[i]] {
			if at := slices.Index(order, w); at < 0 {
				order = append(order, w)
			} else if at < i {
				earlier[i] = append(earlier[i], at)
			}
		}
	}
	return earlier
}

// solve returns the least cost, or 0 if there is no placement.
func (p *placer) solve() int {
	p.place(0, 0)
	return p.best % math.MaxInt
}

func (p *placer) place(i, cost int) {
	if i == len(p.image) {
		p.best = min(p.best, cost)
		return
	}
	from, others := len(p.used), p.earlier[i]
	if i > 0 {
		from, others = p.image[others[0]], others[1:]
	}
	for _, s := range p.steps[from] {
		if cost+s.total+p.least[len(p.image)-i-1] >= p.best {
			return
		}
		if p.used[s.to] {
			continue
		}
		if extra, joined := p.joins(s.to, others); joined {
			p.image[i], p.used[s.to] = s.to, true
			p.place(i+1, cost+s.total+extra)
			p.used[s.to] = false
		}
	}
}

func (p *placer) joins(v int, others []int) (cost int, joined bool) {
	for _, other := range others {
		at := slices.IndexFunc(p.steps[v], func(s placerStep) bool { return s.to == p.image[other] })
		if at < 0 {
			return 0, false
		}
		cost += p.steps[v][at].edge
	}
	return cost, true
}
