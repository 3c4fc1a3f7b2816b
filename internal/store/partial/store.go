// Package partial holds the domains of a map that may leave vertices unmapped. Each vertex and edge
// that has an image earns a gain, and the loss is a ceiling less all gains. Edit distance and
// the largest common subgraphs differ only in their rates.
package partial

import (
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/solver/cnf"
)

// Unmapped is the value of a vertex with no image.
const Unmapped = -1

// MaxPairs bounds the product of the numbers of vertices, since each node looks at all pairs.
const MaxPairs = 4_000_000

// Problem describes the maps between two graphs, or between regions of those that the gains are for.
type Problem struct {
	*Gains
	Source, Target *structure.Graph
	// VertexGain is Gains.Vertex, or more for a region.
	VertexGain func(u, v int32) (gain int, allowed bool)
	// Connected requires the edges that gain, or all if induced, to connect the mapped vertices.
	Connected bool
	// WholeCycles lets an edge on a cycle of either graph gain only on a cycle of edges that gain.
	WholeCycles bool
	// The loss is Ceiling less the gains, and lies in 0..MaxLoss. Step is about the least change in it.
	Ceiling, MaxLoss, Step int
}

// Store backs a variable for each source vertex with a bit set, whose last bit stands for Unmapped.
type Store struct {
	Problem
	Vars []cp.Var
	Loss cp.Var

	m       *cp.Model
	self    cp.Handle
	watched []bool
	work    int64

	domains        []uint64
	words, targets int
	// open[:openCount] are the vertices whose consequences have not been drawn, and place is its inverse.
	open, place []int32
	openCount   int
	// image is valid for the other vertices, and gain is what those earn.
	image []int32
	gain  int
	used  bitset.Set
	// vertexGains holds VertexGain for all pairs.
	vertexGains []int
	// changed says that a domain has lost all values but one.
	changed bool

	scratch  bitset.Set
	classes  classes
	branches branches
	reach    reach
	cycles   cycles
	// minimized says that the loss is the whole objective.
	minimized bool
}

// Post adds the variables and the store.
func Post(m *cp.Model, p Problem) *Store {
	n, targets := p.Source.Order(), p.Target.Order()
	words := bitset.Words(targets + 1)
	s := &Store{
		Problem: p, m: m, watched: make([]bool, n), domains: make([]uint64, n*words), words: words, targets: targets,
		openCount: n, image: make([]int32, n), used: make(bitset.Set, words), scratch: make(bitset.Set, words), vertexGains: make([]int, n*targets),
	}
	for u := range int32(n) {
		s.open, s.place = append(s.open, u), append(s.place, u)
		bitset.Add(s.domain(u), targets)
		for v := range int32(targets) {
			if gain, allowed := p.VertexGain(u, v); allowed {
				s.vertexGains[int(u)*targets+int(v)] = gain
				bitset.Add(s.domain(u), v)
			}
		}
	}
	s.reach.joined = make([][]uint64, len(p.bundles))
	s.Vars, s.Loss = m.BackedVars(s, n), m.IntVar(0, p.MaxLoss)
	m.AddPropagator(s)
	return s
}

func (s *Store) domain(u int32) bitset.Set { return s.row(s.domains, u) }

func (s *Store) shapes() [2]*structure.Graph { return [2]*structure.Graph{s.Source, s.Target} }

func (s *Store) isOpen(u int32) bool { return int(s.place[u]) < s.openCount }

// IsUsed reports whether a target vertex is the image of a vertex, at a fixpoint.
func (s *Store) IsUsed(v int32) bool { return bitset.Has(s.used, v) }

func (s *Store) bitOf(value int) int {
	if value == Unmapped {
		return s.targets
	}
	return value
}

func (s *Store) valueOf(bit int) int {
	if bit == s.targets {
		return Unmapped
	}
	return bit
}

// Size implements cp.Backing.
func (s *Store) Size(u int) (size int) {
	for _, word := range s.domain(int32(u)) {
		size += bits.OnesCount64(word)
	}
	return size
}

// Bounds implements cp.Backing.
func (s *Store) Bounds(u int) (low, high int) {
	low, high = s.targets, Unmapped
	for bit := range s.domain(int32(u)).Members {
		low, high = min(low, s.valueOf(bit)), max(high, s.valueOf(bit))
	}
	return low, high
}

// Contains implements cp.Backing.
func (s *Store) Contains(u, value int) bool {
	return value >= Unmapped && value < s.targets && bitset.Has(s.domain(int32(u)), s.bitOf(value))
}

// AppendValues implements cp.Backing.
func (s *Store) AppendValues(u int, dst []int) []int {
	for bit := range s.domain(int32(u)).Members {
		dst = append(dst, s.valueOf(bit))
	}
	return dst
}

// Assign implements cp.Backing.
func (s *Store) Assign(u, value int) {
	s.keepOnly(int32(u), s.bitOf(value))
	s.m.Schedule(s.self)
}

// Remove implements cp.Backing.
func (s *Store) Remove(u, value int) {
	s.drop(int32(u), s.bitOf(value))
	s.m.Schedule(s.self)
}

// Watched implements cp.Backing.
func (s *Store) Watched(u int) { s.watched[u] = true }

