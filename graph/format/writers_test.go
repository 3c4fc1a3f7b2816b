package format_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/testing/shared"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

const python = "/usr/bin/python3" // where Debian installs networkx

func needPython(t *testing.T, modules string) {
	t.Helper()
	if _, status := shared.PeerStatus(t, "", python, "-c", "import "+modules); status != 0 {
		shared.Missing(t, modules)
	}
}

// writtenCase is one line that testdata/writers.py prints.
type writtenCase struct {
	Writer, File, Text, Want, Named string
	Vertex, Edge                    []string
	Directed, Multi                 bool
}

// image finds the vertices of the wanted graph in the one that was read.
func (c writtenCase) image(want, got *graph.Graph) (image []int) {
	for v := range want.NumVertices() {
		found, title := -1, want.VertexAttribute("title", v).String()
		for w := range got.NumVertices() {
			if c.Named == "-" && w == v || c.Named == "" && got.Name(w) == title || got.VertexAttribute(c.Named, w) == graph.Text(title) {
				found = w
			}
		}
		image = append(image, found)
	}
	return image
}

func TestFilesOfOtherWritersHoldTheSameGraph(t *testing.T) {
	needPython(t, "networkx, igraph, pydot, rdflib")
	refused, cases := 0, 0
	for line := range strings.Lines(shared.Peer(t, "", python, "testdata/writers.py", "60")) {
		var c writtenCase
		require.NoError(t, json.Unmarshal([]byte(line), &c))
		options := format.Options{VertexLabels: c.Vertex, EdgeLabels: c.Edge, Multi: c.Multi}
		want, err := format.Read(strings.NewReader(c.Want), "want.json", options)
		require.NoError(t, err)
		if c.Directed {
			options.Direction = format.Directed
		}
		// Without its name a file may be refused, but never misread.
		for _, name := range []string{c.File, "unnamed"} {
			if name != c.File && c.File == "comma-weighted.edgelist" {
				continue // that is Glasgow's CSV, whose third column is the label
			}
			got, err := format.Read(strings.NewReader(c.Text), name, options)
			cases++
			if err != nil && (name != c.File || format.ByExtension(name) == format.EdgeList) && strings.Contains(err.Error(), " --") {
				refused++
				forced := options
				forced.Format = format.ByExtension(c.File)
				got, err = format.Read(strings.NewReader(c.Text), name, forced)
			}
			context := fmt.Sprintf("%s's %s as %s:\n%s", c.Writer, c.File, name, c.Text)
			if assert.NoError(t, err, context) {
				assert.NoError(t, graph.CheckIsomorphism(want, got, c.image(want, got)), "%s\n%s", context, testgraphs.Describe(got))
			}
		}
	}
	t.Logf("%d of %d files needed --format", refused, cases)
	require.Less(t, 20*refused, cases)
}

