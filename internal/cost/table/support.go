package table

import (
	"github.com/isoprop/isoprop/internal/data/wide"
)

// support shows that a greatest value can still reach its variable's least: vertex u at v,
// perhaps with its neighbour w at y, gives that much.
type support struct {
	u, v, w, y int32
	value      wide.Int
	// first is the vertex before which none can give enough.
	first int
}

// needed returns what the greatest value must reach, if no fixed part does.
func (t *Total) needed() (wide.Int, bool) {
	least := wide.Of(t.f.Model.Min(t.Var)).Up(t.spec.Shift).Sub(t.sides[0].base)
	return least, t.fixed.Less(least)
}

func (t *Total) supports(s *support, least wide.Int) bool {
	m, vars := t.f.Model, t.f.Vars
	return !s.value.Less(least) && !t.sides[0].Limit().Less(s.value) && m.Contains(vars[s.u], int(s.v)) && m.Contains(vars[s.w], int(s.y))
}

func (t *Total) findSupport() bool {
	least, open := t.needed()
	if !open || t.supports(&t.support, least) {
		return true
	}
	m := t.f.Model
	for u := t.support.first; u < len(t.f.Vars); u++ {
		if t.findSupportAt(int32(u), least) || m.Context().Err() != nil {
			m.SetInt(&t.support.first, u)
			return true
		}
	}
	return false
}

// findSupportAt takes the greatest value at a vertex, which helps where that is maximized.
func (t *Total) findSupportAt(u int32, least wide.Int) (found bool) {
	f, a := t.f, t.sides[0].Aggregate
	try := func(s support) {
		if t.supports(&s, least) {
			s.first = t.support.first
			t.support = s
			least = s.value.Add(wide.Of(1))
			found = true
		}
	}
	f.values = f.Model.AppendValues(f.values[:0], f.Vars[u])
	f.Model.Charge(stepsPerValue * len(f.values))
	for _, value := range f.values {
		v := int32(value)
		try(support{u: u, v: v, w: u, y: v, value: t.guardedVertex(u, v)})
		if a.HasEdges() {
			f.eachPair(u, v, func(w, y int32) { try(support{u: u, v: v, w: w, y: y, value: t.guardedPair(u, w, v, y)}) })
		}
	}
	return found
}

// eachPair visits each later neighbour w of u with each image y that it can have next to v.
func (f *Map) eachPair(u, v int32, visit func(w, y int32)) {
	for _, w := range f.Shapes[0].Neighbors(u) {
		if w < u {
			continue
		}
		f.Model.Charge(int(f.Shapes[1].Degree(v)))
		for _, y := range f.Shapes[1].Neighbors(v) {
			if f.Model.Contains(f.Vars[w], int(y)) {
				visit(w, y)
			}
		}
	}
}

// Support returns a pair that some greatest value needs in order to be reached, if there is one.
func (f *Map) Support() (u, v int32, ok bool) {
	for _, t := range f.maxima {
		least, open := t.needed()
		s := &t.support
		switch {
		case !open || !t.supports(s, least):
		case !f.Model.Fixed(f.Vars[s.u]):
			return s.u, s.v, true
		case !f.Model.Fixed(f.Vars[s.w]):
			return s.w, s.y, true
		}
	}
	return 0, 0, false
}

// SupportBy takes the supports from a whole map where it can, so that the search may follow that map.
func (f *Map) SupportBy(image func(u int32) int32) {
	for _, t := range f.maxima {
		least, open := t.needed()
		for u := int32(0); open && int(u) < len(f.Vars); u++ {
			open = !t.supportAt(u, image, least)
		}
	}
}

func (t *Total) supportAt(u int32, image func(u int32) int32, least wide.Int) (found bool) {
	v := image(u)
	s := support{u: u, v: v, w: u, y: v, value: t.guardedVertex(u, v), first: t.support.first}
	for _, w := range t.f.Shapes[0].Neighbors(u) {
		if t.sides[0].HasEdges() && !t.supports(&s, least) {
			s.w, s.y = w, image(w)
			s.value = t.guardedPair(u, w, v, s.y)
		}
	}
	found = t.supports(&s, least)
	if found {
		t.support = s
	}
	return found
}
