package randommodel

import (
	"math/big"
	"slices"
)

// world is one assignment.
type world struct {
	*Model
	image []int
	k     int
	// items lists the vertices and the edges that aggregates range over.
	items [2][]int
}

func (m *Model) worldOf(image []int, k int) *world {
	return &world{m, image, k, [2][]int{sequence(0, len(m.source.vertices)), sequence(0, len(m.source.edges))}}
}

// The sorts of item.
const (
	vertices = iota
	edges
)

// imageOf returns the image of a vertex or an edge, or unmapped.
func (w *world) imageOf(sort, item int) int {
	if sort == vertices {
		return w.image[item]
	}
	e := w.source.edges[item]
	for _, there := range w.target.between[[2]int{w.image[e.from], w.image[e.to]}] {
		if w.Kind == partial || w.target.edges[there].label == e.label {
			return there
		}
	}
	return unmapped
}

// own is the attribute of an item, x or w.
func (g *graph) own(sort, item int) *big.Int {
	if sort == vertices {
		return g.vertices[item].x
	}
	return g.edges[item].w
}

// local is a number that reads one item and its image. Its layout has the item as {q}, its image as {f},
// the attribute as {a}, and the images of an edge's ends as {s} and {t}.
type local struct {
	sort   int
	layout string
	at     func(w *world, item, image int) *big.Int
}

// family is a local for each item that has an image, and whose attribute is at least a floor.
type family struct {
	local
	floor *big.Int // nil for none
}

func (f family) includes(m *Model, item int) bool {
	return f.floor == nil || m.source.own(f.sort, item).Cmp(f.floor) >= 0
}

func (f family) values(w *world) (values []*big.Int) {
	for _, item := range w.items[f.sort] {
		if image := w.imageOf(f.sort, item); image != unmapped && f.includes(w.Model, item) {
			values = append(values, f.at(w, item, image))
		}
	}
	return values
}

type number interface {
	value(w *world) *big.Int
	text(w *wording) string
}

type condition interface {
	holds(w *world) bool
	text(w *wording) string
}

// aggregate is the sum, min or max of a family.
type aggregate struct {
	function string
	family
}

func (a aggregate) value(w *world) *big.Int {
	values, sum := a.values(w), new(big.Int)
	switch a.function {
	case "min":
		return slices.MinFunc(values, (*big.Int).Cmp)
	case "max":
		return slices.MaxFunc(values, (*big.Int).Cmp)
	}
	for _, value := range values {
		sum.Add(sum, value)
	}
	return sum
}

// phrase is a number with one wording.
type phrase struct {
	words string
	of    func(w *world) *big.Int
}

func (p phrase) value(w *world) *big.Int { return p.of(w) }

type weighted struct {
	weight *big.Int
	number
}

// combination is a weighted sum.
type combination []weighted

func (c combination) value(w *world) *big.Int {
	sum := new(big.Int)
	for _, term := range c {
		sum.Add(sum, times(term.weight, term.value(w)))
	}
	return sum
}

type relation string

func (r relation) accepts(a, b *big.Int) bool {
	order := a.Cmp(b)
	return map[relation]bool{"<": order < 0, "<=": order <= 0, "==": order == 0, "!=": order != 0, ">=": order >= 0, ">": order > 0}[r]
}

// comparison relates a number to a limit.
type comparison struct {
	number
	relation relation
	limit    *big.Int
}

func (c comparison) holds(w *world) bool { return c.relation.accepts(c.value(w), c.limit) }

// forall relates each member of a family to a limit.
type forall struct {
	family
	relation relation
	limit    *big.Int
}

func (f forall) holds(w *world) bool {
	return !slices.ContainsFunc(f.values(w), func(value *big.Int) bool { return !f.relation.accepts(value, f.limit) })
}

// statement is a condition with one wording.
type statement struct {
	words string
	of    func(w *world) bool
}

func (s statement) holds(w *world) bool { return s.of(w) }

type negation struct{ condition }

func (n negation) holds(w *world) bool { return !n.condition.holds(w) }

type either [2]condition

func (e either) holds(w *world) bool { return e[0].holds(w) || e[1].holds(w) }

// pinned pairs the vertices with equal pins.
type pinned struct{}

func (pinned) holds(w *world) bool {
	for u, v := range w.image {
		if pin := w.source.vertices[u].pin; pin > 0 && (v == unmapped || w.target.vertices[v].pin != pin) {
			return false
		}
	}
	return true
}
