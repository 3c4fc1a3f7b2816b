package stereo

import (
	"context"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/molecule"
)

// Graph returns a digraph whose isomorphisms are those of a molecule that keep its elements. Its first vertices are the atoms.
// Stored forms depend on its shape and labels, so those are frozen.
func Graph(ctx context.Context, g *graph.Graph) (*graph.Graph, error) {
	elements, err := Elements(ctx, g)
	if err != nil {
		return nil, err
	}
	return encode(g, elements, nil)
}

// role is the first label of each vertex: 0 for an atom, negative for a pinned one, and positive for a pair of ligands.
const role = "stereo_role"

type encoder struct {
	*graph.Builder
	// next is the vertex for the next pair.
	next int
}

func encode(g *graph.Graph, elements []Element, pinned []int) (*graph.Graph, error) {
	pairs := 0
	for _, e := range elements {
		pairs += [...]int{1: 6, 2: 2}[len(e.Atoms)]
	}
	b := graph.NewBuilder(g.NumVertices()+pairs, true)
	vertexLabels, edgeLabels := g.LabelAttributes()
	for v := range g.NumVertices() {
		b.SetVertexAttribute(role, v, graph.Int(0))
		for _, name := range vertexLabels {
			b.SetVertexAttribute(name, v, g.VertexAttribute(name, v))
		}
		for i, w := range g.Neighbors(v) {
			arc := b.AddEdge(v, int(w))
			for _, name := range edgeLabels {
				b.SetEdgeAttribute(name, arc, g.EdgeAttribute(name, int(g.OutEdges(v)[i])))
			}
		}
	}
	for i, v := range pinned {
		b.SetVertexAttribute(role, v, graph.Int(-1-i))
	}
	c := &encoder{b, g.NumVertices()}
	for _, e := range elements {
		c.addElement(e)
	}
	encoded, err := b.Build()
	if err != nil {
		return nil, err
	}
	return encoded.WithOptionalLabels(slices.Concat([]string{role}, vertexLabels), edgeLabels), nil
}

// addElement gives a double bond its two pairs of ligands that are on one side. Four ligands split into pairs in
// three ways, and exactly the even permutations keep the cyclic order of those, so a centre gets that cycle.
func (c *encoder) addElement(e Element) {
	ligands := slices.Concat(e.Ligands...)
	if e.Parity == molecule.Odd {
		ligands[0], ligands[1] = ligands[1], ligands[0]
	}
	if len(e.Atoms) == 2 {
		c.addPair(e, ligands[0], ligands[2])
		c.addPair(e, ligands[1], ligands[3])
		return
	}
	var splits [3][2]int
	for i := range splits {
		splits[i] = [2]int{c.addPair(e, ligands[0], ligands[1+i]), c.addPair(e, ligands[1+(i+1)%3], ligands[1+(i+2)%3])}
	}
	for i, split := range splits {
		for _, from := range split {
			c.AddEdge(from, splits[(i+1)%3][0])
			c.AddEdge(from, splits[(i+1)%3][1])
		}
	}
}

func (c *encoder) addPair(e Element, ligands ...int) int {
	v, kind := c.next, 1
	c.next++
	for _, a := range e.Atoms {
		c.AddEdge(a, v)
	}
	for _, ligand := range ligands {
		if ligand >= 0 {
			c.AddEdge(v, ligand)
		} else if ligand == lonePair {
			kind++
		}
	}
	c.SetVertexAttribute(role, v, graph.Int(kind))
	return v
}
