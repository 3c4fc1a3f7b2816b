package subgraph

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/data/bitset"
)

// dense keeps a bit set for each pattern vertex, and checks forward as the Glasgow
// Subgraph Solver does: on edges, on counts of common neighbours, and on Hall sets.
type dense struct {
	*Store
	options Options
	random  *rand.Rand

	// sets holds each domain's words, then its size and the range of its non-zero words.
	sets          []uint64
	words, stride int
	// log holds runs of old words. Each is followed by the size and the span of its domain, and by where it lies.
	log []uint64
	// open[:openCount] are the vertices whose consequences have not been drawn.
	open, place []int32
	openCount   int

	rows targetRows
	// shared[u*n+w] is the number of common neighbours of two pattern vertices, once it is needed.
	shared    []uint8
	nextTo    []int32 // for each pattern vertex, 1 + the neighbour that was last matched
	scratch   []uint64
	apart     []uint64
	hall      hallSets
	conflicts []int32
	// compared and deepened say which degree sequences have been used.
	compared, deepened bool
	// crowded says that labels have left the domains a good share of the target.
	crowded bool
}

func newDense(s *Store, options Options) *dense {
	n, words := s.Source.Order(), bitset.Words(s.Target.Order())
	d := &dense{
		Store: s, options: options, random: rand.New(rand.NewPCG(options.Seed, 0)), words: words, stride: words + 2, openCount: n,
		sets: make([]uint64, n*(words+2)), scratch: make([]uint64, words), rows: newTargetRows(s.Target),
	}
	numbers := make([]int32, 4*n)
	d.open, d.place, d.nextTo, d.conflicts = numbers[:n], numbers[n:2*n], numbers[2*n:3*n], numbers[3*n:]
	for u := range int32(n) {
		d.open[u], d.place[u] = u, u
	}
	d.fillDomains()
	return d
}

func (d *dense) IsDense() bool { return d.crowded }

func (d *dense) domain(u int32) []uint64 { return d.sets[int(u)*d.stride:][:d.words] }

func (d *dense) size(u int32) int { return int(d.sets[int(u)*d.stride+d.words]) }

// span returns a range of words outside which a domain is empty.
func (d *dense) span(u int32) (first, end int) {
	packed := d.sets[int(u)*d.stride+d.words+1]
	return int(packed >> 32), int(uint32(packed))
}

// checkpoint must come before each run of writes.
func (d *dense) checkpoint() {
	if d.m.Level() == 0 {
		d.log = d.log[:0]
	}
	d.m.OnPop(d, len(d.log))
}

// shortSpan is how many words cost about as much to narrow as one.
const shortSpan = 8

// A run in the log is followed by so many words.
const trailer = 3

func (d *dense) Undo(mark int) {
	log, sets := d.log, d.sets
	for len(log) > mark {
		last := log[len(log)-trailer:]
		u, first, count := int(last[2]>>32), int(uint16(last[2]>>16)), int(uint16(last[2]))
		own := sets[u*d.stride:][:d.stride]
		own[d.words], own[d.words+1] = last[0], last[1]
		log = log[:len(log)-trailer-count]
		for i, word := range log[len(log):][:count] {
			own[first+i] = word
		}
	}
	d.log = log
}

// spare returns room in the log for a run, which only commit makes part of it.
func (d *dense) spare(count int) []uint64 {
	if cap(d.log)-len(d.log) < count+trailer {
		d.log = slices.Grow(d.log, count+trailer)
	}
	return d.log[len(d.log):][:count]
}

// commit keeps the old words of a domain that now has another size.
func (d *dense) commit(u int32, first, count, size int) {
	header := d.sets[int(u)*d.stride+d.words:][:2]
	d.log = d.log[:len(d.log)+count+trailer]
	last := d.log[len(d.log)-trailer:]
	last[0], last[1], last[2] = header[0], header[1], uint64(u)<<32|uint64(first)<<16|uint64(count)
	header[0] = uint64(size)
	d.shrunk(u, size)
}

// restrict keeps in a domain the values in a row. If none would be left it returns false and changes nothing.
func (d *dense) restrict(u int32, row []uint64) bool {
	own := d.sets[int(u)*d.stride:][:d.stride]
	first, end := d.span(u)
	set, old := own[first:end], d.spare(end-first)
	size := bitset.Narrow(set, row[first:end], old)
	d.work += int64(len(set)) + 4
	switch size {
	case int(own[d.words]):
		return true
	case 0:
		copy(set, old)
		d.conflicts[u]++
		return false
	}
	d.commit(u, first, len(set), size)
	for end-first > shortSpan && own[first] == 0 {
		first++
	}
	for end-first > shortSpan && own[end-1] == 0 {
		end--
	}
	own[d.words+1] = uint64(first)<<32 | uint64(end)
	return true
}

// drop removes one value as restrict does.
func (d *dense) drop(u, v int32) bool {
	word, bit := &d.sets[int(u)*d.stride+int(v>>6)], uint64(1)<<(v&63)
	if *word&bit == 0 {
		return true
	}
	size := d.size(u) - 1
	if size == 0 {
		d.conflicts[u]++
		return false
	}
	d.spare(1)[0] = *word
	*word &^= bit
	d.commit(u, int(v>>6), 1, size)
	return true
}

func (d *dense) Size(i int) int { return d.size(int32(i)) }

func (d *dense) Contains(i, value int) bool {
	return uint(value) < uint(64*d.words) && bitset.Has(d.sets[i*d.stride:], value)
}

