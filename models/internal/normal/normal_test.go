package normal_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/testing/randommodel"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/models"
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
		if step.Method > normal.EdgeRule && step.Method != normal.Pair && step.Method != normal.Relation || !slices.Contains(methods, step.Method) {
			methods = append(methods, step.Method)
		}
	}
	slices.Sort(methods)
	if form.Objective.Node == nil {
		return fmt.Sprintf("%v", methods)
	}
	return fmt.Sprintf("%v %v", methods, form.Objective.Method)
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
			require.Equal(t, want, planOf(t, text), "seed %d:\n%s\n%s", seed, m.Text(0), text)
		}
	}
	require.Greater(t, len(plans), 30)
}

const head = `
graph P = { 1 [a=1]; 2 [a=2]; 3 [a=1]; 4 [a=3]; 1 -- 2 -- 3 -- 4 [w=1] }
graph T = { 1 [a=1, x=4]; 2 [a=2, x=0.5]; 3 [a=1, x=7]; 4 [a=3, x=2]; 5 [a=1, x=1]; 1 -- 2 -- 3 -- 4 [w=1]; 4 -- 5 -- 1 -- 3 [w=2] }
map f: P -> T subgraph
`

func wordings() map[string][]string {
	return map[string][]string{
		"[vertex rule]": {
			"require forall(v in P: f(v).x <= 4)",
			"require forall(w in T where w.x > 4: not exists(v in P: f(v) == w))",
			"require forall(w in T: exists(v in P: f(v) == w) implies w.x <= 4)",
			"require forall(w in T where w.x > 4: count(v in P: f(v) == w) == 0)",
			"require sum(w in T where w.x > 4, v in P: (f(v) == w)) < 1",
			"require forall(i in 1..4, j in 1..5 where T[j].x > 4: f(P[i]) != T[j])",
			"require forall(v in P, u in neighbors(v): f(u).x <= 4)",
			"require max(f(P[1]).x, f(P[2]).x, max(f(P[3]).x, f(P[4]).x)) * 2 <= 8",
			"require (f(P[1]).x <= 4) + (f(P[2]).x <= 4) + (f(P[3]).x <= 4) + (f(P[4]).x <= 4) > 3",
			"var ok[1..4] in 0..1 require forall(i in 1..4: ok[i] == (f(P[i]).x <= 4)) require sum(ok) == 4",
			"var b in 0..9 var a in 0..9 require forall(v in P: f(v).x <= b) require b == a + 1 require a == 3",
			"let most = [4, 4.5, 4.25, 5] require forall(i in 1..4: f(P[i]).x <= most[i])",
		},
		"[edge rule]": {
			"require forall(e in edges(P): abs(f(e.source).x - f(e.target).x) <= 3.5)",
			"require forall(u, v in P where adjacent(u, v): abs(f(u).x - f(v).x) <= 3.5)",
			"require forall(u in P: forall(v in neighbors(u): f(u).x - f(v).x <= 3.5))",
			"require forall(i in 1..3: abs(f(P[i]).x - f(P[i + 1]).x) <= 3.5)",
			"require abs(f(P[2]).x - f(P[1]).x) <= 3.5 require abs(f(P[2]).x - f(P[3]).x) <= 3.5 and abs(f(P[4]).x - f(P[3]).x) <= 3.5",
		},
		"[label]": {
			"require forall(v in P: v.a == f(v).a)",
			"require not exists(i in 1..4: f(P[i]).a != P[i].a)",
			"require count(v in P, w in T where f(v) == w: v.a != w.a) == 0",
		},
		"[sum]": {
			"require sum(v in P: f(v).x) <= 13",
			"require sum(w in T: w.x * count(v in P: f(v) == w)) <= 13",
			"require sum(w in T where exists(v in P: f(v) == w): w.x) <= 13",
			"require sum(k in 1..3: sum(v in P where v.a == k: f(v).x)) <= 13",
			"require f(P[1]).x + f(P[2]).x <= 13 - f(P[3]).x - f(P[4]).x",
			"var s[0..4] in 0..99 require s[0] == 0 require forall(i in 1..4: s[i] == s[i - 1] + round(2 * f(P[i]).x, 0)) require s[4] <= 26",
		},
	}
}

func TestWordingsOfOneRuleHaveOnePlanAndOneCount(t *testing.T) {
	for plan, texts := range wordings() {
		counts := map[string]bool{}
		for _, text := range texts {
			assert.Equal(t, plan, planOf(t, head+text), text)
			model, err := models.Read(strings.NewReader(head+text), "test.gip", models.Options{})
			require.NoError(t, err, text)
			listed, err := model.Each(t.Context(), gip.Options{}, func(*models.Solution) bool { return true })
			require.NoError(t, err, text)
			counted, err := model.Each(t.Context(), gip.Options{}, nil)
			require.NoError(t, err, text)
			counts[listed.Count.String()], counts[counted.Count.String()] = true, true
		}
		assert.Len(t, counts, 1, plan)
		assert.NotContains(t, counts, "0", plan)
	}
}

func TestARangeOverAllNamesKeepsTheSymmetries(t *testing.T) {
	reads := formOf(t, head+"require forall(i in 1..4: f(P[i]).x <= 4)").Reads(2)
	require.Equal(t, []gip.Reads{{}, {VertexAttributes: []string{"x"}}}, reads)
	reads = formOf(t, head+"require forall(i in 1..3: f(P[i]).x <= 4)").Reads(2)
	require.Equal(t, []int{0, 1, 2}, reads[0].Named)
}

func TestALimitThatMayHideAMissingAttributeStays(t *testing.T) {
	const graphs = "graph P = { a -- b -- c } graph T = { 1 [x=1]; 1 -- 2 -- 3 } map f: P -> T subgraph "
	require.Equal(t, "[sum]", planOf(t, graphs+"require sum(v in P: f(v).x) <= 1000"))
}
