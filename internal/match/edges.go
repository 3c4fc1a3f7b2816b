package match

import (
	"fmt"
	"slices"

	"github.com/isoprop/isoprop/internal/cost/relation"
	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// edgeItem is a pattern edge that is placed like a vertex.
type edgeItem struct {
	edge int
	ends [2]int32
	// related says that a relation reads it. Any other waits for its ends.
	related bool
	// order is the key by which its candidates are numbered, so that a window on that is a range of places.
	order *relation.Key
	// endCounts holds, for each end, the number of its candidates if no image has that end elsewhere, and else -1.
	endCounts [2]int
	*incidence
}

// incidence ties the candidates of an edge to the images of its two ends.
type incidence struct {
	// endOf is by the edge's place, and holds the images of its ends.
	endOf [2][]int32
	// The places with an end at v are at[starts[v]:starts[v+1]]. They are listed when first needed.
	starts, at [2][]int32
}

// edgeEnd is an edge item as one of its ends sees it.
type edgeEnd struct{ item, side int32 }

func (s *Space) isEdge(item int32) bool { return int(item) >= s.Source.Order() }

func (s *Space) edgeOf(item int32) *edgeItem { return &s.edges[int(item)-s.Source.Order()] }

// chooseEdges makes an item of each edge that a relation reads, and of all if parallel ones are told apart.
func (s *Space) chooseEdges(relations []*relation.Relation) {
	source, _ := s.Graphs()
	n := s.Source.Order()
	orders, worth := map[int]*relation.Key{}, map[int]int{}
	for _, r := range relations {
		for i, item := range r.Items {
			if e := int(item) - n; e >= 0 && worthAsOrder(r) > worth[e] {
				worth[e] = worthAsOrder(r)
				orders[e] = orderFor(r, i)
			}
		}
	}
	s.edgesAt = make([][]edgeEnd, n)
	for e := range source.NumEdges() {
		if worth[e] == 0 && s.Parallels == nil {
			continue
		}
		from, to := source.Edge(e)
		item := int32(n + len(s.edges))
		s.edges = append(s.edges, edgeItem{edge: e, ends: [2]int32{int32(from), int32(to)}, related: worth[e] > 0, order: orders[e]})
		s.edgesAt[from] = append(s.edgesAt[from], edgeEnd{item, 0})
		s.edgesAt[to] = append(s.edgesAt[to], edgeEnd{item, 1})
	}
}

// worthAsOrder guesses how much a window narrows. It reads no state, since cuts need one order in all processes.
func worthAsOrder(r *relation.Relation) int {
	switch w := r.Window; {
	case w == nil || r.Outside || len(r.Items) == 1:
		return 1
	case w.Ends() == 2 && w.Low != w.High:
		return 4
	default:
		return 1 + w.Ends()
	}
}

func orderFor(r *relation.Relation, i int) *relation.Key {
	if worthAsOrder(r) == 1 {
		return nil
	}
	return r.Window.Terms[i].Key
}

// endsOf returns the target vertices that the ends of an edge have with an image, in the numbers of the space.
func (s *Space) endsOf(image int32) (tail, head int32) {
	_, target := s.Graphs()
	edge, reversed := table.SplitEdgeImage(int(image))
	from, to := target.Edge(edge)
	if reversed {
		from, to = to, from
	}
	return s.own(int32(from)), s.own(int32(to))
}

// orderValue is the value by which an image is numbered. Without a key it groups the edges by their tails.
func (s *Space) orderValue(e *edgeItem, image int32) wide.Int {
	if e.order == nil {
		tail, _ := s.endsOf(image)
		return wide.Of(int(tail))
	}
	return e.order.At(int(image))
}

// addEdges finds the candidates of the edge items. Those that differ only in the candidates of their ends share theirs.
func (s *Space) addEdges() {
	alike := map[string][]int32{}
	var classes []string
	for item := int32(s.Source.Order()); int(item) < len(s.bonds); item++ {
		text := s.describeEdge(item)
		if alike[text] == nil {
			classes = append(classes, text)
		}
		alike[text] = append(alike[text], item)
		s.candidates = append(s.candidates, nil)
	}
	for _, text := range classes {
		own, ends := s.numberEdges(s.edgeOf(alike[text][0]), s.imagesOf(alike[text]))
		for _, item := range alike[text] {
			e := s.edgeOf(item)
			s.candidates[item], e.incidence = own, ends
			for side, u := range e.ends {
				e.endCounts[side] = s.candidates[u].countIfAll(ends.endOf[side])
			}
		}
		s.empty = s.empty || len(own.list) == 0
	}
}

func (s *Space) describeEdge(item int32) string {
	source, _ := s.Graphs()
	e := s.edgeOf(item)
	var arc []byte
	if s.needsArcTest(e) {
		arc = s.describeArc(nil, e.ends[0], s.arcOf(e))
	}
	if len(s.unary[item]) == 0 {
		item = -1
	}
	return fmt.Sprintf("%d %p %t %q %q", item, e.order, e.ends[0] == e.ends[1], source.EdgeLabel(e.edge), arc)
}

func (s *Space) arcOf(e *edgeItem) int32 {
	return s.Source.Start[e.ends[0]] + int32(slices.Index(s.Source.Neighbors(e.ends[0]), e.ends[1]))
}

// needsArcTest reports that it takes more than the edge's own image for its ends to be joined rightly.
func (s *Space) needsArcTest(e *edgeItem) bool {
	source, _ := s.Graphs()
	u, w := int(e.ends[0]), e.ends[1]
	isW := func(x int32) bool { return x == w }
	between := countFunc(source.Neighbors(u), isW)
	if source.Directed() {
		between += countFunc(source.InNeighbors(u), isW)
	}
	return u != int(w) && (len(s.edgeTables) > 0 || s.Induced || between > 1 && s.Parallels == nil)
}

func countFunc(list []int32, counts func(int32) bool) (count int) {
	for _, x := range list {
		if counts(x) {
			count++
		}
	}
	return count
}

// endsOfAny returns the candidates that one end of some edge items has.
func (s *Space) endsOfAny(items []int32, side int) bitset.Set {
	all := bitset.New(s.Target.Order())
	for _, item := range items {
		for i, word := range s.candidates[s.edgeOf(item).ends[side]].has {
			all[i] |= word
		}
	}
	return all
}

// imagesOf lists the images that some alike edge items may have, in rising order.
func (s *Space) imagesOf(items []int32) []int32 {
	source, target := s.Graphs()
	item, e := items[0], s.edgeOf(items[0])
	tails, heads := s.endsOfAny(items, 0), s.endsOfAny(items, 1)
	label, labelled := source.EdgeLabel(e.edge), source.HasEdgeLabels() || target.HasEdgeLabels()
	joined, step := s.joinedImages(e), 1
	if target.Directed() {
		step = 2
	}
	images := memory.Make[int32](table.EdgeImage(target.NumEdges(), false) / step)[:0]
	for image := int32(0); int(image) < table.EdgeImage(target.NumEdges(), false); image += int32(step) {
		edge, reversed := table.SplitEdgeImage(int(image))
		tail, head := s.endsOf(image)
		switch {
		case tail == head && (reversed || e.ends[0] != e.ends[1] && !s.Shared), tail != head && e.ends[0] == e.ends[1]:
		case !bitset.Has(tails, tail) || !bitset.Has(heads, head) || labelled && target.EdgeLabel(edge) != label:
		case joined != nil && !bitset.Has(joined, image):
		case s.allowsImage(item, image):
			images = append(images, image)
		}
	}
	s.Steps += int64(target.NumEdges())
	return images
}

// joinedImages returns those that pass the test of the edge's arc, or nil if it needs none.
func (s *Space) joinedImages(e *edgeItem) bitset.Set {
	if !s.needsArcTest(e) {
		return nil
	}
	_, target := s.Graphs()
	u, arc, heads := e.ends[0], s.arcOf(e), s.candidates[e.ends[1]].has
	joined, joins := bitset.New(table.EdgeImage(target.NumEdges(), false)), make([]bool, s.Target.Order())
	for _, v := range s.candidates[u].list {
		for i, y := range s.Target.Neighbors(v) {
			joins[y] = bitset.Has(heads, y) && s.joins(u, arc, v, s.Target.Start[v]+int32(i))
		}
		tail := s.original(u, v)
		for i, edge := range target.OutEdges(tail) {
			if joins[s.own(target.Neighbors(tail)[i])] {
				from, _ := target.Edge(int(edge))
				bitset.Add(joined, table.EdgeImage(int(edge), from != tail))
			}
		}
	}
	return joined
}

// numberEdges gives the images their places.
func (s *Space) numberEdges(e *edgeItem, images []int32) (*candidates, *incidence) {
	values := memory.Make[wide.Int](len(images))
	for place, image := range images {
		values[place] = s.orderValue(e, image)
	}
	order := newKeys(values)
	if !order.rising {
		index := order.sorted()
		for place, from := range index {
			index[place] = images[from]
			values[place] = s.orderValue(e, images[from])
		}
		images, order = index, newKeys(values)
	}
	ends := &incidence{endOf: [2][]int32{memory.Make[int32](len(images)), memory.Make[int32](len(images))}}
	for place, image := range images {
		ends.endOf[0][place], ends.endOf[1][place] = s.endsOf(image)
	}
	s.Steps += int64(stepsPerPart * len(images))
	own := &candidates{list: images}
	own.setKeys(e.order, order)
	return own, ends
}

// placesAt returns those of an edge at which one end has an image.
func (s *Space) placesAt(e *edgeItem, side, v int32) []int32 {
	if e.starts[side] == nil {
		e.list(side, s.Target.Order())
	}
	return e.at[side][e.starts[side][v]:e.starts[side][v+1]]
}

func (in *incidence) list(side int32, order int) {
	starts, at := memory.Make[int32](order+2), memory.Make[int32](len(in.endOf[side]))
	for _, end := range in.endOf[side] {
		starts[end+2]++
	}
	for v := range order {
		starts[v+2] += starts[v+1]
	}
	for place, end := range in.endOf[side] {
		at[starts[end+1]] = int32(place)
		starts[end+1]++
	}
	in.starts[side], in.at[side] = starts, at
}

func (c *candidates) countIfAll(vertices []int32) int {
	for _, v := range vertices {
		if !c.contains(v) {
			return -1
		}
	}
	return len(c.list)
}
