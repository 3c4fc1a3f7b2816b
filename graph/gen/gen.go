// Package gen makes the standard families of graphs.
package gen

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/fault"
)

// Limits on a generated graph, so that a slip of the finger fails at once.
const (
	maxVertices = 100_000_000
	maxEdges    = 200_000_000
)

func errTooLarge() error {
	return fmt.Errorf("more than the limit of %d vertices or %d edges", maxVertices, maxEdges)
}

// family builds into a sketch. A parameter named P is a probability, and a last
// parameter that ends in "..." repeats.
type family struct {
	name, parameters, summary string
	build                     func(s *sketch, arguments []int) error
}

func families() []family {
	return slices.Concat(basicFamilies(), randomFamilies(), regularFamilies(), symmetricFamilies(), gadgetFamilies())
}

// Help lists the families, one a line, with their parameters.
func Help() string {
	var text strings.Builder
	for _, f := range families() {
		fmt.Fprintf(&text, "  %-24s %s\n", f.name+" "+f.parameters, f.summary)
	}
	return text.String()
}

// Make builds the graph that a recipe describes: a family with its parameters,
// such as "grid 3 4". "K x" before it makes K copies, and "+" between recipes
// makes their disjoint union: "10 x cycle 3 + cycle 6". "complement" at the very
// start complements the whole. Random families depend only on seed.
func Make(recipe string, seed uint64) (*graph.Graph, error) {
	return MakeWithin(recipe, seed, func(int, int) error { return nil })
}

// MakeWithin is Make with a limit: admit is told the most vertices and edges of each part before it is made, and may refuse.
func MakeWithin(recipe string, seed uint64, admit func(vertices, edges int) error) (_ *graph.Graph, err error) {
	defer fault.Catch(&err)
	s := &sketch{random: rand.New(rand.NewPCG(seed, 1)), admit: admit}
	recipe, complement := strings.CutPrefix(strings.TrimSpace(recipe), "complement ")
	for i, term := range strings.Split(recipe, "+") {
		part := &sketch{random: s.random, admit: admit}
		copies, err := part.buildTerm(strings.Fields(term))
		if err != nil {
			return nil, err
		}
		if i > 0 && part.directed != s.directed {
			return nil, errors.New("cannot unite directed and undirected graphs")
		}
		if err := s.addCopies(part, copies); err != nil {
			return nil, err
		}
	}
	if complement {
		if err := s.complement(); err != nil {
			return nil, err
		}
	}
	return s.graph()
}

func (s *sketch) buildTerm(words []string) (copies int, err error) {
	copies = 1
	if len(words) > 2 && words[1] == "x" {
		copies, err = parseCount(words[0])
		if err != nil {
			return 0, err
		}
		words = words[2:]
	}
	all := families()
	i := slices.IndexFunc(all, func(f family) bool { return len(words) > 0 && f.name == words[0] })
	if i < 0 {
		return 0, fmt.Errorf("unknown family %q; the families are\n%s", strings.Join(words, " "), strings.TrimRight(Help(), "\n"))
	}
	f := all[i]
	arguments, err := s.parseArguments(f, words[1:])
	if err == nil {
		err = f.build(s, arguments)
	}
	if err != nil {
		return 0, fmt.Errorf("%s: %w", strings.TrimSpace(f.name+" "+f.parameters), err)
	}
	return copies, nil
}

func (s *sketch) parseArguments(f family, words []string) ([]int, error) {
	parameters := strings.Fields(f.parameters)
	if len(words) < len(parameters) || len(words) > len(parameters) && !strings.HasSuffix(f.parameters, "...") {
		return nil, fmt.Errorf("got %d arguments", len(words))
	}
	arguments := make([]int, len(words))
	for i, word := range words {
		var err error
		if i >= len(parameters) || parameters[i] != "P" {
			arguments[i], err = parseCount(word)
		} else {
			s.probability, err = parseProbability(word)
		}
		if err != nil {
			return nil, err
		}
	}
	return arguments, nil
}

func parseCount(word string) (int, error) {
	count, err := strconv.Atoi(word)
	if err != nil || count < 0 || count > maxEdges {
		return 0, fmt.Errorf("%q is not a whole number from 0 to %d", word, maxEdges)
	}
	return count, nil
}

func parseProbability(word string) (float64, error) {
	p, err := strconv.ParseFloat(word, 64)
	if err == nil && p >= 0 && p <= 1 {
		return p, nil
	}
	return 0, fmt.Errorf("%q is not a probability from 0 to 1", word)
}
