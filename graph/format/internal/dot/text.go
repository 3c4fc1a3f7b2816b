package dot

import "strings"

// dotName returns text as a DOT name. DOT's only escape is \", so it reports false for an
// odd run of backslashes before a quote, a line end or the end.
func dotName(text string) (string, bool) {
	unpaired := strings.ReplaceAll(text, `\\`, "") + `"`
	fits := !strings.Contains(unpaired, `\"`) && !strings.Contains(unpaired, "\\\n") && !strings.Contains(unpaired, "\\\r")
	return `"` + strings.ReplaceAll(text, `"`, `\"`) + `"`, fits
}

// dotLabel returns any text as a label that Graphviz shows as it is.
func dotLabel(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace(text) + `"`
}

// dotWords returns the keyword of a graph and the operator of its edges.
func dotWords(directed bool) (kind, operator string) {
	if directed {
		return "digraph", "->"
	}
	return "graph", "--"
}
