package format_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph/format"
)

func TestSavedResultsAreThoseWithAMapping(t *testing.T) {
	results, err := format.ReadResults(strings.NewReader(`{"status":"unsatisfiable"}`+"\n"+`{"mode":"induced","mapping":{"a":"x"}}`), "r.json")
	require.NoError(t, err)
	require.Equal(t, []format.SavedResult{{Line: 2, Mode: "induced", Mapping: [][2]string{{"a", "x"}}}}, results)
	_, err = format.ReadResults(strings.NewReader(`{"count":"1"}`), "r.json")
	require.ErrorAs(t, err, new(*format.Error))
}
