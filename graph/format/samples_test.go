package format_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

const (
	hydroxide = "name\n\n\n  2  1  0  0  0  0  0  0  0  0999 V2000\n    0.0000    0.0000    0.0000 O   0  5\n    1,5000    0.0000    0.0000 D   0  3\n  1  2  1  0\n"
	chloride  = "\n\n\n  0  0  0     0  0            999 V3000\nM  V30 BEGIN CTAB\nM  V30 COUNTS 2 1 0 0 0\nM  V30 BEGIN ATOM\nM  V30 7 CL 0 0 0 0 CH-\nM  V30 G=-1\nM  V30 9 C 0 0 0 0 MASS=13\n" +
		"M  V30 END ATOM\nM  V30 BEGIN BOND\nM  V30 1 2 9 7\nM  V30 END BOND\nM  V30 END CTAB\nM  END\n"
)

func otherToolsSamples() []sample {
	k, weight := format.Options{VertexLabels: []string{"k"}, EdgeLabels: []string{"k"}}, format.Options{EdgeLabels: []string{"weight"}}
	label, atoms := format.Options{VertexLabels: []string{"label"}}, format.Options{VertexLabels: []string{"element", "charge", "isotope"}}
	return []sample{
		{`<graphml><key id="d" for="all" attr.name="k" attr.type="int"><default>4</default></key><graph edgedefault="directed">
			<edge source="é" target="b"/><node id="é"><data key="d">5</data></node><node id="b"/></graph></graphml>`, "é:5 b:4 é>b/4", k},
		{`<graphml><key id="d" for="node"/><graph><node id="a"><data key="d"><y:Shape><y:Geometry x="1"/><y:NodeLabel>pump<y:Model/></y:NodeLabel></y:Shape></data>
			<graph><node id="b"/></graph></node><edge source="a" target="b"/></graph></graphml>`, `a:"pump" b a-b`, label},
		{`<graphml><graph><node id="a"/><node id="b"/><edge source="a" target="b"/><edge source="a" target="a" directed="TRUE"/></graph></graphml>`,
			"a b a>b b>a a>a", format.Options{Direction: format.Directed}},
		{"Creator \"x\"\ngraph [\nedge [ source 7 target 2 k \"&lt;&#233;&\" ] DIRECTED 1 # no\nnode [ id 2 k 1.50 ] Node [ ID 7 ] ]", `7 2:1.5 7>2/"<é&"`, k},
		{`graph [ node [ id 0 label "a" ] node [ id 1 label "b" ] edge [ source 0 target 1 ] ]`, "a b a-b", format.Options{}},
		{"/* c */ DiGraph G {\na:p:n -> {b \"c\"} -> \"d\" + \"é\" // x\n}", "a b c dé a>b a>c b>dé c>dé", format.Options{}},
		{"strict graph { a; { node [k=1] b } c; edge [k=<x<y>>] a -- b; b -- a; a--c [k=-.5]; size=3 }\ngraph {}", `a b:1 c a-b/"x<y>" a-c/-0.5 | `, k},
		{"! c\n$=1 n=3 g 2 3 -3; 1\n3;; f=[2|1] x\nf=1 n=2 d g 2: 1. q", "1:2 2:1 3:3 1-2 2-3 | 1 2 2>1", format.Options{}},
		{"a>b,red\nb,c\nc,,round\nc,,square\nd,\n", `a b c:"round" d a>b/"red" b>c c>b`, format.Options{}},
		{"My network;;\n;;\nK;To;From\n1,5;\"b;\"\"\";a\n;;é\n", `a b;" é a-b;"/1.5`, k},
		{"Source,Target,Type,k\n'=a,b,Directed,TRUE\n", "=a b =a>b/true", k},
		{"from,to,k\na,b,\"1,200.25\"\na,b,\"\u22121 200,5\"\na,b,\"0,125\"\na,b,\"1,234\"\n", `a b a-b/1200.25 a-b/-1200.5 a-b/0.125 a-b/"1,234"`, k},
		{",A,B,\na,0,1,\nb,1,0,\n", "a b a-b", format.Options{}},
		{"0 1 1\n1 0 0\n1 0 1\n", "0 1 2 0-1 0-2 2-2", format.Options{}},
		{",a,b\na,0,2\nb,,0\n", "a b a>b/2", format.Options{Format: format.Matrix, EdgeLabels: weight.EdgeLabels}},
		{"1 2 5\n2 3 4\n3 1 7\n", "1 2 3 1-2/5 2-3/4 3-1/7", weight},
		{"%%MatrixMarket matrix coordinate real skew-symmetric\n% c\n3 3 2\n2 1 -2.5\n3 1 0\n", "1 2 3 2>1/-2.5 1>2/2.5", weight},
		{"%MatrixMarket MATRIX array integer symmetric\n2 2\n0\n3\n4\n", "1 2 2-1/3 2-2/4", weight},
		{"% c\n3 2 11\n5 2 9\n6 1 9 3 8\n7 2 8\n", "1 2 3 1-2/9 2-3/8", format.Options{Format: format.METIS, EdgeLabels: weight.EdgeLabels}},
		{hydroxide + "M  END\n> <x>\nM  CHG\n$$$$\n" + hydroxide + "M  CHG  1   1  -2\n", `1:"O",-1 2:"H",1,2 1-2/1 | 1:"O",-2 2:"H",0,2 1-2/1`, atoms},
		{chloride, `7:"Cl",-1 9:"C",0,13 9-7/2`, atoms},
	}
}

