package format_test

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func dialectSamples() []sample {
	none, k := format.Options{}, format.Options{VertexLabels: []string{"k"}, EdgeLabels: []string{"k"}}
	weight, label := format.Options{EdgeLabels: []string{"weight"}}, format.Options{VertexLabels: []string{"label"}, EdgeLabels: []string{"label"}}
	neo4j := format.Options{VertexLabels: []string{"labels"}, EdgeLabels: []string{"label", "since"}}
	return []sample{
		// t/v/e
		{"t 3 2\nv 0 0 1\nv 1 7 2\nv 2 0 1\ne 0 1\ne 1 2\nt 1 0\nv 0 é 0\n", `0:0 1:7 2:0 0-1 1-2 | 0:"é"`, none},
		{"t 0 2\nv 1 C\nv 2 O\ne 1 2 0\ne 2 1 0\n", `1:"C" 2:"O" 1-2/0`, none},
		{"t # 5 * 3\nv 0 1\nv 9 2\ne 0 9 x\nv 4 3\nx 1 2\nt # 6\nt # -1\n", `0:1 9:2 4:3 0-9/"x" | `, none},
		{"v 0 1\nv 1 1\ne 0 1 2\n", "0:1 1:1 0>1/2", format.Options{Direction: format.Directed}},
		// KONECT
		{"% asym positive\n% 2 3 3\n1 2\n1 2\n", "1 2 3 1>2 1>2", none},
		{"% bip weighted\n1,1,0.5\n2,1,2\n", "L1:1 R1:2 L2:1 L1-R1/0.5 L2-R1/2", weight},
		// SIF
		{"a b\tbinds to\té\td\nlone\n", `a b é d lone a b-é/"binds to" a b-d/"binds to"`, format.Options{Format: format.SIF}},
		{"a pp b\nb pp a\na pd b\n", `a b a-b/"pp" a-b/"pd"`, format.Options{Format: format.SIF}},
		// Pajek
		{"*Vertices 3\n1 \"a é\" 0.1 0.2 box k 4\n2 b\n3 c\n*Arcs\n*Edges\n1 2 3 k x\n*Edgeslist\n3 1 2\n", `a é:4 b c a é-b/"x" c-a é c-b`, k},
		{"% c\n*Network a\n*vertices 2\n*matrix\n0 2\n0 0\n*Partition p\n*Vertices 2\n1\n1\n*Network b\n*Vertices 3 1\n*Edges\n1 3\n", "1 2 1>2/2 | 1:1 2:2 3:2 1-3", weight},
		// GEXF
		{`<gexf><graph defaultedgetype="directed"><attributes class="node"><attribute id="0" title="k" type="integer"><default>4</default></attribute></attributes>
			<nodes><node id="é"><attvalues><attvalue for="0" value="5"/></attvalues><viz:size value="2"/></node><node id="b"/></nodes>
			<edges><edge source="é" target="b" type="mutual"/></edges></graph></gexf>`, "é:5 b:4 é>b b>é", k},
		// RDF
		{"# c\n_:a <u:p> \"\\u00e9\"@EN .\n_:a <u:p> \"é\"@en.\n<u:s> <u:p> _:a <u:g> . # c\n", `_:a "é"@en:"\"é\"@en" <u:s>:"<u:s>" _:a>"é"@en/"<u:p>" <u:s>>_:a/"<u:p> <u:g>"`, none},
		{"_:a <u:p> _:a _:g .\n", `_:a <u:p> _:a _:g:"statement <u:p>" _:a _:g _:a <u:p> _:a _:g>_:a/"subject" _:a <u:p> _:a _:g>_:a/"object" _:a <u:p> _:a _:g>_:g/"graph"`, none},
		// adjacency lists
		{"a: b, c\nb : c\né\n", "a b c é a-b a-c b-c", format.Options{Format: format.AdjacencyList}},
		{"#x\n# GMT now\n#\na 1\nb {'k': (1, 'x')}\nb 0\n", `a b a-b/"[1,\"x\"]"`, k},
		{"# a\nb 0.5\nc\n# d\n", "a b c d a-b/0.5 a-c", weight},
		// JSON
		{`{"nodes":[{"key":1,"attributes":{"k":2}},{"key":"b"}],"edges":[{"source":"1","target":"b","attributes":null}]}`, "1:2 b 1>b", k},
		{`{"options":{"type":"mixed"},"nodes":[{"key":"a"}],"edges":[{"source":"a","target":"a","undirected":true}]}`, "a a-a", none},
		{`[{"data":{"source":"a","target":"b","k":1}},{"data":{"id":"a"}},{"group":"nodes","data":{"id":"b","source":"x"}}]`, "a b a-b/1", k},
		{`{"multigraph":true,"nodes":[{"id":5},{"id":6}],"adjacency":[[{"id":6,"key":0},{"id":6,"key":1}],[{"id":5,"key":0},{"id":5,"key":1},{"id":6}]]}`, "5 6 5-6 5-6 6-6", none},
		{`{"graph":{"nodes":[{"id":"p"},{"id":"q"}],"edges":[{"metadata":{"target":"p"},"source":"p","target":"q"}]}}`, "p q p>q", none},
		{`{"nodes":[{"k":{"b":[1.0,-0e3],"a":"\u0041"}}],"links":[]}`, `0:"{\"a\":\"A\",\"b\":[1,0]}"`, k},
		// Neo4j
		{":START_ID(P),since:int,:END_ID(M),:TYPE,x:IGNORE\n1,1999,1,SAW,z\n", `P:1 M:1 P:1>M:1/"SAW",1999`, neo4j},
		{"Export,\n_id,_labels,_start,_end,_type\n1,:B:A,,,\n2,,,,\n,,2,1,K\n", `1:":A:B" 2 2>1/"K"`, neo4j},
		{`<graphml><graph edgedefault="directed"><node id="a" labels=":B:A"/><edge source="a" target="a" label="K"><data key="since">x</data></edge></graph></graphml>`, `a:":A:B" a>a/"K","x"`, neo4j},
		// edge lists
		{"\"New York\" 'San Jose' 2\n(0, 1) \"New York\" 3\n", "New York San Jose (0, 1) New York-San Jose/2 (0, 1)-New York/3", weight},
		{"Old Town\tPort\nWest End\tPort\n", "Old Town Port West End Old Town-Port West End-Port", none},
		{"1 2\t0.5\n2 3\t1\n", "1 2 3 1-2/0.5 2-3/1", weight},
		{"0,0 0,1\n0,1 1,1\n", "0,0 0,1 1,1 0,0-0,1 0,1-1,1", none},
		{"# Directed graph\na, b\nb, c\n", "a b c a>b b>c", none},
		{"a b {'k': np.float64(1.5), 'x': None}\nb c {\"k\": 'it\\'s \\xe9'}\n", `a b c a-b/1.5 b-c/"it's é"`, k},
		{"hub a\nhub b\nhub c 2\n", "hub a b c hub-a hub-b hub-c/2", weight},
		{"t v\nv e\ne t\n", "t v e t-v v-e e-t", none},
		{"gene partner k\na b 1\nb c 2\n", "a b c a-b/1 b-c/2", k},
		{"k city_a city_b\n1 x y\n2 y z\n", "x y z x-y/1 y-z/2", k},
		{"\"V1\" \"V2\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", "a b c a-b b-c", none},
		{"3 2\n1 2 5\n2 3 6\n", "1 2 3 1-2/5 2-3/6", weight},
		{"source a 1\nsource target 2\na target 3\n", "source a target source-a source-target a-target", none},
		{"a -> b\nb -> c\n", "a b c a-b b-c", format.Options{SourceColumn: "1", TargetColumn: "3"}},
		{"n x y\n1 a b\n", "b a b-a", format.Options{SourceColumn: "Y", TargetColumn: "x"}},
		{"p q\nx y\n", "x y x-y", format.Options{Header: format.WithHeader}},
		{"from to\nx y\n", "from to x y from-to x-y", format.Options{Header: format.WithoutHeader}},
		// CSV
		{"left,right\n1,2\n", "1 2 1-2", none},
		{"V1,V2\n1,a,b\n2,b,c\n", "a b c a-b b-c", none},
		{",u,w\n0,a,b\n1,b,c\n", "a b c a-b b-c", none},
		{"# by hand, today\n1,2\n2,3\n", "1 2 3 1-2 2-3", none},
		{"a,knows,b\n", `a b a-b/"knows"`, format.Options{SourceColumn: "1", TargetColumn: "3", EdgeLabels: []string{"column2"}}},
		{"from;to;k\na;b;3.000\na;b;0,5\n", "a b a-b/3000 a-b/0.5", k},
		{"from,to,k\na,b,\"3,000\"\na,b,0.5\n", "a b a-b/3000 a-b/0.5", k},
		{"from,to\nfrom,x\nfrom,to\n", "from x to from-x from-to", none},
		{"from,to\na,b\nfrom,to\nb,c\n", "a b c a-b b-c", none},
		// GML, METIS, GraphML and DOT
		{"graph [ directed 1 multigraph 1 node [ id x ] edge [ source x target x ] edge [ source x target x ] ]", "x x-x x-x", format.Options{Direction: format.Undirected}},
		{"2 1 010 0\n4 2\n5 1\n", "1:4 2:5 1-2", format.Options{Format: format.METIS, VertexLabels: []string{"weight"}}},
		{`<graphml><key id="d" for="edge" attr.name="k" attr.type="int"/><key id="d" for="node" attr.name="other"/><graph><node id="a"><data key="d">x</data></node>
			<edge source="a" target="a"><data key="d">1</data></edge></graph></graphml>`, "a a-a/1", k},
		{`graph { node [k=1] a [k=""] subgraph s { b } node [k=2] subgraph s { c } { d } [k=3] }`, "a b:1 c:2 d:2", k},
		{"graph { a -- b [key=1] b -- a [key=1, k=5] a -- b [key=2] { subgraph s { x } } subgraph s { y } -- a }", "a b x y a-b/5 a-b y-a", k},
		{`graph { node [label="\N"] a; b [label="\N\n&lt;\\"] }`, `a b:"b\u000a<\\"`, label},
	}
}

