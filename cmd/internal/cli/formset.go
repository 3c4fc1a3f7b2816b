package cli

import "github.com/isoprop/isoprop/symmetry"

// formSet is a set of forms whose hashes the workers compute. A built-in map would hash them
// on the one goroutine that prints, and again each time it grows.
type formSet struct {
	forms []symmetry.Form
	// slots is an open-addressing table of a hash, and an index into forms + 1.
	slots []formSlot
}

type formSlot struct{ hash, index uint32 }

// add reports whether the form is new.
func (s *formSet) add(form symmetry.Form, hash uint32) bool {
	if 2*len(s.forms) >= len(s.slots) {
		s.grow()
	}
	for at := int(hash); ; at++ {
		switch slot := &s.slots[at&(len(s.slots)-1)]; {
		case slot.index == 0:
			s.forms = append(s.forms, form)
			*slot = formSlot{hash, uint32(len(s.forms))}
			return true
		case slot.hash == hash && s.forms[slot.index-1] == form:
			return false
		}
	}
}

func (s *formSet) grow() {
	const fewSlots, growth = 256, 4
	old := s.slots
	s.slots = make([]formSlot, max(fewSlots, growth*len(old)))
	s.forms = append(make([]symmetry.Form, 0, len(s.slots)/2), s.forms...)
	for _, slot := range old {
		if slot.index != 0 {
			at := int(slot.hash) & (len(s.slots) - 1)
			for s.slots[at].index != 0 {
				at = (at + 1) & (len(s.slots) - 1)
			}
			s.slots[at] = slot
		}
	}
}
