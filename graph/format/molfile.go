package format

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// molParser reads one record of an SD file.
type molParser struct {
	*parser
	text    []byte
	builder *graph.Builder
	// atoms finds a vertex by its number in the file.
	atoms map[int]int
	// chargesReplaced is set once a property line has overridden the atom block.
	chargesReplaced bool
	err             error
}

func parseMolfile(p *parser, text []byte) ([]*graph.Graph, error) {
	var graphs parsedGraphs
	for len(bytes.TrimSpace(text)) > 0 {
		size, lastLine := 0, p.line
		for line := range bytes.Lines(text) {
			if size, lastLine = size+len(line), lastLine+1; bytes.HasPrefix(line, []byte("$$$$")) {
				break
			}
		}
		record := text[:size:size]
		m := &molParser{parser: p, text: record, builder: graph.NewBuilder(0, false), atoms: map[int]int{}}
		if m.read(); m.err != nil {
			return nil, m.err
		}
		g, err := p.finish(m.builder, habits{merge: true, vertexLabels: []string{"element"}, edgeLabels: []string{"order"}})
		if err != nil {
			return nil, err
		}
		if !bytes.Contains(record, []byte("$$$$")) {
			record = append(slices.Clip(bytes.TrimRight(record, "\r\n")), "\n$$$$\n"...)
		}
		p.lose("the titles, data fields and stereo marks of molecules")
		graphs.add(p, g, record)
		text, p.line = text[size:], lastLine
	}
	return graphs, nil
}

func (m *molParser) complain(cause string) {
	if m.err == nil {
		m.err = m.fail(cause)
	}
}

// next returns the next line that is not blank, in upper case, or "" at the record's end.
func (m *molParser) next() string {
	for len(m.text) > 0 && m.err == nil {
		var line []byte
		line, m.text = m.nextLine(m.text)
		if line = bytes.TrimRight(line, " \t\r"); len(line) > 0 && !bytes.HasPrefix(line, []byte("$$$$")) {
			return strings.ToUpper(string(line))
		}
	}
	return ""
}

func (m *molParser) require(what string) string {
	line := m.next()
	if line == "" {
		m.complain("the molecule is cut short: expected " + what)
	}
	return line
}

func isCountsLine(line []byte) bool {
	line = bytes.ToUpper(bytes.TrimSpace(line))
	return len(line) > 20 && isDigit(line[0]) && (bytes.HasSuffix(line, []byte("V2000")) || bytes.HasSuffix(line, []byte("V3000")))
}

// countsLine finds the line with the version, since blank header lines get lost and added.
func countsLine(text []byte) (index int, found bool) {
	for line := range bytes.Lines(text) {
		if isCountsLine(line) {
			return index, true
		} else if index++; index > maxTitleRows {
			break
		}
	}
	return 3, false
}

func (m *molParser) read() {
	header, _ := countsLine(m.text)
	for range header {
		_, m.text = m.nextLine(m.text)
	}
	if counts := m.require("the counts line"); strings.HasSuffix(counts, "V3000") {
		m.readV3000()
	} else {
		m.readV2000(counts)
	}
}

func columns(line string, from, to int) string {
	return strings.TrimSpace(line[min(from, len(line)):min(to, len(line))])
}

func (m *molParser) integer(field, what string) int {
	number, err := strconv.Atoi(field)
	if err != nil {
		m.complain(fmt.Sprintf("expected %s, found %q", what, field))
	}
	return number
}

func (m *molParser) atom(field string) int {
	v, known := m.atoms[m.integer(field, "the number of an atom")]
	if !known {
		m.complain("there is no atom " + field)
	}
	return v
}

func (m *molParser) addAtom(number int, symbol string, place []string) int {
	if _, twice := m.atoms[number]; twice {
		m.complain(fmt.Sprintf("a second atom %d", number))
	}
	v := m.builder.AddVertex(strconv.Itoa(number))
	m.atoms[number] = v
	for i, field := range place {
		value, ok := graph.ParseNumber(strings.Replace(field, ",", ".", 1))
		if !ok || symbol == "" {
			m.complain("expected three coordinates and an element")
			return v
		}
		m.builder.SetVertexAttribute("xyz"[i:i+1], v, value)
	}
	if at := slices.Index([]string{"D", "T"}, symbol); at >= 0 {
		symbol = "H"
		m.builder.SetVertexAttribute("isotope", v, graph.Int(at+2))
	}
	m.builder.SetVertexAttribute("element", v, graph.Text(symbol[:1]+strings.ToLower(symbol[1:])))
	m.setProperty(v, "CHG", 0)
	return v
}