func dialectFaults() [][3]string {
	return [][3]string{
		{"f", "t 3 2\nv 0 1\nv 1 1\nv 2 1\ne 0 1\n", "f:1: the sizes on this line do not fit the 3 vertices and 1 edges"},
		{"f", "t 2 2\nv 0 1\nv 1 1\ne 0 1\n", "f:1: the sizes"},
		{"f", "t 0 2\nv 0 1 5\nv 1 1 1\ne 0 1\n", `vertex "0" is declared with degree 5, and has 1`},
		{"f", "t # 0\nv 0 1\ne 0 1\n", `f:3: an edge ends at "1"`},
		{"f", "t # 0\nv 0 1\nv 0 1\n", "f:3: a second vertex"},
		{"f", "t # -1\nv 0 1\n", "f:2: the file goes on"},
		{"f", "% sym unweighted\n% 3 2 2\n1 2\n", "f:3: the file ends after 1 of the 3 edges"},
		{"f", "% sym unweighted\n% 1 4000000000 1\n", "more than the limit"},
		{"f.sif", "a pp\n", `f.sif:1: expected "source type target"`},
		{"f", "*Vertices 2\n*Edges\n1 3\n", "f:3: expected a vertex in 1..2"},
		{"f", "*Vertices 2\n*Edges\n1 2\n*Arcs\n1 2\n", "f:5: the graph has both edges and arcs"},
		{"f", "*Vertices 2\n*Matrix\n0 1\n", "the matrix has 1 rows"},
		{"f", "*Vertices 4000000000\n", "more than the limit"},
		{"f", "<gexf><graph>\n<edges><edge source='a' target='b'/></edges></graph></gexf>", `f:2: an edge ends at "a"`},
		{"f", "<gexf><graph>\n<nodes>", "f:2: the file is cut short"},
		{"f", "<gexf>" + strings.Repeat("<nodes>", 300), "nested deeper"},
		{"f", "<?xml version='1.0' encoding='Shift_JIS'?><graphml><graph><node id='\x93\x8c'/></graph></graphml>", `cannot read the encoding "Shift_JIS"`},
		{"f", "_:a <u:p> _:b .\n_:a <u:p> _:b ;\n", "f:2: expected a graph name"},
		{"f", "#\n# GMT now\na b\n", "only 1 of 2 vertices have a row"},
		{"f", "a b {'w': object()}\n", "f:1: expected a Python dictionary"},
		{"f", "New York Boston {}\n", "f:1: more than two names"},
		{"f", `{"nodes":[{"id":1}],"adjacency":[]}`, "0 lists for 1 nodes"},
		{"f", `{"elements":{"edges":[{"data":{"source":"a","target":"b"}}]}}`, `an edge ends at "a"`},
		{"f", `{"type":"node","id":"0"}`, "Neo4j's JSON export"},
		{"f.csv", "id:ID,:LABEL\n1,A\n", "--vertex-table"},
		{"f.csv", ":START_ID,:END_ID,n:int\na,b,x\n", `f.csv:2: "x" is not a int`},
		{"f.sif", " \n", "f.sif: the file holds no graph"},
		{"f", `{"options":{"type":"Undirected"},"nodes":[]}`, `the "type" must be`},
		// Not graphs at all.
		{"f", "package main\n\nfunc main() {\n\tprintln(1)\n}\n", "seems to be source code"},
		{"f", "import os\nimport sys\n", "seems to be source code"},
		{"f", "x = 1\ny = 2\n", "seems to be source code"},
		{"f", "int a, b;\nfloat c, d;\n", "seems to be source code"},
		{"f.edges", "It was the best\nof all the days.\n", "seems to be prose"},
		{"f", "c made today\np cnf 2 1\n1 -2 0\n", "seems to be a CNF formula"},
		{"f", "1 -2 0\n-1 2 0\n", "seems to be a CNF formula"},
		{"f", "v 0 0 1\nv 0 1 0\nv 1 0 0\nf 1 2 3\n", "seems to be a mesh"},
		{"f", "OFF\n3 1 0\n", "seems to be a mesh"},
		{"f", "@prefix a: <u:> .\n", "seems to be Turtle"},
		{"f", "a:x a:p a:y .\na:y a:p a:x .\n", "seems to be Turtle"},
		{"f", "* inverter\n.subckt inv a y\n", "seems to be a SPICE netlist"},
		{"f.grf", "1\n0 1\n0\n", "seems to be a VF3 graph"},
		{"f", "<html><body></body></html>", "XML with the root <html>"},
		{"f", "host: a\nport: 80\n", "keys with values"},
		{"f", "1 one\n2 two\n#\n1 2\n", "seems to be a TGF graph"},
		{"f", "a 1 2\na 2 3\n", "a tag on each line"},
		{"f", "a b 1\nb c x\nc a 2\n", "columns change their type"},
		{"f", "1 2 3 4\n2 3\n3 4\n4\n", "--format adjlist"},
		{"f", "New York Boston\nBoston Salem\n", "names hold blanks"},
		{"f", strings.Repeat("1 2\n", 1200) + "Total 1200\n", "f:1201: this row is unlike those before it"},
		// Graphs whose layout is in doubt.
		{"f", "a pp b\n", "--format sif"},
		{"f", "a likes b\nb hates c\n", "--source-column"},
		{"f", "a -> b\nb -> c\n", "--source-column"},
		{"f", "0.5 1.25\n0.75 3.5\n", "measurements"},
		{"f.csv", "id,u,w\n1,10,11\n2,11,12\n", "the first counts the rows"},
		{"f.csv", "name,age,city\nann,31,rome\nbob,42,oslo\n", "may be a header"},
		{"f", "host1 host2\nrouter switch\n", "f:1: this row may be a header or an edge; choose --header or --no-header"},
		{"f", "4 3\n1 2\n2 3\n2 4\n", "f:1: this row may count the vertices and edges"},
		{"f", metisCycle(300), "choose --format metis or edgelist"},
	}
}

