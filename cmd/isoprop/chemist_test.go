package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/testing/shared"
)

type answer struct {
	Pattern, Graph, Objective int
	Status, Title, Form       string
}

func answersOf(t *testing.T, arguments ...string) (answers []answer) {
	t.Helper()
	output, status := shared.PeerStatus(t, "", "isoprop", append(arguments, "--json")...)
	require.Less(t, status, 2)
	for line := range strings.Lines(output) {
		var a answer
		require.NoError(t, json.Unmarshal([]byte(line), &a))
		answers = append(answers, a)
	}
	return answers
}

func TestSMARTSHitsAreRDKits(t *testing.T) {
	folder := t.TempDir()
	shared.RDKit(t, "pains", folder, "1000")
	for patterns, molecules := range map[string]string{
		shared.Path(t, "smarts", "groups.smarts"): shared.Path(t, "chem", "nci.sdf.gz"),
		filepath.Join(folder, "pains.smarts"):     filepath.Join(folder, "pains.smi"),
	} {
		var got []string
		for _, a := range answersOf(t, "match", patterns, molecules) {
			if a.Status == "satisfiable" {
				got = append(got, fmt.Sprint(a.Graph, a.Pattern))
			}
		}
		require.Greater(t, len(got), 50)
		require.Equal(t, shared.RDKit(t, "smarts", molecules, patterns), got)
	}
}

func TestCommonSubstructuresAreRDKits(t *testing.T) {
	folder := t.TempDir()
	paths := []string{filepath.Join(folder, "a.smi"), filepath.Join(folder, "b.smi")}
	for _, flag := range []string{"--chemistry", "--ring-matches-ring", "--complete-rings", "--any-bond"} {
		for _, line := range shared.RDKit(t, "common", "12", flag) {
			fields := strings.Fields(line)
			want, err := strconv.Atoi(fields[2])
			if err != nil {
				continue // RDKit did not finish
			}
			for i, path := range paths {
				require.NoError(t, os.WriteFile(path, []byte(fields[i]), 0o600))
			}
			assert.Equal(t, want, answersOf(t, "common", "--connected", flag, paths[0], paths[1])[0].Objective, "%s %s", flag, line)
		}
	}
}

func TestStereoisomersAreRDKits(t *testing.T) {
	for structure, isomers := range map[string]int{
		"OC(=O)C(O)C(O)C(O)=O":   3, // tartaric acid
		"OC1C(O)C(O)C(O)C(O)C1O": 9, // inositol
		"OCC(O)C(O)C(O)CO":       4,
		"OCC1OC(O)C(O)C(O)C1O":   32,
		"CC1CCC(C)CC1":           2,
		"CC1CC(C)CC(C)C1":        2,
		"CC(C)C1CCC(C)CC1O":      8,
		"C1CCC2CCCCC2C1":         2,
		"CC=CC=CC":               3,
		"CC=CC(O)C=CC":           4,
		"CC(F)=NO":               2,
		"CS(=O)CC(N)C(=O)O":      4,
		"[2H]C(C)O":              2,
		"CC1C(C)C1C":             2,
		"ClC1C(Cl)C(Cl)C1Cl":     4,
	} {
		t.Run(structure, func(t *testing.T) {
			t.Parallel()
			prefix := filepath.Join(t.TempDir(), "isomers")
			shared.RDKit(t, "isomers", prefix, structure)
			forms, titles := map[string]string{}, map[string]string{}
			for _, path := range []string{prefix + ".smi", prefix + ".sdf"} {
				for _, a := range answersOf(t, "canon", "--stereo", path) {
					forms[a.Title], titles[a.Form] = cmp.Or(forms[a.Title], a.Form), cmp.Or(titles[a.Form], a.Title)
					require.Equal(t, titles[a.Form], a.Title, "%s %d", path, a.Graph)
					require.Equal(t, forms[a.Title], a.Form, "%s %d %s", path, a.Graph, a.Title)
				}
				require.Equal(t, fmt.Sprintln(isomers), shared.Peer(t, "", "isoprop", "uniq", "--count", "--stereo", path))
			}
		})
	}
}
