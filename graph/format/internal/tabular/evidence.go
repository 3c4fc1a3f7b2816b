package tabular

import (
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// otherKind says what rows seem to be, if not edges. A file that is named as a list of
// edges, or says that it is one, gets the benefit of weak doubts.
func (s sample) otherKind(named bool) string {
	switch {
	case len(s) == 0:
		return ""
	case s.isMesh():
		return "a mesh"
	case s.hasTags():
		return "a format with a tag on each line"
	case s.isClauses():
		return "a CNF formula"
	case s.isTurtle():
		return "Turtle"
	case most(s.column(0), func(cell string) bool { return len(cell) > 1 && strings.HasSuffix(cell, ":") }):
		return "keys with values, or an adjacency list (--format adjlist reads that)"
	case s.isCode(named):
		return "source code"
	case s.isProse():
		return "prose"
	}
	if kind := s.raggedKind(named); kind != "" || named {
		return kind
	}
	const widest = 30
	if s.widest() > widest {
		return "a wide table or a matrix"
	}
	for column := 2; column < s.widest(); column++ {
		values := s.values(column)
		if numbers := countOf(values, isQuantity); numbers > 0 && numbers < len(values) {
			return "text whose columns change their type"
		}
	}
	return ""
}

func (s sample) isMesh() bool {
	return most(s.column(0), parse.OneOf("v vn vt vp f facet vertex outer endloop endfacet")) && s.widest() >= 4
}

// hasTags finds a first column of a few letters that the second, of numbers, never names.
func (s sample) hasTags() bool {
	first := s.column(0)
	return len(s) > 1 && s.widest() >= 3 && every(first, parse.OneOf("a c d e f l n p s t u v x E N V")) && most(s.column(1), parse.IsNumeric) &&
		len(parse.SetOf(first)) < len(first) && (len(s.widths()) > 1 || len(parse.SetOf(first)) == 1 || slices.Contains(first, "v"))
}

func (s sample) isClauses() bool {
	negative := func(cell string) bool { return cell[0] == '-' && parse.IsWhole(cell[1:]) }
	return !slices.ContainsFunc(s, func(row []string) bool { return row[len(row)-1] != "0" }) &&
		slices.ContainsFunc(slices.Concat(s.column(0), s.column(1)), negative)
}

func (s sample) lastCells() (cells []string) {
	for _, row := range s {
		cells = append(cells, row[len(row)-1])
	}
	return cells
}

func (s sample) isTurtle() bool {
	return s.widest() > 3 && most(s.lastCells(), parse.OneOf(". ; ,")) && most(s.column(0), func(cell string) bool { return strings.ContainsAny(cell, ":<") })
}

func (s sample) isCode(named bool) bool {
	keywords := parse.OneOf(`import from package use using require include export let var const def func fn function class
		return echo set print int void module FROM RUN COPY SELECT INSERT CREATE`)
	if most(s.column(0), keywords) && len(shared(s.column(0), s.column(1))) == 0 {
		return true
	}
	if len(s.column(1)) == len(s) && most(s.column(1), parse.OneOf("= := == += <- =>")) {
		return true
	}
	if !named && slices.ContainsFunc(s.column(0), parse.OneOf("// /* .. <!-- ;;")) {
		return true
	}
	stray := 0
	for _, row := range s {
		if slices.ContainsFunc(row, hasStrayBracket) || strings.HasSuffix(row[len(row)-1], ";") {
			stray++
		}
	}
	const rare = 20
	if named {
		return stray > 0 && len(s.widths()) > 2
	}
	return stray*rare >= len(s)
}

func hasStrayBracket(cell string) bool {
	for _, pair := range []string{"()", "[]", "{}"} {
		if strings.Count(cell, pair[:1]) != strings.Count(cell, pair[1:]) {
			return true
		}
	}
	return false
}

// isProse wants rows of words only, with the small words or the punctuation of sentences.
func (s sample) isProse() bool {
	small := parse.OneOf("the The of and is are was to in not this This that with for it It you we be have")
	sentences := 0
	for _, row := range s {
		last := row[len(row)-1]
		endsSentence := len(last) > 2 && strings.ContainsAny(last[len(last)-1:], ".!?") && !isSymbol(last)
		signs := countOf(row, small)
		if endsSentence {
			signs++
		}
		if every(row, isWord) && (signs >= 2 && len(row) >= 3 || endsSentence && len(s) <= 2) {
			sentences++
		}
	}
	const wide = 4
	allWords := !slices.ContainsFunc(s, func(row []string) bool { return len(row) < wide || !every(row, isWord) })
	names := slices.Concat(s.column(0), s.column(1))
	return 2*sentences > len(s) || allWords && len(parse.SetOf(names)) == len(names)
}

// raggedKind allows rows of different widths only where the last columns are optional values.
func (s sample) raggedKind(named bool) string {
	widths := s.widths()
	if len(widths) == 1 {
		return ""
	}
	var optional []string
	for _, row := range s {
		optional = append(optional, row[widths[0]:]...)
	}
	first := s.column(0)
	areVertices := len(shared(slices.Concat(first, s.column(1)), optional))
	numbers := !slices.ContainsFunc(optional, func(cell string) bool { return isWord(cell) && !isMissingMark(cell) })
	switch {
	case widths[0] == 1 && s.widest() == 2:
		return "" // the reader names the line
	case widths[0] == 1, numbers && !named && len(parse.SetOf(first)) == len(first) && areVertices == len(optional):
		return "text in rows of different lengths, or an adjacency list (--format adjlist reads that)"
	case !numbers && areVertices > 0:
		return "rows whose names hold blanks and need quotes, or an adjacency list (--format adjlist reads that)"
	case len(widths) > 2 && (!named || !numbers), !numbers && (widths[1] > widths[0]+1 || widths[0] > 3):
		return "text in rows of different lengths"
	}
	return ""
}

// isSizeRow reports whether a first row such as "5 4" may count the vertices and the
// edges of the text that it starts.
func (s sample) isSizeRow(text []byte) bool {
	if len(s) < 3 || len(s[0]) < 2 || !every(s[0], parse.IsWhole) {
		return false
	}
	vertices, _ := parse.WholeNumber([]byte(s[0][len(s[0])-2]))
	edges, _ := parse.WholeNumber([]byte(s[0][len(s[0])-1]))
	if len(s[0]) > 2 && s[0][0] != s[0][1] {
		return false
	}
	for _, name := range slices.Concat(s[1:].column(0), s[1:].column(1)) {
		if number, whole := parse.WholeNumber([]byte(name)); !whole || number > vertices {
			return false
		}
	}
	return (edges >= parse.SampleRows-1 || edges == len(s)-1) && parse.CountRows(text, edges+2) == edges+1
}

// isTGF looks for the lone "#" between a list of vertices and the edges among them.
func isTGF(text []byte) bool {
	for _, mark := range []string{"\n#\n", "\n#\r\n"} {
		before, after, found := strings.Cut(string(text[:min(len(text), 1<<20)]), mark)
		if !found {
			continue
		}
		vertices, edges := sample(parse.LeadingRows([]byte(before))).column(0), sample(parse.LeadingRows([]byte(after)))
		ends := slices.Concat(edges.column(0), edges.column(1))
		return len(ends) > 0 && len(parse.SetOf(vertices)) == len(vertices) && len(shared(vertices, ends)) == len(ends)
	}
	return false
}
