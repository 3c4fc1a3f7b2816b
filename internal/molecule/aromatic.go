package molecule

import "slices"

const noDonor = -1

// electrons returns what an atom gives to an aromatic ring, or noDonor if it can be in none.
func (m *Molecule) electrons(a int) int {
	atom := &m.Atoms[a]
	if !atom.Ring {
		return noDonor
	}
	multiple, outside := m.multipleBonds(a)
	if IsQuery(atom.Element) {
		return 2 - min(multiple, 1)
	}
	bonds := len(m.bondsAt[a]) - atom.Donated
	number, degree := numberOf(atom.Element), bonds+atom.Hydrogens
	valence, total := leastValence(number), m.bonded(a)+atom.Hydrogens
	unpaired := leastValence(number-atom.Charge) - total
	tooHeavy := number > argon && number != selenium && number != tellurium
	if tooHeavy || valence <= 1 || degree > 3 || multiple > 1 || unpaired < 0 || unpaired > 0 && (number != carbon || atom.Charge != 0) {
		return noDonor
	}
	count := valence - degree + max(outerElectrons(number)-valence-atom.Charge, 0) - unpaired
	if count > 1 && m.bonded(a)-bonds > 1 {
		count = 1
	}
	robbed := outside >= 0 && pullsHarder(numberOf(m.Atoms[outside].Element), number)
	return donated(count, multiple > 0, outside >= 0, robbed, atom.Charge)
}

func donated(count int, multiple, outside, robbed bool, charge int) int {
	switch {
	case count == 0 && outside, count == 1 && robbed, count == 1 && !multiple && charge == 1:
		return 0
	case count < 0, count <= 1 && !multiple:
		return noDonor
	case count <= 1:
		return 1
	case robbed:
		count--
	}
	return 2 - count%2
}

// multipleBonds counts them at an atom, and returns the far end of one outside all rings, or -1.
func (m *Molecule) multipleBonds(a int) (count, outside int) {
	outside = -1
	for _, i := range m.bondsAt[a] {
		if b := &m.Bonds[i]; b.Order == Double || b.Order == Triple {
			count++
			if !b.Ring {
				outside = b.other(a)
			}
		}
	}
	return count, outside
}

func pullsHarder(number, than int) bool {
	return outerElectrons(number) > outerElectrons(than) || outerElectrons(number) == outerElectrons(than) && number < than
}

// huckel applies the 4n + 2 rule to rings, and to unions of a few fused ones.
type huckel struct {
	*ringFinder
	electrons []int
	aromatic  []bool // by bond
	// uses counts the rings of the union at each bond, and visits twice those at each atom.
	uses, visits []int
	fused        [][]int
	tried        int
}

func (m *Molecule) findAromaticRings() {
	n := len(m.Atoms)
	memory := make([]int, 2*n+len(m.Bonds))
	h := huckel{electrons: memory[:n], visits: memory[n : 2*n], uses: memory[2*n:], aromatic: make([]bool, len(m.Bonds))}
	for a := range m.Atoms {
		h.electrons[a] = m.electrons(a)
	}
	h.ringFinder = m.findRings(func(a int) bool { return h.electrons[a] != noDonor })
	for r := range h.rings {
		h.test([]int{r})
	}
	if slices.ContainsFunc(h.rings, h.isUnfinished) {
		h.testUnions()
	}
	for i := range m.Bonds {
		b := &m.Bonds[i]
		if h.aromatic[i] && b.Order != Triple {
			b.Order = Aromatic
		}
		if h.aromatic[i] || b.Order == Aromatic {
			m.Atoms[b.Ends[0]].Aromatic, m.Atoms[b.Ends[1]].Aromatic = true, true
		}
	}
}

func (h *huckel) isUnfinished(ring []int) bool {
	return slices.ContainsFunc(ring, func(i int) bool { return !h.aromatic[i] })
}

func (h *huckel) testUnions() {
	for r := range h.rings {
		h.fused = append(h.fused, h.fusedWith(r))
	}
	for r, ring := range h.rings {
		h.tried = 0
		if h.isUnfinished(ring) {
			h.extend([]int{r}, h.fused[r], []int{r})
		}
	}
}

// extend tests each connected union that adds some of the options, and none of the rings passed over.
func (h *huckel) extend(union, options, passed []int) {
	const mostRings, mostTries = 6, 100_000
	for i := 0; i < len(options) && len(union) < mostRings && h.tried < mostTries; i++ {
		larger := append(slices.Clip(union), options[i])
		h.test(larger)
		h.tried++
		known := slices.Concat(passed, options)
		more := slices.DeleteFunc(slices.Clone(h.fused[options[i]]), func(r int) bool { return slices.Contains(known, r) })
		h.extend(larger, slices.Concat(options[i+1:], more), known)
	}
}

// test counts the atoms on the rim of a union, and may mark the bonds of that rim.
func (h *huckel) test(union []int) {
	const inside = 6
	h.eachBond(union, func(i int, ends [2]int) {
		h.uses[i]++
		h.visits[ends[0]]++
		h.visits[ends[1]]++
	})
	count := 0
	h.eachBond(union, func(_ int, ends [2]int) {
		for _, a := range ends {
			if h.visits[a] > 0 && h.visits[a] < inside {
				count += h.electrons[a]
			}
			h.visits[a] = 0
		}
	})
	h.eachBond(union, func(i int, _ [2]int) {
		h.aromatic[i] = h.aromatic[i] || h.uses[i] == 1 && count%4 == 2
		h.uses[i] = 0
	})
}

func (h *huckel) eachBond(union []int, visit func(i int, ends [2]int)) {
	for _, r := range union {
		for _, i := range h.rings[r] {
			visit(i, h.Bonds[i].Ends)
		}
	}
}
