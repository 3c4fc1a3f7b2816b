package files

import (
	"strconv"
	"strings"
	"unicode"
)

// Printable spells out the characters that a terminal would act on, except line feeds and tabs.
func Printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) || r == '\n' || r == '\t' {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return out.String()
}
