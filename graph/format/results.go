package format

import (
	"io"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/internal/fault"
)

// SavedResult is a map that the command line printed with --json.
type SavedResult struct {
	// Line is where the result starts.
	Line int
	// Mode is "subgraph" or "induced" for a match, and empty for an isomorphism.
	Mode string
	// Mapping holds pairs of a source name and a target name.
	Mapping [][2]string
}

// ReadResults reads one JSON result, or one a line, and returns those that have
// a "mapping". It is an error, of type *Error, if none has.
func ReadResults(input io.Reader, name string) (_ []SavedResult, err error) {
	defer fault.Catch(&err)
	defer publish(&err)
	r, err := NewReader(input, name, Options{Format: JSON})
	if err != nil {
		return nil, err
	}
	text, err := r.readWhole()
	if err != nil {
		return nil, err
	}
	s := parse.JSONScanner{Parser: &r.parser, Text: text}
	var results []SavedResult
	for s.Peek(); s.At < len(text) && s.Err == nil; s.Peek() {
		result, found := SavedResult{Line: s.LineAt(s.At)}, false
		s.Object(func(key []byte) {
			if string(key) == "mode" {
				result.Mode = s.Value().String()
				return
			} else if string(key) != "mapping" {
				s.Skip()
				return
			}
			found = true
			s.Object(func(source []byte) {
				target := s.Value()
				if target.Kind() == graph.KindMissing {
					s.FailAt(s.At, "expected the name of a vertex, found null")
				}
				result.Mapping = append(result.Mapping, [2]string{string(source), target.String()})
			})
		})
		if found {
			results = append(results, result)
		}
	}
	if s.Err == nil && results == nil {
		s.FailAt(0, `holds no "mapping" to check`)
	}
	return results, s.Err
}
