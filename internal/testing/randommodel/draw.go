package randommodel

import (
	"fmt"
	"math/big"
	"slices"
)

func (m *Model) drawStatements() {
	r := m.random
	for range pick(r, 0, 1, 1, 1, 2, 3) {
		m.rules = append(m.rules, m.drawCondition(1))
	}
	if r.IntN(2) == 0 {
		m.objective = m.drawCombination()
	}
}

// sample returns an assignment, or nil if there is no map.
func (m *Model) sample() *world {
	if len(m.samples) == 0 {
		return nil
	}
	return m.worldOf(pick(m.random, m.samples...), m.random.IntN(m.values))
}

func (m *Model) drawRelation() relation {
	return pick[relation](m.random, "<=", "<=", "<=", ">=", ">=", "<", ">", "==", "!=")
}

func (m *Model) drawCondition(depth int) condition {
	switch choice := m.random.IntN(8 + 2*depth); {
	case choice < 3:
		return m.drawForall()
	case choice < 6:
		c := comparison{m.drawCombination(), m.drawRelation(), m.drawNumber()}
		if w := m.sample(); w != nil {
			c.limit = plus(c.value(w), times(m.step(), integer(pick(m.random, 0, 0, 1, -1))))
		}
		return c
	case choice < 8:
		return m.drawStatement()
	case choice == 8:
		return negation{m.drawCondition(depth - 1)}
	}
	return either{m.drawCondition(depth - 1), m.drawCondition(depth - 1)}
}

// drawForall takes a limit that some map just keeps.
func (m *Model) drawForall() forall {
	f := forall{m.drawFamily(), m.drawRelation(), m.drawNumber()}
	w := m.sample()
	if w == nil || len(f.values(w)) == 0 {
		return f
	}
	f.limit = slices.MaxFunc(f.values(w), (*big.Int).Cmp)
	if f.relation[0] == '>' {
		f.limit = slices.MinFunc(f.values(w), (*big.Int).Cmp)
	}
	return f
}

// drawStatement makes a rule on one or two named vertices.
func (m *Model) drawStatement() statement {
	r, g, h := m.random, m.source, m.target
	a, b, v, y := r.IntN(len(g.vertices)), r.IntN(len(g.vertices)), r.IntN(len(h.vertices)), r.IntN(len(h.vertices))
	if w := m.sample(); w != nil && w.image[a] != unmapped {
		v = w.image[a]
	}
	fa, fb := fmt.Sprintf(`f(G["%d"])`, g.vertices[a].name), fmt.Sprintf(`f(G["%d"])`, g.vertices[b].name)
	hv, hy := fmt.Sprintf(`H["%d"]`, h.vertices[v].name), fmt.Sprintf(`H["%d"]`, h.vertices[y].name)
	options := []statement{
		{fa + " == " + hv, func(w *world) bool { return w.image[a] == v }},
		{fa + " != " + hv, func(w *world) bool { return w.image[a] != v }},
		{fa + " in {" + hv + ", " + hy + "}", func(w *world) bool { return w.image[a] == v || w.image[a] == y }},
		{"not adjacent(" + fa + ", " + fb + ")", func(w *world) bool { return h.between[[2]int{w.image[a], w.image[b]}] == nil }},
	}
	if !m.isPartial() {
		options = append(options, statement{fa + ".x <= " + fb + ".x", func(w *world) bool { return h.vertices[w.image[a]].x.Cmp(h.vertices[w.image[b]].x) <= 0 }})
	}
	return pick(r, options...)
}

func (m *Model) drawWeight() *big.Int {
	return pick(m.random, integer(1), integer(1), integer(-1), integer(3), m.drawNumber())
}

func (m *Model) drawCombination() (c combination) {
	for range pick(m.random, 1, 1, 2, 3) {
		c = append(c, weighted{m.drawWeight(), m.drawTerm()})
	}
	return c
}

func (m *Model) drawTerm() number {
	switch choice := m.random.IntN(8); {
	case choice == 0 && m.values > 1:
		return phrase{"k", func(w *world) *big.Int { return integer(w.k) }}
	case choice < 3 && m.Kind == partial:
		return phrase{"edits(f)", func(w *world) *big.Int { return integer(m.edits(w.image)) }}
	case choice < 5 && m.isPartial():
		mapped := family{local: local{m.drawSort(), "1", func(*world, int, int) *big.Int { return unit }}}
		m.noteSize(mapped)
		return aggregate{"sum", mapped}
	case m.isPartial():
		return m.drawAggregate("sum")
	}
	return m.drawAggregate(pick(m.random, "sum", "sum", "min", "max"))
}

func (m *Model) drawAggregate(function string) aggregate { return aggregate{function, m.drawFamily()} }

// drawSort keeps off parallel edges, which have no one image.
func (m *Model) drawSort() int {
	if m.source.parallel || m.target.parallel {
		return vertices
	}
	return pick(m.random, vertices, vertices, edges)
}

func (m *Model) drawFamily() family {
	f := family{local: m.drawLocal(m.drawSort())}
	if m.random.IntN(5) == 0 {
		f.floor = m.source.own(f.sort, m.random.IntN([2]int{len(m.source.vertices), len(m.source.edges)}[f.sort]))
	}
	m.noteSize(f)
	return f
}

func (m *Model) noteSize(f family) {
	items := [2]int{len(m.source.vertices), len(m.source.edges)}[f.sort]
	included := slices.DeleteFunc(sequence(0, items), func(item int) bool { return !f.includes(m, item) })
	m.HasShortFamily = m.HasShortFamily || len(included) < max(3, (items+15)/16)
}

func (m *Model) drawLocal(sort int) local {
	here := func(item int) *big.Int { return m.source.own(sort, item) }
	there := func(image int) *big.Int { return m.target.own(sort, image) }
	limit := m.drawNumber()
	options := []local{
		{sort, "{f}.{a}", func(_ *world, _, image int) *big.Int { return there(image) }},
		{sort, "abs({q}.{a} - {f}.{a})", func(_ *world, item, image int) *big.Int { return gap(here(item), there(image)) }},
		{sort, "({f}.{a} > " + format(limit) + ")", func(_ *world, _, image int) *big.Int { return truth(there(image).Cmp(limit) > 0) }},
		{sort, "({q}.{a} != {f}.{a})", func(_ *world, item, image int) *big.Int { return truth(here(item).Cmp(there(image)) != 0) }},
		{sort, "({q}.{a} * {f}.{a})", func(_ *world, item, image int) *big.Int { return times(here(item), there(image)) }},
	}
	if sort == vertices {
		return pick(m.random, append(options, local{sort, "degree({f})", func(_ *world, _, image int) *big.Int { return integer(m.target.degree(image)) }})...)
	}
	return pick(m.random, append(options, local{sort, "({s}.x - 2 * {t}.x)", func(w *world, item, _ int) *big.Int {
		e := m.source.edges[item]
		return minus(m.target.vertices[w.image[e.from]].x, times(integer(2), m.target.vertices[w.image[e.to]].x))
	}})...)
}
