package models_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/models"
	"github.com/isoprop/isoprop/search"
)

func parse(t *testing.T, text string) *models.Model {
	t.Helper()
	model, err := models.Read(strings.NewReader(text), "m.gip", models.Options{})
	require.NoError(t, err, text)
	return model
}

const (
	pentagons = "graph G = { a -- b -- c -- d -- e -- a }\ngraph H = { 1 -- 2 -- 3 -- 4 -- 5 -- 1 }\nmap f: G -> H isomorphism\n"
	square    = "graph P = { a -- b -- c }\ngraph T = { 1 -- 2 -- 3 -- 4 -- 1 -- 3 }\nmap f: P -> T "
	triangle  = "graph T = { a [x=10]; b [x=13]; c [x=16]; a -- b -- c -- a }\nmap f: T -> T isomorphism\n"
	near      = "graph A = { a [label=1, w=1]; b [label=1, w=2]; c [label=2, w=3]; a -- b -- c }\ngraph B = { x [label=1, w=1]; y [label=1, w=2]; z [label=2, w=3]; x -- y -- z -- x }\nmap f: A -> B "
	plant     = `graph G = { a [kind=pump, size=0.1]; b [kind=pump, size=0.3]; c [note=7]; a -- c [kind=pipe, d=2]; b -- c [kind=wire] }
map f: G -> G isomorphism `
)

func countedModels() map[string]string {
	return map[string]string{
		square + "subgraph":         "16",
		square + "induced subgraph": "4",
		square + `subgraph require f(P["b"]) == T[1] and f(P["a"]) != T[2]`: "4",
		near + "partial":                                                                                 "34",
		near + "partial require edits(f) == 1":                                                           "2",
		near + "partial minimize edits(f)":                                                               "2",
		near + "common subgraph":                                                                         "14",
		near + "common subgraph maximize count(e in edges(A): mapped(e))":                                "2",
		near + "common subgraph maximize sum(e in edges(A) where mapped(e): 2)":                          "2",
		near + "common induced subgraph maximize count(v in A where mapped(v))":                          "4",
		near + "common connected induced subgraph":                                                       "10",
		near + `partial require f(A["a"]) == B["x"] and not mapped(A["b"])`:                              "3",
		near + "partial require forall(v in A: f(v).w == v.w)":                                           "1",
		near + "partial require forall(v in A where mapped(v): f(v).w <= v.w)":                           "15",
		near + "partial require forall(v in A: mapped(f(v)) and f(v).w >= 1)":                            "6",
		near + "partial require alldifferent(v in A: f(v))":                                              "24",
		near + `partial require adjacent(f(A["a"]), f(A["b"])) and exists(e in edges(A): not mapped(e))`: "6",
		pentagons:                               "10",
		pentagons + `require f(G["a"]) == H[1]`: "2",
		pentagons + `require f(G["a"]) == H["1"] and f(G["b"]) == H["3"]`:                    "0",
		pentagons + `require distance(f(G["a"]), H["1"]) == 2`:                               "4",
		pentagons + `require forall(u in neighbors(G["a"]): f(u).name != "1")`:               "6",
		pentagons + `require forall(i in 1..2: exists(v in {G["a"], G["b"]}: f(v) == H[i]))`: "2",
		pentagons + "map g: G -> H isomorphism\nrequire forall(v in G: f(v) != g(v))":        "40",
		pentagons + "map g: H -> G isomorphism\nrequire forall(v in G: g(f(v)) == v)":        "10",
		pentagons + "map g: H -> G isomorphism\nrequire forall(e in edges(G): g(f(e)) != e)": "40",
		triangle + "require forall(v in T: abs(v.x - f(v).x) <= 3)":                          "3",
		triangle + "require forall(v in T: f(v) != v)":                                       "2",
		triangle + "require forall(v in T: f(f(v)) == v)":                                    "4",
		triangle + "var n in 0..3 REQUIRE Count(v In T: v.x != f(v).x) == n; require n < 3":  "4",

		plant:                          "2",
		plant + "preserving edge kind": "1",
		plant + "preserving vertex kind require forall(v in G where v.kind == \"pump\": abs(v.size - f(v).size) <= 0.2)": "2",
		plant + "require forall(v in G where has(v.size): abs(v.size - f(v).size) < 0.2)":                                "1",
		plant + "require forall(v in G: v.size == f(v).size)":                                                            "1",
		plant + "require forall(e in edges(G) where e.kind == \"pipe\": has(f(e).d) and f(e).d >= e.d)":                  "1",
		plant + "var x in 1..3 require forall(e in edges(G): has(f(e).d) implies f(e).d >= x)":                           "4",

		"graph G = { a -- b [w=1]; a -- b [w=5] } map f: G -> G isomorphism require forall(e in edges(G): f(e).w != e.w)":                                          "2",
		"graph G = { a [x=0.12345678901234567891]; b [x=1000.5] } map f: G -> G isomorphism require forall(v in G: abs(v.x - f(v).x) < 1000.37654321098765432109)": "1",
		"graph G = { a [x=0.12345678901234567891]; b [x=1000.5] } map f: G -> G isomorphism minimize sum(v in G: abs(round(v.x, 2) - round(f(v).x, 2)))":           "1",
		"graph G = { a -> b -> c -> a } map f: G -> G isomorphism require exists(e in edges(G): f(e.source) == e.target)":                                          "1",
		"graph G = { a } graph H = {} map f: G -> H isomorphism minimize sum(v in G: degree(f(v)))":                                                                "0",

		"var q[1..8] in 1..8 require alldifferent(q) require forall(i in 1..8, j in 1..8 where i < j: abs(q[i] - q[j]) != j - i)":                      "92",
		"let n = 6 var q[1..n] in 1..n require alldifferent(q) and alldifferent(i in 1..n: q[i] + i) and alldifferent(i in 1..n: q[i] - i)":            "4",
		"var s[1..3, 1..3] in 1..9 require alldifferent(s) require forall(i in 1..3: sum(j in 1..3: s[i, j]) == 15 and sum(j in 1..3: s[j][i]) == 15)": "72",
		"let w = [3, 4.5, 5] var i in 0..4 require w[i] > 4":          "2",
		"let w = [3, 4.5, 5] var i in 0..4 require not (w[i] > 4)":    "3",
		"var x in -3..3 var y in -1..1 require x div y == 2":          "2",
		"var x in {1, 5, 1000000000000} require x * 0.1 + 0.2 == 0.3": "1",
		"var b[1..70] in 0..1 require b[1] or b[2]":                   "885443715538058477568",
	}
}

