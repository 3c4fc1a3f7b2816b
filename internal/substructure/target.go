package substructure

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sync"
	"unique"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/molecule"
)

// Target is a molecule, with what patterns have asked of it. So a test that many share is evaluated once for each atom. It is safe to share.
type Target struct {
	graph *graph.Graph

	mutex    sync.Mutex
	molecule *molecule.Molecule
	values   [molecule.NumProperties][]int
	tables   map[unique.Handle[key]]*table
	roots    map[string][]bool
	// view is the graph as the last query saw it.
	view   *graph.Graph
	viewer *Query
	err    error
}

// table says which atoms or bonds pass a test.
type table struct {
	passes bitset.Set
	count  int
}

// NewTarget computes nothing yet.
func NewTarget(g *graph.Graph) *Target { return &Target{graph: g} }

// Rules are a query's tests on one target. A nil function allows everything.
type Rules struct {
	Vertices, Edges func(item, image int) bool
}

// View is Query.View of the target.
func (t *Target) View(q *Query) *graph.Graph {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.view == nil || !slices.Equal(t.viewer.vertexLabels, q.vertexLabels) || !slices.Equal(t.viewer.edgeLabels, q.edgeLabels) {
		t.view, t.viewer = q.View(t.graph), q
	}
	return t.view
}

// Rules returns those of a query.
func (t *Target) Rules(q *Query) (Rules, error) {
	if q.Err != nil || !q.HasTests() {
		return Rules{}, q.Err
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.rules(q), t.err
}

// HasRoom reports that enough atoms and bonds pass each test for a map that is one to one. A fault is left for Rules to report.
func (t *Target) HasRoom(q *Query) bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return q.Err != nil || t.hasRoom(q) || t.err != nil
}

func (t *Target) hasRoom(q *Query) bool {
	return !slices.ContainsFunc(q.tests, func(own *test) bool { return t.table(q, own).count < own.takers })
}

func (t *Target) rules(q *Query) Rules {
	tables := make([]bitset.Set, len(q.tests))
	for i, own := range q.tests {
		tables[i] = t.table(q, own).passes
	}
	rule := func(tests []int) func(item, image int) bool {
		if !slices.ContainsFunc(tests, func(index int) bool { return index >= 0 }) {
			return nil
		}
		return func(item, image int) bool { return tests[item] < 0 || bitset.Has(tables[tests[item]], image) }
	}
	return Rules{rule(q.atoms), rule(q.bonds)}
}

func (t *Target) table(q *Query, own *test) *table {
	if known := t.tables[own.key]; known != nil {
		return known
	}
	if t.molecule == nil {
		t.molecule, t.tables, t.roots = molecule.FromGraph(t.graph), map[unique.Handle[key]]*table{}, map[string][]bool{}
	}
	size := t.graph.NumVertices()
	if own.key.Value().ofBond {
		size = t.graph.NumEdges()
	}
	result := &table{passes: make(bitset.Set, bitset.Words(size))}
	for word := range result.passes {
		first := word * wordSize
		result.passes[word] = t.passing(q, own.Test, first, math.MaxUint64>>max(first+wordSize-size, 0))
		result.count += bits.OnesCount64(result.passes[word])
	}
	t.tables[own.key] = result
	return result
}

const wordSize = 64

// passing returns those of some atoms or bonds that pass a test. Bit 0 stands for the first.
func (t *Target) passing(q *Query, own *molecule.Test, first int, items uint64) uint64 {
	switch {
	case items == 0:
		return 0
	case own.Property != 0:
		if t.values[own.Property] == nil {
			t.values[own.Property] = t.molecule.Values(own.Property)
		}
		values := t.values[own.Property][first:]
		return filter(items, func(i int) bool { return own.Low <= values[i] && values[i] <= own.High })
	case own.Pattern != "":
		roots := t.rootsOf(q, own.Pattern)[first:]
		return filter(items, func(i int) bool { return roots[i] })
	}
	open := items
	for _, part := range own.Parts {
		if own.Operator == molecule.All {
			open = t.passing(q, part, first, open)
		} else {
			open &^= t.passing(q, part, first, open)
		}
	}
	if own.Operator == molecule.Some {
		return items &^ open
	}
	return open
}

func filter(items uint64, keeps func(i int) bool) uint64 {
	for left := items; left != 0; left &= left - 1 {
		if i := bits.TrailingZeros64(left); !keeps(i) {
			items &^= 1 << i
		}
	}
	return items
}

func (t *Target) rootsOf(q *Query, text string) []bool {
	const mostSteps = 10_000_000
	if roots, known := t.roots[text]; known {
		return roots
	}
	roots, inner := make([]bool, t.graph.NumVertices()), q.recursions[text]
	switch {
	case t.graph.Directed() || !t.graph.Simple():
		t.err = errors.New("recursive SMARTS needs a molecule that is undirected, without repeated bonds")
	case t.err == nil && t.hasRoom(inner.Query):
		var decided bool
		rules := t.rules(inner.Query)
		roots, decided = inner.small.Roots(t.graph.WithOptionalLabels(nil, nil), rules.Vertices, rules.Edges, mostSteps)
		if !decided {
			t.err = cmp.Or(t.err, fmt.Errorf("$(%s) takes more than the limit of %d steps at one atom", text, mostSteps))
		}
	}
	t.roots[text] = roots
	return roots
}
