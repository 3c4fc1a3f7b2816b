package types

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
)

func readText(text string) (string, error) {
	open := func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }
	numbers, columns, err := readMatrix("d.csv", format.Options{Open: open})
	return fmt.Sprint(columns, numbers), err
}

func TestAMatrixIsReadAsPeopleSaveIt(t *testing.T) {
	for _, text := range []string{
		"0,1.5\n-2,3\n", "\ufeff0, 1.5\r\n-2, 3\r\n\r\n", "0\t1.5\n-2\t3", "  0  1.5\n -2    3\n", "0;1,5\n-2;3\n", "0,1.5,\n-2,3,\n",
		"# numpy\n0.000e+00 1.500e+00\n-2.000e+00 3.000e+00\n", ",0,1\n0,0,1.5\n1,-2,3\n", "\"\",\"V1\",\"V2\"\n\"1\",0,1.5\n\"2\",-2,3\n",
		"a,b\n0,1.5\n-2,3\n", "city,a,b\na,0,1.5\nb,-2,3\n", "a 0 1.5\nb -2 3\n", "\ta\tb\na\t0\t1.5\nb\t-2\t3\n", "0,1.5\r-2,3\r",
		"sep=;\n0;1,5\n;\n-2;3\n",
	} {
		got, err := readText(text)
		require.NoError(t, err, text)
		require.Equal(t, "2 [0 1.5 -2 3]", got, text)
	}
}

func TestABadMatrixNamesItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"":               "holds no numbers",
		"1,2\n3\n":       "d.csv:2: this row has 1 entries, and the first 2",
		"1,2\n\n3,x\n":   `d.csv:3: entry 2 is "x"`,
		"nan,nan\n1,2\n": `d.csv:1: entry 1 is "nan"`,
		"1,,2\n3,4,5\n":  `d.csv:1: entry 2 is ""`,
		"1e300,1\n2,3\n": "no number of at most 40 digits",
	} {
		_, err := readText(text)
		require.ErrorContains(t, err, want, text)
	}
}

func TestListsAreReadInEachSpelling(t *testing.T) {
	for text, want := range map[string][]graph.Value{
		`["a,b","c\"",2,true]`: {graph.Text("a,b"), graph.Text(`c"`), graph.Int(2), graph.Bool(true)},
		"['a', '2']":           {graph.Text("a"), graph.Text("2")},
		":Actor:Person":        {graph.Text("Actor"), graph.Text("Person")},
		"[]":                   nil,
		"plain":                {graph.Text("plain")},
	} {
		require.Equal(t, want, membersOf(graph.Text(text)), text)
	}
}
