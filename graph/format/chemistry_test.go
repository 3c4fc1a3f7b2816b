package format_test

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/isoprop/isoprop/models"
	"github.com/isoprop/isoprop/search"
	"github.com/isoprop/isoprop/symmetry"
)

func readMolecules(t *testing.T, path string) (graphs []*graph.Graph, titles []string) {
	t.Helper()
	file, err := os.Open(path)
	require.NoError(t, err)
	defer file.Close()
	r, err := format.NewReader(file, path, format.Options{Chemistry: true})
	require.NoError(t, err)
	for record, err := r.Next(); !errors.Is(err, io.EOF); record, err = r.Next() {
		require.NoError(t, err)
		g, err := record.Graph()
		require.NoError(t, err)
		title, _ := record.Molecule()
		graphs, titles = append(graphs, g), append(titles, title)
	}
	return graphs, titles
}

func TestHitsAreRDKits(t *testing.T) {
	var files []string
	var patterns []*gip.Pattern
	for _, row := range shared.Table(t, "chem", "expected.tsv") {
		files = append(files, shared.Path(t, "chem", row["pattern"]+".mol"))
		graphs, _ := readMolecules(t, files[len(files)-1])
		patterns = append(patterns, gip.NewMoleculePattern(graphs[0], gip.Subgraph))
	}
	for _, name := range []string{"nci.sdf.gz", "nci.smi.gz"} {
		path := shared.Path(t, "chem", name)
		want := shared.RDKit(t, append([]string{"hits", path}, files...)...)
		graphs, _ := readMolecules(t, path)
		for i, g := range graphs {
			got := fmt.Sprint(i+1, " ")
			for _, p := range patterns {
				r, err := p.Find(t.Context(), g, gip.Options{Seed: uint64(i % 10 / 9)}) // a seed makes the kernel search
				require.NoError(t, err)
				got += map[bool]string{false: "0", true: "1"}[r.Status == search.Satisfiable]
			}
			if !strings.Contains(want[i], "-") {
				require.Equal(t, want[i], got)
			}
		}
	}
}

func TestAromaticAtomsAreRDKits(t *testing.T) {
	path := shared.Path(t, "chem", "nci.sdf.gz")
	want := shared.RDKit(t, "atoms", path)
	graphs, _ := readMolecules(t, path)
	for i, g := range graphs {
		var atoms []string
		for v := range g.NumVertices() {
			atoms = append(atoms, g.VertexAttribute("aromatic", v).String()+g.VertexAttribute("ring", v).String()+g.VertexAttribute("hydrogens", v).String())
		}
		require.Equal(t, want[i], strings.NewReplacer("true", "1", "false", "0").Replace(strings.Join(atoms, " ")), i+1)
	}
}

func TestClassesAreRDKits(t *testing.T) {
	prefix := filepath.Join(t.TempDir(), "copies")
	shared.RDKit(t, "copies", shared.Path(t, "chem", "nci.sdf.gz"), prefix)
	forms, names := map[string]symmetry.Form{}, map[symmetry.Form]string{}
	for _, extension := range []string{".smi", ".sdf"} {
		graphs, titles := readMolecules(t, prefix+extension)
		for i, g := range graphs {
			form, err := symmetry.Canonical(t.Context(), g, symmetry.Options{})
			require.NoError(t, err)
			forms[titles[i]], names[form] = cmp.Or(forms[titles[i]], form), cmp.Or(names[form], titles[i])
			require.Equal(t, titles[i], names[form])
			require.Equal(t, forms[titles[i]], form, titles[i])
		}
	}
	require.Greater(t, len(forms), 4000)
}

func TestPosesHaveTheirKnownDistances(t *testing.T) {
	example, err := os.ReadFile(filepath.Join("..", "..", "examples", "rmsd.gip"))
	require.NoError(t, err)
	for _, row := range shared.Table(t, "poses", "expected.tsv") {
		text := strings.NewReplacer("benzoic-acid.sdf", row["complex"]+"_ligand.sdf.gz", "benzoic-acid-poses.sdf", row["complex"]+"_dock.sdf.gz", "record=2", "record="+row["pose"]).Replace(string(example))
		model, err := models.Read(strings.NewReader(text), shared.Path(t, "poses", "rmsd.gip"), models.Options{})
		require.NoError(t, err)
		r, err := model.Solve(t.Context(), gip.Options{}, nil)
		require.NoError(t, err)
		require.Equal(t, search.Optimal, r.Status, row)
		want, _ := strconv.ParseFloat(row["rmsd"], 64)
		got, _ := strconv.ParseFloat(r.Solution.Objective, 64)
		require.InDelta(t, want, got, 0.00006, row)
	}
}
