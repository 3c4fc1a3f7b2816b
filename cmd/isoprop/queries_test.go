package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/testing/shared"
)

func TestPublishedCountsOfQueries(t *testing.T) {
	lines := strings.Split(shared.Peer(t, "", "isoprop", "match", "--count", "--json",
		shared.Path(t, "queries", "hprd200.graph"), shared.Path(t, "queries", "hprd200-target.graph.gz")), "\n")
	for i, row := range shared.Table(t, "queries", "hprd200.tsv") {
		require.Contains(t, lines[i], fmt.Sprintf(`"pattern":%s,"count":"%s"`, row["query"], row["count"]))
	}
}

func TestRealQueriesHaveAMatch(t *testing.T) {
	for _, row := range shared.Table(t, "queries", "expected.tsv") {
		output := shared.Peer(t, "", "isoprop", "match", shared.Path(t, "queries", row["query"]+".graph"), shared.Path(t, "queries", row["target"]+".graph.gz"))
		require.True(t, strings.HasPrefix(output, "found"), row["query"])
	}
}
