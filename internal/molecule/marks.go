package molecule

import "slices"

// unwritten stands for a hydrogen or a lone pair among written ligands. It sorts after all atoms.
const unwritten = MaxAtoms + 1

// chirality reads what follows an @.
func (p *lineParser) chirality() Parity {
	p.Stereo = true
	switch kind := p.acceptAny("@", "TH2", "TH1", "AL", "SP", "TB", "OH"); kind {
	case "@", "TH2":
		return Even
	case "", "TH1":
		return Odd
	default:
		p.number(2)
		p.OtherStereo = "the mark @" + kind
		return 0
	}
}

func (p *lineParser) startLigands(a int) {
	if p.written == nil {
		p.written = map[int][]int{}
	}
	p.written[a] = []int{}
	if p.previous >= 0 {
		p.addLigand(a, p.previous)
	} else if p.Atoms[a].Hydrogens > 0 {
		p.addLigand(a, unwritten)
	}
}

func (p *lineParser) addLigand(a, ligand int) {
	if p.written[a] != nil {
		p.written[a] = append(p.written[a], ligand)
	}
}

// readParities turns the marks of a line into parities. A missing ligand needs no place: moving it from second to last is even.
func (p *lineParser) readParities() {
	p.index()
	for a, ligands := range p.written {
		if len(p.bondsAt[a]) == 4 {
			ligands = slices.DeleteFunc(ligands, func(ligand int) bool { return ligand == unwritten })
		}
		p.Atoms[a].Parity *= ParityOf(ligands)
	}
	for i := range p.Bonds {
		if b := &p.Bonds[i]; b.Order == Double {
			b.Parity = p.sideOfFirst(i, b.Ends[0]).times(p.sideOfFirst(i, b.Ends[1]))
		}
	}
}

// sideOfFirst says by the slashes whether the first ligand at one end of a double bond is above it.
func (p *lineParser) sideOfFirst(double, a int) (side Parity) {
	for rank, i := range p.ligandBonds(a, double) {
		said := Parity(p.Bonds[i].Slope)
		if (p.Bonds[i].Ends[0] == a) != (rank == 0) {
			said = -said
		}
		if said != 0 && said == -side {
			return contradictory
		} else if said != 0 {
			side = said
		}
	}
	return side
}