func metisCycle(n int) string {
	text := fmt.Sprintln(n, n)
	for v := range n {
		text += fmt.Sprintln((v+n-1)%n+1, (v+1)%n+1)
	}
	return text
}

func TestDeclaredEncoding(t *testing.T) {
	for _, body := range []string{"<graphml><graph><node id='\xe4\xe0'/></graph></graphml>", "<gexf><graph><nodes><node id='\xe4\xe0'/></nodes></graph></gexf>"} {
		got, err := readAll(`<?xml version="1.0" encoding="windows-1251"?>`+body, "f", format.Options{})
		require.NoError(t, err)
		require.Equal(t, "да", got)
	}
}

func TestTUDataSet(t *testing.T) {
	read := func(parts map[string]string) (string, error) {
		prefix := filepath.Join(t.TempDir(), "D_")
		for part, text := range parts {
			require.NoError(t, os.WriteFile(prefix+part+".txt", []byte(text), 0o600))
		}
		return readAll(parts["A"], prefix+"A.txt", format.Options{})
	}
	parts := map[string]string{"A": "4, 5\n1, 2\n2, 1\n5, 4\n", "graph_indicator": "1\n1\n1\n2\n2\n", "node_labels": "0\n1\n2\n3\n4\n", "edge_labels": "7\n8\n8\n7\n"}
	got, err := read(parts)
	require.NoError(t, err)
	require.Equal(t, "1:0 2:1 3:2 1-2/8 | 4:3 5:4 4-5/7", got)
	for want, change := range map[string][2]string{
		"D_A.txt:1: this edge joins two graphs":             {"A", "3, 4\n"},
		"one direction only":                                {"A", "1, 2\n1, 3\n4, 5\n5, 4\n"},
		"D_node_labels.txt:1: the file ends after 1 of 5":   {"node_labels", "0\n"},
		"D_graph_indicator.txt:2: expected the number of a": {"graph_indicator", "2\n1\n"},
	} {
		changed := maps.Clone(parts)
		changed[change[0]] = change[1]
		_, err := read(changed)
		require.ErrorContains(t, err, want)
	}
}

