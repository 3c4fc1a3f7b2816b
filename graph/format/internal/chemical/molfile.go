package chemical

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/internal/molecule"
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
	sgroups         map[int]*sgroup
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
	if m.err == nil && m.sgroups != nil {
		m.markPolymers()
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
	const largest = 999
	if number > largest && key != "MASS" && key != "ISO" {
		m.complain(fmt.Sprintf("%s is %d, which is more than %d", key, number, largest))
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
	case "CFG":
		m.Stereo = m.Stereo || number == 1 || number == 2
	default:
		addQuery(atom, key, number)
	}
}

// addQuery takes the keys of both versions. For a count, -1 is none and -2 is as drawn.
func addQuery(atom *molecule.Atom, key string, number int) {
	const asDrawn, manyNeighbors, manyRingBonds = -2, 6, 4
	count := func(letter string, openFrom int) string {
		if number >= openFrom {
			return fmt.Sprintf("%s{%d-}", letter, number)
		}
		return fmt.Sprint(letter, max(number, 0))
	}
	isDegree, isRingBonds := key == "SUB" || key == "SUBST", key == "RBC" || key == "RBCNT"
	query := ""
	switch {
	case number == 0:
	case key == "HCOUNT":
		query = count("H", 1)
	case key == "UNS" || key == "UNSAT":
		query = "$(*=,:,#*)"
	case isDegree && number == asDrawn:
		atom.DegreeAsDrawn = true
	case isDegree:
		query = count("D", manyNeighbors)
	case isRingBonds && number == asDrawn:
		atom.RingBondsAsDrawn = true
	case isRingBonds:
		query = count("x", manyRingBonds)
	}
	atom.Query = molecule.Both(atom.Query, query)
}

func (m *molParser) addBond(from, to, order string) {
	bond := molecule.Bond{Ends: [2]int{m.atom(from), m.atom(to)}, Order: m.integer(order, "a bond type")}
	if m.Chemistry && (bond.Order < molecule.Single || bond.Order > molecule.Dative) {
		m.complain(fmt.Sprintf("bond type %d is not among 1 to 9", bond.Order))
	}
	if m.err == nil {
		m.AddBond(bond)
	}
}

// setBondProperty applies a key of V3000 to the last bond.
func (m *molParser) setBondProperty(key string, number int) {
	if m.err != nil {
		return
	}
	const up, either, down = 1, 2, 3
	switch b := &m.Bonds[len(m.Bonds)-1]; {
	case key == "TOPO" && number == 1:
		b.Query = "@"
	case key == "TOPO" && number == 2:
		b.Query = "!@"
	case key == "CFG" && number == either:
		b.Wavy = true
	case key == "CFG" && (number == up || number == down):
		b.Slope, m.Stereo = either-number, true
	}
}

const stereoGroups = "groups of relative or racemic centres"

// sgroup is a set of atoms that a molfile brackets.
type sgroup struct {
	kind, connection string
	atoms            []int
}

func (m *molParser) sgroup(number int) *sgroup {
	if m.sgroups == nil {
		m.sgroups = map[int]*sgroup{}
	}
	if m.sgroups[number] == nil {
		m.sgroups[number] = &sgroup{}
	}
	return m.sgroups[number]
}

// markPolymers passes over the groups that only abbreviate a drawing or hold data.
func (m *molParser) markPolymers() {
	units := map[int][]string{}
	for _, group := range m.sgroups {
		for _, v := range group.atoms {
			if !slices.Contains([]string{"", "SUP", "MUL", "DAT"}, group.kind) {
				units[v] = append(units[v], strings.TrimSpace(group.kind+" "+group.connection))
			}
		}
	}
	for v, list := range units {
		slices.Sort(list)
		m.Atoms[v].Polymer = strings.Join(list, ",")
	}
	if len(units) > 0 {
		m.NoteOnce("has polymers or mixtures, which --chemistry compares as their brackets are drawn")
	}
}
