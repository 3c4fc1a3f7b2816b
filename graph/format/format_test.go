package format_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

// readAll describes every graph of a text, separated by " | ".
func readAll(text, name string, options format.Options) (string, error) {
	r, err := format.NewReader(strings.NewReader(text), name, options)
	var described []string
	for err == nil {
		var record format.Record
		var g *graph.Graph
		record, err = r.Next()
		if errors.Is(err, io.EOF) {
			return strings.Join(described, " | "), nil
		} else if err == nil {
			g, err = record.Graph()
			if err == nil {
				described = append(described, testgraphs.Describe(g))
			}
		}
	}
	return "", err
}

type sample struct {
	text, want string
	options    format.Options
}

func textSamples() []sample {
	return []sample{
		{text: "c hi\np edge 3 2\nn 2 5\nn 1 7\nn 1 0\ne 1 2\ne  2\t3", want: "1 2:5 3 1-2 2-3"},
		{text: "P COL 2 2\nE 1 2\nE 2 1\n", want: "1 2 1-2"},
		{text: "p edge 2 1\ne 1 2\ne 2 1\n", want: "1 2 1-2"},
		{text: "p edge 2 2\ne 1 2\ne 2 1\n", want: "1 2 1-2 2-1", options: format.Options{Multi: true}},
		{text: "p edge 2 2\ne 1 2\ne 2 1\n", want: "1 2 1>2 2>1", options: format.Options{Direction: format.Directed}},
		{text: ">>graph6<<Bw\n>>graph6<<A_\n", want: "0 1 2 0-1 0-2 1-2 | 0 1 0-1"},
		{text: "3\n1 1\n2 0 1\n0\n2=é\n", want: "0 1 é 0-1 1-1", options: format.Options{Format: format.LAD}},
		{text: "2\n1 1\n1 0\n", want: "0 1 0>1 1>0", options: format.Options{Format: format.DirectedLAD}},
		{text: "2\n7 1 1\n8 1 0\n", want: "0:7 1:8 0-1", options: format.Options{Format: format.VertexLabelledLAD}},
		{text: "2\n7 1 1 5\n8 0\n", want: "0:7 1:8 0>1/5", options: format.Options{Format: format.LabelledLAD}},
		{text: "A_\n", want: "0 1 0>1 1>0", options: format.Options{Direction: format.Directed}},
		{text: "&AO\n+AO\n", want: "0 1 0>1 | 0 1 1>0"},
		{text: ":Bd\n;n\n", want: "0 1 2 0-1 1-2 | 0 1 2 0-1 1-1 1-2"},
		{text: "# Directed graph\n10 é 2.50\né 10\n010 10\n", want: "10 é 010 10>é/2.5 é>10 010>10", options: format.Options{EdgeLabels: []string{"weight"}}},
		{text: "Source Target kind\np c x\nc p x\nc p y # note\n", want: `p c p-c/"x" c-p/"y"`, options: format.Options{EdgeLabels: []string{"kind"}}},
		{text: "{\"links\": [{\"source\": 12.0, \"target\": \"12\"}],\n\"nodes\": [{\"id\": 12, \"label\": 1}, {\"id\": \"12\"}]}", want: `12 "12" 12-"12"`},
		{text: `{"nodes":[{"k":true},{}],"edges":[{"source":1,"target":0}],"directed":true}`, want: "0:true 1 1>0", options: format.Options{VertexLabels: []string{"k"}}},
		{text: `{"multigraph":false,"nodes":["a",[0, 1]],"edges":[{"source":"a","target":[0,1]},{"source":[0,1],"target":"a"}]}`, want: "a [0,1] a-[0,1]"},
		{text: `{"graphs":[{"nodes":{"a":{"metadata":{"k":1}}},"edges":[{"source":"a","target":"a"}]}]}`, want: "a:1 a>a", options: format.Options{VertexLabels: []string{"k"}}},
	}
}

func packed(text string) string {
	var buffer bytes.Buffer
	w := gzip.NewWriter(&buffer)
	_, _ = w.Write([]byte(text)) // a buffer takes everything
	w.Close()
	return buffer.String()
}

func wide(text string, high, low int) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = append(data, byte(unit>>high), byte(unit>>low))
	}
	return string(data)
}

