package molecule

import "slices"

// findRingBonds marks the bonds that are no bridges, and their atoms.
func (m *Molecule) findRingBonds() {
	depth := make([]int, len(m.Atoms))
	var visit func(a, through, level int) (highest int)
	visit = func(a, through, level int) int {
		depth[a] = level
		highest := level
		for _, i := range m.bondsAt[a] {
			if i == through || m.Bonds[i].Order == Dative {
				continue
			}
			other := m.Bonds[i].other(a)
			reached := depth[other]
			if reached == 0 {
				reached = visit(other, i, level+1)
			}
			if reached <= level {
				m.Bonds[i].Ring, m.Atoms[a].Ring, m.Atoms[other].Ring = true, true, true
			}
			highest = min(highest, reached)
		}
		return highest
	}
	for a := range m.Atoms {
		if depth[a] == 0 {
			visit(a, -1, 1)
		}
	}
}

func (m *Molecule) ringBonds(a int) (count int) {
	for _, i := range m.bondsAt[a] {
		if m.Bonds[i].Ring {
			count++
		}
	}
	return count
}

// ringFinder lists the rings that are shortest through one of their bonds. Unlike a smallest set
// of rings, that does not depend on the order of the atoms.
type ringFinder struct {
	*Molecule
	eligible    func(atom int) bool
	distance    []int
	queue, path []int
	// rings holds sorted lists of bonds.
	rings [][]int
	// found counts those through the present bond, and ringsAt lists those at each.
	found   int
	ringsAt [][]int
}

const (
	longestRing  = 40
	ringsPerBond = 64
)

func (m *Molecule) findRings(eligible func(atom int) bool) *ringFinder {
	f := &ringFinder{Molecule: m, eligible: eligible, distance: make([]int, len(m.Atoms)), ringsAt: make([][]int, len(m.Bonds))}
	const usualRings, usualPath = 2, 16
	f.queue, f.path = make([]int, 0, len(m.Atoms)), make([]int, 0, usualPath)
	memory := make([]int, usualRings*len(m.Bonds))
	for i := range f.ringsAt {
		f.ringsAt[i] = memory[usualRings*i:][:0:usualRings]
	}
	for i, b := range m.Bonds {
		if !b.Ring || !eligible(b.Ends[0]) || !eligible(b.Ends[1]) || f.continues(i, b.Ends[0]) || f.continues(i, b.Ends[1]) {
			continue
		}
		f.measure(i)
		f.path, f.found = append(f.path[:0], i), 0
		f.walkBack(b.Ends[1])
		for _, a := range f.queue {
			f.distance[a] = 0
		}
	}
	return f
}

// continues reports that the one other ring bond at an atom comes earlier. Both lie on the same rings.
func (f *ringFinder) continues(bond, a int) bool {
	others, earlier := 0, false
	for _, i := range f.bondsAt[a] {
		if i != bond && f.Bonds[i].Ring {
			others++
			earlier = i < bond
		}
	}
	return others == 1 && earlier
}

// measure finds distances, plus 1, from one end of a bond until it reaches the other by another way.
func (f *ringFinder) measure(bond int) {
	from, to := f.Bonds[bond].Ends[0], f.Bonds[bond].Ends[1]
	f.queue, f.distance[from] = append(f.queue[:0], from), 1
	for head := 0; head < len(f.queue) && f.distance[to] == 0 && f.distance[f.queue[head]] < longestRing; head++ {
		a := f.queue[head]
		for _, i := range f.bondsAt[a] {
			if other := f.Bonds[i].other(a); i != bond && f.Bonds[i].Ring && f.distance[other] == 0 {
				f.queue, f.distance[other] = append(f.queue, other), f.distance[a]+1
			}
		}
	}
}

func (f *ringFinder) walkBack(a int) {
	if f.distance[a] == 1 {
		f.add(slices.Clone(f.path))
		return
	}
	for _, i := range f.bondsAt[a] {
		if other := f.Bonds[i].other(a); i != f.path[0] && f.distance[other] == f.distance[a]-1 && f.eligible(other) && f.found < ringsPerBond*longestRing {
			f.found++
			f.path = append(f.path, i)
			f.walkBack(other)
			f.path = f.path[:len(f.path)-1]
		}
	}
}

func (f *ringFinder) add(ring []int) {
	slices.Sort(ring)
	if slices.ContainsFunc(f.ringsAt[ring[0]], func(r int) bool { return slices.Equal(f.rings[r], ring) }) {
		return
	}
	for _, i := range ring {
		f.ringsAt[i] = append(f.ringsAt[i], len(f.rings))
	}
	f.rings = append(f.rings, ring)
}

// fusedWith lists the rings that share exactly one bond with a ring.
func (f *ringFinder) fusedWith(r int) (fused []int) {
	const longestFused = 24
	shared := map[int]int{}
	for _, i := range f.rings[r] {
		for _, other := range f.ringsAt[i] {
			shared[other]++
		}
	}
	for other, count := range shared {
		if count == 1 && max(len(f.rings[r]), len(f.rings[other])) <= longestFused {
			fused = append(fused, other)
		}
	}
	slices.Sort(fused)
	return fused
}

func (m *Molecule) allRings() *ringFinder { return m.findRings(func(int) bool { return true }) }

// through lists the rings at an atom.
func (f *ringFinder) through(a int) (rings []int) {
	for _, i := range f.bondsAt[a] {
		rings = append(rings, f.ringsAt[i]...)
	}
	slices.Sort(rings)
	return slices.Compact(rings)
}

// smallest returns the least size among rings, which is past longestRing if there are none.
func (f *ringFinder) smallest(rings []int) int {
	size := longestRing + 1
	for _, r := range rings {
		size = min(size, len(f.rings[r]))
	}
	return size
}
