package subgraph

import (
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// fillDomains starts each domain with the vertices whose label, loops and degrees fit.
func (d *dense) fillDomains() {
	degrees := d.Core()
	like := map[[2]int32]int32{}
	for u := range int32(d.Source.Order()) {
		class, base := [2]int32{d.Source.ColorOf(u), d.Source.Degree(u)}, int(u)*d.stride
		if other, known := like[class]; known {
			copy(d.sets[base:][:d.stride], d.sets[int(other)*d.stride:])
			continue
		}
		like[class] = u
		for v, degree := range degrees {
			if degree >= d.LeastDegree(u) && d.VertexFits(u, int32(v)) && d.leavesRoom(u, int32(v)) {
				bitset.Add(d.domain(u), v)
				d.sets[base+d.words]++
			}
		}
		d.sets[base+d.words+1] = uint64(d.words)
		if d.size(u) == 0 {
			d.sets[base], d.sets[base+d.words] = 1, 1 // a domain is never empty
			d.m.Fail()
		}
	}
	values := 0
	for u := range int32(d.Source.Order()) {
		d.shrunk(u, d.size(u))
		values += d.size(u)
	}
	// Where labels have left few values, the search is likely to end before this would pay.
	const few = 6
	d.crowded = d.Source.Color == nil || few*values > d.Source.Order()*d.Target.Order()
	if d.crowded {
		d.compareDegrees()
	}
}

// leavesRoom compares degrees in the complements, which an induced match keeps too.
func (d *dense) leavesRoom(u, v int32) bool {
	return !d.Induced || d.Source.Order()-int(d.Source.Degree(u)) <= d.Target.Order()-int(d.Target.Degree(v))
}

func (d *dense) compareDegrees() {
	if d.compared || d.options.Off&DegreeSequences != 0 {
		return
	}
	d.compared = true
	d.checkpoint()
	if !d.pruneByDegreeSequences(d.Source, d.Target) {
		d.m.Fail()
	}
}

// Restarted compares degree sequences in the graphs of common neighbours too, once the
// search has cost as much as that does.
func (d *dense) Restarted() {
	d.compareDegrees()
	d.m.Schedule(d.self)
	if d.deepened || d.options.Off&(DegreeSequences|CommonNeighbors) != 0 || d.work < sharingCost(d.Target) {
		return
	}
	d.deepened = true
	d.checkpoint()
	d.countAllShared()
	most := slices.Max(d.shared)
	here, there := sharingGraphs(d.Source, most), sharingGraphs(d.Target, most)
	for level := range here {
		if !d.pruneByDegreeSequences(here[level], there[level]) {
			d.m.Fail()
			return
		}
	}
}

// degreeSequences lists the degrees of each vertex's neighbours, greatest first, when
// first asked.
type degreeSequences struct {
	*structure.Graph
	negated []int32
}

func (s degreeSequences) of(v int32) []int32 {
	sequence := s.negated[s.Start[v]:s.Start[v+1]]
	if len(sequence) > 0 && sequence[0] == 0 {
		for i, w := range s.Neighbors(v) {
			sequence[i] = -s.Degree(w)
		}
		slices.Sort(sequence)
	}
	return sequence
}

// pruneByDegreeSequences keeps the values whose neighbours' degrees, in order, are at
// least those of the pattern vertex's.
func (d *dense) pruneByDegreeSequences(pattern, target *structure.Graph) bool {
	here, there := degreeSequences{pattern, make([]int32, len(pattern.To))}, degreeSequences{target, make([]int32, len(target.To))}
	// Vertices with equal sequences share the work: those tested, and those that passed.
	order := slices.Clone(d.open)
	slices.SortFunc(order, func(u, w int32) int { return slices.Compare(here.of(u), here.of(w)) })
	tested, passed := make([]uint64, d.words), make([]uint64, d.words)
	for i, u := range order {
		needed := here.of(u)
		if i > 0 && !slices.Equal(needed, here.of(order[i-1])) {
			clear(tested)
			clear(passed)
		}
		for word, set := range d.domain(u) {
			for fresh := set &^ tested[word]; fresh != 0; fresh &= fresh - 1 {
				v := int32(word<<6 + bits.TrailingZeros64(fresh))
				if int(target.Degree(v)) >= len(needed) && dominates(there.of(v), needed) {
					passed[word] |= fresh & -fresh
				}
			}
			tested[word] |= set
		}
		if !d.restrict(u, passed) {
			return false
		}
	}
	return true
}

func dominates(negated, needed []int32) bool {
	for i, degree := range needed {
		if negated[i] > degree {
			return false
		}
	}
	return true
}
