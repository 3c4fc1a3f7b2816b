package format

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/graph/format/internal/xmlgraph"
)

// foreign is a kind of file that holds no graph that this package reads.
type foreign struct {
	kind string
	// extensions are separated by blanks, and the openings of a first line by bars.
	extensions, openings string
}

func foreigners() []foreign {
	return []foreign{
		{"a CNF formula", ".cnf .wcnf .qdimacs", "p cnf |p wcnf "},
		{"a DIMACS problem other than a plain graph", "", "p sp |p max |p min |p asn |p tw |p td |p aux |p mat "},
		{"a mesh", ".obj .off .ply .stl .vtk .msh", "off\n|coff\n|noff\n|ply\n|mtllib |$meshformat|# vtk "},
		{"Turtle (convert it to N-Triples)", ".ttl .trig .n3", "@prefix |@base |base <"},
		{"a SPICE netlist", ".sp .spi .spice .cir .cdl .ckt", ".subckt |.title |.model |.include |.global "},
		{"a hardware description", ".v .sv .vhd .vhdl .blif .aag .bench", "aag "},
		{"a VF3 graph", ".grf", ""},
		{"a LEDA graph", ".gw .leda", "leda.graph"},
		{"a TGF graph", ".tgf", ""},
		{"a UCINET DL file", ".dl", "dl n=|dl n =|dl\n"},
		{"a TSPLIB problem", ".tsp .atsp .hcp", "name: |name : "},
		{"SMARTS", ".sma .smarts", ""},
		{"a reaction", ".rxn .rsmi .smirks", "$rxn|$rdfile"},
		{"a file of atoms or sequences", ".pdb .xyz .cif .mol2 .fasta .fa .fastq", "@<tripos>"},
		{"an isoprop model (use isoprop solve)", ".gip", ""},
		{"source code", ".go .py .c .h .cc .cpp .hpp .java .js .ts .rs .rb .sh .r .sql .css .tex .mzn .dzn .fzn", "#!/|#include |<?php"},
		{"a document", ".md .rst .pdf .rtf", "%pdf-|{\\rtf"},
		{"a configuration file", ".yaml .yml .toml .ini .cfg .conf", "---\n|%yaml"},
	}
}

// foreignKind says what a file seems to be by its name or its start, or returns "".
func foreignKind(path string, head []byte) string {
	if root := xmlgraph.Root(head); root != "" {
		return "XML with the root <" + root + ">"
	}
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	lines := openingLines(head)
	for _, f := range foreigners() {
		opens := func(opening string) bool {
			return opening != "" && slices.ContainsFunc(lines, func(line string) bool { return strings.HasPrefix(line, opening) })
		}
		if slices.Contains(strings.Fields(f.extensions), extension) || slices.ContainsFunc(strings.Split(f.openings, "|"), opens) {
			return f.kind
		}
	}
	return ""
}

// openingLines returns the first line, and the first that is a comment in no language.
func openingLines(head []byte) (lines []string) {
	const enough = 40
	for line := range bytes.Lines(head) {
		word, _ := parse.NextField(line)
		if len(word) == 0 {
			continue
		}
		isComment := string(word) == "c" || parse.StartsWithAny(word, "#%*")
		if lines == nil || !isComment {
			line = bytes.TrimSpace(line)
			lines = append(lines, strings.ToLower(string(line[:min(len(line), enough)]))+"\n")
		}
		if !isComment {
			break
		}
	}
	return lines
}
