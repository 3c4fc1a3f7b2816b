package parity

import (
	"math/bits"
	"slices"
)

// maxColumns bounds the matrix to 200 MB.
const maxColumns = 28_000

// eliminate removes the options that no solution modulo the prime takes, and
// returns false if there is no solution.
func (f *Filter) eliminate(component []*cell, modulus uint8) bool {
	columns := 0
	// Components are in breadth-first order, so rows stay short for long.
	for _, c := range slices.Backward(component) {
		c.column, columns = columns, columns+bits.OnesCount64(c.alive)
	}
	if columns > maxColumns {
		return true
	}
	m, constant := newMatrix(columns+1, modulus), columns
	defer func() { f.Work += m.work / 2 }()
	for _, c := range component {
		if f.ctx.Err() != nil {
			return true
		}
		c.write(m.spare, c.alive, 1)
		m.spare.set(constant, -1)
		m.add()
		for _, j := range c.joins {
			if j.cells[0].column >= c.column && j.cells[1].column >= c.column {
				j.addEquations(m)
			}
		}
		if m.pivots[constant].ones != nil {
			return false
		}
	}
	m.reduce()
	var vectors []row
	for _, c := range component {
		for len(vectors) <= bits.OnesCount64(c.alive) {
			vectors = append(vectors, newRow(m.words, modulus))
		}
		c.alive = c.possibleOptions(m, constant, vectors)
		if c.alive == 0 {
			return false
		}
	}
	return true
}

// write puts a value in the columns of some options.
func (c *cell) write(r row, options uint64, value int) {
	for options &= c.alive; options != 0; options &= options - 1 {
		r.set(c.column+bits.OnesCount64(c.alive&(options&-options-1)), value)
	}
}

// addEquations leaves out one class, whose equation follows from the others.
func (j *join) addEquations(m *matrix) {
	skipped := false
	for _, class := range j.classes {
		if class[0]&j.cells[0].alive == 0 && class[1]&j.cells[1].alive == 0 {
			continue
		}
		if skipped {
			j.cells[0].write(m.spare, class[0], 1)
			j.cells[1].write(m.spare, class[1], -1)
			m.add()
		}
		skipped = true
	}
}

// possibleOptions finds the linear relations that the system implies among one
// cell's indicators and the constant, and returns the options that satisfy them.
func (c *cell) possibleOptions(m *matrix, constant int, vectors []row) uint64 {
	count := bits.OnesCount64(c.alive)
	// combinations[i] says which indicators vectors[i] is made of; the last is the constant.
	combinations := make([][maxOptions + 1]uint8, count+1)
	leads := make([]int, count+1)
	possible := c.alive
	for i := range count + 1 {
		combinations[i][i] = 1
		if i < count {
			m.solved(c.column+i, vectors[i])
		} else {
			m.solved(constant, vectors[i])
		}
		for k := range i {
			if leads[k] >= 0 && vectors[i].at(leads[k]) != 0 {
				multiple := vectors[i].cancel(vectors[k], leads[k])
				for x := range k + 1 {
					combinations[i][x] = (combinations[i][x] + multiple*combinations[k][x]) % m.modulus
				}
				m.work += int64(m.words)
			}
		}
		leads[i] = vectors[i].leading(0)
		if leads[i] >= 0 {
			continue
		}
		for x, options := 0, c.alive; options != 0; x, options = x+1, options&(options-1) {
			if (combinations[i][x]+combinations[i][count])%m.modulus != 0 {
				possible &^= options & -options
			}
		}
	}
	return possible
}