func awkwardGraph(t *testing.T, random *rand.Rand) *graph.Graph {
	t.Helper()
	texts := append(oddNames(), "source", "target", "007", "7", "1.10", "true", "a b", "(0, 1)", "[", "#x", "% y", "{}", "{'a': 1}", "directed",
		`\N`, `end\`, "a\r\nb", "a\tb", "1,234", "2,5", "東京", "'", `"`, "a>b", "v", "e", "")
	keys := []string{"label", "weight", "key", "directed", "type", "Kind", "a b", "shape", "metadata", "from", "name", "x.y", "_id"}
	value := func() graph.Value {
		number, _ := graph.ParseNumber([]string{"1", "-2.125", "1e30", "0"}[random.IntN(4)])
		return []graph.Value{number, number, graph.Text(texts[random.IntN(len(texts))]), graph.Text("word"), graph.Bool(true), {}}[random.IntN(6)]
	}
	b, n := graph.NewBuilder(0, random.IntN(2) == 0), 1+random.IntN(4)
	numbered := random.IntN(4) == 0
	for v, text := range random.Perm(len(texts))[:n] {
		b.AddVertex(map[bool]string{false: texts[text], true: strconv.Itoa(v)}[numbered])
	}
	edges := random.IntN(5)
	for range edges {
		b.AddEdge(random.IntN(n), random.IntN(n))
	}
	for range random.IntN(3) {
		key, set, items := keys[random.IntN(len(keys))], b.SetEdgeAttribute, edges
		if random.IntN(3) == 0 {
			set, items = b.SetVertexAttribute, n
			key = []string{key, graph.LabelAttribute}[random.IntN(2)]
		}
		for item := range items {
			set(key, item, value())
		}
	}
	return testgraphs.Build(t, b)
}

func TestAwkwardGraphsReadBackOrTheLossIsNamed(t *testing.T) {
	for name := range strings.SplitSeq(format.Names(), ", ") {
		f, exact := format.Format(name), 0
		if !f.Writable() {
			continue
		}
		for seed, random := range testgraphs.Seeds(1200) {
			g := awkwardGraph(t, random)
			var text bytes.Buffer
			if err := format.Write(&text, g, f); err != nil {
				require.Regexp(t, "cannot hold|reserves", err.Error())
				continue
			}
			context := fmt.Sprintf("%s, %s\n%s", f, testgraphs.Context(seed, g), text.String())
			options := format.Options{Format: f}
			if slices.Contains([]format.Format{format.JSON, format.EdgeList, format.CSV, format.TVE, format.DOT, format.GML, format.GraphML}, f) {
				options.Format = "" // detection must find these
			}
			back, err := format.Read(&text, map[bool]string{false: "f", true: "f.csv"}[f == format.CSV], options)
			require.NoError(t, err, context)
			if len(format.Losses(g, f)) == 0 {
				exact++
				requireSame(t, g, back, context)
			}
		}
		require.NotZero(t, exact, f)
	}
}

// requireSame compares structure and all attributes, and names unless they only count.
func requireSame(t *testing.T, g, back *graph.Graph, context string) {
	t.Helper()
	vertex, edge := slices.Concat(g.VertexAttributes(), back.VertexAttributes()), slices.Concat(g.EdgeAttributes(), back.EdgeAttributes())
	image, counting := make([]int, g.NumVertices()), true
	for v := range image {
		image[v], _ = back.Vertex(g.Name(v))
		counting = counting && (g.Name(v) == strconv.Itoa(v) || g.Name(v) == strconv.Itoa(v+1))
	}
	if _, kept := back.Vertex(g.Name(0)); !kept && counting {
		for v := range image {
			image[v] = v
		}
	}
	if !slices.Contains(g.VertexAttributes(), graph.LabelAttribute) && strings.HasPrefix(context, "gml") {
		vertex = g.VertexAttributes() // GML holds names as labels
	}
	if back.Directed() { // some formats hold only arcs
		g = g.Bidirected()
	}
	require.NoError(t, graph.CheckIsomorphism(g.WithLabels(vertex, edge), back.WithLabels(vertex, edge), image), context)
}

func TestGraphvizShowsTextAsTyped(t *testing.T) {
	b := graph.NewBuilder(0, false)
	b.AddVertex(`C:\new`)
	b.AddVertex("x&lt;y")
	b.SetVertexAttribute(graph.LabelAttribute, b.AddVertex("c"), graph.Text(`R&amp;D \N`))
	var text bytes.Buffer
	require.NoError(t, format.Write(&text, testgraphs.Build(t, b), format.DOT))
	picture := shared.Peer(t, text.String(), "dot", "-Tsvg")
	for _, shown := range []string{`C:\new`, "x&amp;lt;y", `R&amp;amp;D \N`} {
		require.Contains(t, picture, ">"+shown+"</text>")
	}
}

func TestIgraphReadsMixedNumbers(t *testing.T) {
	needPython(t, "igraph")
	g, err := format.Read(strings.NewReader("a b 4\nb c 0.5\n"), "f", format.Options{})
	require.NoError(t, err)
	var text bytes.Buffer
	require.NoError(t, format.Write(&text, g, format.GraphML))
	require.Equal(t, "[4.0, 0.5]\n", shared.Peer(t, text.String(), python, "-c", "import sys, igraph; print(igraph.Graph.Read_GraphML(sys.stdin).es['weight'])"))
}
