package normal_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/testing/randommodel"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/models/internal/normal"
	"github.com/isoprop/isoprop/models/internal/syntax"
	"github.com/isoprop/isoprop/models/internal/types"
)

func formOf(t *testing.T, text string) *normal.Form {
	t.Helper()
	return normal.Of(t.Context(), types.Check(&syntax.Source{Name: "test.gip", Text: text}, format.Options{}))
}

// planOf lists the methods of the requirements, and then that of the objective. Rules of one scope merge.
func planOf(t *testing.T, text string) string {
	t.Helper()
	form := formOf(t, text)
	var methods []normal.Method
	for _, step := range form.Requirements {
		if !step.Node.Unknown {
			return "false"
		}
		if step.Method > normal.EdgeRule && step.Method != normal.Pair || !slices.Contains(methods, step.Method) {
			methods = append(methods, step.Method)
		}
	}
	slices.Sort(methods)
	if form.Objective.Node == nil {
		return fmt.Sprint(methods)
	}
	return fmt.Sprint(methods, " ", form.Objective.Method)
}

// The differential test of package models compares the answers of these wordings. A short family
// is left out, since its terms are pairs or kernel constraints when they are written out.
func TestEveryWordingHasTheSamePlan(t *testing.T) {
	plans := map[string]bool{}
	for seed := range testgraphs.Seeds(600) {
		m := randommodel.Draw(seed)
		if m.HasShortFamily {
			continue
		}
		want := planOf(t, m.Text(0))
		plans[want] = true
		for wording := range uint64(4) {
			text := m.Text(1 + 4*seed + wording)
			if got := planOf(t, text); got != want {
				_, plain, _ := strings.Cut(m.Text(0), "map f")
				_, other, _ := strings.Cut(text, "map f")
				t.Errorf("seed %d:\n%s for%.900s%s for%.900s", seed, want, plain, got, other)
				break
			}
		}
	}
	require.Greater(t, len(plans), 30)
}
