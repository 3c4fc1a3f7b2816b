package molecule_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/molecule"
)

func TestBadSMARTSIsRefusedWithItsColumn(t *testing.T) {
	for text, want := range map[string]string{
		"C[C;]":    "column 5: unexpected ']'",
		"C[#]":     "column 4: expected an atomic number",
		"[C^2]":    "column 3: isoprop does not perceive hybridization",
		"[$(CC]":   "column 4: this $( is not closed",
		"[$(C?C)]": "column 5: unexpected '?'",
		"C=":       "column 3",
		"[D{2}]":   "column 5",
		strings.Repeat("[$(", 17) + "C" + strings.Repeat(")]", 17): "the limit of 16",
		"[$(" + strings.Repeat("C", 257) + ")]":                    "the limit of 256",
	} {
		assert.ErrorContains(t, new(molecule.Molecule).ParseSMARTS(text, false), want, text)
	}
}

// What the parser accepts is later read again, a query at a time.
func FuzzSMARTS(f *testing.F) {
	for _, text := range []string{"[NX3;H2,H1;!$(NC=O)]", "c1ccccc1-!@[#7+,13C:2]", "F/C=C\\[C@@H](Cl)[2H]", "[$([$(*~[R2r{5-6}])]),!a]%10.C=,:%10"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var m molecule.Molecule
		if m.ParseSMARTS(text, false) != nil {
			return
		}
		for _, atom := range m.Atoms {
			_, err := molecule.ParseTest(atom.Query, false)
			require.NoError(t, err)
		}
		for _, bond := range m.Bonds {
			_, err := molecule.ParseTest(molecule.Both(bond.Query, "~"), true)
			require.NoError(t, err)
		}
	})
}