// TestLongTVE crosses buffer ends, and mixes lines that are read in bulk with others.
func TestLongTVE(t *testing.T) {
	const n = 9000
	b := graph.NewBuilder(n, false)
	for v := range n {
		b.SetVertexAttribute(graph.LabelAttribute, v, graph.Int(v%2000))
		b.SetEdgeAttribute(graph.LabelAttribute, b.AddEdge(v, v/3), graph.Int(v%5))
	}
	g := testgraphs.Build(t, b)
	var text bytes.Buffer
	require.NoError(t, format.Write(&text, g, format.TVE))
	want, err := readAll(strings.ReplaceAll(text.String(), " ", "\t"), "f", format.Options{})
	require.NoError(t, err)
	for _, variant := range []string{text.String(), strings.ReplaceAll(text.String(), "7\n", "7 \n"), strings.ReplaceAll(text.String(), "\n", "\r\n")} {
		got, err := readAll(variant+variant, "f", format.Options{})
		require.NoError(t, err)
		require.Equal(t, want+" | "+want, got)
	}
	_, err = readAll(text.String()+"e 0 x\n", "f", format.Options{})
	require.ErrorContains(t, err, fmt.Sprintf("f:%d:", g.NumVertices()+g.NumEdges()+2))
}

func TestWhatReadingDropsIsReported(t *testing.T) {
	for text, want := range map[string]string{
		"graph { subgraph cluster_a { a:p -- b } }": "clusters; ports",
		"graph { a [label=<x>, n=1.10] }":           "HTML labels (they become plain text); the spelling of numbers (1.10 becomes 1.1)",
		"from,to,zip\na,b,00501\n":                  "the spelling of numbers (00501 becomes 501)",
		"a b 1\na b 2\n":                            "the attributes of repeated edges (--multi keeps them)",
		`{"graph":{"name":"x"},"nodes":[]}`:         "the attributes of graphs",
		"a b 1.0\nb a 1\n":                          "",
	} {
		var losses []string
		_, err := readAll(text, "f", format.Options{Loss: func(what string) { losses = append(losses, what) }})
		require.NoError(t, err)
		require.Equal(t, want, strings.Join(losses, "; "))
	}
	var notes []string
	_, err := readAll("%%MatrixMarket matrix coordinate real general\n2 2 2\n2 1 4\n2 1 5\n", "f", format.Options{Note: func(text string) { notes = append(notes, text) }})
	require.NoError(t, err)
	require.Contains(t, strings.Join(notes, ""), "given twice")
}

// TestOwnSourcesAreNoGraphs reads real code and prose, without the names that give them away.
func TestOwnSourcesAreNoGraphs(t *testing.T) {
	for _, pattern := range []string{"../../*/*.go", "../../docs/*.md", "../../go.mod", "testdata/*.py"} {
		paths, _ := filepath.Glob(pattern)
		require.NotEmpty(t, paths)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			require.NoError(t, err)
			_, err = readAll(string(text), "f", format.Options{})
			require.Error(t, err, path)
		}
	}
}
