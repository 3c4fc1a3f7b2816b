package match

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// rows makes each row when it is first needed. Arcs that nothing tells apart share theirs.
type rows struct {
	// classOf is by arc.
	classOf []*arcClass
	classes []*arcClass
	// places holds each row after its length. parts runs parallel to it, with an entry for each sum.
	places []int32
	parts  []wide.Int
}

type arcClass struct {
	// tail and arc are those of one member.
	tail, arc int32
	// start holds, by the tail's place, where its row begins, or 0.
	start []int32
	// ranges holds that of each sum's parts.
	ranges []span
}

func (r *rows) classify(s *Space) {
	known := map[string]*arcClass{}
	var text []byte
	for u := range int32(s.Source.Order()) {
		for arc := s.Source.Start[u]; arc < s.Source.Start[u+1]; arc++ {
			text = s.describeArc(text[:0], u, arc)
			if known[string(text)] == nil {
				known[string(text)] = &arcClass{tail: u, arc: arc}
				r.classes = append(r.classes, known[string(text)])
			}
			r.classOf = append(r.classOf, known[string(text)])
		}
	}
}

func (s *Space) describeArc(dst []byte, u, arc int32) []byte {
	w := s.Source.To[arc]
	for _, number := range [...]int{s.candidates[u].number, s.candidates[w].number, int(s.Source.KindAt(arc))} {
		dst = binary.AppendUvarint(dst, uint64(number))
	}
	for _, t := range s.edgeTables {
		dst = t.AppendPairClass(dst, 0, u, w)
	}
	return dst
}

// row returns the row of an arc for one place of its tail, and where it begins.
func (s *Space) row(arc, place int32) (row []int32, start int32) {
	class := s.rows.classOf[arc]
	if class.start == nil || class.start[place] == 0 {
		s.addRow(class, place)
	}
	start = class.start[place]
	return s.rows.places[start : start+s.rows.places[start-1]], start
}

func (s *Space) addRow(class *arcClass, place int32) {
	r, u := &s.rows, class.tail
	r.makeRoom(len(s.Target.To))
	if class.start == nil {
		class.start = memory.Make[int32](len(s.candidates[u].list))
	}
	v, heads := s.candidates[u].list[place], s.candidates[s.Source.To[class.arc]]
	r.places = append(r.places, 0)
	first := len(r.places)
	for i, y := range s.Target.Neighbors(v) {
		if bitset.Has(heads.has, y) && s.joins(u, class.arc, v, s.Target.Start[v]+int32(i)) {
			r.places = append(r.places, heads.below(y))
		}
	}
	if s.Numbering == nil {
		slices.Sort(r.places[first:])
	}
	r.places[first-1] = int32(len(r.places) - first)
	class.start[place] = int32(first)
	s.Steps += int64(s.Target.Degree(v))
	if class.ranges != nil {
		s.priceRow(class, v, first)
	}
}

// makeRoom forgets all rows once they take several times the memory of the target. Lists that
// are in use keep theirs.
func (r *rows) makeRoom(targetArcs int) {
	const leastRoom, times, wordsPerPart = 1 << 23, 4, 4
	if len(r.places)+wordsPerPart*len(r.parts) <= min(max(leastRoom, times*targetArcs), math.MaxInt32/2) {
		return
	}
	r.places, r.parts = nil, nil
	for _, class := range r.classes {
		clear(class.start)
	}
}
