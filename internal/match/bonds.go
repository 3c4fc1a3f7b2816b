package match

import (
	"slices"

	"github.com/isoprop/isoprop/internal/cost/relation"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// bond is a relation between several items of a space.
type bond struct {
	*relation.Relation
	items []int32
	// implied says that it follows from the others, and so ties nothing together.
	implied bool
	// keys is by item. It is nil without a window.
	keys []*keys
	// fingers holds, by item, the last range of places. The next is near it while edges are tried in order.
	fingers [][2]int
	// rows holds what is known of a test of two items, by the side that is placed and its place.
	rows [2][]*pairRow
	// tested and passed count places, which tells how selective it is.
	tested, passed float32
}

// demand is what a bond asks of one of its items.
type demand struct {
	*bond
	side int
}

// links is what joins the items beside the arcs.
type links struct {
	edges []edgeItem
	// edgesAt is by vertex, and the rest are by item.
	edgesAt [][]edgeEnd
	unary   map[int32][]*relation.Relation
	bonds   [][]*bond
	// anchors are the items whose images shrink a list to a neighbourhood.
	anchors [][]int32
	// carried holds the arcs whose work an edge item does.
	carried bitset.Set
	// pairWords counts the memory of the bonds' rows.
	pairWords, maxPairWords int
	images                  []int
	around                  []int32
	// preloaded keeps the compiler from dropping reads.
	preloaded int32
}

// readRelations needs no candidates.
func (s *Space) readRelations() {
	stated, implied := relation.Tighten(s.Relations)
	s.chooseEdges(slices.Concat(stated, implied))
	s.unary, s.bonds = map[int32][]*relation.Relation{}, make([][]*bond, s.Source.Order()+len(s.edges))
	for _, r := range stated {
		s.addBond(r, false)
	}
	for _, r := range implied {
		s.addBond(r, true)
	}
	if s.Parallels != nil && !s.Shared {
		s.keepParallelsApart()
	}
	s.findAnchors()
	s.maxPairWords = memory.CacheBytes() / 8
}

func (s *Space) itemOf(stated int32) int32 {
	if !s.isEdge(stated) {
		return stated
	}
	n := s.Source.Order()
	at, _ := slices.BinarySearchFunc(s.edges, int(stated)-n, func(e edgeItem, wanted int) int { return e.edge - wanted })
	return int32(n + at)
}

func (s *Space) addBond(r *relation.Relation, implied bool) {
	b := &bond{Relation: r, implied: implied, fingers: make([][2]int, len(r.Items)), tested: 2, passed: 1}
	for _, item := range r.Items {
		b.items = append(b.items, s.itemOf(item))
	}
	if len(b.items) == 1 {
		s.unary[b.items[0]] = append(s.unary[b.items[0]], r)
		return
	}
	for _, item := range b.items {
		s.bonds[item] = append(s.bonds[item], b)
	}
}

// keepParallelsApart gives different images to the edges that could share one.
func (s *Space) keepParallelsApart() {
	source, _ := s.Graphs()
	n := int32(s.Source.Order())
	edge := &relation.Key{At: func(image int) wide.Int { return wide.Of(image / 2) }}
	for i, e := range s.edges {
		item := n + int32(i)
		for _, other := range s.edgesAt[e.ends[0]] {
			f := s.edgeOf(other.item)
			parallel := other.side == 0 && f.ends == e.ends || !source.Directed() && f.ends == [2]int32{e.ends[1], e.ends[0]}
			if other.item < item && parallel && source.EdgeLabel(e.edge) == source.EdgeLabel(f.edge) && !s.differByKey(item, other.item) {
				window := &relation.Window{Terms: []relation.Term{{Key: edge}, {Key: edge, Negated: true}}}
				s.addBond(&relation.Relation{Items: []int32{n + int32(e.edge), n + int32(f.edge)}, Window: window, Outside: true}, false)
			}
		}
	}
}

// differByKey reports that a window keeps two items from having one image.
func (s *Space) differByKey(a, b int32) bool {
	return slices.ContainsFunc(s.bonds[a], func(r *bond) bool {
		w := r.Window
		isDifference := w != nil && len(w.Terms) == 2 && w.Terms[0].Key == w.Terms[1].Key && w.Terms[0].Negated != w.Terms[1].Negated
		return isDifference && slices.Contains(r.items, b) && w.Has(wide.Int{}) == r.Outside && s.edgeOf(a).ends == s.edgeOf(b).ends
	})
}

// findAnchors lets a related edge carry its arc, which spares intersecting the lists of hubs. Arcs stay where they
// hold prices, and where a map of vertices counts once, since those may then be the shorter way.
func (s *Space) findAnchors() {
	s.carried, s.anchors = bitset.New(len(s.Source.To)), make([][]int32, len(s.bonds))
	carries := !s.hidesEdges() && !slices.ContainsFunc(s.Sums, table.Bounded.HasEdges)
	for i := range s.edges {
		e, item := &s.edges[i], int32(s.Source.Order()+i)
		s.anchors[item] = e.ends[:]
		if !e.related || e.ends[0] == e.ends[1] {
			continue
		}
		for _, u := range e.ends {
			s.anchors[u] = append(s.anchors[u], item)
		}
		if carries {
			bitset.Add(s.carried, s.arcOf(e))
			bitset.Add(s.carried, s.Reverse(s.arcOf(e)))
		}
	}
	for u := range int32(s.Source.Order()) {
		for arc := s.Source.Start[u]; arc < s.Source.Start[u+1]; arc++ {
			if !bitset.Has(s.carried, arc) {
				s.anchors[u] = append(s.anchors[u], s.Source.To[arc])
			}
		}
	}
}

func (s *Space) hidesEdges() bool { return s.Parallels != nil && s.Parallels.Hidden }

// allowsImage tests the relations on one item alone.
func (s *Space) allowsImage(item, image int32) bool {
	if len(s.unary) == 0 {
		return true
	}
	s.images = append(s.images[:0], s.original(item, image))
	return !slices.ContainsFunc(s.unary[item], func(r *relation.Relation) bool { return !r.Holds(s.images) })
}

func (s *Space) readKeys() {
	for item, bonds := range s.bonds {
		for _, b := range bonds {
			for i := 0; b.Window != nil && b.items[0] == int32(item) && i < len(b.items); i++ {
				b.keys = append(b.keys, s.keysOf(b.items[i], b.Window.Terms[i].Key))
			}
		}
	}
}

// appendLinked appends the items that an edge item or a bond ties to one.
func (s *Space) appendLinked(dst []int32, item int32, withImplied bool) []int32 {
	if s.isEdge(item) {
		dst = append(dst, s.edgeOf(item).ends[:]...)
	} else {
		for _, at := range s.edgesAt[item] {
			dst = append(dst, at.item)
		}
	}
	for _, b := range s.bonds[item] {
		for _, other := range b.items {
			if other != item && (withImplied || !b.implied) {
				dst = append(dst, other)
			}
		}
	}
	return dst
}