func TestSamplesReadAlikeHoweverSaved(t *testing.T) {
	for _, s := range slices.Concat(textSamples(), otherToolsSamples(), dialectSamples()) {
		for how, text := range map[string]string{
			"clean": s.text, "gzip": packed(s.text), "bom": "\ufeff" + s.text, "crlf": strings.ReplaceAll(s.text, "\n", "\r\n"),
			"cr": strings.ReplaceAll(s.text, "\n", "\r"), "blank rows": "\n" + strings.ReplaceAll(s.text, "\n", " \n\n"),
			"utf-16le": wide("\ufeff"+s.text, 0, 8), "utf-16be": wide(s.text, 8, 0), "windows-1252": strings.ReplaceAll(s.text, "é", "\xe9"),
		} {
			if how == "windows-1252" && strings.Contains(text, "\u2212") {
				continue // which that code page lacks
			}
			got, err := readAll(text, "input", s.options)
			if !assert.NoError(t, err, "%s: %s", how, s.text) || !assert.Equal(t, s.want, got, how) {
				break
			}
		}
	}
}

func faultySamples() [][3]string {
	return [][3]string{
		{"f", "", "f: the file is empty"},
		{"f.edges", "\n", "f.edges: the file is empty"},
		{"f", "p edge 3 2\ne 1 2\n", "f:2: the file ends after 1 of the 2 edges that line 1 declares"},
		{"f", "p edge 3 1\ne 1 2\ne 2 3\n", "f:3: more edges than the 1"},
		{"f", "p edge 3 2\ne 1 2\ne 1 4\n", "f:3: vertex 4 is outside 1..3"},
		{"f", "p edge 3 2\ne 1 2\ne 1", "f:3: expected two whole numbers"},
		{"f", "p edge 3 1\ne 1 18446744073709551618\n", "f:2: expected two whole numbers"},
		{"f", "e 1 2\n", "f:1: the problem line"},
		{"f", "p edge 1 0\np edge 1 0\n", "f:2: a second problem line"},
		{"f", "p edge 4000000000 0\n", "f:1: 4000000000 vertices are more than the limit"},
		{"f", packed("p edge 3 2\ne 1 2\ne 2 3\n")[:30], "the compressed data is cut short"},
		{"f.dimacs", packed("p edge 3 2\ne 1 2\ne 2 3\n")[:30], "the compressed data is cut short"},
		{"f.g6", "A_\nD?\n", "f.g6:2: the line is cut short"},
		{"f.g6", "A__\n", "f.g6:1: the line is too long"},
		{"f.g6", "D? ?\n", "f.g6:1: ' ' in column 3"},
		{"f.s6", ":~~~~~~~~\n", "f.s6:1: 68719476735 vertices are more than the limit"},
		{"f.s6", ";n\n", "f.s6:1: an incremental sparse6 line cannot come first"},
		{"f", "a b\nc\n", "f:2: expected two vertex names"},
		{"f.lad", "2\n1 1\n1 2\n", "f.lad:3: 2 is too large for a vertex"},
		{"f.lad", "2\n1 1\n", "the file is cut short"},
		{"f", "2\n1 1\n0\n", "give --format lad"},
		{"f.A00", "\x02\x00\x01\x00\x01\x00\x00", "f.A00: byte 7: the file is cut short"},
		{"f.A00", "\x01\x00\x00\x00\x00\x00", "2 bytes are left"},
		{"f.A00", "\x01\x00\x01\x00\x01\x00", "vertex 1 is outside 0..0"},
		{"f", "\x01\x00\x00\x00", "--format arg"},
		{"f", "{\"nodes\": [],\n\"links\": [],\n\"edges\": []}", `f:3: both "links" and "edges"`},
		{"f", `{"nodes": [{"id": 1}], "arcs": []}`, `neither "links" nor "edges"`},
		{"f", "{\"nodes\": [{\"id\": 1}],\n\"links\": [{\"source\": 1, \"target\": \"1\"}]}", `f:2: the target "1" is not the id of a node`},
		{"f", "{\"nodes\": [{\"id\": 1},\n{\"id\": 1.0}], \"links\": []}", "f:2: a second node with id 1"},
		{"f", "{\"nodes\": [\n{\"id\": 1", "f:2: the file is cut short"},
		{"f", `{"nodes": ` + strings.Repeat("[", 1000), "nested deeper than the limit"},
	}
}

