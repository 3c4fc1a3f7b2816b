package chemical

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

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
		m.readAtomLine(number, m.require("an atom"))
	}
	for ; bonds > 0 && m.err == nil; bonds-- {
		m.readBondLine(m.require("a bond"))
	}
	if optional(counts, 6) > 0 && !bytes.Contains(m.text, []byte("M  ALS")) {
		m.Drop(`the old block of atom lists; write them as "M  ALS"`)
	}
	for line := m.next(); line != "" && line != "M  END" && line[0] != '>'; line = m.next() {
		switch {
		case strings.HasPrefix(line, "A  "):
			m.Drop("the aliases of atoms")
			_, m.text = m.NextLine(m.text)
		case line[0] == 'M':
			m.readPropertyLine(columns(line, 3, 6), strings.Fields(line[min(6, len(line)):]))
		}
	}
}

// optional reads a field of three columns, which is 0 if it holds no number.
func optional(line string, from int) int {
	number, _ := parse.WholeNumber([]byte(columns(line, from, from+3)))
	return number
}

func (m *molParser) readAtomLine(number int, line string) {
	v := m.addAtom(number, columns(line, 31, 34), []string{columns(line, 0, 10), columns(line, 10, 20), columns(line, 20, 30)})
	m.setChargeCode(v, columns(line, 36, 39))
	if shift := columns(line, 34, 36); shift != "" && shift != "0" && !bytes.Contains(m.text, []byte("M  ISO")) {
		m.Atoms[v].MassDifference = m.integer(shift, "a mass difference")
	}
	m.setProperty(v, "VAL", optional(line, 48))
	m.setProperty(v, "CFG", optional(line, 39))
	if code := optional(line, 42); code > 0 {
		m.setProperty(v, "HCOUNT", cmp.Or(code-1, -1))
	}
}

func (m *molParser) readBondLine(line string) {
	m.addBond(columns(line, 0, 3), columns(line, 3, 6), columns(line, 6, 9))
	// V2000 has 1 for up, 3 and 4 for either, and 6 for down.
	if codes, code := [...]int{1: 1, 3: 2, 4: 2, 6: 3}, optional(line, 9); code < len(codes) {
		m.setBondProperty("CFG", codes[code])
	}
	m.setBondProperty("TOPO", optional(line, 15))
}

func (m *molParser) readPropertyLine(key string, fields []string) {
	switch key {
	case "CHG", "RAD", "ISO", "SUB", "RBC", "UNS":
		m.readProperty(key, fields)
	case "ALS":
		m.readList(fields)
	case "STY", "SCN", "SAL":
		m.readSgroups(key, fields)
	case "LIN", "RGP", "LOG", "APO", "AAL", "ZBO", "ZCH", "HYD", "MRV":
		m.Drop(`the lines "M  ` + key + `"`)
	}
}

// readSgroups reads "M  SAL", which has a group, a count and its atoms, or a count and pairs of a group and a word.
func (m *molParser) readSgroups(key string, fields []string) {
	if key == "SAL" && len(fields) > 2 {
		group := m.sgroup(m.integer(fields[0], "the number of a group"))
		for _, field := range fields[2:] {
			group.atoms = append(group.atoms, m.atom(field))
		}
		return
	}
	for i := 2; i < len(fields); i += 2 {
		if group := m.sgroup(m.integer(fields[i-1], "the number of a group")); key == "STY" {
			group.kind = fields[i]
		} else {
			group.connection = fields[i]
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
	if (key == "CHG" || key == "RAD") && !m.chargesReplaced {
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
