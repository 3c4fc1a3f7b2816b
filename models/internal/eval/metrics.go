package eval

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/models/internal/expr"
)

// metrics holds the ways to measure paths that an evaluation has met. The first are the graphs' own.
type metrics struct {
	all    []*paths.Metric
	byNode map[*expr.Node]*family
	// lengths counts those of all.
	lengths int
}

// family holds the metrics of one node, by the values of the quantifiers' variables that it reads.
type family struct {
	slots   []int
	numbers map[string]int
}

// maxLengths keeps the lengths within 800 MB.
const maxLengths = 50_000_000

func newMetrics(p *expr.Program) *metrics {
	m := &metrics{byNode: map[*expr.Node]*family{}}
	for _, g := range p.Graphs {
		m.all = append(m.all, &paths.Metric{Graph: g.Graph})
	}
	return m
}

// of returns the metric of a distance or a reach. It has the given number, unless it is the graph's own.
func (m *metrics) of(n *expr.Node, number int) *paths.Metric {
	if len(n.Operands) < 3 {
		number = n.Operands[0].Graph.Number
	}
	return m.all[number]
}

// MetricOf returns the metric of a distance or a reach.
func (e *Evaluator) MetricOf(n *expr.Node) *paths.Metric {
	if len(n.Operands) < 3 {
		return e.metrics.of(n, 0)
	}
	return e.metrics.of(n, e.Value(n.Operands[2]))
}

// distance may take one beyond a limit for none at all.
func (e *Evaluator) distance(n *expr.Node, m *paths.Metric, from, to int, limit wide.Int) wide.Int {
	distance := wide.Infinite()
	if min(from, to) != gip.Unmapped {
		distance = m.Within(from, to, limit)
	}
	if distance.IsInfinite() {
		return wide.FromBig(n.Constant)
	}
	return distance
}

func (e *Evaluator) metricNumber(n *expr.Node) int {
	own := e.metrics.byNode[n]
	if own == nil {
		own = &family{slots: expr.FreeSlots(n, nil), numbers: map[string]int{}}
		e.metrics.byNode[n] = own
	}
	var key []byte
	for _, slot := range own.slots {
		key = binary.AppendVarint(key, int64(e.Slots[slot]))
	}
	number, known := own.numbers[string(key)]
	if !known {
		number = e.addMetric(n)
		own.numbers[string(key)] = number
	}
	return number
}

// addMetric reports a mistake even where the evaluator is lenient, since the metric is kept.
func (e *Evaluator) addMetric(n *expr.Node) int {
	m, edges := e.metrics, n.Clauses[0].Variable
	strict := e.Fork(e.Abort)
	strict.Lenient = false
	lengths := slices.Repeat([]wide.Int{wide.Infinite()}, edges.Graph.NumEdges())
	strict.Each(n.Clauses, func() bool {
		edge, length := strict.Slots[edges.Value], strict.Exact(n.Operands[0])
		if length.Sign() < 0 {
			strict.undefined(n, edges.Graph.Describe(expr.EdgeType, edge)+" has a negative length")
		}
		lengths[edge] = wide.FromBig(length).Abs()
		return true
	})
	isSame := func(other *paths.Metric) bool {
		return other.Graph == edges.Graph.Graph && slices.Equal(other.Lengths, lengths)
	}
	if number := slices.IndexFunc(m.all, isSame); number >= 0 {
		return number
	}
	m.lengths += len(lengths)
	if m.lengths > maxLengths {
		strict.undefined(n, fmt.Sprintf("the lengths of edges come to more than the limit of %d", maxLengths))
		return edges.Graph.Number
	}
	m.all = append(m.all, &paths.Metric{Graph: edges.Graph.Graph, Lengths: lengths})
	return len(m.all) - 1
}
