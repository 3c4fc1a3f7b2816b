package syntax

import (
	"fmt"
	"strings"
)

// Suggest returns "; did you mean ...?" for the nearest candidate, if one is near.
func Suggest(name string, candidates []string) string {
	const longest = 100
	best, least := "", max(2, len(name)/3)+1
	for _, candidate := range candidates {
		if len(name) > longest || max(len(name)-len(candidate), len(candidate)-len(name)) >= least {
			continue
		}
		if distance := editDistance(strings.ToLower(name), strings.ToLower(candidate)); distance < least {
			best, least = candidate, distance
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
