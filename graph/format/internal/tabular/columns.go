package tabular

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// layout says how to read the rows of an edge list or a table.
type layout struct {
	header bool
	// ends are the columns of the source and the target.
	ends [2]int
}

const (
	headerFlags = "choose --header or --no-header"
	columnFlags = "choose them with --source-column and --target-column"
)

// chooseLayout follows the options, and else the evidence of the rows. If the user named
// the format, doubt alone is no reason to refuse.
func chooseLayout(p *parse.Parser, rows sample) (layout, error) {
	l := layout{header: p.WithHeader || namesColumns(p), ends: [2]int{0, 1}}
	if p.DetectsHeader() && !l.header {
		switch verdict := rows.judgeFirstRow(); {
		case verdict == surelyHeader:
			l.header = true
		case verdict == perhapsHeader && !p.FormatGiven:
			return l, p.Fail("this row may be a header or an edge; " + headerFlags)
		case verdict == perhapsHeader:
			p.Note(fmt.Sprintf("line %d is read as an edge, but may be a header; %s", p.Line, headerFlags))
		}
	}
	var headings []string
	if l.header {
		headings, rows = rows.headings(), rows[1:]
	}
	if p.SourceColumn != "" {
		return chosenEnds(p, l, headings, max(rows.widest(), len(headings)))
	}
	if ends, found := headedEnds(headings); found {
		l.ends = ends
		return l, nil
	}
	if len(headings) > 2 && headings[0] == "" { // the row names of R and pandas
		l.ends = [2]int{1, 2}
	}
	if doubt := cmp.Or(rows.doubtEnds(l), rows.doubtID(headings, l)); doubt != "" && !p.FormatGiven {
		return l, p.Fail(fmt.Sprintf("it is not clear which columns hold the ends of the edges, since %s; %s", doubt, columnFlags))
	}
	return l, nil
}

func namesColumns(p *parse.Parser) bool {
	return p.SourceColumn != "" && !p.WithoutHeader && (!parse.IsWhole(p.SourceColumn) || !parse.IsWhole(p.TargetColumn))
}

func chosenEnds(p *parse.Parser, l layout, headings []string, width int) (layout, error) {
	for i, choice := range []string{p.SourceColumn, p.TargetColumn} {
		l.ends[i] = slices.IndexFunc(headings, func(heading string) bool { return strings.EqualFold(strings.TrimPrefix(heading, "#"), choice) })
		if number, whole := parse.WholeNumber([]byte(choice)); whole && number <= width {
			l.ends[i] = number - 1
		}
		if l.ends[i] < 0 {
			return l, p.Fail(fmt.Sprintf("there is no column %q; there are %d, with the headings %q", choice, width, headings))
		}
	}
	if l.ends[0] == l.ends[1] {
		return l, p.Fail("--source-column and --target-column name the same column")
	}
	return l, nil
}

// headings returns the first row, with an empty cell for the row names that R gives no heading.
func (s sample) headings() []string {
	rest := s[1:]
	if len(rest) > 0 && slices.Equal(rest.widths(), []int{len(s[0]) + 1}) && rest.isRunningIndex(0) && every(s[0], isWord) {
		return append([]string{""}, s[0]...)
	}
	return s[0]
}

// endHeadings are the usual names of the two columns of an edge.
func endHeadings() [][2]string {
	return [][2]string{
		{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"fromnodeid", "tonodeid"}, {"node1", "node2"},
		{"source", "destination"}, {"src", "dest"}, {"vertex1", "vertex2"}, {"sourceid", "targetid"}, {"fromid", "toid"},
		{"pre", "post"},
	}
}

func plainHeading(cell string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" _-#", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, cell)
}

func findHeading(headings []string, plain string) int {
	return slices.IndexFunc(headings, func(cell string) bool { return plainHeading(cell) == plain })
}

func usualEnds(headings []string) (ends [2]int, found bool) {
	for _, pair := range endHeadings() {
		ends = [2]int{findHeading(headings, pair[0]), findHeading(headings, pair[1])}
		if ends[0] >= 0 && ends[1] >= 0 {
			return ends, true
		}
	}
	return ends, false
}

// pairStem reports whether two headings differ only in a mark of first and second, as
// "protein1" and "protein2" do. It returns what they have in common.
func pairStem(first, second string) (stem string, paired bool) {
	if stem, paired := markedStem(second, first, directedMarks); paired {
		return stem, true
	}
	return markedStem(first, second, directedMarks+" 1 2  a b  head tail  tail head  parent child  child parent  left right")
}

// directedMarks are pairs that say which end comes first, in whichever order the columns stand.
const directedMarks = "from to  source target  src dst  src dest  start end  origin destination  subject object  sender receiver  pre post"

func markedStem(first, second, pairs string) (stem string, paired bool) {
	first, second = plainHeading(first), plainHeading(second)
	for marks := range slices.Chunk(strings.Fields(pairs), 2) {
		short := len(marks[0]) == 1
		if stem, found := strings.CutSuffix(first, marks[0]); found && second == stem+marks[1] && (!short || stem != "") {
			return stem, true
		}
		if stem, found := strings.CutPrefix(first, marks[0]); found && second == marks[1]+stem && !short {
			return stem, true
		}
	}
	return "", false
}

