package format_test

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

// TestNautyAgreesOnLineFormats covers the orders at which sparse6 pads specially
// and at which the order takes more bytes.
func TestNautyAgreesOnLineFormats(t *testing.T) {
	var dense, sparse bytes.Buffer
	for seed, random := range testgraphs.Seeds(900) {
		g := testgraphs.Style{}.Random(t, random, []int{1, 2, 3, 4, 8, 16, 17, 62, 63}[seed%9])
		require.NoError(t, format.Write(&dense, g, format.Graph6))
		require.NoError(t, format.Write(&sparse, g, format.Sparse6))
	}
	require.Equal(t, sparse.String(), shared.Peer(t, dense.String(), "nauty-copyg", "-sq"))
	want, err := readAll(dense.String(), "f.g6", format.Options{})
	require.NoError(t, err)
	for _, flag := range []string{"-sq", "-iq"} {
		got, err := readAll(shared.Peer(t, dense.String(), "nauty-copyg", flag), "f.s6", format.Options{})
		require.NoError(t, err)
		require.Equal(t, want, got)
	}
}

func TestRealFiles(t *testing.T) {
	for name, want := range map[string][2]int{
		"dimacs/miles250.col": {128, 387}, "dimacs/games120.col": {120, 638}, "dimacs/clique.clq": {5, 6},
		"sparse6/ellinghamHorton78Graph.s6": {78, 117}, "sparse6/spec_example.s6": {7, 4}, "digraph6/spec_example.d6": {5, 4},
		"arg/iso_r01_s80.A99": {80, 640}, "json/energy.json": {48, 68}, "edgelist/hartford_drug.edgelist": {212, 284},
		"edgelist/snap_celegans_head.txt": {16, 15}, "dot/cluster.gv": {10, 13}, "dot/datastruct.gv": {13, 17}, "dot/er.gv": {12, 12}, "dot/fsm.gv": {9, 14},
		"dre/nautest1.dre": {50, 175}, "dre/nautest2.dre": {12, 12}, "glasgow-csv/readme_example.csv": {4, 5}, "gml/karate.gml": {34, 78},
		"graphml/graphml-namespace.xml": {3, 2}, "graphml/graphml-yed.xml": {3, 2}, "graphml/warngraph.graphml": {13, 15}, "lad/k33.lad": {6, 9},
		"mol/TEMPO.mol": {29, 29}, "mol/aspirin_charged.sdf": {21, 21}, "mol/benzene.mol": {12, 12},
		"mtx/windows_lineendings_nist_ex1_more_freeformat.mtx": {5, 8},
	} {
		g, err := format.ReadFile(shared.Path(t, "samples", name), format.Options{})
		require.NoError(t, err)
		require.Equal(t, want, [2]int{g.NumVertices(), g.NumEdges()}, name)
	}
	for name, want := range map[string]int{
		"samples/graph6/graph5.g6": 34, "samples/digraph6/legacy_plus_first3.d6": 3, "samples/json/car_graphs.json": 2, "srg/sr16622.g6": 2,
		"samples/graphml/twographs.graphml": 2, "samples/gml/graph1.gml": 2, "samples/dot/twographs.dot": 2, "samples/mol/kinases.sdf": 6,
	} {
		text, err := os.ReadFile(shared.Path(t, name))
		require.NoError(t, err)
		graphs, err := readAll(string(text), name, format.Options{})
		require.NoError(t, err)
		require.Len(t, strings.Split(graphs, " | "), want, name)
	}
}