func TestCounts(t *testing.T) {
	for text, want := range countedModels() {
		for _, options := range []gip.Options{{}, {NoSymmetry: true}, {Filter: gip.Edge}, {Engine: search.SAT, Limit: 1000}} {
			if options.Limit > 0 && len(want) > 3 {
				continue // SAT visits every solution
			}
			r, err := parse(t, text).Each(t.Context(), options, nil)
			require.NoError(t, err, text)
			require.Equal(t, want, r.Count.String(), text)
		}
	}
}

func faultyModels() map[string]string {
	return map[string]string{
		"":                                    "m.gip:1:1: the model is empty",
		"var x in 1..3\nrequir x > 1":         `m.gip:2:1: expected a statement (graph, map, var, let, require, minimize, maximize), found "requir"; did you mean "require"?`,
		"var moved in 1..3\nrequire movd > 1": "m.gip:2:9: unknown name \"movd\"; did you mean \"moved\"?\n  require movd > 1\n          ^",
		"var x in 1..3 require x = 1":         `1:25: write "==" to compare`,
		"var x in 1..3 require 1 < x < 3":     "1:29: comparisons do not chain",
		"var x in 1..3 require x + 1":         "1:23: expected a condition, found a number",
		"var x in 1..3 require (x > 1":        `1:29: expected ")", found the end of the file`,
		"var x in 3..1":                       `1:10: "x" has no value to take`,
		"var x in 1..3 var x in 1..3":         `1:19: "x" is already defined`,
		"var é in 1..3 require é % 2 == 1":    "1:25: unexpected character '%'",
		"var q[1..3] in 1..3 require forall(i in 1..3: q[i] < q[i + 1])": "1:56: the index 4 is outside 1..3",
		"var x in 1..3 require forall(i in 1..x: i > 0)":                 "1:35: what a quantifier ranges over cannot depend",
		"let a = 1 div 0":                                                     "1:11: division by zero",
		"var x in 0..1e12 minimize x * x":                                     "1:29: overflow",
		"var q[1..100000, 1..100000] in 0..1":                                 "more variables than the limit",
		"require forall(i, j, k in 1..100000: i != j)":                        "more than the limit of 2000000000",
		"var x in 0..9 require forall(i in 1..100000000: x != i + 9)":         "more than the limit of 2000000 constraints",
		"require " + strings.Repeat("(", 10000):                               "nested deeper than the limit of 200",
		"require " + strings.Repeat("1 * ", 10000) + "1 > 0":                  "nested deeper than the limit of 200",
		near + "partial minimize sum(v in A: f(v).w)":                         "mapped(...) tests for it",
		near + "common subgraph minimize edits(f)":                            `declared "partial"`,
		pentagons + `require mapped(G["a"])`:                                  "0 partial maps start at G",
		`graph G = load("absent.g6")`:                                         "1:16: absent.g6: no such file",
		"graph G = { pump-1 -- b }":                                           "1:17: write \"--\" for an edge",
		"graph G = { a -> b } graph H = { a -- b } map f: G -> H isomorphism": "1:47: of G and H, one graph is directed",
		pentagons + `require f(G["aa"]) == H["1"]`:                            `4:13: G has no vertex "aa"; did you mean "a"?`,
		pentagons + `require f(H["1"]) == H["1"]`:                             "4:11: expected a vertex or an edge of G, found a vertex of H",
		pentagons + `require f(G["a"]) == G["a"]`:                             "4:19: cannot compare a vertex of H with a vertex of G",
		plant + "preserving vertex knid":                                      `no vertex of G has the attribute "knid"; did you mean "kind"?`,
		plant + "\nrequire forall(v in G: v.sise > 0)":                        `3:26: no vertex of G has the attribute "sise"; did you mean "size"?`,
		plant + "\nrequire forall(v in G: v.size <= f(v).size)":               `3:26: vertex "c" of G has no attribute "size"`,
		plant + "\nrequire forall(v in G: v.kind > 0)":                        "3:24: expected a number, found an attribute with text",
		plant + "\nrequire forall(v in G: v.kind == 1)":                       "3:31: cannot compare",
		"graph G = { a -- b [w=1]; a -- b } map f: G -> G isomorphism minimize sum(e in edges(G): has(f(e).w))": "with parallel edges",
	}
}

