package cli

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/models"
	"github.com/isoprop/isoprop/search"
)

// explanation is what solve --explain adds to an answer.
type explanation struct {
	plan []models.Step
	// conflict is nil unless the model has no solution.
	conflict *models.Conflict
}

func (a *app) explainPlan(ctx context.Context, model *models.Model) (*explanation, error) {
	plan, err := model.Plan(ctx)
	if err != nil && !errors.Is(err, ctx.Err()) {
		return nil, err
	}
	for _, s := range plan {
		text := fmt.Sprintf("line %d: %s, %d terms", s.Line, s.Method, s.Size)
		if s.Size == 1 {
			text = strings.TrimSuffix(text, "s")
		}
		if s.Warning != "" {
			text += "; warning: " + s.Warning
		}
		a.note(text)
	}
	return &explanation{plan: plan}, nil
}

// explainConflict is for a model without a solution.
func (r *answer) explainConflict(ctx context.Context, model *models.Model, options gip.Options, reason string) error {
	if r.explanation == nil {
		if file, isFile := r.out.host.Stderr.(*os.File); isFile && isTerminal(file) {
			r.note("--explain finds the requirements that conflict")
		}
		return nil
	}
	r.out.record(func() {
		r.out.lastWords = func() {
			r.writeVerdict(search.Result{Status: search.Unsatisfiable, Count: new(big.Int), Complete: true}, reason, nil)
		}
	})
	conflict, err := model.Conflict(ctx, options)
	r.explanation.conflict = &conflict
	lines := strings.ReplaceAll(strings.Trim(fmt.Sprint(conflict.Lines), "[]"), " ", ", ")
	switch len(conflict.Lines) {
	case 0:
		r.note("the maps alone have no solution")
	case 1:
		r.note("the requirement on line " + lines + " cannot hold")
	default:
		last := strings.LastIndex(lines, ",")
		r.note("the requirements on lines " + lines[:last] + " and" + lines[last+1:] + " conflict")
	}
	if !conflict.Minimal {
		r.note("this conflict may not be minimal")
	}
	return err
}

func (e *explanation) addTo(j *jsonObject) {
	j.key("plan").array(len(e.plan), func(i int) {
		j.out.object(func(j *jsonObject) {
			j.number("line", e.plan[i].Line)
			j.text("method", e.plan[i].Method)
			j.number("size", e.plan[i].Size)
			if e.plan[i].Warning != "" {
				j.text("warning", e.plan[i].Warning)
			}
		})
	})
	if e.conflict != nil {
		j.key("conflict").numbers([]int{len(e.conflict.Lines)}, e.conflict.Lines)
		j.literal("conflict_minimal", strconv.FormatBool(e.conflict.Minimal))
	}
}