func (s *Store) keepOnly(u int32, bit int) bool {
	clear(s.scratch)
	bitset.Add(s.scratch, bit)
	return s.restrict(u, s.scratch)
}

func (s *Store) drop(u int32, bit int) bool {
	word := &s.domain(u)[bit>>6]
	if *word>>(bit&63)&1 == 0 {
		return true
	}
	size := s.Size(int(u)) - 1
	if size > 0 {
		s.m.SetWord(word, *word&^(1<<(bit&63)))
		s.shrunk(u, size)
	}
	return size > 0
}

// restrict changes nothing if no value would be left.
func (s *Store) restrict(u int32, keep bitset.Set) bool {
	domain, size, lost := s.domain(u), 0, uint64(0)
	for i, word := range domain {
		size += bits.OnesCount64(word & keep[i])
		lost |= word &^ keep[i]
	}
	if size == 0 || lost == 0 {
		return size > 0
	}
	for i, word := range domain {
		s.m.SetWord(&domain[i], word&keep[i])
	}
	s.shrunk(u, size)
	return true
}

func (s *Store) shrunk(u int32, size int) {
	s.changed = s.changed || size == 1
	if s.watched[u] {
		s.m.Changed(s.Vars[u])
	}
}

// Attach implements cp.Propagator.
func (s *Store) Attach(m *cp.Model, self cp.Handle) {
	s.self = self
	m.Watch(self, s.Loss, cp.OnBounds, 0)
}

// Trusted implements the optional method of cp.Propagator.
func (*Store) Trusted() {}

// Cost implements the optional method of cp.Propagator.
func (*Store) Cost() cp.Cost { return cp.Expensive }

// Propagate implements cp.Propagator.
func (s *Store) Propagate(m *cp.Model) cp.Status {
	s.changed = true
	for s.changed {
		s.changed = false
		alive := s.closeFixed()
		if alive && s.WholeCycles && !s.changed {
			alive = s.pruneBridges()
		}
		if alive && s.Connected && !s.changed {
			alive = s.pruneUnreachable()
		}
		if alive && !s.changed {
			alive = s.bound()
		}
		if !alive {
			return cp.Failed
		}
		if s.changed && m.Context().Err() != nil {
			m.Schedule(s.self)
			return cp.Pruned
		}
	}
	return cp.Fixpoint
}

func (s *Store) bound() bool {
	switch {
	case s.openCount == 0:
		return s.m.Assign(s.Loss, s.Ceiling-s.gain)
	case s.Induced:
		return s.boundByClasses()
	}
	return s.boundByBranches()
}

// needed returns what the open vertices must gain.
func (s *Store) needed() int { return s.Ceiling - s.gain - s.m.Max(s.Loss) }

func (s *Store) closeFixed() bool {
	for i := s.openCount - 1; i >= 0; i-- {
		if u := s.open[i]; s.Size(int(u)) == 1 && !s.close(u) {
			return false
		}
	}
	return true
}

func (s *Store) close(u int32) bool {
	last := s.open[s.openCount-1]
	s.open[s.place[u]], s.open[s.openCount-1] = last, u
	s.place[last], s.place[u] = s.place[u], int32(s.openCount-1)
	s.m.SetInt(&s.openCount, s.openCount-1)
	value, _ := s.Bounds(int(u))
	v := int32(value)
	s.image[u] = v
	if v == Unmapped {
		return true
	}
	s.work += int64(4 * s.openCount * s.words)
	s.m.SetWord(bitset.With(s.used, v))
	gain := s.gain + s.vertexGains[int(u)*s.targets+value]
	for arc := s.Source.Start[u]; arc < s.Source.Start[u+1] && !s.Induced; arc++ {
		if w := s.Source.To[arc]; !s.isOpen(w) {
			gain += s.arcGain(arc, v, s.image[w])
		}
	}
	s.m.SetInt(&s.gain, gain)
	if s.Induced {
		return s.splitClasses(u, v)
	}
	for _, w := range s.open[:s.openCount] {
		if !s.drop(w, value) {
			return false
		}
	}
	return true
}

// arcGain is the gain of a source arc whose ends are at v and y.
func (p *Problem) arcGain(arc, v, y int32) int {
	if i := slices.Index(p.Target.Neighbors(v), y); i >= 0 {
		return p.Pair(p.Source.KindAt(arc), p.Target.KindAt(p.Target.Start[v]+int32(i)))
	}
	return 0
}

// GainOf returns the gain of a whole map.
func (p *Problem) GainOf(image []int) (gain int) {
	for u, v := range image {
		if v == Unmapped {
			continue
		}
		own, _ := p.VertexGain(int32(u), int32(v))
		gain += own
		for arc := p.Source.Start[u]; arc < p.Source.Start[u+1]; arc++ {
			if w := p.Source.To[arc]; int(w) < u {
				gain += p.arcGain(arc, int32(v), int32(image[w]))
			}
		}
	}
	return gain
}

// Encode implements cnf.Encodable. It states only that images differ.
func (s *Store) Encode(f *cnf.Formula) {
	f.Partial = true
	for v := range s.targets {
		var takers []cnf.Lit
		for _, x := range s.Vars {
			takers = append(takers, f.Is(f.Of(x), v))
		}
		f.AtMostOne(takers)
	}
}
