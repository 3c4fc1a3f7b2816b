package gip_test

import (
	"cmp"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
	"github.com/isoprop/isoprop/symmetry"
	"github.com/isoprop/isoprop/symmetry/almost"
)

func postOnSquare(t *testing.T, options gip.Options) (*cp.Model, *gip.Map) {
	t.Helper()
	m, g := cp.NewModel(), ring(1, 1, 2, 2)
	f, err := gip.Post(m, g, g, options)
	require.NoError(t, err)
	return m, f
}

// forgetful is sameParity without its second Watch.
type forgetful struct{ sameParity }

func (p forgetful) Attach(m *cp.Model, self cp.Handle) { m.Watch(self, p.x, cp.OnFixed, 0) }

func TestMisuseIsAnError(t *testing.T) {
	for want, misuse := range map[string]func(*cp.Model, *gip.Map){
		"1 is not a variable": func(m *cp.Model, f *gip.Map) {
			m.Post(constraints.Compare(f.VertexMismatches("load"), constraints.AtMost, 1))
		},
		"-1 is not a variable":                             func(m *cp.Model, f *gip.Map) { m.Post(constraints.Compare(f.Var(0), constraints.AtMost, -1)) },
		"is not a variable of this model":                  func(m *cp.Model, _ *gip.Map) { m.Post(constraints.In(cp.NewModel().BoolVar(), 0)) },
		`no vertex has the attribute "laod"`:               func(_ *cp.Model, f *gip.Map) { f.SameVertexAttribute("laod") },
		`no vertex has the attribute "Load"`:               func(_ *cp.Model, f *gip.Map) { f.VertexMismatches("Load") },
		`no edge has the attribute "load"`:                 func(_ *cp.Model, f *gip.Map) { f.SameEdgeAttribute("load") },
		"outside a solution":                               func(_ *cp.Model, f *gip.Map) { require.Nil(t, f.Image()) },
		"forgetful uses a variable that it does not Watch": func(m *cp.Model, f *gip.Map) { m.AddPropagator(forgetful{sameParity{f.Var(0), f.Var(1)}}) },
	} {
		m, f := postOnSquare(t, gip.Options{})
		misuse(m, f)
		_, err := search.Count(t.Context(), m, search.Options{})
		require.ErrorIs(t, err, cp.ErrMisuse, want)
		require.ErrorContains(t, err, want)
	}
}

func TestAMisspeltLabelIsAnError(t *testing.T) {
	plain, misspelt := testgraphs.Make(t, "cycle 3"), ring(1, 2, 3).WithLabels([]string{"laod"}, nil)
	_, isoErr := gip.Isomorphism(t.Context(), plain, misspelt, gip.Options{})
	_, matchErr := gip.NewPattern(misspelt, gip.Subgraph).Find(t.Context(), plain, gip.Options{})
	_, groupErr := symmetry.Automorphisms(t.Context(), misspelt, symmetry.Options{})
	_, formErr := symmetry.Canonical(t.Context(), misspelt, symmetry.Options{})
	_, almostErr := almost.Solve(t.Context(), misspelt, 1, almost.Options{})
	for _, err := range []error{isoErr, matchErr, groupErr, formErr, almostErr} {
		require.ErrorContains(t, err, `no vertex has the attribute "laod"`)
	}
	_, err := gip.Isomorphism(t.Context(), plain.WithLabels([]string{"load"}, nil), ring(1, 2, 3), gip.Options{})
	require.NoError(t, err, "one graph has it")
}

func TestTheOptionsOfPostHoldForTheSearch(t *testing.T) {
	for want, options := range map[string]gip.Options{"8 cp": {}, "1 cp": {Distinct: true}, "3 cp": {Limit: 3}, "8 sat": {Engine: search.SAT}} {
		m, _ := postOnSquare(t, options)
		r, err := search.Count(t.Context(), m, search.Options{})
		require.NoError(t, err)
		require.Equal(t, want, fmt.Sprint(r.Count, r.Stats.Engine))
	}
}

func TestABrancherMustPrune(t *testing.T) {
	m, f := postOnSquare(t, gip.Options{})
	idle := search.BrancherFunc(func(*cp.Model) (search.Decision, bool) {
		return search.Decision{Var: f.Var(0), Relation: search.AtMost, Value: 9}, true
	})
	_, err := search.Count(t.Context(), m, search.Options{Brancher: idle})
	require.ErrorIs(t, err, cp.ErrMisuse)
}

func TestCountFollowsTheBrancherFirst(t *testing.T) {
	for seed, random := range testgraphs.Seeds(400) {
		g, m := testgraphs.Symmetric(t, random), cp.NewModel()
		f, err := gip.Post(m, g, g, gip.Options{})
		require.NoError(t, err)
		m.BoolVar()
		x, firstLevel := f.Var(random.IntN(g.NumVertices())), 0
		halving := search.BrancherFunc(func(m *cp.Model) (search.Decision, bool) {
			firstLevel = cmp.Or(firstLevel, m.Level())
			return search.Decision{Var: x, Relation: search.AtMost, Value: (m.Min(x) + m.Max(x)) / 2}, m.Size(x) > 1+int(seed%3)
		})
		r, err := search.Count(t.Context(), m, search.Options{Brancher: halving})
		require.NoError(t, err)
		require.EqualValues(t, 2*len(testgraphs.Isomorphisms(g, g)), r.Count.Int64(), testgraphs.Context(seed, g))
		require.Equal(t, 1, firstLevel)
	}
}
