// Package models reads and solves models in isoprop's language, which
// docs/language.md describes.
package models

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/big"
	"os"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/data/decimal"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/models/internal/eval"
	"github.com/isoprop/isoprop/models/internal/expr"
	"github.com/isoprop/isoprop/models/internal/formula"
	"github.com/isoprop/isoprop/models/internal/syntax"
	"github.com/isoprop/isoprop/models/internal/types"
)

// Options steer reading a model. The zero value is the default.
type Options struct {
	// Read is how graph files are read, where the model does not say.
	Read format.Options
}

// Model is a checked model with its graphs loaded. It can be solved many times,
// but by one goroutine at a time.
type Model struct{ program *expr.Program }

// maxModelBytes is far beyond a model that a person or a script would write.
const maxModelBytes = 64 << 20

// Load reads a model file and the graphs that it names, relative to itself. A
// mistake in the model is an *Error.
func Load(path string, options Options) (*Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	defer file.Close()
	return Read(file, path, options)
}

// Read is Load for a model that is not in a file. Its name serves messages, and
// graphs are found relative to it.
func Read(input io.Reader, name string, options Options) (_ *Model, err error) {
	defer fault.Catch(&err)
	defer publish(&err)
	text, err := format.ReadText(input, name, format.Options{MaxBytes: maxModelBytes, Note: options.Read.Note})
	if err != nil {
		return nil, err
	}
	defer syntax.Catch(&err)
	return &Model{types.Check(&syntax.Source{Name: name, Text: string(text)}, options.Read)}, nil
}

// HasObjective reports whether the model minimizes or maximizes.
func (m *Model) HasObjective() bool { return m.program.Objectives != nil }

// Check evaluates the model as written on a saved solution, without the solver. Each map is given
// as pairs of names, and each variable as in Variable.Values. It returns the objective, or "" if there is none.
func (m *Model) Check(maps map[string][][2]string, variables map[string][]int) (objective string, err error) {
	objectives, err := m.CheckSaved(Saved{Maps: maps, Variables: variables})
	return append(objectives, "")[0], err
}

// Saved is a solution as a file holds it.
type Saved struct {
	// Maps holds pairs of names, and Edges the Map.EdgeImage of each map with edges.
	Maps  map[string][][2]string
	Edges map[string][]int
	// Variables is as in Variable.Values.
	Variables map[string][]int
	// Objectives may hold the decimals that it claims. Parallel edges pair up so as to give them, if they can.
	Objectives []string
}

// CheckSaved is Check for any model. It returns all objectives.
func (m *Model) CheckSaved(s Saved) (objectives []string, err error) {
	defer fault.Catch(&err)
	defer publish(&err)
	defer syntax.Catch(&err)
	var claimed []*big.Rat
	for _, text := range s.Objectives {
		number, _ := graph.ParseNumber(text)
		if value, ok := new(big.Rat).SetString(number.String()); ok {
			claimed = append(claimed, value)
		}
	}
	values, err := eval.CheckSaved(m.program, eval.Saved{Maps: s.Maps, Edges: s.Edges, Variables: s.Variables}, claimed)
	return objectiveTexts(m.program, values), err
}

// BetterThan returns the model with the added requirement that its first objective beats a decimal.
func (m *Model) BetterThan(value string) (*Model, error) {
	parsed, ok := graph.ParseNumber(value)
	switch {
	case !m.HasObjective():
		return nil, errors.New("the model has no objective")
	case !ok || len(parsed.String()) > expr.MaxDigits:
		return nil, fmt.Errorf("expected a number for the objective to beat, not %q", value)
	}
	number := decimal.Number(parsed.String())
	return &Model{requiring(m.program, m.program.Objective.Compared(number.Scaled(number.Places()), number.Places(), false))}, nil
}

// requiring returns a program with one more requirement, which belongs to its objective.
func requiring(p *expr.Program, condition *expr.Node) *expr.Program {
	stricter := *p
	stricter.Requirements = append(slices.Clip(p.Requirements), condition)
	stricter.StatementOf = maps.Clone(p.StatementOf)
	stricter.StatementOf[condition] = p.Objective.At
	return &stricter
}

// WritePlainCNF writes DIMACS CNF that is satisfiable exactly if the model is. Unlike WriteCNF it takes nothing
// from the solver. It refuses a formula of over 30 million literals.
func (m *Model) WritePlainCNF(ctx context.Context, w io.Writer) (err error) {
	defer fault.Catch(&err)
	defer publish(&err)
	defer syntax.Catch(&err)
	return formula.Write(ctx, w, m.program)
}
