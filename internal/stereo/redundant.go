package stereo

import (
	"bytes"
	"context"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/ip1/canontext"
	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/molecule"
)

// Elements is Stated without those whose two arrangements are the same molecule, as at the middle of an isopropyl group.
// Coordinates give a parity to all of those, and SMILES to none.
func Elements(ctx context.Context, g *graph.Graph) ([]Element, error) {
	stated := Stated(g)
	if len(stated) == 0 || molecule.IsPattern(g) {
		return stated, nil
	}
	r := reduction{graph: g.WithOptionalLabels(molecule.Labels(), []string{"order"})}
	cells := automorph.Equitable(structure.Build(r.graph)[0])
	isAlike := func(v, w int) bool { return cells.Cell(int32(v)) == cells.Cell(int32(w)) }
	for _, e := range stated {
		switch {
		case e.hasTwo(func(v, w int) bool { return isAlike(v, w) && len(g.Neighbors(v)) == 1 }):
		case e.hasTwo(isAlike):
			r.doubtful = append(r.doubtful, e)
		default:
			r.sure = append(r.sure, e)
		}
	}
	for before := 0; before != len(r.doubtful); {
		before = len(r.doubtful)
		if err := r.dropRedundant(ctx); err != nil {
			return nil, err
		}
	}
	return slices.Concat(r.doubtful, r.sure), nil
}

// hasTwo reports that one atom has two related ligands.
func (e Element) hasTwo(related func(v, w int) bool) bool {
	for _, ligands := range e.Ligands {
		for i, v := range ligands {
			if v >= 0 && slices.ContainsFunc(ligands[:i], func(w int) bool { return related(v, w) }) {
				return true
			}
		}
	}
	return false
}

// reduction holds the elements with two ligands that refinement cannot tell apart, and the others.
type reduction struct {
	graph          *graph.Graph
	doubtful, sure []Element
}

// dropRedundant drops an element only if it stays redundant while all other redundant ones keep their places.
// Two that make each other redundant, as in trans-1,3,5-trimethylcyclohexane, still say something together.
func (r *reduction) dropRedundant(ctx context.Context) error {
	var candidates, pinned []int
	for i, e := range r.doubtful {
		redundant, err := r.isRedundant(ctx, i, e.Atoms)
		if err != nil {
			return err
		}
		if redundant {
			candidates, pinned = append(candidates, i), append(pinned, e.Atoms...)
		}
	}
	var kept []Element
	for i, e := range r.doubtful {
		redundant := slices.Contains(candidates, i)
		if redundant && len(candidates) > 1 {
			var err error
			redundant, err = r.isRedundant(ctx, i, pinned)
			if err != nil {
				return err
			}
		}
		if !redundant {
			kept = append(kept, e)
		}
	}
	r.doubtful = kept
	return nil
}

// isRedundant reports that inverting one element gives the same molecule, by a map that fixes the pinned atoms.
func (r *reduction) isRedundant(ctx context.Context, index int, pinned []int) (bool, error) {
	elements := slices.Concat(r.doubtful, r.sure)
	var forms [2][]byte
	for i := range forms {
		elements[index].Parity = -elements[index].Parity
		g, err := encode(r.graph, elements, pinned)
		if err != nil {
			return false, err
		}
		analysis, err := automorph.NewSolver(ctx, automorph.Options{Canonical: true, Threads: 1}).Analyze(automorph.Equitable(structure.Build(g)[0]))
		if err != nil {
			return false, err
		}
		forms[i] = canontext.Append(nil, g, analysis.Labelling)
	}
	return bytes.Equal(forms[0], forms[1]), nil
}
