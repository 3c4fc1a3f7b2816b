package refine

import (
	"encoding/binary"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/structure"
)

// Rounds is iterated local labelling as Sorlin and Solnon state it: every
// round relabels every vertex by its own label and its neighbours'. It is slow,
// exact and plain, so it explains answers and checks Partition.
type Rounds struct {
	graphs []*structure.Graph
	// Labels holds a label for each vertex of each graph. Graphs share labels,
	// which are numbered in order of first appearance.
	Labels [][]int32
	// Classes is the number of labels in use.
	Classes int
}

// NewRounds starts from the colours of graphs that were built together.
func NewRounds(graphs ...*structure.Graph) *Rounds {
	r := &Rounds{graphs: graphs}
	r.relabel(func(which int, v int32, key []byte) []byte {
		return binary.BigEndian.AppendUint32(key, uint32(graphs[which].ColorOf(v)))
	})
	return r
}

// Next runs one round and reports whether it split any class.
func (r *Rounds) Next() bool {
	before := r.Classes
	var around []uint64
	r.relabel(func(which int, v int32, key []byte) []byte {
		g, labels := r.graphs[which], r.Labels[which]
		around = around[:0]
		for at := g.Start[v]; at < g.Start[v+1]; at++ {
			around = append(around, uint64(g.KindAt(at))<<32|uint64(labels[g.To[at]]))
		}
		slices.Sort(around)
		key = binary.BigEndian.AppendUint32(key, uint32(labels[v]))
		for _, neighbor := range around {
			key = binary.BigEndian.AppendUint64(key, neighbor)
		}
		return key
	})
	return r.Classes > before
}

func (r *Rounds) relabel(appendKey func(which int, v int32, key []byte) []byte) {
	names := map[string]int32{}
	renamed := make([][]int32, len(r.graphs))
	var key []byte
	for which, g := range r.graphs {
		renamed[which] = make([]int32, g.Order())
		for v := range renamed[which] {
			key = appendKey(which, int32(v), key[:0])
			name, known := names[string(key)]
			if !known {
				name = int32(len(names))
				names[string(key)] = name
			}
			renamed[which][v] = name
		}
	}
	r.Labels, r.Classes = renamed, len(names)
}
