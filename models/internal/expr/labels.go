package expr

import (
	"slices"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/paths"
	"github.com/isoprop/isoprop/internal/molecule"
)

// OrElse returns names, unless they are nil.
func OrElse(names, otherwise []string) []string {
	if names == nil {
		return otherwise
	}
	return names
}

// IsMoleculeMatch reports whether the map matches a substructure by the rules of chemistry.
func (f *Map) IsMoleculeMatch() bool {
	return f.Subgraph && f.Source.Chemical && (f.VertexLabels == nil || f.Source.IsSMARTS())
}

// IsSMARTS reports that a graph has queries in place of atoms.
func (g *Graph) IsSMARTS() bool { return g.Chemical && molecule.IsPattern(g.Graph) }

// Keeping returns the graphs of a map with the labels that it keeps, and more attributes of vertices and edges as labels.
func (f *Map) Keeping(more [2][]string) (graphs [2]*graph.Graph) {
	for i, g := range [2]*Graph{f.Source, f.Target} {
		vertexLabels, edgeLabels := g.LabelAttributes()
		// The further attributes go first, so that they line up when the graphs' own differ.
		graphs[i] = g.WithOptionalLabels(slices.Concat(more[0], OrElse(f.VertexLabels, vertexLabels)), slices.Concat(more[1], OrElse(f.EdgeLabels, edgeLabels)))
	}
	for i, g := range graphs {
		if g.NumEdges() == 0 && graphs[1-i].Directed() {
			graphs[i] = g.Bidirected() // without edges it has no direction
		}
	}
	return graphs
}

// Pattern returns the pattern of a match, given its graph from Keeping.
func (f *Map) Pattern(source *graph.Graph) *gip.Pattern {
	if f.IsMoleculeMatch() {
		return gip.NewMoleculePattern(source, f.Mode)
	}
	return gip.NewPattern(source, f.Mode)
}

// Label completes a map, once all statements are known.
func (f *Map) Label(p *Program) {
	requirements := p.Requirements
	f.Kept, f.Chooses = [2][]string{}, false
	for _, n := range requirements {
		if sort, name := KeptAttribute(n); name != "" && TableMap(n) == f {
			f.Kept[sort] = append(f.Kept[sort], name)
		}
	}
	f.Labelled = f.Keeping(f.Kept)
	if f.Partial != nil {
		f.Ambiguous = f.Source.HasParallels() || f.Target.HasParallels()
	} else {
		f.Ambiguous = f.KeepsEdges() && paths.LargestBundle(f.Labelled[1]) > 1
		f.Chooses = f.Ambiguous && (f.WithEdges || f.needsChoices(p))
	}
	for i, g := range f.Labelled {
		if f.IsMoleculeMatch() {
			f.Labelled[i] = g.WithOptionalLabels(nil, nil) // the pattern knows what to keep
		}
	}
}

// needsChoices reports that the image of an edge is read in more than a rule for each edge.
func (f *Map) needsChoices(p *Program) bool {
	readsEdge := func(n *Node) bool {
		return Contains(n, func(part *Node) bool { return part.Op == OpEdgeImage && part.Map == f })
	}
	return slices.ContainsFunc(p.Objectives, func(o Objective) bool { return readsEdge(o.Node) }) ||
		slices.ContainsFunc(p.Requirements, func(n *Node) bool { return readsEdge(n) && (!PairsParallels(n) || !f.IsOneToOne()) })
}

// KeptAttribute returns the attribute, of vertices (0) or edges (1), that a condition keeps equal everywhere, or "".
func KeptAttribute(n *Node) (sort int, name string) {
	if n.Op != OpAll || TableMap(n) == nil || n.Clauses[0].Filter != nil {
		return 0, ""
	}
	bound := n.Clauses[0]
	a, b := equalAttributes(n.Operands[0])
	if a == nil {
		return 0, ""
	}
	if b.Unknown {
		a, b = b, a
	}
	image := a.Operands[0]
	if !bound.Binds(b.Operands[0]) || image.Map == nil || image.Type != bound.Variable.Type {
		return 0, ""
	}
	return AsInt(image.Type == EdgeType), a.Column.Name
}

// equalAttributes returns the two sides, if a condition says that they agree on an attribute as labels would.
func equalAttributes(n *Node) (a, b *Node) {
	isEquality := func(n *Node) bool { return n.Op == OpCompare && n.Relation == constraints.Equal }
	// The checker writes "both have it or neither, and the values are equal".
	withPresence := n.Op == OpAll && n.Clauses == nil && len(n.Operands) == 2 && isEquality(n.Operands[0])
	values := n
	if withPresence {
		values = n.Operands[1]
	}
	if !isEquality(values) {
		return nil, nil
	}
	a, b = Unaligned(values.Operands[0]), Unaligned(values.Operands[1])
	if !isLikeALabel(a) || !isLikeALabel(b) || a.Column.Name != b.Column.Name {
		return nil, nil
	}
	if withPresence != (MayBeMissing(a) || MayBeMissing(b)) {
		return nil, nil
	}
	if withPresence && (!Alike(n.Operands[0].Operands[0], Presence(a)) || !Alike(n.Operands[0].Operands[1], Presence(b))) {
		return nil, nil
	}
	return a, b
}

// isLikeALabel leaves out a missing truth value, which is false, and a missing label, which is 0.
func isLikeALabel(n *Node) bool {
	return n.Op == OpAttribute && n.Type != TruthType && n.Column.Reading != AsNumber && !slices.Contains([]string{"", NameField, graph.LabelAttribute}, n.Column.Name)
}

// Presence is 1 where a value is not missing.
func Presence(n *Node) *Node {
	if MayBeMissing(n) {
		return HasAttribute(n)
	}
	return IntNode(n.At, 1)
}

// IsOneEquality reports that a conjunction only spells out an equality of attributes that may be missing.
func IsOneEquality(n *Node) bool {
	a, _ := equalAttributes(n)
	return a != nil
}
