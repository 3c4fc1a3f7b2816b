package nested

import (
	"github.com/isoprop/isoprop/internal/data/assignment"
	"github.com/isoprop/isoprop/internal/data/matching"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/ir/refine"
)

// narrowing is a solved group whose duals may show that some pieces cannot change places.
type narrowing struct {
	solver assignment.Solver
	// vertices holds those of each row's piece, and of each column's.
	vertices [2][][]int32
}

// noteNarrowing keeps the solution of a group until the slack is known.
func (b *Bounder) noteNarrowing(g *group, q *problem, limit wide.Int) {
	merged := len(q.rows.count) < len(q.here) || len(q.columns.count) < len(q.there)
	if merged || g.value.IsInfinite() || b.steps > b.maxSteps || limit.Less(g.value) {
		return
	}
	n := narrowing{solver: q.solver}
	for i := range q.here {
		n.vertices[0] = append(n.vertices[0], b.source.appendVertices(nil, q.here[i:i+1]))
		n.vertices[1] = append(n.vertices[1], b.target.appendVertices(nil, q.there[i:i+1]))
	}
	q.solver = assignment.Solver{}
	b.narrowed = append(b.narrowed, n)
}

// narrow prunes by the slack that the limit leaves. The pairs of pieces that it can pay for fall
// into strongly connected components, and the cells are split by those.
func (b *Bounder) narrow(slack wide.Int) bool {
	var keys [2]map[int32]int32
	var touched []int32
	var g matching.Graph
	for _, n := range b.narrowed {
		if !n.classify(&g, slack) {
			continue
		}
		if touched == nil {
			keys = [2]map[int32]int32{{}, {}}
		}
		first := int32(len(touched) + 1)
		for i := range n.vertices[0] {
			touched = append(touched, n.vertices[0][i]...)
			setKeys(keys[0], n.vertices[0][i], first+g.Component[i])
			setKeys(keys[1], n.vertices[1][i], first+g.Component[g.Owner[i]])
		}
	}
	return touched == nil || b.cells.Split(func(source, target *refine.Partition) bool { return splitByKeys(source, target, touched, keys) })
}

func setKeys(keys map[int32]int32, vertices []int32, key int32) {
	for _, v := range vertices {
		keys[v] = key
	}
}

// classify reports whether there are several components.
func (n *narrowing) classify(g *matching.Graph, slack wide.Int) bool {
	count := int32(len(n.vertices[0]))
	g.Reset()
	for row := range count {
		var known bool
		g.Values, known = n.solver.Within(row, slack, g.Values)
		if !known {
			return false
		}
		g.EndVariable(matching.Unmatched)
	}
	for column := range count {
		g.ValueOf[n.solver.Flows(column)[0].Row] = column
	}
	g.Match(int(count))
	g.Classify()
	for _, component := range g.Component {
		if component != g.Component[0] {
			return true
		}
	}
	return false
}

func splitByKeys(source, target *refine.Partition, touched []int32, keys [2]map[int32]int32) bool {
	var cells []int32
	listed := map[int32]bool{}
	for _, u := range touched {
		if cell := source.Cell(u); !listed[cell] {
			listed[cell] = true
			cells = append(cells, cell)
		}
	}
	keysOf := func(p *refine.Partition, which int, cell int32) (list []int32) {
		for _, v := range p.Members(cell) {
			list = append(list, keys[which][v])
		}
		return list
	}
	for _, cell := range cells {
		if source.SplitCell(cell, keysOf(source, 0, cell)) != target.SplitCell(cell, keysOf(target, 1, cell)) {
			return false
		}
	}
	return true
}