func (m *molParser) setProperty(v int, key string, number int) {
	value := graph.Int(number)
	if number == 0 && key != "CHG" {
		value = graph.Value{}
	}
	switch key {
	case "CHG":
		m.builder.SetVertexAttribute("charge", v, value)
	case "RAD":
		m.builder.SetVertexAttribute("radical", v, value)
	case "ISO", "MASS":
		m.builder.SetVertexAttribute("isotope", v, value)
	}
}

func (m *molParser) addBond(from, to, order string) {
	m.builder.SetEdgeAttribute("order", m.builder.AddEdge(m.atom(from), m.atom(to)), graph.Int(m.integer(order, "a bond type")))
}

func (m *molParser) readV2000(counts string) {
	atoms, bonds := m.integer(columns(counts, 0, 3), "the number of atoms"), m.integer(columns(counts, 3, 6), "the number of bonds")
	for number := 1; number <= atoms && m.err == nil; number++ {
		line := m.require("an atom")
		v := m.addAtom(number, columns(line, 31, 34), []string{columns(line, 0, 10), columns(line, 10, 20), columns(line, 20, 30)})
		m.setChargeCode(v, columns(line, 36, 39))
		if shift := columns(line, 34, 36); shift != "" && shift != "0" && !bytes.Contains(m.text, []byte("M  ISO")) {
			m.builder.SetVertexAttribute("mass_difference", v, graph.Int(m.integer(shift, "a mass difference")))
		}
	}
	for ; bonds > 0 && m.err == nil; bonds-- {
		line := m.require("a bond")
		m.addBond(columns(line, 0, 3), columns(line, 3, 6), columns(line, 6, 9))
	}
	for line := m.next(); line != "" && line != "M  END" && line[0] != '>'; line = m.next() {
		if key := columns(line, 3, 6); line[0] == 'M' && (key == "CHG" || key == "RAD" || key == "ISO") {
			m.readProperty(key, strings.Fields(line[6:]))
		}
	}
}

// setChargeCode reads the codes 1 to 7, which count down from +3, with a radical for 0.
func (m *molParser) setChargeCode(v int, field string) {
	const radical, last = 4, 7
	switch code, whole := wholeNumber([]byte("0" + field)); {
	case !whole || code > last:
		m.note(fmt.Sprintf("line %d: %q is no charge code, so this atom's charge is missing", m.line, field))
		m.builder.SetVertexAttribute("charge", v, graph.Value{})
	case code == radical:
		m.setProperty(v, "RAD", 2)
	case code != 0:
		m.setProperty(v, "CHG", radical-code)
	}
}

func (m *molParser) readProperty(key string, fields []string) {
	if len(fields) == 0 || len(fields) != 1+2*m.integer(fields[0], "a count") {
		m.complain("expected a count and so many pairs of atom and value")
		return
	}
	if key != "ISO" && !m.chargesReplaced {
		m.chargesReplaced = true
		for _, v := range m.atoms {
			m.setProperty(v, "CHG", 0)
			m.setProperty(v, "RAD", 0)
		}
	}
	for pair := range slices.Chunk(fields[1:], 2) {
		m.setProperty(m.atom(pair[0]), key, m.integer(pair[1], "a value"))
	}
}

// nextV30 joins continued lines.
func (m *molParser) nextV30() []string {
	var joined strings.Builder
	for more := true; more && m.err == nil; {
		line, found := strings.CutPrefix(m.require(`"M  V30 END CTAB"`), "M  V30 ")
		if !found {
			m.complain(`expected a line that starts with "M  V30"`)
		}
		line, more = strings.CutSuffix(line, "-")
		joined.WriteString(line)
	}
	return strings.Fields(joined.String())
}

func (m *molParser) readV3000() {
	block, atoms, bonds := "", 0, 0
	for fields := m.nextV30(); m.err == nil && strings.Join(fields, " ") != "END CTAB"; fields = m.nextV30() {
		switch {
		case len(fields) == 2 && (fields[0] == "BEGIN" || fields[0] == "END"):
			block = fields[0] + " " + fields[1]
		case len(fields) >= 3 && fields[0] == "COUNTS":
			atoms, bonds = m.integer(fields[1], "the number of atoms"), m.integer(fields[2], "the number of bonds")
		case block == "BEGIN ATOM" && len(fields) >= 5:
			v := m.addAtom(m.integer(fields[0], "the number of an atom"), fields[1], fields[2:5])
			for _, field := range fields[5:] {
				if key, value, _ := strings.Cut(field, "="); key == "CHG" || key == "RAD" || key == "MASS" {
					m.setProperty(v, key, m.integer(value, "a value"))
				}
			}
			atoms--
		case block == "BEGIN BOND" && len(fields) >= 4:
			m.addBond(fields[2], fields[3], fields[1])
			bonds--
		}
	}
	if atoms != 0 || bonds != 0 {
		m.complain("the whole atom and bond lines are not as many as COUNTS declares")
	}
}
