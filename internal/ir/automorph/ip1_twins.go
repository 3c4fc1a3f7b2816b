// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

package automorph

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// twinClass is a set of vertices that any permutation of is an automorphism.
type twinClass struct {
	members []int32
	// link is the kind of the pairs within it plus 1, or 0 if they are apart.
	link int32
}

// mergeTwins bundles each class of twins into one vertex, coloured by the size
// of the class and how its members are linked.
func (r *reducer) mergeTwins(p piece) (piece, bool) {
	classes := findTwins(p.Partition)
	if classes == nil {
		return p, false
	}
	n := p.Graph().Order()
	classOf, merged := make([]twinClass, n), make([]bool, n)
	var heads []int32
	for _, class := range classes {
		heads = heads[:0]
		for _, v := range class.members {
			heads = append(heads, p.head(v))
		}
		r.interchangeable(heads)
		classOf[class.members[0]] = class
		for _, v := range class.members[1:] {
			r.absorb(heads[0], p.head(v))
			merged[v] = true
		}
	}
	compare := func(u, v int32) int {
		a, b := classOf[u], classOf[v]
		return cmp.Or(cmp.Compare(p.Cell(u), p.Cell(v)), cmp.Compare(len(a.members), len(b.members)), cmp.Compare(a.link, b.link))
	}
	kept := slices.DeleteFunc(slices.Clone(p.Order()), func(v int32) bool { return merged[v] })
	slices.SortFunc(kept, compare)
	b := newPieceBuilder(p, kept, make([]int32, n)).induce(kept)
	for i := range kept {
		b.g.Color[i] = int32(i)
		if i > 0 && compare(kept[i-1], kept[i]) == 0 {
			b.g.Color[i] = b.g.Color[i-1]
		}
	}
	return piece{Partition: Equitable(&b.g), heads: b.heads}, true
}

// findTwins groups vertices by a hash of their neighbours, and then compares.
func findTwins(p *refine.Partition) (classes []twinClass) {
	g := p.Graph()
	hashes := make([]uint64, g.Order())
	for v := range int32(g.Order()) {
		hash := refine.Mix(uint64(p.Cell(v)))
		for at := g.Start[v]; at < g.Start[v+1]; at++ {
			hash += pairHash(g.To[at], g.KindAt(at))
		}
		hashes[v] = hash
	}
	finder := twinFinder{p: p, hashes: hashes, taken: make([]bool, g.Order()), marks: newNeighborMarks(g.Order())}
	byHash := groupedByHash(hashes)
	for i, v := range byHash {
		if finder.taken[v] {
			continue
		}
		if class := finder.classOf(v, byHash[i+1:]); class.members != nil {
			classes = append(classes, class)
		}
	}
	return classes
}

// groupedByHash lists the vertices so that those with equal hashes are together. It sorts only the few that may have a partner.
func groupedByHash(hashes []uint64) []int32 {
	shift := bits.LeadingZeros64(uint64(len(hashes))) - 3
	counts, order := make([]uint8, 1<<(64-shift)), make([]int32, 0, len(hashes))
	for _, hash := range hashes {
		counts[hash>>shift] = min(counts[hash>>shift]+1, 2)
	}
	var crowded []int32
	for v, hash := range hashes {
		if counts[hash>>shift] == 1 {
			order = append(order, int32(v))
		} else {
			crowded = append(crowded, int32(v))
		}
	}
	slices.SortFunc(crowded, func(u, v int32) int { return cmp.Compare(hashes[u], hashes[v]) })
	return append(order, crowded...)
}

func pairHash(w, kind int32) uint64 {
	x := (uint64(kind)<<32 | uint64(w+1)) * 0x9e3779b97f4a7c15
	return x ^ x>>31
}

type twinFinder struct {
	p      *refine.Partition
	hashes []uint64
	taken  []bool
	marks  *neighborMarks
}

// classOf finds the twins of v. A vertex cannot have both linked and unlinked ones.
func (f *twinFinder) classOf(v int32, later []int32) (class twinClass) {
	g := f.p.Graph()
	consider := func(w, link int32) {
		if f.taken[w] || f.p.Cell(w) != f.p.Cell(v) || !f.areTwins(g, v, w, link) {
			return
		}
		if class.members == nil {
			class = twinClass{members: []int32{v}, link: link}
		}
		class.members, f.taken[v], f.taken[w] = append(class.members, w), true, true
	}
	for i := 0; i < len(later) && f.hashes[later[i]] == f.hashes[v]; i++ {
		consider(later[i], 0)
	}
	for at := g.Start[v]; at < g.Start[v+1]; at++ {
		if w, kind := g.To[at], g.KindAt(at); f.hashes[v]+pairHash(v, kind) == f.hashes[w]+pairHash(w, kind) {
			consider(w, kind+1)
		}
	}
	return class
}

func (f *twinFinder) areTwins(g *structure.Graph, v, w, link int32) bool {
	f.marks.mark(g, v)
	for at := g.Start[w]; at < g.Start[w+1]; at++ {
		if x := g.To[at]; x == v && g.KindAt(at)+1 != link || x != v && !f.marks.has(x, g.KindAt(at)) {
			return false
		}
	}
	return true
}

// TwinRings links each class of twins into a ring: it returns each vertex's next twin.
func TwinRings(g *structure.Graph) []int32 {
	p := refine.New(g)
	p.Start()
	next := slices.Sorted(slices.Values(p.Order()))
	for _, class := range findTwins(p) {
		for i, v := range class.members {
			next[v] = class.members[(i+1)%len(class.members)]
		}
	}
	return next
}
