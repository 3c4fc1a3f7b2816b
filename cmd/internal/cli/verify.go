package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/models"
)

// verifier is one run of the verify command.
type verifier struct {
	*app
	results []*saved
	model   *models.Model
	// graphs holds those of each file by their numbers from 1. The only one of a file is also at 0.
	graphs []map[int]*graph.Graph
}

func (a *app) verifyCommand() *cobra.Command {
	v := &verifier{app: a}
	c := &cobra.Command{
		Use:   "verify INPUT... RESULT.json",
		Short: "Check a saved result against its inputs, without the solver",
		Long: `Check a saved result against its inputs, without the solver.
Give the same inputs, and the same label and direction flags, as for the run
that made it. Fields that only a search could confirm are named as not checked.`,
		Example: `  isoprop iso --json a.g6 b.g6 > result.json
  isoprop verify a.g6 b.g6 result.json
  isoprop verify model.gip result.json`,
		Args: arguments(2, 3),
		RunE: a.run(v.verify),
	}
	a.input.addTo(c)
	a.input.addSMARTSTo(c)
	a.input.addStereoTo(c)
	c.Flags().BoolVar(&a.out.json, "json", false, "print JSON")
	return c
}

func (s *saved) isCheckable() bool {
	return slices.ContainsFunc([]string{"mapping", "maps", "generators", "deleted", "added"}, s.has)
}

func (v *verifier) verify(ctx context.Context, paths []string) (status exitStatus, err error) {
	if err := checkStandardInput(paths); err != nil {
		return exitError, err
	}
	inputs, path := paths[:len(paths)-1], paths[len(paths)-1]
	v.results, err = v.readSaved(path)
	if err != nil {
		return exitError, err
	}
	first := slices.IndexFunc(v.results, (*saved).isCheckable)
	if first < 0 {
		return exitError, fmt.Errorf(`%s: holds no "mapping" to check, and no "maps", "generators" or changed edges`, inputName(path))
	}
	if err := v.readInputs(inputs, v.results[first]); err != nil {
		return exitError, err
	}
	fault := v.checkAll(ctx)
	v.out.finish(func() { v.writeVerdict(fault) })
	if fault != nil {
		return exitNo, nil //nolint:nilerr // a fault of the result is an answer
	}
	return exitYes, nil
}

func (v *verifier) readInputs(paths []string, first *saved) (err error) {
	if first.has("mapping") != (len(paths) == 2) {
		return errors.New(`a result with a "mapping" needs two files of graphs, and any other result one input`)
	}
	if first.has("maps") {
		v.model, err = v.readModel(paths[0])
		return err
	}
	options, err := v.input.options()
	var seen attributeSurvey
	for i := 0; i < len(paths) && err == nil; i++ {
		graphs, count := map[int]*graph.Graph{}, 0
		err = v.eachRecord(paths[i], options, func(_ format.Format, record format.Record) error {
			g, err := record.Graph()
			if err == nil {
				seen.add(g)
			}
			graphs[originOf(record, count).number], graphs[0] = g, g
			count++
			return err
		})
		if count != 1 {
			delete(graphs, 0)
		}
		v.graphs = append(v.graphs, graphs)
	}
	if err != nil {
		return err
	}
	return seen.review(&v.input)
}

func (v *verifier) checkAll(ctx context.Context) error {
	solutions := map[[2]int]map[string]bool{}
	for i, s := range v.results {
		place := [2]int{s.Pattern, s.Graph}
		if s.has("mapping") || s.has("maps") {
			solutions[place] = withKey(solutions[place], s.solutionKey())
		}
		fault := cmp.Or(v.check(ctx, s, i), s.checkCount(len(solutions[place])))
		if fault != nil && len(v.results) > 1 {
			return fmt.Errorf("line %d: %w", s.line, fault)
		}
		if fault != nil {
			return fault
		}
	}
	return nil
}

func withKey(set map[string]bool, key string) map[string]bool {
	if set == nil {
		set = map[string]bool{}
	}
	set[key] = true
	return set
}

func (s *saved) solutionKey() string {
	sorted := func(m savedMapping) savedMapping {
		return slices.SortedFunc(slices.Values(m), func(a, b [2]string) int { return strings.Compare(a[0], b[0]) })
	}
	key := fmt.Sprintf("%q %s", sorted(s.Mapping), slices.Concat(s.EdgeMaps, fmt.Appendf(nil, "%s", s.Variables)))
	for _, name := range slices.Sorted(maps.Keys(s.Maps)) {
		key += fmt.Sprintf("%q", sorted(s.Maps[name]))
	}
	return key
}

// checkCount can refute a count by the solutions that came with it, but never confirm one.
func (s *saved) checkCount(solutions int) error {
	count, isNumber := new(big.Int).SetString(s.Count, 10)
	switch {
	case s.has("count") && (!isNumber || count.Cmp(big.NewInt(int64(solutions))) < 0):
		return fmt.Errorf("the count is %s, but %d different solutions are given", s.Count, solutions)
	case s.Status == "unsatisfiable" && solutions > 0:
		return errors.New("the status is unsatisfiable, but a solution is given")
	}
	return nil
}

func (v *verifier) check(ctx context.Context, s *saved, index int) error {
	switch {
	case !s.isCheckable():
		return nil
	case s.has("maps") != (v.model != nil) || s.has("mapping") != (len(v.graphs) == 2):
		return errors.New("this result is of another command than the first")
	case s.has("maps"):
		return v.checkSolution(s)
	case s.has("mapping"):
		source, target := v.graphs[0][s.Pattern], v.graphs[1][s.Graph]
		if source == nil || target == nil {
			return errors.New("the result does not name a pattern and a graph that the files have")
		}
		return v.checkMapping(ctx, s, source, target)
	}
	g := cmp.Or(v.graphs[0][0], v.graphs[0][index+1])
	switch {
	case g == nil:
		return errors.New("there are more results than graphs")
	case s.has("generators"):
		return s.checkGenerators(g)
	}
	return s.checkChange(g)
}

func (v *verifier) writeVerdict(fault error) {
	unchecked := uncheckedFields(v.results)
	switch {
	case v.out.json:
		v.out.line(func(j *jsonObject) {
			j.literal("valid", fmt.Sprint(fault == nil))
			if fault != nil {
				j.text("reason", fault.Error())
			} else if len(unchecked) > 0 {
				j.key("unchecked").array(len(unchecked), func(i int) { v.out.quoted(unchecked[i]) })
			}
		})
	case fault != nil:
		fmt.Fprintln(v.out, "not valid:", fault)
	default:
		fmt.Fprintln(v.out, "valid")
		if len(unchecked) > 0 {
			v.note("not checked, since that takes a search: " + strings.Join(unchecked, ", "))
		}
	}
}
