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
	calls     = "graph P = { a -> b [n=1]; a -> b [n=2] }\ngraph T = { x -> y [t=1]; x -> y [t=1]; x -> y [t=5] }\nmap f: P -> T "
	roads     = `graph P = { v } graph R = { a [labels=":Port:Town", zones="[1, 2]", zip="007", speed="50"]; b [labels=":Town", zip="10", speed="30 mph"]; c [zip="1e1"]; d [zip="9"]
a -> b [km=1.5, toll=0]; b -> c [km=2, toll=1]; a -> c [km=4, toll=0] } map f: P -> R injective `
	plant = `graph G = { a [kind=pump, size=0.1]; b [kind=pump, size=0.3]; c [note=7]; a -- c [kind=pipe, d=2]; b -- c [kind=wire] }
map f: G -> G isomorphism `
)

func countedModels() map[string]string {
	return map[string]string{
		square + "subgraph":         "16",
		square + "induced subgraph": "4",
		square + "homomorphism":     "26",
		square + "injective":        "24",
		square + "function":         "64",
		square + "function require count(w in T: mapped(w)) == 2":                        "36",
		square + `subgraph require count(w in neighbors(f(P["b"])): not mapped(w)) == 1`: "12",
		square + `subgraph require sum(w in neighbors(f(P["b"])): degree(w)) == 6`:       "4",
		square + `subgraph require mapped(edge(T[1], T[3]))`:                             "8",
		calls + "subgraph":                "1",
		calls + "subgraph with edges":     "6",
		calls + "homomorphism with edges": "9",
		calls + "subgraph with edges require forall(e, g in edges(P) where e.n < g.n: f(e).t < f(g).t)":                               "2",
		calls + "subgraph require forall(e, g in edges(P) where e.n < g.n: f(e).t < f(g).t)":                                          "1",
		calls + "subgraph with edges minimize sum(e in edges(P): f(e).t)":                                                             "2",
		calls + "subgraph with edges minimize max(e in edges(P): f(e).t) maximize count(e in edges(P): f(e).t == e.n)":                "2",
		roads + `require distance(R["a"], f(P["v"]), e in edges(R): e.km) == 3.5`:                                                     "1",
		roads + `require distance(R["a"], f(P["v"]), e in edges(R) where e.toll == 0: e.km) >= 4`:                                     "2",
		roads + `require reaches(f(P["v"]), R["c"], e in edges(R) where e.toll == 1)`:                                                 "2",
		roads + `require "Town" in f(P["v"]).labels and 2 not in f(P["v"]).zones`:                                                     "1",
		roads + `require f(P["v"]).zip > 9`:                                                                                           "2",
		roads + `require has(number(f(P["v"]).speed)) and number(f(P["v"]).speed) >= 50`:                                              "1",
		"var x in 0..5 require (if x == 0 then 7 else 12 div x) == 4":                                                                 "1",
		"var x in 0..5 let y = x * x let near(a, b) = abs(a - b) <= 1 require near(y, 9) or near(x, 0)":                               "3",
		"var x in 0..5 require if x < 2 then x == 1 else if x < 4 then false else x == 5":                                             "2",
		"var if in 0..1 var then in 0..1 var else in 0..1 require if (if) then then else else":                                        "4",
		"var if in 0..3 let with = 1 let edge = 2 let matrix = 3 let number = 1 require if + with < edge + matrix - number":           "3",
		pentagons + "map reaches: G -> H isomorphism map if: H -> G isomorphism require forall(then in G: if(reaches(then)) == then)": "100",
		square + `subgraph require f(P["b"]) == T[1] and f(P["a"]) != T[2]`:                                                           "4",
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

// doubling writes 60 statements, each of which uses the one before twice.
func doubling(first, layout, last string) string {
	for level := range 60 {
		first += "\n" + fmt.Sprintf(layout, level+1, level)
	}
	return first + "\n" + last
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
		"let a = 1 div 0":                                                                                   "1:11: division by zero",
		"var x in 0..1e12 minimize x * x":                                                                   "1:29: overflow",
		"var q[1..100000, 1..100000] in 0..1":                                                               "more variables than the limit",
		"require forall(i, j, k in 1..100000: i != j)":                                                      "more than the limit of 2000000000",
		"var x in 0..9 require forall(i in 1..100000000: x != i + 9)":                                       "more than the limit of 2000000 constraints",
		"require " + strings.Repeat("(", 10000):                                                             "nested deeper than the limit of 200",
		"require " + strings.Repeat("1 * ", 10000) + "1 > 0":                                                "nested deeper than the limit of 200",
		near + "partial minimize sum(v in A: f(v).w)":                                                       "mapped(...) tests for it",
		near + "common subgraph minimize edits(f)":                                                          `declared "partial"`,
		pentagons + `require mapped(G["a"])`:                                                                "0 partial maps start at G",
		`graph G = load("absent.g6")`:                                                                       "1:16: absent.g6: no such file",
		"graph G = { pump-1 -- b }":                                                                         "1:17: write \"--\" for an edge",
		"graph G = { a -> b } graph H = { a -- b } map f: G -> H isomorphism":                               "1:47: of G and H, one graph is directed",
		pentagons + `require f(G["aa"]) == H["1"]`:                                                          `4:13: G has no vertex "aa"; did you mean "a"?`,
		pentagons + `require f(H["1"]) == H["1"]`:                                                           "4:11: expected a vertex or an edge of G, found a vertex of H",
		pentagons + `require f(G["a"]) == G["a"]`:                                                           "4:19: cannot compare a vertex of H with a vertex of G",
		plant + "preserving vertex knid":                                                                    `no vertex of G has the attribute "knid"; did you mean "kind"?`,
		plant + "\nrequire forall(v in G: v.sise > 0)":                                                      `3:26: no vertex of G has the attribute "sise"; did you mean "size"?`,
		plant + "\nrequire forall(v in G: v.size <= f(v).size)":                                             `3:26: vertex "c" of G has no attribute "size"`,
		plant + "\nrequire forall(v in G: v.kind > 0)":                                                      `3:24: expected a number, found the attribute "kind", which has text among its values, such as "pump"`,
		plant + "\nrequire forall(v in G: v.kind == 1)":                                                     "3:31: cannot compare",
		"graph G = { a -- b [w=1]; a -- b } map f: G -> G partial minimize sum(e in edges(G): has(f(e).w))": "without parallel edges",
		square + "injective require forall(e in edges(P): mapped(f(e)))":                                    "3:62: f need not keep edges",
		square + "function with edges":                                                                      `3:24: "with edges" needs a kind`,
		square + "subgraph map g: P -> T subgraph require mapped(T[1])":                                     "2 maps end at T",
		square + "subgraph require reaches(T[1], T[2], e in edges(P))":                                      `expected "e in edges(T)"`,
		square + "subgraph require reaches(T[1], T[2], e in edges(T): 1)":                                   "reaches takes no lengths",
		square + "subgraph require distance(T[1], T[2], e in edges(T): -1) > 0":                             `the edge from "1" to "2" of T has a negative length`,
		square + "subgraph require distance(T[1], T[2], e in edges(T) where mapped(e): 1) > 0":              "cannot depend on a variable or a map",
		square + `subgraph require min(w in neighbors(f(P["a"])): mapped(w)) > 0`:                           "cannot read another unknown",
		"graph G = { a -- b [w=1]; a -- b [w=2] } require edge(G[\"a\"], G[\"b\"]).w > 0":                   `G has 2 edges from "a" to "b"`,
		plant + `require edge(G["a"], G["b"]).d > 0`:                                                        "there is no such edge",
		"var x in 1..3 require 1 + if x > 1 then 1 else 2 > 0":                                              `1:27: put this "if" in parentheses`,
		"var x in 1..3 require if x > 1 then x > 2":                                                         `1:42: expected "else"`,
		`var x in 1..3 require (if x > 1 then "a" else 2) == 2`:                                             "1:47: expected text like the first, found a number",
		"let g(a) = g(a) + 1":                                                                               `1:12: "g" cannot use itself`,
		"let g(a) = a + b let b = 1":                                                                        `1:16: unknown name "b"`,
		"let g(a, a) = a":                                                                                   `1:10: "a" is already defined`,
		"let g(a, b, c) = a require g(1) > 0":                                                               "1:28: g takes 3 arguments",
		"let g(a) = a require g > 0":                                                                        "1:22: g has parameters",
		doubling("var a0 in 0..1", "let a%d = a%d + a%[2]d", "require a60 > 0"):                             "more than the limit of 2000000 parts",
		doubling("let a0(x) = x", "let a%d(x) = a%d(x) + a%[2]d(x)", "require a60(1) > 0"):                  "more than the limit of 2000000 parts",
		doubling("let a0(x) = x * x", "let a%d(x) = a%d(a%[2]d(x))", "var y in 0..1 require a60(y) > 0"):    "more than the limit of 2000000 parts",
		`require matrix("d.csv")[1, 1] > 0`:                                                                 "1:9: give the matrix a name",
		`let d = matrix("absent.csv")`:                                                                      "1:16: absent.csv: no such file",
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
		if strings.Contains(strings.ToLower(text), "load") || strings.Contains(strings.ToLower(text), "matrix") {
			return // the fuzzer must not open files
		}
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		if err := solveText(ctx, text); err != nil {
			require.NotContains(t, err.Error(), "fails the check")
			require.NotContains(t, err.Error(), "internal")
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
