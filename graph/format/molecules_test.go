package format_test

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/isoprop/isoprop/symmetry"
)

// TestMolecules has igraph's answers for the PubChem compounds.
func TestMolecules(t *testing.T) {
	file, err := os.Open(shared.Path(t, "molecules", "pubchem-1127.sdf.gz"))
	require.NoError(t, err)
	defer file.Close()
	r, err := format.NewReader(file, file.Name(), format.Options{})
	require.NoError(t, err)
	amide, err := format.Read(strings.NewReader("graph { o [element=O]; c [element=C]; n [element=N]; o -- c [order=2]; c -- n [order=1] }"),
		"amide", format.Options{VertexLabels: []string{"element"}, EdgeLabels: []string{"order"}})
	require.NoError(t, err)
	pattern, forms, maps, hosts := gip.NewPattern(amide, gip.Subgraph), [2]map[symmetry.Form]bool{{}, {}}, int64(0), int64(0)
	for record, err := r.Next(); !errors.Is(err, io.EOF); record, err = r.Next() {
		require.NoError(t, err)
		g, err := record.Graph()
		require.NoError(t, err)
		for i, version := range []*graph.Graph{g, g.WithLabels(nil, nil)} {
			form, err := symmetry.Canonical(t.Context(), version, symmetry.Options{})
			require.NoError(t, err)
			forms[i][form] = true
		}
		found, err := pattern.Count(t.Context(), g, gip.Options{})
		require.NoError(t, err)
		maps, hosts = maps+found.Count.Int64(), hosts+min(found.Count.Int64(), 1)
	}
	require.Equal(t, []int64{1127, 1115, 422, 286}, []int64{int64(len(forms[0])), int64(len(forms[1])), maps, hosts})
}
