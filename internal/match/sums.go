package match

import (
	"iter"
	"slices"

	"github.com/isoprop/isoprop/internal/cost/table"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// sum is a bounded sum. The walk pays for each part only what it has above its least.
type sum struct {
	table.Bounded
	// least adds up the least of all parts.
	least wide.Int
	// ranges is by pattern vertex. parts is too, and then by place; it is nil where all are equal.
	ranges []span
	parts  [][]wide.Int
}

// span is the least of some parts, and how much more the greatest is.
type span struct{ least, spread wide.Int }

func spanOf(parts iter.Seq[wide.Int]) span {
	least, most := wide.Infinite(), wide.Int{}
	for part := range parts {
		least, most = wide.Min(least, part), wide.Max(most, part)
	}
	least = wide.Min(least, most)
	return span{least, most.Sub(least)}
}

func (s *Space) measureSums() {
	hasEdges := slices.ContainsFunc(s.Sums, table.Bounded.HasEdges)
	for _, t := range s.Sums {
		own := sum{Bounded: t}
		for u := range int32(s.Source.Order()) {
			s.priceVertex(&own, u)
		}
		if hasEdges {
			s.measureArcs(&own)
		}
		s.sums = append(s.sums, own)
	}
}

func (s *Space) priceVertex(own *sum, u int32) {
	parts := make([]wide.Int, len(s.candidates[u].list))
	for place, v := range s.candidates[u].list {
		parts[place] = own.Vertex(u, v)
	}
	s.Steps += int64(stepsPerPart * len(parts))
	all := spanOf(slices.Values(parts))
	for place := range parts {
		parts[place] = parts[place].Sub(all.least)
	}
	if all.spread.IsZero() {
		parts = nil
	}
	own.least = own.least.Add(all.least)
	own.ranges = append(own.ranges, all)
	own.parts = append(own.parts, parts)
}

// measureArcs gives both arcs of an edge the same range, since they have the same parts.
func (s *Space) measureArcs(own *sum) {
	for _, class := range s.rows.classes {
		class.ranges = append(class.ranges, spanOf(s.partsOf(own, class)))
	}
	for u := range int32(s.Source.Order()) {
		for arc := s.Source.Start[u]; arc < s.Source.Start[u+1]; arc++ {
			if u < s.Source.To[arc] {
				own.least = own.least.Add(s.rows.classOf[arc].ranges[len(s.sums)].least)
			}
		}
	}
}

func (s *Space) partsOf(own *sum, class *arcClass) iter.Seq[wide.Int] {
	u, w := class.tail, s.Source.To[class.arc]
	return func(yield func(wide.Int) bool) {
		if !own.HasEdges() {
			return
		}
		for _, v := range s.candidates[u].list {
			for there := s.Target.Start[v]; there < s.Target.Start[v+1]; there++ {
				y := s.Target.To[there]
				if bitset.Has(s.candidates[w].has, y) && s.joins(u, class.arc, v, there) && !yield(own.Pair(u, w, v, y)) {
					return
				}
			}
		}
	}
}

// priceRow adds the parts of the last row, which is that of v and begins at first.
func (s *Space) priceRow(class *arcClass, v int32, first int) {
	r, w := &s.rows, s.Source.To[class.arc]
	r.parts = memory.Resized(r.parts, first*len(s.sums))
	for _, place := range r.places[first:] {
		for i := range s.sums {
			var part wide.Int
			if all := class.ranges[i]; !all.spread.IsZero() {
				part = s.sums[i].Pair(class.tail, w, v, s.candidates[w].list[place]).Sub(all.least)
			}
			r.parts = append(r.parts, part)
		}
	}
	s.Steps += int64(stepsPerPart * (len(r.places) - first))
}

// spreadOf returns the most that some open vertices can add to each sum, with their edges.
func (s *Space) spreadOf(open bitset.Set) (spread []wide.Int) {
	for i := range s.sums {
		var total wide.Int
		for u := range open.Members {
			if s.isEdge(int32(u)) {
				break
			}
			total = total.Add(s.sums[i].ranges[u].spread)
			for arc := s.Source.Start[u]; arc < s.Source.Start[u+1]; arc++ {
				w, ranges := int(s.Source.To[arc]), s.rows.classOf[arc].ranges
				if ranges != nil && (w < u || !bitset.Has(open, w)) {
					total = total.Add(ranges[i].spread)
				}
			}
		}
		spread = append(spread, total)
	}
	return spread
}

// budget is the state of the sums in a walk.
type budget struct {
	// room is what each sum may still add, and limits holds the limits that this is of.
	room, limits []wide.Int
	// prices is a stack. Each list that is being tried has an entry for each place and sum.
	prices []wide.Int
}

// readLimits reports whether every sum has room left.
func (b *budget) readLimits(sums []sum) bool {
	if b.room == nil {
		for i := range sums {
			b.room = append(b.room, sums[i].least.Neg())
			b.limits = append(b.limits, wide.Int{})
		}
	}
	for i := range sums {
		limit := sums[i].Limit()
		b.room[i] = b.room[i].Add(limit.Sub(b.limits[i]))
		b.limits[i] = limit
	}
	return b.affords(make([]wide.Int, len(sums)))
}

func (b *budget) affords(price []wide.Int) bool {
	for i, part := range price {
		if b.room[i].Less(part) {
			return false
		}
	}
	return true
}

func (b *budget) pay(price []wide.Int) {
	for i, part := range price {
		b.room[i] = b.room[i].Sub(part)
	}
}

func (b *budget) refund(price []wide.Int) {
	for i, part := range price {
		b.room[i] = b.room[i].Add(part)
	}
}

// price pushes what each place in a list of u adds to each sum: itself, and its edges to placed vertices.
func (w *walk) price(u int32, list []int32) []wide.Int {
	first, count := len(w.prices), len(w.sums)
	w.prices = memory.Resized(w.prices, first+count*len(list))
	prices := w.prices[first:]
	clear(prices)
	if w.isEdge(u) {
		return prices
	}
	for i := range w.sums {
		parts := w.sums[i].parts[u]
		for at := 0; parts != nil && at < len(list); at++ {
			prices[at*count+i] = parts[list[at]]
		}
	}
	for arc := w.Source.Start[u]; arc < w.Source.Start[u+1]; arc++ {
		if x := w.Source.To[arc]; w.isPlaced(x) && w.rows.classOf[arc].ranges != nil {
			w.addRowPrices(prices, list, w.Reverse(arc), w.places[x])
		}
	}
	w.Steps += int64(len(prices))
	return prices
}

// addRowPrices needs a list that is part of the row.
func (w *walk) addRowPrices(prices []wide.Int, list []int32, arc, place int32) {
	row, start := w.row(arc, place)
	count, in := len(w.sums), 0
	parts := w.rows.parts[int(start)*count:]
	for at, wanted := range list {
		for row[in] != wanted {
			in++
		}
		for i := range count {
			prices[at*count+i] = prices[at*count+i].Add(parts[in*count+i])
		}
	}
	w.Steps += int64(in)
}
