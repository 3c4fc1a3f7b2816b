package chemical

import (
	"bytes"
	"strings"
)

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
			m.readV3000Atom(fields)
			atoms--
		case block == "BEGIN BOND" && len(fields) >= 4:
			m.readV3000Bond(fields)
			bonds--
		case block == "BEGIN SGROUP" && len(fields) >= 2 && fields[0] != "DEFAULT":
			m.readV3000Sgroup(fields)
		case len(fields) > 0 && fields[0] == "LINKNODE":
			m.Drop("the repeats of link nodes")
		case len(fields) > 0 && strings.HasPrefix(fields[0], "MDLV30/STER"):
			m.OtherStereo = stereoGroups
		}
	}
	if atoms != 0 || bonds != 0 {
		m.complain("the whole atom and bond lines are not as many as COUNTS declares")
	}
	if bytes.Contains(m.text, []byte("V30 BEGIN RGROUP")) || bytes.Contains(m.text, []byte("V30 BEGIN TEMPLATE")) {
		m.Drop("the definitions of R-groups and templates")
	}
}

func (m *molParser) readV3000Atom(fields []string) {
	v := m.addAtom(m.integer(fields[0], "the number of an atom"), fields[1], fields[2:5])
	for _, field := range fields[5:] {
		switch key, value, _ := strings.Cut(field, "="); key {
		case "CHG", "RAD", "MASS", "VAL", "CFG", "HCOUNT", "SUBST", "RBCNT", "UNSAT":
			m.setProperty(v, key, m.integer(value, "a value"))
		case "RGROUPS":
			m.Drop("the numbers of R-groups")
		}
	}
}

func (m *molParser) readV3000Bond(fields []string) {
	m.addBond(fields[2], fields[3], fields[1])
	for _, field := range fields[4:] {
		switch key, value, _ := strings.Cut(field, "="); key {
		case "CFG", "TOPO":
			m.setBondProperty(key, m.integer(value, "a value"))
		case "ENDPTS":
			m.Drop("the further ends of bonds (ENDPTS)")
		}
	}
}

func (m *molParser) readV3000Sgroup(fields []string) {
	group := m.sgroup(len(m.sgroups))
	group.kind = fields[1][:min(len(fields[1]), 3)]
	listing := false
	for _, field := range fields[2:] {
		if listing {
			group.atoms = append(group.atoms, m.atom(strings.TrimSuffix(field, ")")))
		}
		listing = (listing || strings.HasPrefix(field, "ATOMS=(")) && !strings.HasSuffix(field, ")")
		if connection, found := strings.CutPrefix(field, "CONNECT="); found {
			group.connection = connection
		}
	}
}
