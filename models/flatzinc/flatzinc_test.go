package flatzinc_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/solver/remote"
	"github.com/isoprop/isoprop/internal/testing/splitting"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/models/flatzinc"
)

func solve(ctx context.Context, text string, options flatzinc.Options) (string, error) {
	model, err := flatzinc.Read(strings.NewReader(text), "m")
	var out strings.Builder
	if err == nil {
		err = model.Solve(ctx, &out, options)
	}
	return out.String(), err
}

const pair = `predicate unused(var int: x);
var {1, 3}: x :: output_var; % a comment
var bool: b;
array [1..2] of var bool: both :: output_array([1..1, 0..1]) = [b, true];
constraint int_le_reif(x, 2, b) :: mzn_path("a\"b;");
solve :: restart_geometric(1.5, 100) :: int_search([x], input_order, indomain_min, complete) `

func TestOutput(t *testing.T) {
	const one, three = "x = 1;\nboth = array2d(1..1, 0..1, [true, true]);\n----------\n", "x = 3;\nboth = array2d(1..1, 0..1, [false, true]);\n----------\n"
	const done = "==========\n"
	for _, c := range []struct {
		text, want string
		options    flatzinc.Options
	}{
		{pair + "satisfy;", one, flatzinc.Options{}},
		{"\ufeff" + strings.ReplaceAll(pair, "\n", "\r\n") + "satisfy;", one + three + done, flatzinc.Options{All: true}},
		{pair + "satisfy;", one, flatzinc.Options{All: true, Limit: 1}},
		{pair + "maximize x;", three + done, flatzinc.Options{}},
		{pair + "maximize x;", one + three + done, flatzinc.Options{Intermediate: true}},
		{"var 1..0: x; solve satisfy;", "=====UNSATISFIABLE=====\n", flatzinc.Options{}},
	} {
		got, err := solve(t.Context(), c.text, c.options)
		require.NoError(t, err)
		require.Equal(t, c.want, got)
	}
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	got, err := solve(stopped, pair+"satisfy;", flatzinc.Options{Statistics: true})
	require.NoError(t, err)
	require.Regexp(t, `(?s)^=====UNKNOWN=====\n%%%mzn-stat: initTime=[\d.]+\n.*nodes=0\n.*%%%mzn-stat-end\n$`, got)
}

func faults() map[string]string {
	return map[string]string{
		"var 0.0..1.0: x;":                                      "m:1: isoprop has no float variables",
		"\nvar float: x;":                                       "m:2: isoprop has no float variables",
		"var set of 1..3: s;":                                   "set variables must be decomposed",
		"var 1..3: x;\n":                                        "m:2: the file is cut short",
		"var 1..3: x; var int: x;":                              "x is declared twice",
		"int: n = 99999999999999999999;":                        "not an integer within",
		"int: n = " + strings.Repeat("[", 300):                  "nested deeper",
		"\nconstraint int_eq(y, 1); solve satisfy;":             "m:2: y is not declared",
		"constraint int_eq(1); solve satisfy;":                  "int_eq takes 2 arguments, not 1",
		"constraint circuit([1]); solve satisfy;":               `unknown constraint "circuit"`,
		"constraint int_lin_eq([1, 2], [1], 1); solve satisfy;": "Linear",
		"constraint fzn_gip(0, false, [1, 5], [0], [0], [], [0], [], [1]); solve satisfy;": "ends outside",
	}
}

func TestFaultsNameLineAndCause(t *testing.T) {
	for text, want := range faults() {
		_, err := solve(t.Context(), text, flatzinc.Options{})
		require.ErrorContains(t, err, want, text)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(pair + "satisfy;")
	f.Add("var -9..9: x; constraint int_div(x, 2, 1); constraint array_var_int_element(x, [1, x], 2); constraint isoprop_table([x], [2]); solve minimize x;")
	for text := range faults() {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		defer cancel()
		if _, err := solve(ctx, text, flatzinc.Options{}); err != nil {
			require.Regexp(t, "^m:", err.Error())
		}
	})
}

