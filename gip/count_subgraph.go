package gip

import (
	"context"
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/store/candidates"
)

// counting is how a subgraphGuide hands a state to a candidate space.
type counting struct {
	space *candidates.Space
	rules *table.Costs
	// watched holds the variables that other constraints watch. If they are few, first holds them
	// too, and the search decides them before the rest.
	watched, first []cp.Var
	// wasted counts the steps of counts that were given up.
	wasted int64
	// pivots has the variable to decide next in each state whose count is long, so that
	// the kernel can share the count out or break its symmetry.
	pivots map[string]cp.Var
	// stabilizers remembers groups by the set of fixed vertices.
	stabilizers map[string]stabilizer
}

// stabilizer describes the symmetries that fix the fixed vertices.
type stabilizer struct {
	order *big.Int
	// large says that breaking them in the kernel gains more than a candidate space does.
	// helps says that it gains something, which a long count is worth starting again for.
	large, helps bool
}

// futileSteps is how long a candidate space may look for a match before the kernel's filters get a turn.
const futileSteps = 3_000_000

// newSpace returns nil if the store has none.
func (s *subgraphStore) newSpace(rules *table.Costs) *candidates.Space {
	if s.domains == nil || s.options.Filter == Edge {
		return nil
	}
	p, ok := s.problem.Candidates(s.domains)
	if !ok {
		return nil
	}
	if rules == nil {
		return candidates.NewSpace(p)
	}
	p.Allows, p.Ruled = rules.AllowsVertex, rules.HasEdges()
	if fits := p.Joins; p.Ruled {
		p.Joins = func(u, arc, v, there int32) bool {
			return (fits == nil || fits(u, arc, v, there)) && rules.AllowsPair(u, p.Pattern.To[arc], v, p.Target.To[there])
		}
	}
	return candidates.NewSpace(p)
}

// ExpectCount implements hints.Counter.
func (g *subgraphGuide) ExpectCount() {
	c := &g.counting
	for _, x := range g.vars {
		for h := range g.m.Watchers(x) {
			if own, _ := g.m.Propagator(h).(*table.Map); own == nil || own != g.tables {
				c.watched = append(c.watched, x)
				break
			}
		}
	}
	if g.tables != nil {
		c.rules = g.tables.Rules().Costs()
	}
	c.space, c.stabilizers, c.pivots = g.store.newSpace(c.rules), map[string]stabilizer{}, map[string]cp.Var{}
	if c.space != nil && 2*len(c.watched) <= len(g.vars) {
		c.first = c.watched
	}
}

// Count implements hints.Counter.
func (g *subgraphGuide) Count(ctx context.Context, asked hints.Counting) hints.Counted {
	const quickSteps = 300_000
	c, limit, effort := &g.counting, asked.Limit, g.domains.Work()+g.m.Work()
	if c.space == nil || c.wasted > effort || !g.aloneDecides() || c.stabilizers[g.fixedKey()].large && limit == 0 {
		return hints.Counted{}
	}
	if _, divided := g.pivot(); divided {
		return hints.Counted{}
	}
	order := big.NewInt(1)
	if asked.Distinct {
		order = g.stabilizer(ctx).order
	}
	maps := new(big.Int).Mul(order, big.NewInt(limit))
	if !maps.IsUint64() {
		maps.SetInt64(0)
	}
	before, declined, dividing, matched := c.space.Steps, false, false, false
	count, complete := c.space.Count(maps.Uint64(), func(steps, fruitful int64) bool {
		asked.Offer()
		futile := steps-fruitful > max(fruitful, g.options.thresholds.Wait(futileSteps)+effort)
		declined = futile || steps > quickSteps && limit == 0 && !g.options.NoSymmetry && g.stabilizer(ctx).large
		dividing = limit == 0 && g.shouldDivide(ctx, steps, asked.Shared)
		matched = fruitful > 0
		return declined || dividing || ctx.Err() != nil
	})
	if dividing {
		c.pivots[g.imagesKey()] = g.vars[c.space.Pivot()]
		return hints.Counted{Divided: matched}
	}
	if declined {
		c.wasted += c.space.Steps - before
		return hints.Counted{}
	}
	return hints.Counted{Count: count.Quo(count, order), Complete: complete}
}

