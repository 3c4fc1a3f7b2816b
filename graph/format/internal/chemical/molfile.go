package chemical

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/graph/internal/molecule"
)

// molParser reads one record of an SD file.
type molParser struct {
	*parse.Parser
	text  []byte
	title string
	*molecule.Molecule
	// atoms finds a vertex by its number in the file.
	atoms map[int]int
	// chargesReplaced is set once a property line has overridden the atom block.
	chargesReplaced bool
	err             error
}

func (m *molParser) complain(cause string) {
	if m.err == nil {
		m.err = m.Fail(cause)
	}
}

// next returns the next line that is not blank, in upper case, or "" at the record's end.
func (m *molParser) next() string {
	for len(m.text) > 0 && m.err == nil {
		var line []byte
		line, m.text = m.NextLine(m.text)
		line = bytes.TrimRight(line, " \t\r")
		if len(line) > 0 && !bytes.HasPrefix(line, []byte("$$$$")) {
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
	return len(line) > 20 && parse.IsDigit(line[0]) && (bytes.HasSuffix(line, []byte("V2000")) || bytes.HasSuffix(line, []byte("V3000")))
}

// CountsLine finds the line with the version, since blank header lines get lost and added.
func CountsLine(text []byte) (index int, found bool) {
	for line := range bytes.Lines(text) {
		if isCountsLine(line) {
			return index, true
		}
		index++
		if index > parse.MaxTitleRows {
			break
		}
	}
	return 3, false
}

func (m *molParser) read() {
	header, _ := CountsLine(m.text)
	for ; header > 0; header-- {
		var line []byte
		line, m.text = m.NextLine(m.text)
		if header == 3 {
			m.title = string(bytes.TrimSpace(line))
		}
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
	atom := molecule.Atom{Number: number}
	for i, field := range place {
		var ok bool
		atom.Place[i], ok = graph.ParseNumber(strings.Replace(field, ",", ".", 1))
		if !ok || symbol == "" {
			m.complain("expected three coordinates and an element")
			symbol = "*"
		}
	}
	if at := slices.Index([]string{"D", "T"}, symbol); at >= 0 {
		symbol, atom.Isotope = "H", at+2
	}
	atom.Element = m.spell(symbol)
	m.atoms[number] = len(m.Atoms)
	m.Atoms = append(m.Atoms, atom)
	return m.atoms[number]
}

// spell gives an element its usual case. With chemistry it also sorts a list such as "NOT [O,N]".
func (m *molParser) spell(symbol string) string {
	negation, list, isList := strings.Cut(strings.TrimSuffix(symbol, "]"), "[")
	if !isList || !m.Chemistry {
		return symbol[:1] + strings.ToLower(symbol[1:])
	}
	elements := strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == '[' || r == ' ' })
	for i, element := range elements {
		elements[i] = m.spell(element)
	}
	slices.Sort(elements)
	if negation != "" {
		negation = "NOT "
	}
	return negation + "[" + strings.Join(elements, ",") + "]"
}

func (m *molParser) setProperty(v int, key string, number int) {
	if m.err != nil {
		return
	}
	switch atom := &m.Atoms[v]; key {
	case "CHG":
		atom.Charge, atom.NoCharge = number, false
	case "RAD":
		atom.Radical = number
	case "ISO", "MASS":
		atom.Isotope = number
	case "VAL":
		const none = 15 // -1 in V3000
		if number != 0 {
			atom.Valence = 1 + max(number, 0)%none
		}
	}
}

func (m *molParser) addBond(from, to, order string) {
	bond := molecule.Bond{Ends: [2]int{m.atom(from), m.atom(to)}, Order: m.integer(order, "a bond type")}
	if m.Chemistry && (bond.Order < molecule.Single || bond.Order > molecule.AnyBond) {
		m.complain(fmt.Sprintf("bond type %d is not among 1 to 8", bond.Order))
	}
	m.Bonds = append(m.Bonds, bond)
}

// readList reads "M  ALS", which has an atom, a count, T for a list to exclude, and the elements.
func (m *molParser) readList(fields []string) {
	if len(fields) < 4 || len(fields) != 3+m.integer(fields[1], "a count") {
		m.complain("expected an atom, a count, T or F, and so many elements")
		return
	}
	v := m.atom(fields[0])
	if m.err == nil {
		m.Atoms[v].Element = m.spell(map[string]string{"T": "NOT "}[fields[2]] + "[" + strings.Join(fields[3:], ",") + "]")
	}
}

func (m *molParser) readV2000(counts string) {
	atoms, bonds := m.integer(columns(counts, 0, 3), "the number of atoms"), m.integer(columns(counts, 3, 6), "the number of bonds")
	for number := 1; number <= atoms && m.err == nil; number++ {
		line := m.require("an atom")
		v := m.addAtom(number, columns(line, 31, 34), []string{columns(line, 0, 10), columns(line, 10, 20), columns(line, 20, 30)})
		m.setChargeCode(v, columns(line, 36, 39))
		if shift := columns(line, 34, 36); shift != "" && shift != "0" && !bytes.Contains(m.text, []byte("M  ISO")) {
			m.Atoms[v].MassDifference = m.integer(shift, "a mass difference")
		}
		valence, _ := strconv.Atoi(columns(line, 48, 51)) // blank is none
		m.setProperty(v, "VAL", valence)
		m.Stereo = m.Stereo || strings.ContainsAny(columns(line, 39, 42), "12")
	}
	for ; bonds > 0 && m.err == nil; bonds-- {
		line := m.require("a bond")
		m.addBond(columns(line, 0, 3), columns(line, 3, 6), columns(line, 6, 9))
		m.Stereo = m.Stereo || strings.ContainsAny(columns(line, 9, 12), "16")
	}
	for line := m.next(); line != "" && line != "M  END" && line[0] != '>'; line = m.next() {
		if key := columns(line, 3, 6); line[0] == 'M' && (key == "CHG" || key == "RAD" || key == "ISO") {
			m.readProperty(key, strings.Fields(line[6:]))
		} else if line[0] == 'M' && key == "ALS" {
			m.readList(strings.Fields(line[6:]))
		}
	}
}

// setChargeCode reads the codes 1 to 7, which count down from +3, with a radical for 0.
func (m *molParser) setChargeCode(v int, field string) {
	const radical, last = 4, 7
	switch code, whole := parse.WholeNumber([]byte("0" + field)); {
	case !whole || code > last:
		m.Note(fmt.Sprintf("line %d: %q is no charge code, so this atom's charge is missing", m.Line, field))
		m.Atoms[v].NoCharge = true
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
	text := joined.String()
	if strings.Contains(text, "[") {
		text = strings.NewReplacer(`"`, "", "NOT [", "NOT[").Replace(text)
	}
	m.Stereo = m.Stereo || strings.Contains(text, " CFG=")
	return strings.Fields(text)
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
				if key, value, _ := strings.Cut(field, "="); key == "CHG" || key == "RAD" || key == "MASS" || key == "VAL" {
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
