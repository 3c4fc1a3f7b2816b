package automorph

import "github.com/isoprop/isoprop/internal/ir/parity"

// applyParity splits the cells into sets that every automorphism keeps. Their order
// depends on the numbering, so canonical forms use labelByParity instead.
func (c *core) applyParity() appliedInvariant {
	filter := parity.Filter{Source: c.p, Target: c.p}
	filter.Run(c.ctx) // the identity is a solution
	c.p.Charge(int(filter.Work))
	keys, _ := filter.Keys()
	return c.applyKeys(appliedInvariant{before: c.p.Clone(), keys: keys}, keys)
}

// repeat splits this core as an earlier one was, if the two can be isomorphic.
func (c *core) repeat(earlier appliedInvariant) (got appliedInvariant, possible bool) {
	if earlier.before == nil {
		return c.applyInvariant(earlier.invariant, nil), true
	}
	filter := parity.Filter{Source: earlier.before, Target: c.p}
	possible = filter.Run(c.ctx)
	c.p.Charge(int(filter.Work))
	if !possible {
		return got, false
	}
	// Each vertex takes the key of any vertex that it may be the image of.
	sourceKeys, keys := filter.Keys()
	translated := map[[2]int32]int32{}
	for u, key := range sourceKeys {
		translated[[2]int32{earlier.before.Cell(int32(u)), key}] = earlier.keys[u]
	}
	for v, key := range keys {
		keys[v] = translated[[2]int32{c.p.Cell(int32(v)), key}]
	}
	return c.applyKeys(got, keys), true
}

// labelByParity splits the cells canonically for as long as linear algebra can, and reports
// whether that has labelled the core.
func (c *core) labelByParity() bool {
	for mark := -1; c.p.Mark() > mark && !c.p.Discrete(); {
		mark = c.p.Mark()
		if keys := parity.CanonicalKeys(c.ctx, c.p); keys != nil {
			c.p.SplitAll(keys)
			c.p.Refine()
		}
	}
	c.done = c.done || c.ctx.Err() != nil
	return c.p.Discrete() && !c.done
}
