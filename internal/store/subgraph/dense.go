package subgraph

import (
	"math/bits"
	"math/rand/v2"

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
	log           []savedWord
	// open[:openCount] are the vertices whose consequences have not been drawn.
	open, place []int32
	openCount   int

	rows targetRows
	// shared[u*n+w] is the number of common neighbours of two pattern vertices, once it is needed.
	shared    []uint8
	nextTo    []int32 // for each pattern vertex, 1 + the neighbour that was last matched
	scratch   []uint64
	hall      hallSets
	conflicts []int32
	// compared and deepened say which degree sequences have been used.
	compared, deepened bool
	// crowded says that labels have left the domains a good share of the target.
	crowded bool
}

type savedWord struct {
	at    int32
	value uint64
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

func (d *dense) write(at int, value uint64) {
	d.log = append(d.log, savedWord{int32(at), d.sets[at]})
	d.sets[at] = value
}

// checkpoint must come before each run of writes.
func (d *dense) checkpoint() {
	if d.m.Level() == 0 {
		d.log = d.log[:0]
	}
	d.m.OnPop(d, len(d.log))
}

func (d *dense) Undo(mark int) {
	for i := len(d.log) - 1; i >= mark; i-- {
		d.sets[d.log[i].at] = d.log[i].value
	}
	d.log = d.log[:mark]
}

// restrict keeps in a domain the values in a row, or with invert all ones those that
// are not. If none would be left it returns false and changes nothing.
func (d *dense) restrict(u int32, row []uint64, invert uint64) bool {
	base, mark := int(u)*d.stride, len(d.log)
	first, end := d.span(u)
	set, row := d.sets[base+first:base+end], row[first:end]
	size, newFirst, newEnd := 0, end, 0
	for i, word := range set {
		if word == 0 {
			continue
		}
		kept := word & (row[i] ^ invert)
		if kept != word {
			d.log, set[i] = append(d.log, savedWord{int32(base + first + i), word}), kept
		}
		if kept != 0 {
			size, newFirst, newEnd = size+bits.OnesCount64(kept), min(newFirst, first+i), first+i+1
		}
	}
	d.work += int64(len(set)) + 4
	if size == 0 {
		d.Undo(mark)
		d.conflicts[u]++
		return false
	}
	if len(d.log) > mark {
		d.write(base+d.words, uint64(size))
		d.write(base+d.words+1, uint64(newFirst)<<32|uint64(newEnd))
		d.shrunk(u, size)
	}
	return true
}

// drop removes one value as restrict does.
func (d *dense) drop(u, v int32) bool {
	at, bit := int(u)*d.stride+int(v>>6), uint64(1)<<(v&63)
	if d.sets[at]&bit == 0 {
		return true
	}
	size := d.size(u) - 1
	if size == 0 {
		d.conflicts[u]++
		return false
	}
	d.write(at, d.sets[at]&^bit)
	d.write(int(u)*d.stride+d.words, uint64(size))
	d.shrunk(u, size)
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
	d.restrict(int32(i), d.scratch, 0)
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
		if !d.restrict(w, row, 0) {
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
	for _, w := range others {
		if shared != nil && shared[w] > 0 && !d.restrict(w, d.rows.sharing(v, shared[w]), 0) {
			return false
		}
		if d.nextTo[w] != u+1 && (!d.drop(w, v) || d.Induced && !d.dropNeighbors(w, v)) {
			return false
		}
	}
	return true
}

func (d *dense) dropNeighbors(w, v int32) bool {
	if first, end := d.span(w); end-first <= int(d.Target.Degree(v)) {
		return d.restrict(w, d.rows.sharing(v, 0), ^uint64(0))
	}
	for _, y := range d.Target.Neighbors(v) {
		if !d.drop(w, y) {
			return false
		}
	}
	return true
}
