package nauty

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// IsCanonicalForm looks for "ip", a version and a separator. No graph6 line has
// a digit.
func IsCanonicalForm(line []byte) bool {
	if len(line) < len("ip1:") || line[0] != 'i' || line[1] != 'p' {
		return false
	}
	_, end := parse.LeadingNumber(line, 2)
	if end > 2 && end < len(line) && line[end] == 's' {
		end++
	}
	return end > 2 && end < len(line) && (line[end] == ':' || line[end] == '-')
}

func parseCanonicalForm(p *parse.Parser, line []byte) (*graph.Graph, error) {
	parsed, err := decodeForm(line)
	if err != nil {
		return nil, p.Fail(err.Error())
	}
	return p.Finish(parsed.Builder, parse.Habits{Multigraph: true, VertexLabels: parsed.VertexLabels, EdgeLabels: parsed.EdgeLabels})
}

// The text of form ip1 is frozen. A number has five bits to a digit, lowest first.
const (
	formVersion = "ip1"
	formDigits  = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_"
	digitBits   = 5
	moreDigits  = 1 << digitBits
)

// canonicalForm is a form that has been read.
type canonicalForm struct {
	Builder *graph.Builder
	// VertexLabels and EdgeLabels name the attributes that hold the labels.
	VertexLabels, EdgeLabels []string
}

var errDamaged = errors.New("the canonical form is cut short or damaged")

// decodeForm reads a form. Its memory is linear in the text.
func decodeForm(text []byte) (canonicalForm, error) {
	parts := bytes.SplitN(text, []byte{':'}, 4)
	switch {
	case bytes.HasPrefix(text, []byte(formVersion+"-")), bytes.HasPrefix(text, []byte(formVersion+"s-")):
		return canonicalForm{}, errors.New("a hash cannot be read back as a graph")
	case string(parts[0]) == formVersion+"s":
		return canonicalForm{}, errors.New("a form with stereochemistry cannot be read back as a graph; compare such forms as text")
	case string(parts[0]) != formVersion:
		return canonicalForm{}, fmt.Errorf("unknown version of canonical form; this program reads %s", formVersion)
	case len(parts) < 3 || !parse.OneOf([]string{"u d", "ul dl"}[len(parts)-3])(string(parts[1])):
		return canonicalForm{}, errDamaged
	}
	var tables [2]labelValues
	if len(parts) == 4 && json.Unmarshal(parts[3], &tables) != nil {
		return canonicalForm{}, errDamaged
	}
	r := formReader{digits: parts[2]}
	vertices, directed := r.below(len(r.digits)), parts[1][0] == 'd'
	parsed := canonicalForm{Builder: graph.NewBuilder(vertices, directed), VertexLabels: tables[0].names(), EdgeLabels: tables[1].names()}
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
		return canonicalForm{}, errDamaged
	}
	return parsed, nil
}

type formReader struct {
	digits  []byte
	damaged bool
}

// below reads a number that must be less than limit.
func (r *formReader) below(limit int) (number int) {
	for shift := 0; len(r.digits) > 0 && shift < 32; shift += digitBits {
		digit := strings.IndexByte(formDigits, r.digits[0])
		r.digits, number = r.digits[1:], number|digit&(moreDigits-1)<<shift
		if digit < 0 || number >= limit {
			break
		} else if digit < moreDigits {
			return number
		}
	}
	r.damaged = true
	return 0
}

func (r *formReader) label(table labelValues, names []string, item int, set func(string, int, graph.Value)) {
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
