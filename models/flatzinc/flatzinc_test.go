package flatzinc_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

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
