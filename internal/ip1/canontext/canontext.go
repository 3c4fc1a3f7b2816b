// Frozen: what this file computes defines canonical form ip1. See docs/canonical-forms.md.

// Package canontext writes the text of canonical forms, which docs/canonical-forms.md
// specifies and package format reads.
package canontext

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/bitset"
)

// Version starts every form and hash.
const Version = "ip1"

// StereoVersion takes its place for the graph that package stereo makes of a molecule.
const StereoVersion = "ip1s"

// A number is written five bits to a digit, lowest first. The second half of the
// alphabet says that more digits follow.
const (
	alphabet  = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_"
	digitBits = 5
	more      = 1 << digitBits
)

func appendNumber(dst []byte, number int) []byte {
	for ; number >= more; number >>= digitBits {
		dst = append(dst, alphabet[more|number&(more-1)])
	}
	return append(dst, alphabet[number])
}

// labelTable returns the distinct labels in order, or nil if there are none.
func labelTable(present bool, count int, label func(int) string) (table []string) {
	if !present {
		return nil
	}
	for i := range count {
		table = append(table, label(i))
	}
	slices.Sort(table)
	return slices.Compact(table)
}

// Append appends the text of g with its vertices in the given order.
func Append(dst []byte, g *graph.Graph, order []int32) []byte {
	vertexLabels := labelTable(g.HasVertexLabels(), g.NumVertices(), g.VertexLabel)
	edgeLabels := labelTable(g.HasEdgeLabels(), g.NumEdges(), g.EdgeLabel)
	place := make([]int32, len(order))
	for at, v := range order {
		place[v] = int32(at)
	}
	labelled := vertexLabels != nil || edgeLabels != nil
	dst = append(append(dst, Version+":"...), kindText(g.Directed(), labelled)...)
	dst = appendNumber(append(dst, ':'), len(order))
	var ends []uint64
	present := bitset.New(len(order))
	// A gap takes about a digit for each five bits of the order.
	dst = slices.Grow(dst, len(order)+g.NumEdges()*(1+bits.Len(uint(len(order)))/digitBits))
	for at, v := range order {
		if vertexLabels != nil {
			index, _ := slices.BinarySearch(vertexLabels, g.VertexLabel(int(v)))
			dst = appendNumber(dst, index)
		}
		previous := at
		if g.Directed() {
			previous = 0
		}
		ends = ends[:0]
		for i, w := range g.Neighbors(int(v)) {
			if index := 0; int(place[w]) >= previous {
				if edgeLabels != nil {
					index, _ = slices.BinarySearch(edgeLabels, g.EdgeLabel(int(g.OutEdges(int(v))[i])))
				}
				ends = append(ends, uint64(place[w])<<32|uint64(index))
			}
		}
		if g.Simple() && edgeLabels == nil && len(ends) > len(present)/4 {
			sortDistinct(ends, present)
		} else {
			slices.Sort(ends)
		}
		dst = appendNumber(dst, len(ends))
		for _, end := range ends {
			dst, previous = appendNumber(dst, int(end>>32)-previous), int(end>>32)
			if edgeLabels != nil {
				dst = appendNumber(dst, int(uint32(end)))
			}
		}
	}
	if labelled {
		dst = fmt.Appendf(dst, ":[%s,%s]", tableText(vertexLabels), tableText(edgeLabels))
	}
	return dst
}

// sortDistinct sorts ends without labels by way of an empty set, which it leaves empty.
func sortDistinct(ends []uint64, present bitset.Set) {
	for _, end := range ends {
		bitset.Add(present, int(end>>32))
	}
	ends = ends[:0]
	for place := range present.Members {
		ends = append(ends, uint64(place)<<32)
	}
	clear(present)
}

// AppendRows is Append for a plain undirected graph, given as sets of neighbours.
func AppendRows(dst []byte, rows []uint16) []byte {
	dst = append(append(dst, Version+":u:"...), alphabet[len(rows)])
	for v, row := range rows {
		later := uint(row >> v)
		for dst = append(dst, alphabet[bits.OnesCount(later)]); later != 0; {
			gap := bits.TrailingZeros(later)
			dst, later = append(dst, alphabet[gap]), later>>gap&^1
		}
	}
	return dst
}

func kindText(directed, labelled bool) string {
	kind := "ul"
	if directed {
		kind = "dl"
	}
	if labelled {
		return kind
	}
	return kind[:1]
}

func tableText(labels []string) string {
	if labels == nil {
		return "[]"
	}
	return "[[" + strings.Join(labels, "],[") + "]]"
}