// shouldDivide reports that the running count is worth starting again in parts. That throws its
// steps away, so a forecast decides early.
func (g *subgraphGuide) shouldDivide(ctx context.Context, steps int64, shared bool) bool {
	const longSteps, sampleSteps, samples, evenParts = 100_000_000, 10_000_000, 4, 8
	space, wait := g.counting.space, g.options.thresholds.Wait
	if steps <= wait(sampleSteps) || steps >= 2*longSteps || space.Pivot() < 0 {
		return false
	}
	forecast := space.Forecast(steps)
	if forecast <= max(wait(longSteps), samples*steps) {
		return false
	}
	// A count that is small beside the work so far keeps nobody waiting for long.
	return shared && forecast > space.Steps/evenParts || !g.options.NoSymmetry && g.stabilizer(ctx).helps
}

// pivot returns the variable by which the count of the present state is divided.
func (g *subgraphGuide) pivot() (x cp.Var, divided bool) {
	if len(g.counting.pivots) == 0 {
		return 0, false
	}
	x, divided = g.counting.pivots[g.imagesKey()]
	return x, divided
}

func (g *subgraphGuide) imagesKey() string {
	key := []byte(g.fixedKey())
	for _, x := range g.vars {
		if g.m.Fixed(x) {
			key = binary.AppendVarint(key, int64(g.m.Value(x)))
		}
	}
	return string(key)
}

// aloneDecides reports that some variable is open, and that nothing but the map and its rules bears on those.
func (g *subgraphGuide) aloneDecides() bool {
	open := func(x cp.Var) bool { return !g.m.Fixed(x) }
	if slices.ContainsFunc(g.counting.watched, open) || !slices.ContainsFunc(g.vars, open) {
		return false
	}
	if g.tables == nil {
		return true
	}
	g.counting.rules.Refresh()
	return !slices.ContainsFunc(g.tables.Totals(), func(t *table.Total) bool { return !t.Idle() && !t.Settled() })
}

func (g *subgraphGuide) fixedKey() string {
	key := make([]byte, len(g.vars)/8+1)
	for u, x := range g.vars {
		if g.m.Fixed(x) {
			key[u/8] |= 1 << (u % 8)
		}
	}
	return string(key)
}

// stabilizer leaves out of large what only permutes vertices with equal neighbours, which a space multiplies out.
func (g *subgraphGuide) stabilizer(ctx context.Context) stabilizer {
	const largeOrder = 48
	key := g.fixedKey()
	if known, found := g.counting.stabilizers[key]; found {
		return known
	}
	pattern := g.group(sourceSide).g
	cells := automorph.Equitable(pattern)
	for u, x := range g.vars {
		if g.m.Fixed(x) && !cells.Alone(int32(u)) {
			cells.Individualize(int32(u))
			cells.Refine()
		}
	}
	ofTwins := big.NewInt(1)
	for u := range int32(len(g.vars)) {
		twins := int64(1)
		for w := range u {
			if cells.Cell(w) == cells.Cell(u) && !slices.ContainsFunc(pattern.Neighbors(u), func(x int32) bool { return !slices.Contains(pattern.Neighbors(w), x) }) {
				twins++
			}
		}
		ofTwins.Mul(ofTwins, big.NewInt(twins))
	}
	s := stabilizer{order: big.NewInt(1)}
	analysis, _, err := g.analyze(context.WithoutCancel(ctx), cells) // the pattern is small
	if err != nil {
		g.m.Abort(err)
		return s
	}
	s.order = analysis.GroupOrder()
	s.helps = s.order.Cmp(ofTwins) > 0
	s.large = s.order.Cmp(ofTwins.Mul(ofTwins, big.NewInt(largeOrder))) > 0
	g.counting.stabilizers[key] = s
	return s
}