func TestFaultsNameFileLineAndCause(t *testing.T) {
	for _, c := range slices.Concat(faultySamples(), otherToolsFaults(), dialectFaults()) {
		_, err := readAll(c[1], c[0], format.Options{})
		assert.ErrorContains(t, err, c[2], c[1])
		assert.ErrorAs(t, err, new(*format.Error))
	}
}

func TestLimitsAreAdjustable(t *testing.T) {
	for flag, options := range map[string]format.Options{"--max-vertices": {MaxVertices: 2}, "--max-edges": {MaxEdges: 1}, "--max-bytes": {MaxBytes: 2}} {
		for _, text := range []string{"a b\nb c\n", "Bw\n", ":Bd\n", packed("p edge 3 2\ne 1 2\ne 2 3\n"),
			"t 3 2\nv 0 0\nv 1 0\nv 2 0\ne 0 1\ne 1 2\n", "% sym\n1 2\n2 3\n", "*Vertices 3\n*Edges\n1 2\n2 3\n", "_:a <u:p> _:b .\n_:b <u:p> _:c .\n", "# a\nb\nc\n",
			"<gexf><graph><node id='a'/><node id='b'/><node id='c'/><edge source='a' target='b'/><edge source='a' target='c'/></graph></gexf>",
		} {
			_, err := readAll(text, "f", options)
			require.ErrorContains(t, err, flag)
		}
	}
}

func TestLabelledARG(t *testing.T) {
	got, err := readAll("\x02\x00\x07\x00\x08\x01\x01\x00\x01\x00\x09\x00\x00\x00", "f", format.Options{Format: format.LabelledARG})
	require.NoError(t, err)
	require.Equal(t, "0:7 1:264 0>1/9", got)
}

func TestWritersRoundTripUnlessTheySaySo(t *testing.T) {
	for name := range strings.SplitSeq(format.Names(), ", ") {
		f, exact := format.Format(name), 0
		for seed, random := range testgraphs.Seeds(600) {
			g := testgraphs.RandomStyle(random).Random(t, random, 1+random.IntN(8))
			var text bytes.Buffer
			if err := format.Write(&text, g, f); err != nil {
				require.ErrorContains(t, err, "cannot write the format")
				exact = -1
				break
			}
			options := format.Options{Format: f, VertexLabels: g.VertexAttributes(), EdgeLabels: g.EdgeAttributes()}
			back, err := format.Read(&text, "f", options)
			require.NoError(t, err, "%s %s", f, testgraphs.Context(seed, g))
			if len(format.Losses(g, f)) == 0 {
				exact++
				if back.Directed() { // some formats hold only arcs
					g = g.Bidirected()
				}
				image := make([]int, g.NumVertices())
				for v := range image {
					if w, found := back.Vertex(g.Name(v)); found && (f == format.EdgeList || strings.HasPrefix(name, "csv")) {
						image[v] = w
					} else {
						image[v] = v
					}
				}
				require.NoError(t, graph.CheckIsomorphism(g, back, image), "%s %s", f, testgraphs.Context(seed, g, back))
			}
		}
		require.NotZero(t, exact, f)
	}
}

func FuzzRead(f *testing.F) {
	for _, s := range slices.Concat(textSamples(), otherToolsSamples(), dialectSamples()) {
		f.Add(s.text, uint8(0))
	}
	for i, c := range slices.Concat(faultySamples(), otherToolsFaults(), dialectFaults()) {
		f.Add(c[1], uint8(i))
	}
	f.Add("c1cc[nH]c1C(=O)[O-].[2H]/C=C\\%10N(=O)=O.C%10 name\n", uint8(1))
	formats := append([]string{""}, strings.Split(format.Names(), ", ")...)
	// ISOPROP_FUZZ_FORMAT aims all inputs at one reader.
	if only := os.Getenv("ISOPROP_FUZZ_FORMAT"); only != "" {
		formats = []string{only}
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		options := format.Options{Format: format.Format(formats[int(choice)%len(formats)]), MaxVertices: 10000, MaxEdges: 100000, MaxBytes: 1 << 20}
		options.Chemistry = options.Format == format.Molfile && len(text)%2 == 0
		if _, err := readAll(text, "f", options); err != nil {
			require.ErrorAs(t, err, new(*format.Error))
		}
	})
}
