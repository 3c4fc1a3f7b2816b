package randommodel

import (
	"math/big"
	"slices"
	"strings"
)

// drawPieces makes an isomorphism between many equal components, whose maps are far too many to try.
// Its rules are on single items and its objective is a sum, so an assignment of pieces answers it.
func (m *Model) drawPieces() {
	r := m.random
	piece := m.drawShape(2+r.IntN(3), 1, r.IntN(4) == 0)
	for v := 1; v < len(piece.vertices); v++ {
		if !slices.ContainsFunc(piece.edges, func(e edge) bool { return e.to == v && e.from < v }) {
			piece.join(0, v, 0)
		}
	}
	size := len(piece.vertices)
	m.values, m.pieces = 1, pick(r, 4+r.IntN(12), 4+r.IntN(30), 4+r.IntN(300/size-3))
	m.source, m.target = piece.clone(), piece.clone()
	m.finish(m.source)
	m.finish(m.target)
	symmetries, _ := m.maps()
	m.source = &graph{directed: piece.directed}
	for i := range m.pieces {
		m.source.vertices = append(m.source.vertices, piece.vertices...)
		for _, e := range piece.edges {
			m.source.join(i*size+e.from, i*size+e.to, e.label)
		}
	}
	m.target = m.source.clone()
	m.finish(m.source)
	m.finish(m.target)
	m.samples = [][]int{sequence(0, size*m.pieces)}
	if r.IntN(2) == 0 {
		m.rules = append(m.rules, m.drawForall())
	} else {
		m.Count = new(big.Int).Exp(big.NewInt(int64(len(symmetries))), big.NewInt(int64(m.pieces)), nil)
		m.Count.Mul(m.Count, new(big.Int).MulRange(1, int64(m.pieces)))
	}
	for terms := 1 + r.IntN(2); len(m.objective) < terms; {
		// Past 35 digits the manual promises no bound that tells ties apart, and these have too many to try.
		term := weighted{m.drawWeight(), m.drawAggregate("sum")}
		isProduct := strings.Contains(term.text(&wording{Model: m}), "* f(") || strings.Contains(format(term.weight), ".")
		if m.numbers < long || !isProduct {
			m.objective = append(m.objective, term)
		}
	}
	m.answerByAssignment(symmetries, size, len(piece.edges))
}

func sequence(first, count int) (numbers []int) {
	for i := range count {
		numbers = append(numbers, first+i)
	}
	return numbers
}

func (m *Model) answerByAssignment(symmetries [][]int, size, edges int) {
	forbidden := integer(1 << 40)
	costs := make([][]*big.Int, m.pieces)
	w := m.worldOf(make([]int, size*m.pieces), 0)
	for i := range costs {
		w.items = [2][]int{sequence(i*size, size), sequence(i*edges, edges)}
		costs[i] = slices.Repeat([]*big.Int{forbidden}, m.pieces)
		for j := range costs[i] {
			for _, symmetry := range symmetries {
				for u, v := range symmetry {
					w.image[i*size+u] = j*size + v
				}
				if cost := times(integer(m.sign), m.objective.value(w)); m.allows(w) && cost.Cmp(costs[i][j]) < 0 {
					costs[i][j] = cost
				}
			}
		}
	}
	least := cheapestAssignment(costs)
	m.Solvable = least.Cmp(integer(1<<39)) < 0
	if m.Solvable {
		m.Optimum = format(times(integer(m.sign), least))
	}
}

// cheapestAssignment adds one row at a time along a shortest path of exchanges, found by Bellman and Ford's method.
func cheapestAssignment(costs [][]*big.Int) *big.Int {
	total, rowAt := new(big.Int), slices.Repeat([]int{unmapped}, len(costs))
	for row := range costs {
		distance, before := slices.Clone(costs[row]), slices.Repeat([]int{unmapped}, len(costs))
		for queue := sequence(0, len(costs)); len(queue) > 0; queue = queue[1:] {
			from := queue[0]
			if rowAt[from] == unmapped {
				continue
			}
			start, through := minus(distance[from], costs[rowAt[from]][from]), new(big.Int)
			for to, cost := range costs[rowAt[from]] {
				if through.Add(start, cost).Cmp(distance[to]) < 0 {
					distance[to], before[to] = new(big.Int).Set(through), from
					queue = appendOnce(queue, to)
				}
			}
		}
		free := slices.DeleteFunc(sequence(0, len(costs)), func(column int) bool { return rowAt[column] != unmapped })
		end := slices.MinFunc(free, func(a, b int) int { return distance[a].Cmp(distance[b]) })
		total.Add(total, distance[end])
		for ; before[end] != unmapped; end = before[end] {
			rowAt[end] = rowAt[before[end]]
		}
		rowAt[end] = row
	}
	return total
}

func appendOnce(queue []int, item int) []int {
	if slices.Contains(queue[1:], item) {
		return queue
	}
	return append(queue, item)
}
