package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/testing/shared"
)

func TestInputsThatOnceGaveWrongAnswers(t *testing.T) {
	for _, row := range shared.Table(t, "wrong", "cases.tsv") {
		words := strings.Fields(row["command"])
		for i, word := range words {
			if strings.Contains(word, ".") {
				words[i] = shared.Path(t, "wrong", word)
			}
		}
		number, _, _ := strings.Cut(row["right"], ",")
		want := `^(optimal\nobjective )?` + regexp.QuoteMeta(number) + `\n`
		if words[0] == "diff" {
			want = `^\d+ edits, proved optimal\n`
		}
		output, _ := shared.PeerStatus(t, "", "isoprop", append(words, "--timeout", "1m")...)
		require.Regexp(t, want, output, row["command"])
	}
}
