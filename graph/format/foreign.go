package format

import (
	"bytes"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/graph/format/internal/textio"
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
		{"a reaction", ".rxn .rsmi .smirks", "$rxn|$rdfile"},
		{"a Tripos mol2 file (convert it to SDF)", ".mol2", "@<tripos>"},
		{"a PDB file (convert it to SDF)", ".pdb .pdbqt", "hetatm |atom      1 |header    |compnd   |cryst1 "},
		{"an XYZ file (it has no bonds)", ".xyz", ""},
		{"a CIF file", ".cif .mmcif", ""},
		{"InChI (convert it to SMILES)", ".inchi", "inchi=1"},
		{"a file of sequences", ".fasta .fa .fastq", ""},
		{"a Newick or NEXUS tree", ".nwk .newick .nhx .nex .nexus", "#nexus"},
		{"an ONNX model", ".onnx", ""},
		{"a workbook (save the sheet as CSV)", ".xlsx .xls .xlsm .ods", ""},
		{"a binary table (save it as CSV)", ".parquet .feather .arrow .h5 .hdf5 .npy .npz .pkl .gpickle .rds .sqlite", ""},
		{"a picture", ".png .jpg .jpeg .svg", ""},
		{"an isoprop model (use isoprop solve)", ".gip", ""},
		{"source code", ".go .py .c .h .cc .cpp .hpp .java .js .ts .rs .rb .sh .r .sql .css .tex .mzn .dzn .fzn", "#!/|#include |<?php"},
		{"a document", ".md .rst .pdf .rtf", "%pdf-|{\\rtf"},
		{"a configuration file", ".yaml .yml .toml .ini .cfg .conf", "---\n|%yaml"},
	}
}

// CheckName returns an error if a file of this name would be taken for something that Write cannot make: an
// archive, or a kind of file that holds no graph of a known format. A final ".gz" is left to the caller.
func CheckName(path string) error {
	plain := strings.TrimSuffix(strings.ToLower(path), ".gz")
	if textio.PlainName(plain) != plain {
		return &Error{File: path, Cause: "isoprop writes no archives, and of compressed files only .gz"}
	}
	if kind, _, _ := strings.Cut(foreignKind(path, nil), " ("); kind != "" {
		return &Error{File: path, Cause: "this is the name of " + kind + ", which isoprop does not write; choose another, such as .csv or .json"}
	}
	return nil
}

// foreignKind says what a file seems to be by its name or its start, or returns "".
func foreignKind(path string, head []byte) string {
	if root := xmlgraph.Root(head); root != "" {
		return "XML with the root <" + root + ">"
	}
	extension := extensionOf(path)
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
