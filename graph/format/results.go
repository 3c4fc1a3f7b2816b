package format

import (
	"io"

	"github.com/isoprop/isoprop/graph"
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
	r, err := NewReader(input, name, Options{Format: JSON})
	if err != nil {
		return nil, err
	}
	text, err := r.readWhole()
	if err != nil {
		return nil, err
	}
	s := jsonScanner{parser: &r.parser, text: text}
	var results []SavedResult
	for s.peek(); s.at < len(text) && s.err == nil; s.peek() {
		result, found := SavedResult{Line: s.lineAt(s.at)}, false
		s.object(func(key []byte) {
			if string(key) == "mode" {
				result.Mode = s.value().String()
				return
			} else if string(key) != "mapping" {
				s.skip()
				return
			}
			found = true
			s.object(func(source []byte) {
				target := s.value()
				if target.Kind() == graph.KindMissing {
					s.failAt(s.at, "expected the name of a vertex, found null")
				}
				result.Mapping = append(result.Mapping, [2]string{string(source), target.String()})
			})
		})
		if found {
			results = append(results, result)
		}
	}
	if s.err == nil && results == nil {
		s.failAt(0, `holds no "mapping" to check`)
	}
	return results, s.err
}
