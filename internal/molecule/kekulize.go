package molecule

import (
	"errors"
	"fmt"
	"slices"
)

// kekulizer gives a double bond to each aromatic atom that has room for one.
type kekulizer struct {
	*Molecule
	wants   []bool
	doubled []int
	steps   int
}

func (m *Molecule) kekulize(strict bool) error {
	k := kekulizer{Molecule: m, wants: make([]bool, len(m.Atoms))}
	var aromatic []int
	for i, b := range m.Bonds {
		if b.Order == Aromatic && (b.Ring || strict) {
			aromatic = append(aromatic, i)
			k.wants[b.Ends[0]], k.wants[b.Ends[1]] = true, true
		}
	}
	for a, atom := range m.Atoms {
		if atom.Aromatic && !atom.Ring {
			return fmt.Errorf("atom %d is aromatic, but in no ring", atom.Number)
		}
		k.wants[a] = (k.wants[a] || atom.Aromatic) && (m.freeValence(a) > 0 || IsQuery(atom.Element))
		m.Atoms[a].Aromatic = false
	}
	if !k.solve(0) {
		if strict {
			return errors.New("the aromatic atoms cannot be given alternating bonds; an aromatic nitrogen with a hydrogen is written [nH]")
		}
		return nil
	}
	for _, i := range aromatic {
		m.Bonds[i].Order = Single
	}
	for _, i := range k.doubled {
		m.Bonds[i].Order = Double
	}
	return nil
}

func (k *kekulizer) options(a int) (count int) {
	for _, i := range k.bondsAt[a] {
		if k.isOption(a, i) {
			count++
		}
	}
	return count
}

func (k *kekulizer) isOption(a, bond int) bool {
	b := &k.Bonds[bond]
	return b.Order == Aromatic && b.Ring && k.wants[b.other(a)]
}

// solve takes the atom with the fewest options among the next few, so it seldom has to go back.
func (k *kekulizer) solve(first int) bool {
	const window, maxSteps = 256, 1_000_000
	at := slices.Index(k.wants[first:], true)
	if at < 0 {
		return true
	}
	first += at
	best, fewest := first, k.options(first)
	for a := first; a < min(first+window, len(k.wants)) && fewest > 1; a++ {
		if k.wants[a] && k.options(a) < fewest {
			best, fewest = a, k.options(a)
		}
	}
	k.steps++
	k.wants[best] = false
	for _, i := range k.bondsAt[best] {
		if !k.isOption(best, i) || k.steps > maxSteps {
			continue
		}
		k.wants[k.Bonds[i].other(best)], k.doubled = false, append(k.doubled, i)
		if k.solve(first) {
			return true
		}
		k.wants[k.Bonds[i].other(best)], k.doubled = true, k.doubled[:len(k.doubled)-1]
	}
	if IsQuery(k.Atoms[best].Element) && k.steps <= maxSteps && k.solve(first) {
		return true
	}
	k.wants[best] = true
	return false
}