// headedEnds finds the usual headings, else a pair that comes first or is the only one.
func headedEnds(headings []string) (ends [2]int, found bool) {
	ends, found = usualEnds(headings)
	if found {
		return ends, true
	}
	const mostColumns = 50
	headings = headings[:min(len(headings), mostColumns)]
	pairs := 0
	for i := range headings {
		for j := i + 1; j < len(headings); j++ {
			if _, paired := pairStem(headings[i], headings[j]); paired {
				ends = [2]int{i, j}
				if _, backwards := markedStem(headings[j], headings[i], directedMarks); backwards {
					ends = [2]int{j, i}
				}
				pairs++
			}
			if pairs == 1 && (j == 1 || j == 2 && headings[0] == "") {
				return ends, true
			}
		}
	}
	return ends, pairs == 1
}

type headerVerdict int

const (
	notHeader headerVerdict = iota
	perhapsHeader
	surelyHeader
)

// judgeFirstRow weighs how the first row differs from the others against whether its names
// recur as vertices.
func (s sample) judgeFirstRow() headerVerdict {
	first, rest := s.headings(), s[1:]
	if len(first) < 2 {
		return notHeader
	}
	if ends, found := usualEnds(first); found {
		return rest.judgeUsualHeadings(first, ends)
	}
	if len(rest) == 0 || slices.ContainsFunc(first, isQuantity) {
		return notHeader
	}
	var differing []int
	for column, cell := range first {
		if (column < 2 || !isMissingMark(cell)) && every(rest.values(column), isQuantity) {
			differing = append(differing, column)
		}
	}
	names := slices.Concat(rest.column(0), rest.column(1))
	recurs := len(shared(first[:2], names)) > 0
	stem, paired := pairStem(first[0], first[1])
	paired = paired && !slices.ContainsFunc(names, func(name string) bool { return stem != "" && strings.HasPrefix(plainHeading(name), stem) })
	_, headed := headedEnds(first)
	differsInValue := len(differing) > 0 && slices.Max(differing) >= 2
	spelledApart := len(rest) >= 2 && isSpelledApart(first[0], rest.column(0)) && isSpelledApart(first[1], rest.column(1))
	switch {
	case recurs && differsInValue:
		return perhapsHeader
	case recurs:
		return notHeader
	case differsInValue, len(differing) >= 2, first[0] == "", paired && spelledApart, headed && len(differing) > 0:
		return surelyHeader
	case paired, spelledApart && len(rest) >= 3, len(differing) > 0 && len(rest) >= 2:
		return perhapsHeader
	}
	return notHeader
}

// judgeUsualHeadings minds networks of flows, which have vertices named source and target.
func (s sample) judgeUsualHeadings(first []string, ends [2]int) headerVerdict {
	others := slices.DeleteFunc(slices.Clone(s), func(row []string) bool { return slices.Equal(row, first) })
	names := slices.Concat(others.column(ends[0]), others.column(ends[1]))
	switch {
	case !slices.Contains(names, first[ends[0]]) || !slices.Contains(names, first[ends[1]]):
		return surelyHeader
	case slices.ContainsFunc(first, isQuantity):
		return notHeader
	case len(first) == 2 && len(others) == len(s):
		return perhapsHeader
	}
	return surelyHeader
}

// isSpelledApart reports whether all cells have digits or capitals only, and the heading not.
func isSpelledApart(heading string, cells []string) bool {
	hasDigit := func(cell string) bool { return strings.ContainsAny(cell, "0123456789") }
	inCapitals := func(cell string) bool { return !strings.ContainsFunc(cell, unicode.IsLower) }
	return !hasDigit(heading) && every(cells, hasDigit) || !inCapitals(heading) && every(cells, inCapitals)
}

// doubtEnds says why the columns of a layout may not be the ends of edges, or returns "".
func (s sample) doubtEnds(l layout) string {
	from, to, third := s.column(l.ends[0]), s.column(l.ends[1]), s.column(l.ends[1]+1)
	switch {
	case len(to) == 0:
		return ""
	case len(s) > 2 && len(third) == len(s) && !slices.ContainsFunc(s, func(row []string) bool { return !every(row, parse.OneOf("0 1")) }):
		return "every cell is 0 or 1, as in a matrix that is not square"
	case most(to, isSymbol) && len(third) == len(to) && len(shared(from, to)) == 0:
		return fmt.Sprintf("column %d holds only signs", l.ends[1]+1)
	case (most(from, parse.IsFraction) || most(to, parse.IsFraction)) && 4*len(shared(from, to)) < len(to):
		return "one of the first two holds measurements"
	case len(shared(from, to)) > 0 || len(third) == 0:
		return ""
	case most(third, isWord) && every(to, parse.OneOf("pp pd pr rc cr gl pm mp")):
		return "the rows look like SIF's source, type and target (--format sif reads those)"
	case most(third, isWord) && len(s) > 1 && (len(shared(from, third)) > 0 || 2*len(parse.SetOf(to)) <= len(parse.SetOf(third))):
		return "the second may be a type between two names, as in SIF (--format sif reads that)"
	case len(s) > 1 && s.isRunningIndex(l.ends[0]) && 2*len(shared(to, third)) >= len(third):
		return "the first counts the rows"
	case l.header && every(from, isWord) != every(to, isWord):
		return "the first two are of different kinds"
	}
	return ""
}

// doubtID says that the first column seems to name the edges themselves, or returns "".
func (s sample) doubtID(headings []string, l layout) string {
	if len(headings) < 3 || l.ends[0] != 0 || !parse.OneOf("id edgeid linkid eid index")(plainHeading(headings[0])) {
		return ""
	}
	if ids := s.column(0); len(parse.SetOf(ids)) == len(ids) && len(shared(ids, s.column(1))) <= len(shared(s.column(1), s.column(2))) {
		return "the first may name the edges"
	}
	return ""
}
