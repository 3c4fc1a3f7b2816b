// Package canontext writes and reads the text of canonical forms, which
// docs/canonical-forms.md specifies. The text is stored by users: a change to
// what a version means needs a new version.
package canontext

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// Version starts every form and hash.
const Version = "ip1"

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
		slices.Sort(ends)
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

// Parsed is a form that has been read.
type Parsed struct {
	Builder *graph.Builder
	// VertexLabels and EdgeLabels name the attributes that hold the labels.
	VertexLabels, EdgeLabels []string
}

var errDamaged = errors.New("the canonical form is cut short or damaged")

// Parse reads a form. Its memory is linear in the text.
func Parse(text []byte) (Parsed, error) {
	parts := bytes.SplitN(text, []byte{':'}, 4)
	switch {
	case bytes.HasPrefix(text, []byte(Version+"-")):
		return Parsed{}, errors.New("a hash cannot be read back as a graph")
	case string(parts[0]) != Version:
		return Parsed{}, fmt.Errorf("unknown version of canonical form; this program reads %s", Version)
	case len(parts) < 3 || string(parts[1]) != kindText(bytes.HasPrefix(parts[1], []byte{'d'}), len(parts) == 4):
		return Parsed{}, errDamaged
	}
	var tables [2]labelValues
	if len(parts) == 4 && json.Unmarshal(parts[3], &tables) != nil {
		return Parsed{}, errDamaged
	}
	r := reader{digits: parts[2]}
	vertices, directed := r.below(len(r.digits)), parts[1][0] == 'd'
	parsed := Parsed{Builder: graph.NewBuilder(vertices, directed), VertexLabels: tables[0].names(), EdgeLabels: tables[1].names()}
	for v := 0; v < vertices && !r.damaged; v++ {
		r.label(tables[0], parsed.VertexLabels, v, parsed.Builder.SetVertexAttribute)
		w := v
		if directed {
			w = 0
		}
		for range r.below(len(r.digits)) {
			w += r.below(vertices - w)
			r.label(tables[1], parsed.EdgeLabels, parsed.Builder.AddEdge(v, w), parsed.Builder.SetEdgeAttribute)
		}
	}
	if r.damaged || len(r.digits) > 0 {
		return Parsed{}, errDamaged
	}
	return parsed, nil
}

type reader struct {
	digits  []byte
	damaged bool
}

// below reads a number that must be less than limit.
func (r *reader) below(limit int) (number int) {
	for shift := 0; len(r.digits) > 0 && shift < 32; shift += digitBits {
		digit := strings.IndexByte(alphabet, r.digits[0])
		r.digits, number = r.digits[1:], number|digit&(more-1)<<shift
		if digit < 0 || number >= limit {
			break
		} else if digit < more {
			return number
		}
	}
	r.damaged = true
	return 0
}

func (r *reader) label(table labelValues, names []string, item int, set func(string, int, graph.Value)) {
	if len(table) > 0 {
		for i, value := range table[r.below(len(table))] {
			set(names[i], item, graph.Value(value))
		}
	}
}

type labelValues [][]labelValue

// names calls the parts of a label "label", "label2" and so on.
func (t labelValues) names() []string {
	names := []string{graph.LabelAttribute}
	for _, label := range t {
		for len(names) < len(label) {
			names = append(names, graph.LabelAttribute+strconv.Itoa(len(names)+1))
		}
	}
	return names
}

type labelValue graph.Value

func (v *labelValue) UnmarshalJSON(data []byte) error {
	var text string
	value, isNumber := graph.ParseNumber(string(data))
	switch {
	case isNumber || data[0] == 'n':
	case data[0] == 't' || data[0] == 'f':
		value = graph.Bool(data[0] == 't')
	case json.Unmarshal(data, &text) == nil:
		value = graph.Text(text)
	default:
		return errDamaged
	}
	*v = labelValue(value)
	return nil
}
