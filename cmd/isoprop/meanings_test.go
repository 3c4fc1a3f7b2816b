package main

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/isoprop/isoprop/internal/testing/shared"
)

// otherMeanings holds the rows whose answers are in free words. Each pattern is for the status, the output and the notes.
func otherMeanings() map[string]string {
	return map[string]string{
		"match amines.smarts amines.smi":                                           `^0 (?:pattern (?:1 "primary-amine", graph [168]|2 "ring-amine", graph [459]) "\w+": found.*\n){6}\|`,
		"uniq --count --stereo isomers.smi":                                        `^0 4\n\|$`,
		"uniq --count isomers.smi":                                                 `^0 2\n\|.*--stereo`,
		"common --connected heptane.smi methylcyclohexane.smi --ring-matches-ring": `^0 optimal\nedges 0\n`,
		"common --connected toluene.smi picoline.smi --complete-rings":             `^0 optimal\nedges 1\n`,
		"common --connected toluene.smi methylcyclohexane.smi --any-bond":          `^0 optimal\nedges 7\n`,
		"common --connected toluene.smi xylene.smi --keep-hydrogens":               `^0 optimal\nedges 5\n`,
		"iso --chemistry peg-v3.mol glycol.mol":                                    `^1 not isomorphic`,
		"uniq --count bare-smiles.txt":                                             `^2 \|.*--format smiles`,
		"uniq --count named-smiles.txt":                                            `^2 \|.*--format smiles`,
		"uniq titles.smi":                                                          `^0 CCO red`,
		"canon --json titles.smi":                                                  `^0 [ -~\n]*red\\u001b[ -~\n]*$`,
		"iso --chemistry ethanol.mol2 ethanol.pdb":                                 `^2 \|.*Tripos mol2`,
		"aut ethanol.pdb":                                                          `^2 \|.*PDB`,
		"aut water.xyz":                                                            `^2 \|.*XYZ.*no bonds`,
		"iso --vertex-label label x-minus-y.dot y-minus-x.dot":                     `^0 isomorphic[^|]*\|.*--ports`,
		"iso compass.dot fan-out.dot":                                              `^0 isomorphic[^|]*\|$`,
		"solve --count streets-speed.gip":                                          `^2 \|.*maxspeed.*"30 mph"`,
		"aut out.dynamic":                                                          `^0 order 2\norbits 2\norbit \{1 3\}`,
		"aut visits.csv":                                                           `^2 \|.*matrix that is not square`,
		"aut visits.txt":                                                           `^2 \|.*matrix that is not square`,
		"aut pipes.csv --vertex-table tanks.csv":                                   `^0 [^|]*\|.*the row Total`,
		"aut two.zip":                                                              `^2 \|.*path.csv.*triangle.csv`,
		"aut path.xlsx":                                                            `^2 \|.*workbook.*CSV`,
		"convert path.json OUT.xlsx":                                               `^2 \|.*workbook`,
		"aut relu.onnx":                                                            `^2 \|.*ONNX`,
		"aut tree.nwk":                                                             `^2 \|.*Newick`,
		"aut salt.cif":                                                             `^2 \|.*CIF`,
	}
}

// plainMeaning turns the first words of an answer into a pattern like those of otherMeanings.
func plainMeaning(right string) string {
	words := strings.Fields(regexp.MustCompile(`[:;,].*`).ReplaceAllString(right, ""))
	switch {
	case words[0] == "found":
		return `^0 graph ` + strings.Join(words[2:], ` "\w+": found as a subgraph\ngraph `) + ` "\w+": found as a subgraph\n\|`
	case words[0] == "not":
		return `^1 not isomorphic`
	case len(words) == 2 && strings.HasPrefix(words[1], "edge"):
		return `^0 optimal\nedges ` + words[0] + `\n`
	}
	return `^0 ` + regexp.QuoteMeta(strings.Join(words, " ")) + `\n`
}

func TestFilesKeepTheirMeanings(t *testing.T) {
	wanted, folders := otherMeanings(), map[string]string{}
	for _, row := range shared.Table(t, "meanings", "cases.tsv") {
		folders[row["command"]] = row["folder"]
		if wanted[row["command"]] == "" {
			wanted[row["command"]] = plainMeaning(row["right"])
		}
	}
	misses := regexp.MustCompile(`(?m)^(.*: no.*|\S+ -> \S+)\n`)
	for command, want := range wanted {
		folder := "chem"
		if folders[command] == "files" || strings.HasSuffix(command, ".dot") {
			folder = "files"
		}
		words := strings.Fields(strings.Replace(command, "OUT", filepath.Join(t.TempDir(), "out"), 1))
		r := shared.Run(t, shared.Path(t, "meanings", folder), "", "isoprop", words...)
		assert.Regexp(t, want, fmt.Sprintf("%d %s|%s", r.Status, misses.ReplaceAllString(r.Stdout, ""), r.Stderr), command)
	}
}
