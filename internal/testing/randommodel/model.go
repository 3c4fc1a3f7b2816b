// Package randommodel draws models at random, writes each in many wordings, and answers it by plain
// code that shares nothing with the solver or the language.
package randommodel

import (
	"math/big"
	"math/rand/v2"
	"strings"
)

// The kinds of map, as they are written.
const (
	isomorphism      = "isomorphism"
	subgraph         = "subgraph"
	induced          = "induced subgraph"
	partial          = "partial"
	common           = "common subgraph"
	commonInduced    = "common induced subgraph"
	connected        = "common connected subgraph"
	connectedInduced = "common connected induced subgraph"
)

// Model has a map f from G to H, and a variable k.
type Model struct {
	// Kind is that of the map.
	Kind string
	// Count is the number of solutions, and Ties that of the optimal ones. Either is nil if it is not known.
	Count, Ties *big.Int
	// Optimum is "" if there is no objective or no solution.
	Optimum string
	// Solvable says that there is a solution.
	Solvable bool
	// HasShortFamily says that some aggregate has one or two items, or under one in 16 of its graph's.
	HasShortFamily bool

	source, target *graph
	// values is the number of values of k, from 0.
	values    int
	rules     []condition
	objective combination
	// sign is 1 to minimize and -1 to maximize.
	sign int
	// pieces is the number of equal components, for a model that is answered by assignment.
	pieces int

	random  *rand.Rand
	numbers numberStyle
	// samples are some maps, from which limits are drawn so that they bind.
	samples [][]int
}

// Draw returns the model of a seed. One in twelve has more than a few vertices, up to 300.
func Draw(seed uint64) *Model {
	random := rand.New(rand.NewPCG(seed, 26))
	kinds := []string{isomorphism, isomorphism, subgraph, subgraph, induced, partial, partial, common, commonInduced, connected, connectedInduced}
	kind, large := pick(random, kinds...), random.IntN(12) == 0
	for {
		m := &Model{Kind: kind, random: random, numbers: numberStyle(random.IntN(numberStyles)), values: pick(random, 1, 1, 1, 3), sign: pick(random, 1, -1)}
		if large && kind == isomorphism && random.IntN(2) == 0 {
			m.drawPieces()
			return m
		}
		m.drawGraphs(large)
		if maps, few := m.maps(); few {
			m.samples = maps
			m.drawStatements()
			m.answerFrom(maps)
			return m
		}
	}
}

// Order returns the number of vertices of the larger graph.
func (m *Model) Order() int { return max(len(m.source.vertices), len(m.target.vertices)) }

// Optimizes reports whether there is an objective.
func (m *Model) Optimizes() bool { return m.objective != nil }

// Judge reports whether an assignment is a solution, and gives its objective.
func (m *Model) Judge(image []int, k int) (objective string, ok bool) {
	w := m.worldOf(image, k)
	if !m.isMap(image) || !m.allows(w) {
		return "", false
	}
	if m.objective == nil {
		return "", true
	}
	return format(m.objective.value(w)), true
}

// Passes reports whether a bound is beyond the optimum.
func (m *Model) Passes(bound string) bool { return m.sign*parse(bound).Cmp(parse(m.Optimum)) > 0 }

func (m *Model) isPartial() bool { return m.Kind == partial || m.isCommon() }

func (m *Model) isCommon() bool { return strings.HasPrefix(m.Kind, "common") }

func (m *Model) allows(w *world) bool {
	for _, rule := range m.rules {
		if !rule.holds(w) {
			return false
		}
	}
	return true
}

func (m *Model) answerFrom(maps [][]int) {
	var count, ties int64
	var best *big.Int
	for _, image := range maps {
		for k := range m.values {
			w := m.worldOf(image, k)
			if !m.allows(w) {
				continue
			}
			count++
			value := m.objective.value(w)
			if best == nil || m.sign*value.Cmp(best) < 0 {
				best, ties = value, 0
			}
			if value.Cmp(best) == 0 {
				ties++
			}
		}
	}
	m.Count, m.Ties, m.Solvable = big.NewInt(count), big.NewInt(ties), count > 0
	if m.Solvable && m.objective != nil {
		m.Optimum = format(best)
	}
}

func pick[T any](random *rand.Rand, options ...T) T { return options[random.IntN(len(options))] }