func solveText(ctx context.Context, text string) error {
	model, err := models.Read(strings.NewReader(text), "m.gip", models.Options{})
	if err == nil {
		_, err = model.Solve(ctx, gip.Options{}, nil)
	}
	return err
}

func TestMistakesPointAtTheirPlace(t *testing.T) {
	for text, want := range faultyModels() {
		err := solveText(t.Context(), text)
		require.ErrorContains(t, err, want, text)
		require.ErrorAs(t, err, new(*models.Error))
	}
}

func FuzzModel(f *testing.F) {
	for _, samples := range []map[string]string{countedModels(), faultyModels()} {
		for text := range samples {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(strings.ToLower(text), "load") {
			return // the fuzzer must not open files
		}
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		if err := solveText(ctx, text); err != nil {
			require.NotContains(t, err.Error(), "fails the check")
		}
	})
}

func countOf(t *testing.T, text string) string {
	t.Helper()
	r, err := parse(t, text).Each(t.Context(), gip.Options{}, nil)
	require.NoError(t, err, text)
	return r.Count.String()
}

func TestAGuardHoldsAtTheTopOfARequirement(t *testing.T) {
	const model = "graph G = { a [w=1]; b; c [w=5]; a -- b -- c -- a }\nmap f: G -> G isomorphism\nvar x in 0..1\nrequire "
	for requirement, want := range map[string]string{
		`has(f(f(G["a"])).w) and f(f(G["a"])).w < 3`:                                "8",
		`x == 1 and has(f(G["a"]).w) and x > 0 and f(G["a"]).w + x > 3`:             "2",
		`has(G["b"].w) and G["b"].w > x`:                                            "0",
		`(has(f(G["b"]).w) and has(f(G["c"]).w)) and f(G["b"]).w + x < f(G["c"]).w`: "2",
	} {
		require.Equal(t, want, countOf(t, model+requirement), requirement)
	}
}

func TestNestedMembershipStaysSmall(t *testing.T) {
	const depth = 60
	for layout, want := range map[string]string{"(%s in 0..1)": "12", "(%s in 1..y)": "1", "(%s in {1, y + 2})": "4", "(%s + 1 in {2.0, 7})": "2", "(1 in y..%s)": "10"} {
		expression := "x"
		for range depth {
			expression = fmt.Sprintf(layout, expression)
		}
		require.Equal(t, want, countOf(t, "var x in 0..5\nvar y in 0..1\nrequire "+expression), layout)
	}
}