func (d *dense) Bounds(i int) (low, high int) {
	set := d.domain(int32(i))
	first, end := d.span(int32(i))
	for set[first] == 0 {
		first++
	}
	for set[end-1] == 0 {
		end--
	}
	return first<<6 + bits.TrailingZeros64(set[first]), end<<6 - 1 - bits.LeadingZeros64(set[end-1])
}

func (d *dense) AppendValues(i int, dst []int) []int {
	first, end := d.span(int32(i))
	for word, set := range d.domain(int32(i))[first:end] {
		for ; set != 0; set &= set - 1 {
			dst = append(dst, (first+word)<<6+bits.TrailingZeros64(set))
		}
	}
	return dst
}

func (d *dense) Assign(i, value int) {
	d.checkpoint()
	d.scratch[value>>6] = 1 << (value & 63)
	d.restrict(int32(i), d.scratch)
	d.scratch[value>>6] = 0
}

func (d *dense) Remove(i, value int) {
	d.checkpoint()
	d.drop(int32(i), int32(value))
}

// Propagate follows the edges of all fixed vertices before it looks at other pairs, which cost
// more and fail less.
func (d *dense) Propagate(*cp.Model) cp.Status {
	d.checkpoint()
	for unfinished := d.openCount; ; {
		for u, ok := d.nextPending(); ok; u, ok = d.nextPending() {
			if !d.restrictNeighbors(u, d.close(u)) {
				return cp.Failed
			}
		}
		switch {
		case unfinished > d.openCount:
			unfinished--
			if !d.Shared && !d.restrictOthers(d.open[unfinished], d.open[:unfinished]) {
				return cp.Failed
			}
		case d.options.Off&HallSets == 0 && !d.pruneByHallSets():
			return cp.Failed
		case d.done == d.pendingEnd:
			return cp.Fixpoint
		}
	}
}

// close moves a fixed vertex behind the open ones, and returns its value.
func (d *dense) close(u int32) int32 {
	last := d.open[d.openCount-1]
	d.open[d.place[u]], d.open[d.openCount-1] = last, u
	d.place[last], d.place[u] = d.place[u], int32(d.openCount-1)
	d.m.SetInt(&d.openCount, d.openCount-1)
	value, _ := d.Bounds(int(u))
	return int32(value)
}

func (d *dense) restrictNeighbors(u, v int32) bool {
	var row []uint64
	rowKind := int32(-1)
	defer clear(d.scratch)
	for at := d.Source.Start[u]; at < d.Source.Start[u+1]; at++ {
		w, kind := d.Source.To[at], d.Source.KindAt(at)
		if int(d.place[w]) >= d.openCount {
			continue
		}
		if kind != rowKind {
			row, rowKind = d.fittingRow(v, kind), kind
		}
		if !d.restrict(w, row) {
			return false
		}
	}
	return true
}

// fittingRow returns the neighbours of v that are joined to it as a kind needs.
func (d *dense) fittingRow(v, kind int32) []uint64 {
	t := d.Target
	if t.Kind == nil && d.Fits(kind, 0) {
		return d.rows.sharing(v, 0)
	}
	clear(d.scratch)
	for at := t.Start[v]; at < t.Start[v+1]; at++ {
		if y := t.To[at]; d.Fits(kind, t.KindAt(at)) {
			bitset.Add(d.scratch, y)
		}
	}
	return d.scratch
}

func (d *dense) restrictOthers(u int32, others []int32) bool {
	value, _ := d.Bounds(int(u))
	v := int32(value)
	var shared []uint8
	if d.options.Off&CommonNeighbors == 0 {
		shared = d.sharedWith(u)
	}
	for _, w := range d.Source.Neighbors(u) {
		d.nextTo[w] = u + 1
	}
	d.work += int64(len(others))
	var made uint64
	for _, w := range others {
		var count uint8
		if shared != nil {
			count = min(shared[w], d.rows.levels)
		}
		isApart, isAlive := d.nextTo[w] != u+1, true
		switch first, end := d.span(w); {
		case isApart && d.Induced && (count > 0 || end-first <= shortSpan*int(d.Target.Degree(v)+1)):
			isAlive = d.restrict(w, d.apartRow(v, count, made>>count&1 != 0))
			made |= 1 << count
		case count > 0:
			isAlive = d.restrict(w, d.rows.sharing(v, count))
		case isApart:
			isAlive = d.drop(w, v) && (!d.Induced || d.dropNeighbors(w, v))
		}
		if !isAlive {
			return false
		}
	}
	return true
}

// apartRow returns the other vertices that are not adjacent to v, and have so many neighbours in common with it.
func (d *dense) apartRow(v int32, count uint8, isMade bool) []uint64 {
	if d.apart == nil {
		d.apart = make([]uint64, (maxShared+1)*d.words)
	}
	row := d.apart[int(count)*d.words:][:d.words]
	if isMade {
		return row
	}
	for i, word := range d.rows.sharing(v, 0) {
		row[i] = ^word
	}
	bitset.Remove(row, v)
	if count > 0 {
		bitset.Narrow(row, d.rows.sharing(v, count), d.spare(d.words))
	}
	return row
}

func (d *dense) dropNeighbors(w, v int32) bool {
	for _, y := range d.Target.Neighbors(v) {
		if !d.drop(w, y) {
			return false
		}
	}
	return true
}