func otherToolsFaults() [][3]string {
	return [][3]string{
		{"f", "<graphml><graph>\n<node id='a'/>", "f:2: the file is cut short"},
		{"f", "<graphml><graph>\n<edge source='a' target='b'/>\n</graph></graphml>", `f:2: an edge ends at "a"`},
		{"f", "<graphml><graph><hyperedge/>", "<hyperedge> is not supported"},
		{"f", "<!DOCTYPE graphml [<!ENTITY e SYSTEM 'f'>]><graphml>&e;</graphml>", "invalid character entity &e;"},
		{"f", "<graphml><graph><node id='a'/><edge source='a' target='a'/>\n<edge source='a' target='a' directed='true'/></graph></graphml>", "f:2: the graph has both edges and arcs; choose --directed"},
		{"f", "<graphml>" + strings.Repeat("<a>", 300), "nested deeper"},
		{"f", "graph [" + strings.Repeat(" a [", 300), "nested deeper"},
		{"f", "graph " + strings.Repeat("{", 300), "nested deeper"},
		{"f", "graph [ node [ id 1 ]\nnode [ id 1 ] ]", `f:2: a second vertex named "1"`},
		{"f", "graph [ node [ id 1 ]\n", "the file is cut short"},
		{"f", "graph {\na -> b }", `f:2: "->" in a graph`},
		{"f", "graph {\na -- \"b }", "f:2: a string is never closed"},
		{"f", "n=3 g\n5.", "f:2: vertex 5 is outside 0..2"},
		{"f", "n=3 g 1; 2", "the file is cut short"},
		{"f", "n=3 g 1. _ x", "changes the graph"},
		{"f", "n=4000000000 g .", "more than the limit"},
		{"f.csv", "left,right\na,b\n", "f.csv:1: this row may be a header or an edge; choose --header"},
		{"f.csv", "source,target\na,b,c\n", "f.csv:2: 3 cells under a header of 2"},
		{"f.csv", "source,target\na,b\nc", "f.csv:3: this row lacks an end"},
		{"f", "0 2 3\n2 0 1\n3 1 0\n", "choose --format matrix or edgelist"},
		{"f.matrix", "0 1 0\n1 0\n0 0 0\n", "f.matrix:2: 2 entries in a matrix of 3 rows"},
		{"f", "3 3\n2 3\n1 3\n1 2\n", "choose --format metis or edgelist"},
		{"f.metis", "3 1\n2\n3\n\n", "f.metis:3: vertex 2 and the vertices before it disagree"},
		{"f.metis", "4000000000 0\n", "4000000000 vertices are declared, and 0 lines follow"},
		{"f", "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n", "f:3: the file is cut short"},
		{"f", "%%MatrixMarket matrix coordinate pattern general\n2 3 0\n", "f:2: a matrix of 2 by 3 is not square"},
		{"f", "%%MatrixMarket matrix coordinate pattern general\n4000000000 4000000000 0\n", "more than the limit"},
		{"f", strings.TrimSuffix(hydroxide, "  1  2  1  0\n"), "f:6: the molecule is cut short: expected a bond"},
		{"f", strings.Replace(chloride, "9 7\n", "9 8\n", 1), "f:13: there is no atom 8"},
	}
}

