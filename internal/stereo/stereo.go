// Package stereo compares the arrangements of molecules in space. A parity depends on the order of an atom's ligands,
// so it is no label, but a condition on a map.
package stereo

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/molecule"
)

// The ligands that are no vertices.
const (
	hydrogen = -1
	lonePair = -2
)

// Element is a centre, with one atom of four ligands, or a double bond, with two atoms of two ligands each.
type Element struct {
	Atoms   []int
	Ligands [][]int
	Parity  molecule.Parity
}

// Stated returns the elements whose parities a graph has as attributes.
func Stated(g *graph.Graph) (elements []Element) {
	if !slices.Contains(g.VertexAttributes(), "position") {
		return nil
	}
	add := func(value graph.Value, atoms ...int) {
		if parity, _ := value.Int(); parity == 1 || parity == -1 {
			if e, fits := newElement(g, molecule.Parity(parity), atoms); fits {
				elements = append(elements, e)
			}
		}
	}
	for v := range g.NumVertices() {
		add(g.VertexAttribute("parity", v), v)
	}
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		add(g.EdgeAttribute("parity", e), from, to)
	}
	return elements
}

func newElement(g *graph.Graph, parity molecule.Parity, atoms []int) (e Element, fits bool) {
	number := func(name string, v int) int {
		value, _ := g.VertexAttribute(name, v).Int()
		return value
	}
	e = Element{Atoms: atoms, Parity: parity}
	size := 4 / len(atoms)
	for _, a := range atoms {
		var ligands []int
		for _, w := range g.Neighbors(a) {
			if !slices.Contains(atoms, int(w)) {
				ligands = append(ligands, int(w))
			}
		}
		slices.SortFunc(ligands, func(v, w int) int { return number("position", v) - number("position", w) })
		if len(ligands) < size && number("hydrogens", a) > 0 {
			ligands = append(ligands, hydrogen)
		}
		if len(ligands) == size-1 {
			ligands = append(ligands, lonePair)
		}
		if len(ligands) != size {
			return e, false
		}
		e.Ligands = append(e.Ligands, ligands)
	}
	return e, true
}

// Vertices lists the atoms of an element, and the ligands that are vertices.
func (e Element) Vertices() []int {
	all := slices.Concat(e.Atoms, slices.Concat(e.Ligands...))
	slices.Sort(all)
	return slices.DeleteFunc(slices.Compact(all), func(v int) bool { return v < 0 })
}

// Index finds an element by its least and its greatest atom.
type Index map[[2]int]Element

// NewIndex indexes elements.
func NewIndex(elements []Element) Index {
	index := Index{}
	for _, e := range elements {
		index[[2]int{slices.Min(e.Atoms), slices.Max(e.Atoms)}] = e
	}
	return index
}

// Keeps reports that a map sends an element to one of the index, in the same arrangement.
func (index Index) Keeps(e Element, image func(u int) int) bool {
	first, last := image(e.Atoms[0]), image(e.Atoms[len(e.Atoms)-1])
	there := index[[2]int{min(first, last), max(first, last)}]
	if len(there.Atoms) != len(e.Atoms) {
		return false
	}
	parity := e.Parity
	for i, a := range e.Atoms {
		parity *= parityBetween(e.Ligands[i], there.Ligands[slices.Index(there.Atoms, image(a))], image)
	}
	return parity == there.Parity
}

// parityBetween is 0 unless the ligands here map to different ones there. Those that are no vertices take what is left.
func parityBetween(here, there []int, image func(u int) int) molecule.Parity {
	places := make([]int, 0, len(there))
	for _, ligand := range here {
		place := 0
		if ligand >= 0 {
			place = slices.Index(there, image(ligand))
		}
		for ligand < 0 && slices.Contains(places, place) {
			place++
		}
		if place < 0 || slices.Contains(places, place) {
			return 0
		}
		places = append(places, place)
	}
	return molecule.ParityOf(places)
}

// Check returns nil if a map keeps some elements of its source.
func (index Index) Check(source *graph.Graph, elements []Element, image []int) error {
	for _, e := range elements {
		if !index.Keeps(e, func(u int) int { return image[u] }) {
			return fmt.Errorf("the arrangement at atom %s is not that at its image", source.Name(e.Atoms[0]))
		}
	}
	return nil
}
