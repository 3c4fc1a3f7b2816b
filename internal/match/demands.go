package match

import (
	"slices"

	"github.com/isoprop/isoprop/internal/cost/relation"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// These functions check bonds forward. A demand that costs a pass over a list waits while an anchor may still shrink that list.

// waiting is a demand on an item, in a chain of them.
type waiting struct {
	demand
	next int32
	// share is about what it and the rest of the chain leave of the list.
	share float32
}

// demandOfOthers is for an item that has just been placed. It returns one whose list that empties, or -1.
func (s *state) demandOfOthers(item int32) (emptied int32) {
	for _, b := range s.bonds[item] {
		// A range of a sum bounds each term. Any other bond needs all items but one.
		if len(b.items) > 2 && (b.keys == nil || b.Outside) && countFunc(b.items, s.isOpen) > 1 {
			continue
		}
		for side, other := range b.items {
			if !s.isPlaced(other) && !s.require(other, demand{b, side}) {
				return other
			}
		}
	}
	return -1
}

func (s *state) isOpen(item int32) bool { return !s.isPlaced(item) }

func (s *state) require(item int32, d demand) bool {
	if d.keys != nil && !d.Outside && d.keys[d.side].rising {
		s.Steps += stepsPerSearch
		k, list, r := d.keys[d.side], s.lists[item], s.windowOf(d)
		if len(list) < len(k.values) {
			return s.narrow(item, k.within(list, r))
		}
		near := &d.fingers[d.side]
		near[0], near[1] = k.countNear(near[0], r.Low), k.countNear(near[1], r.High.Add(wide.Of(1)))
		return s.narrow(item, list[near[0]:max(near[0], near[1])])
	}
	s.narrow(item, s.lists[item])
	s.waiting = append(s.waiting, waiting{d, s.due[item], s.waiting[s.due[item]].share * d.passed / d.tested})
	s.due[item] = int32(len(s.waiting) - 1)
	return true
}

// settleRipe meets the demands that have nothing to wait for, on the lists that have changed since a mark.
func (s *state) settleRipe(first int) (emptied int32) {
	const short = 2
	for _, changed := range s.saved[first:] {
		item := changed.vertex
		if s.due[item] != 0 && (len(s.lists[item]) <= short || !slices.ContainsFunc(s.anchors[item], s.isOpen)) && !s.settle(item) {
			return item
		}
	}
	return -1
}

// settle meets all demands on an item, and reports whether it has an image left.
func (s *state) settle(item int32) bool {
	if s.due[item] == 0 {
		return len(s.lists[item]) > 0
	}
	alive := s.narrow(item, s.meetingDue(item, s.lists[item]))
	s.due[item] = 0
	return alive
}

func (s *state) meetingDue(item int32, list []int32) []int32 {
	for at := s.due[item]; at != 0 && len(list) > 0; at = s.waiting[at].next {
		d := s.waiting[at].demand
		d.tested += float32(len(list))
		list = s.meeting(d, list)
		d.passed += float32(len(list))
	}
	return list
}

// meeting returns the part of a list that meets a demand.
func (s *state) meeting(d demand, list []int32) []int32 {
	switch {
	case d.keys != nil:
		return s.inWindow(d, list)
	case d.Around != nil:
		return s.besideRow(d, list)
	case len(d.items) == 2 && s.isWorthRows(d):
		return s.byKnownTests(d, list)
	}
	s.readImages(d)
	return s.keep(list, func(place int32) bool { return s.test(d, place) })
}

// keep filters a list into the arena.
func (s *state) keep(list []int32, keeps func(place int32) bool) []int32 {
	first := len(s.arena)
	for _, place := range list {
		if keeps(place) {
			s.arena = append(s.arena, place)
		}
	}
	s.Steps += int64(len(list))
	return s.arena[first:]
}

// windowOf returns the range that the other items leave to a key.
func (s *state) windowOf(d demand) relation.Range {
	r := d.Window.Range
	for i, item := range d.items {
		if i == d.side {
			continue
		}
		other := d.keys[i].all
		if s.isPlaced(item) {
			value := d.keys[i].values[s.places[item]]
			other = relation.Range{Low: value, High: value}
		}
		if d.Window.Terms[i].Negated {
			other = other.Negated()
		}
		r = relation.Range{Low: r.Low.Sub(other.High), High: r.High.Sub(other.Low)}
	}
	if d.Window.Terms[d.side].Negated {
		return r.Negated()
	}
	return r
}

// inWindow takes a small part of a long list from the index.
func (s *state) inWindow(d demand, list []int32) []int32 {
	const long = 256
	k, r := d.keys[d.side], s.windowOf(d)
	if len(list) > long && !d.Outside {
		if found := k.within(k.sorted(), r); stepsPerSearch*len(found) < len(list) {
			found = s.keep(found, func(int32) bool { return true })
			slices.Sort(found)
			return s.intersect(found, list)
		}
	}
	return s.keep(list, func(place int32) bool { return r.Has(k.values[place]) != d.Outside })
}

func (s *state) readImages(d demand) {
	s.images = s.images[:0]
	for _, item := range d.items {
		s.images = append(s.images, s.original(item, max(s.image[item], 0)))
	}
}

func (s *state) test(d demand, place int32) bool {
	item := d.items[d.side]
	s.images[d.side] = s.original(item, s.candidates[item].list[place])
	s.Steps += stepsPerPart
	return d.Test(s.images)
}

// pairRow tells which places of one item go with a place of another.
type pairRow struct {
	// list holds what a relation has Around an image, and so does set if that is smaller.
	list []int32
	// Of a plain test, set holds the places that have passed it, among the known ones.
	set, known bitset.Set
}

// rowFor reports whether the row is new. Past the allowance, all others are forgotten.
func (s *state) rowFor(d demand) (row *pairRow, isNew bool) {
	given := d.items[1-d.side]
	rows := &d.rows[1-d.side]
	if *rows != nil && (*rows)[s.places[given]] != nil {
		return (*rows)[s.places[given]], false
	}
	if s.pairWords > s.maxPairWords {
		s.forgetPairRows()
	}
	if *rows == nil {
		*rows = make([]*pairRow, len(s.candidates[given].list))
		s.pairWords += len(*rows)
	}
	row = &pairRow{}
	(*rows)[s.places[given]] = row
	s.pairWords += stepsPerAllocation
	return row, true
}

func (s *Space) forgetPairRows() {
	for _, bonds := range s.bonds {
		for _, b := range bonds {
			b.rows = [2][]*pairRow{}
		}
	}
	s.pairWords = 0
}

// isWorthRows reports that all pairs of places have room, so that no test is made twice.
func (s *state) isWorthRows(d demand) bool {
	const pairsPerWord, share = 32, 4
	return len(s.candidates[d.items[0]].list)*len(s.candidates[d.items[1]].list) < s.maxPairWords*pairsPerWord/share
}

func (s *state) byKnownTests(d demand, list []int32) []int32 {
	row, isNew := s.rowFor(d)
	if isNew {
		places := len(s.candidates[d.items[d.side]].list)
		row.set, row.known = bitset.New(places), bitset.New(places)
		s.pairWords += 2 * len(row.set)
	}
	s.readImages(d)
	return s.keep(list, func(place int32) bool {
		if !bitset.Has(row.known, place) {
			bitset.Add(row.known, place)
			if s.test(d, place) {
				bitset.Add(row.set, place)
			}
		}
		return bitset.Has(row.set, place)
	})
}

// besideRow takes a relation for an extra edge of the pattern, which must be there or be missing.
func (s *state) besideRow(d demand, list []int32) []int32 {
	row, isNew := s.rowFor(d)
	if isNew {
		s.fillRow(d, row)
	}
	switch {
	case !d.Outside && (row.set == nil || len(row.list) < len(list) && isRange(list)):
		return s.intersect(row.list, list)
	case row.set != nil:
		return s.keep(list, func(place int32) bool { return bitset.Has(row.set, place) != d.Outside })
	}
	rest := row.list
	return s.keep(list, func(place int32) bool {
		rest = rest[gallop(rest, place):]
		return len(rest) == 0 || rest[0] != place
	})
}

func (s *state) fillRow(d demand, row *pairRow) {
	// A set is worth up to so many times the memory of its list.
	const placesPerMember = 512
	given, own := d.items[1-d.side], s.candidates[d.items[d.side]]
	s.around = d.Around(1-d.side, s.original(given, s.image[given]), s.around[:0])
	places := s.around[:0]
	for _, v := range s.around {
		if y := s.own(v); own.contains(y) {
			places = append(places, own.below(y))
		}
	}
	s.Steps += int64(stepsPerPart * len(s.around))
	if len(own.list) > placesPerMember*len(places) {
		slices.Sort(places)
		row.list = slices.Clone(slices.Compact(places))
	} else {
		row.set, row.list = bitset.New(len(own.list)), make([]int32, 0, len(places))
		for _, place := range places {
			bitset.Add(row.set, place)
		}
		for place := range row.set.Members {
			row.list = append(row.list, int32(place))
		}
	}
	s.pairWords += len(row.set) + len(row.list)/2
}