func TestVertexTable(t *testing.T) {
	path := filepath.Join(t.TempDir(), "nodes.csv")
	require.NoError(t, os.WriteFile(path, []byte("\ufeffKind;Id\r\npump;a\r\ntank;b\r\n;c\r\n"), 0o600))
	options := format.Options{VertexTables: map[string]string{"e.csv": path}, VertexLabels: []string{"Kind"}}
	got, err := readAll("from,to\nb,a\n", "e.csv", options)
	require.NoError(t, err)
	require.Equal(t, `a:"pump" b:"tank" c b-a`, got)
	_, err = readAll("from,to\nb,x\n", "e.csv", options)
	require.ErrorContains(t, err, `e.csv:2: an edge ends at "x"`)
}

func oddNames() []string {
	return []string{`say "hi"`, "a,b", "<b>&amp;", "=1+1", "'=x", " é ", `c:\dir`, "two\nlines", "node", "-", "a;b"}
}

func oddGraph(t *testing.T, directed bool) *graph.Graph {
	t.Helper()
	b := graph.NewBuilder(0, directed)
	for _, name := range oddNames() {
		v := b.AddVertex(name)
		b.SetEdgeAttribute("note", b.AddEdge(v/2, v), graph.Text(name))
	}
	g, err := b.Build()
	require.NoError(t, err)
	return g.WithLabels(nil, []string{"note"})
}

func TestOddNamesSurviveAsText(t *testing.T) {
	for _, f := range []format.Format{format.JSON, format.CSV, format.DOT, format.GraphML, format.GML} {
		g := oddGraph(t, true)
		var text bytes.Buffer
		require.NoError(t, format.Write(&text, g, f))
		require.Empty(t, format.Losses(g, f))
		require.NotRegexp(t, `(?m)(^|,)"?=`, text.String(), "a spreadsheet would run it")
		got, err := readAll(text.String(), "f", format.Options{EdgeLabels: []string{"note"}})
		require.NoError(t, err)
		require.Equal(t, testgraphs.Describe(g), got, f)
	}
}

func TestPeersReadWhatWeWrite(t *testing.T) {
	needPython(t, "networkx")
	for _, directed := range []bool{false, true} {
		g := oddGraph(t, directed)
		written := func(f format.Format) string {
			var text bytes.Buffer
			require.NoError(t, format.Write(&text, g, f))
			return text.String()
		}
		through := []string{shared.Peer(t, written(format.DOT), "nop")}
		for f, call := range map[format.Format]string{
			format.GraphML: "read_graphml(sys.stdin.buffer)", format.GML: "read_gml(sys.stdin.buffer)",
			format.JSON: "node_link_graph({('links' if k == 'edges' and nx.__version__ < '3.6' else k): v for k, v in json.load(sys.stdin).items()})",
		} {
			through = append(through, shared.Peer(t, written(f), python, "-c", fmt.Sprintf("import sys, json, networkx as nx; nx.write_graphml_xml(nx.%s, sys.stdout.buffer)", call)))
		}
		for _, text := range through {
			back, err := format.Read(strings.NewReader(text), "f", format.Options{EdgeLabels: []string{"note"}})
			require.NoError(t, err, text)
			var image []int
			for _, name := range oddNames() {
				v, found := back.Vertex(name)
				require.True(t, found, "%q in %s", name, text)
				image = append(image, v)
			}
			require.NoError(t, graph.CheckIsomorphism(g, back, image), text)
		}
	}
}