func TestAnInventedBoundProvesNothing(t *testing.T) {
	const x, done, unknown, none = "var int: x :: output_var; ", "----------\n==========\n", "=====UNKNOWN=====\n", "=====UNSATISFIABLE=====\n"
	const pigeons = "var 1..2: a; var 1..2: b; var 1..2: c; constraint fzn_all_different_int([a, b, c]); "
	for text, want := range map[string]string{
		x + "constraint int_le(5000000000000, x); solve minimize x;":                            "x = 5000000000000;\n" + done,
		x + "var 1..33: e; constraint int_pow(3, e, x); solve maximize x;":                      "x = 5559060566555523;\n" + done,
		x + "var 0..9000000: a; constraint int_times(a, a, x); solve maximize x;":               "x = 81000000000000;\n" + done,
		x + "var 3..9: a; constraint int_lin_le([2, -1], [a, x], 0); solve minimize x;":         "x = 6;\n" + done,
		x + "constraint int_le(x, 3); constraint int_le(4, x); solve satisfy;":                  none,
		x + pigeons + "constraint int_le(a, x); solve satisfy;":                                 none,
		x + "constraint int_le(x, 3); solve minimize x;":                                        "x = -1099511627776;\n----------\n",
		x + "constraint int_le_reif(3000000000000, x, true); solve satisfy;":                    unknown,
		x + "var int: y; constraint int_lin_eq([1, -1], [x, y], 9000000000000); solve satisfy;": unknown,
		x + "var 2..3: b; constraint int_pow(b, 70, x); solve satisfy;":                         unknown,
	} {
		var warnings strings.Builder
		got, err := solve(t.Context(), text, flatzinc.Options{Warnings: &warnings})
		require.NoError(t, err, text)
		require.Equal(t, want, got, text)
		require.Equal(t, strings.HasSuffix(want, done) || want == none, warnings.Len() == 0, text)
	}
}

func TestListingsRangeOverTheOutput(t *testing.T) {
	text := "var 1..3: x :: output_var;"
	for i := range 50 {
		text += fmt.Sprintf("var 1..4: h%d; constraint int_lt(x, h%[1]d);", i)
	}
	for limit, want := range map[int64]int{0: 3, 2: 2} {
		got, err := solve(t.Context(), text+"solve satisfy;", flatzinc.Options{All: true, Limit: limit})
		require.NoError(t, err)
		require.Equal(t, want, strings.Count(got, "x = "))
		require.Equal(t, 1, strings.Count(got, "x = 2"))
		require.Equal(t, limit == 0, strings.HasSuffix(got, "==========\n"))
	}
}

func TestAnnotationsAreFollowedOrNamed(t *testing.T) {
	var warnings strings.Builder
	options := flatzinc.Options{Statistics: true, Warnings: &warnings}
	got, err := solve(t.Context(), `array [1..0] of var set of int: none = []; var {1, 5, 6, 7, 8, 9, 5000000}: x :: output_var;
solve :: warm_start([x], [5]) :: int_search([x], impact, indomain_interval, complete) minimize x;`, options)
	require.NoError(t, err)
	require.Regexp(t, `(?s)^x = 1;.*objective=1\n.*objectiveBound=1\n.*intVariables=1\n.*peakDepth=1\n`, got)
	require.Equal(t, "warning: m:2: the annotation warm_start is ignored\nwarning: m:2: the annotation impact is ignored, and input_order is used\n", warnings.String())
}

func TestInverseCanBeDomainConsistent(t *testing.T) {
	got, err := solve(t.Context(), `var 1..2: a; var 1..2: b; var 1..2: c; var 1..5: d; var 1..5: e;
var 1..5: p; var 1..5: q; var 1..5: r; var 1..5: s; var 1..5: t;
constraint isoprop_inverse([a, b, c, d, e], [p, q, r, s, t]) :: domain; solve satisfy;`, flatzinc.Options{Statistics: true})
	require.NoError(t, err)
	require.Regexp(t, `(?s)UNSATISFIABLE.*nodes=0\n`, got)
}

func TestSplitListingsAreWhole(t *testing.T) {
	const text = "var 1..4: x :: output_var; var 1..4: y :: output_var; var 1..4: z :: output_var; constraint fzn_all_different_int([x, y, z]); solve satisfy;"
	for _, random := range testgraphs.Seeds(20) {
		got, err := solve(remote.With(t.Context(), &splitting.Driver{Random: random}), text, flatzinc.Options{All: true})
		require.NoError(t, err)
		require.Len(t, slices.Compact(slices.Sorted(strings.SplitSeq(got, "----------\n"))), 24+1)
	}
}
