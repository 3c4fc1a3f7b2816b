package numbered

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/losses"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// tveLabels spells the labels of vertices or edges: as they are if each is one word, and
// else by rank. It returns nil if there are none.
func tveLabels(attributes []string, items int, get func(string, int) graph.Value, label func(int) string) (words []string, faithful bool) {
	words = make([]string, items)
	labels := make([]string, items)
	faithful = len(attributes) == 1
	for item := range items {
		labels[item] = label(item)
		if faithful {
			value := get(attributes[0], item)
			words[item] = value.String()
			faithful = parse.InferValue(words[item]) == value && parse.QuoteField(words[item]) == words[item] && !parse.HasLineEnd(words[item])
		}
	}
	if strings.Join(labels, "") == "" {
		return nil, true
	}
	if !faithful {
		for item, rank := range ranks(labels) {
			words[item] = strconv.Itoa(rank)
		}
	}
	return words, faithful
}

func tveVertexLabels(g *graph.Graph) (words []string, faithful bool) {
	attributes, _ := g.LabelAttributes()
	return tveLabels(attributes, g.NumVertices(), g.VertexAttribute, g.VertexLabel)
}

func tveEdgeLabels(g *graph.Graph) (words []string, faithful bool) {
	_, attributes := g.LabelAttributes()
	return tveLabels(attributes, g.NumEdges(), g.EdgeAttribute, g.EdgeLabel)
}

// TVELosses lists what reading a written graph back would not restore.
func TVELosses(g *graph.Graph) (lost []string) {
	vertexLabels, edgeLabels := g.LabelAttributes()
	review := func(side string, attributes, labels []string, present, faithful bool) {
		if rest := losses.Without(attributes, labels); len(rest) > 0 {
			lost = append(lost, side+" attributes "+strings.Join(rest, ", "))
		}
		switch {
		case !faithful:
			lost = append(lost, "the values of "+side+" labels (they are numbered)")
		case present && !slices.Equal(labels, []string{graph.LabelAttribute}):
			lost = append(lost, "the name of the "+side+" attribute "+labels[0])
		}
	}
	_, faithful := tveVertexLabels(g)
	review("vertex", g.VertexAttributes(), vertexLabels, g.HasVertexLabels(), faithful)
	_, faithful = tveEdgeLabels(g)
	review("edge", g.EdgeAttributes(), edgeLabels, g.HasEdgeLabels(), faithful)
	if !g.HasVertexLabels() && g.NumVertices() > 0 {
		lost = append(lost, "the absence of vertex labels (each becomes 0)")
	}
	return lost
}

// WriteTVE writes a graph with its labels.
func WriteTVE(w *bufio.Writer, g *graph.Graph) error {
	fmt.Fprintf(w, "t %d %d\n", g.NumVertices(), g.NumEdges())
	labels, _ := tveVertexLabels(g)
	for v := range g.NumVertices() {
		label := "0" // other readers need one
		if labels != nil {
			label = labels[v]
		}
		fmt.Fprintf(w, "v %d %s %d\n", v, label, g.Degree(v))
	}
	labels, _ = tveEdgeLabels(g)
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		fmt.Fprintf(w, "e %d %d", from, to)
		if labels != nil {
			w.WriteString(" " + labels[e])
		}
		w.WriteByte('\n')
	}
	return nil
}
