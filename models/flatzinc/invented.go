package flatzinc

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/search"
)

// reach is the size of the bounds that are invented where none follows. It leaves room for sums and products.
const reach = 1 << 40

// bounded returns the model with a finite domain for each variable. Derived bounds are kept as far as sums of them fit.
func (model *Model) bounded() *Model {
	if !slices.ContainsFunc(model.domains, isUnbounded) {
		return model
	}
	bounds := model.derive(everything())
	for _, largest := range []float64{cp.MaxValue / 2, reach << 10} {
		if wide := model.within(bounds, largest); !errors.Is(wide.build(Options{}).m.Err(), cp.ErrOverflow) {
			return wide
		}
	}
	return model.within(bounds, reach)
}

func (model *Model) within(bounds []interval, largest float64) *Model {
	finite := *model
	finite.domains, finite.invented = slices.Clone(model.domains), true
	for x, b := range bounds {
		if !isUnbounded(model.domains[x]) {
			continue
		}
		low, high := b.low, b.high
		if low < -largest {
			low = min(high, 0) - reach
		}
		if high > largest {
			high = max(low, 0) + reach
		}
		finite.domains[x] = nil
		if low, high := max(low, -largest), min(high, largest); low <= high {
			finite.domains[x] = []span{{int(low), int(high)}}
		}
	}
	return &finite
}

// doubt returns why a complete search of the finite model proves nothing of the true one, or "" if it does.
func (model *Model) doubt(ctx context.Context, finite *Model, r search.Result) string {
	if finite == model || !r.Complete {
		return ""
	}
	better := everything()
	if r.Status == search.Optimal && model.goal == "minimize" {
		better.high = float64(r.Objective - 1)
	} else if r.Status == search.Optimal {
		better.low = float64(r.Objective + 1)
	}
	bounds := model.derive(better)
	if slices.ContainsFunc(bounds, func(b interval) bool { return b.low > b.high }) {
		return ""
	}
	cut := make([]bool, len(bounds))
	for x, b := range bounds {
		searched := finite.domains[x]
		cut[x] = isUnbounded(model.domains[x]) && (searched == nil || b.low < float64(searched[0].low) || b.high > float64(searched[0].high))
	}
	first := slices.Index(cut, true)
	if first < 0 || r.Status != search.Satisfiable && finite.refutesWithout(ctx, cut, r) {
		return ""
	}
	return fmt.Sprintf("nothing is proved, since %s has no bounds that isoprop can derive and hold; declare some", model.declarations[first].name)
}

// refutesWithout reports whether the constraints on the other variables allow no solution, or no better one.
func (model *Model) refutesWithout(ctx context.Context, cut []bool, r search.Result) bool {
	const leastNodes, effort = 10_000, 10
	isCut := func(e expression) (found bool) {
		eachVariable(e, func(x int) { found = found || cut[x] })
		return found
	}
	relaxed := *model
	relaxed.constraints = slices.DeleteFunc(slices.Clone(model.constraints), func(c item) bool { return isCut(c.expression) })
	relaxed.domains = slices.Clone(model.domains)
	for x := range cut {
		if cut[x] {
			relaxed.domains[x] = []span{{0, 0}}
		}
	}
	b := relaxed.build(Options{})
	switch {
	case r.Status != search.Optimal || isCut(model.objective):
	case model.goal == "minimize":
		b.m.SetMax(b.variable(model.objective), r.Objective-1)
	default:
		b.m.SetMin(b.variable(model.objective), r.Objective+1)
	}
	how := b.searchOptions()
	how.Limit, how.Threads, how.NodeLimit = 1, 1, leastNodes+effort*r.Stats.Nodes
	again, err := search.Count(ctx, b.m, how)
	return err == nil && again.Status == search.Unsatisfiable
}
