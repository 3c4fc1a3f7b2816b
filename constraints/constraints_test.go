package constraints_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/constraints"
	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/cp/cptest"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/search"
)

// randomDomains draws non-empty subsets of low..high.
func randomDomains(random *rand.Rand, count, low, high int) [][]int {
	domains := make([][]int, count)
	for i := range domains {
		for range 1 + random.IntN(high-low+2) {
			domains[i] = append(domains[i], low+random.IntN(high-low+1))
		}
	}
	return domains
}

func TestAllDifferent(t *testing.T) {
	for seed, random := range testgraphs.Seeds(300) {
		spec := cptest.Spec{
			Domains: randomDomains(random, random.IntN(7), -2, 1+random.IntN(4)),
			Holds:   func(v []int) bool { return len(slices.Compact(slices.Sorted(slices.Values(v)))) == len(v) },
			Post:    func(m *cp.Model, vars []cp.Var) { m.Post(constraints.AllDifferentByValue(vars...)) },
		}
		require.NoError(t, cptest.Check(spec, seed))
		spec.Post = func(m *cp.Model, vars []cp.Var) { m.Post(constraints.AllDifferent(vars...)) }
		spec.Consistency, spec.Twin = cptest.Domain, true
		require.NoError(t, cptest.Check(spec, seed))
	}
}

func TestAllDifferentPrunesHugeDomains(t *testing.T) {
	m := cp.NewModel()
	huge := m.IntVar(0, 1e15)
	m.Post(constraints.AllDifferent(m.SparseVar([]int{7, 1e12}), m.SparseVar([]int{7, 1e12}), huge))
	alive, err := m.Propagate(t.Context())
	require.NoError(t, err)
	require.True(t, alive)
	require.Equal(t, int(1e15)-1, m.Size(huge))
	require.False(t, m.Contains(huge, 1e12))
}

func TestSteadyPropagationDoesNotAllocate(t *testing.T) {
	m := cp.NewModel()
	var vars []cp.Var
	for i := range 20 {
		vars = append(vars, m.IntVar(i/2, 19))
	}
	m.Post(constraints.AllDifferent(vars...))
	ctx, alive := t.Context(), true
	require.Zero(t, testing.AllocsPerRun(10, func() {
		for _, x := range vars {
			m.Push()
			m.Assign(x, m.Min(x))
			ok, _ := m.Propagate(ctx)
			alive = alive && ok
		}
		for range vars {
			m.Pop()
		}
	}))
	require.True(t, alive)
}

// instance draws a constraint on variables with the indexes that pick returns.
type instance func(random *rand.Rand, pick func(count int) []int) (holds func(v []int) bool, build func(x []cp.Var) cp.Constraint)

func at[T cp.Var | int](items []T, indexes []int) (picked []T) {
	for _, i := range indexes {
		picked = append(picked, items[i])
	}
	return picked
}

func smallNumbers(random *rand.Rand, count int) (numbers []int) {
	for range count {
		numbers = append(numbers, random.IntN(7)-3)
	}
	return numbers
}

func linear(relation constraints.Relation, test func(a, b int) bool) instance {
	return func(random *rand.Rand, pick func(int) []int) (func([]int) bool, func([]cp.Var) cp.Constraint) {
		i := pick(random.IntN(4))
		a, constant := smallNumbers(random, len(i)), random.IntN(7)-3
		return func(v []int) bool {
			sum := 0
			for k, value := range at(v, i) {
				sum += a[k] * value
			}
			return test(sum, constant)
		}, func(x []cp.Var) cp.Constraint { return constraints.Linear(a, at(x, i), relation, constant) }
	}
}

// fixedArity serves constraints without parameters.
func fixedArity(arity int, holds func(v []int) bool, build func(x []cp.Var) cp.Constraint) instance {
	return func(_ *rand.Rand, pick func(int) []int) (func([]int) bool, func([]cp.Var) cp.Constraint) {
		i := pick(arity)
		return func(v []int) bool { return holds(at(v, i)) }, func(x []cp.Var) cp.Constraint { return build(at(x, i)) }
	}
}

func randomTable(random *rand.Rand, pick func(int) []int) (func([]int) bool, func([]cp.Var) cp.Constraint) {
	i, tuples := pick(random.IntN(4)), make([][]int, random.IntN(150))
	for row := range tuples {
		tuples[row] = smallNumbers(random, len(i))
	}
	return func(v []int) bool {
		return slices.ContainsFunc(tuples, func(tuple []int) bool { return slices.Equal(tuple, at(v, i)) })
	}, func(x []cp.Var) cp.Constraint { return constraints.Table(at(x, i), tuples) }
}

func occurrences(values []int, value int) int {
	return len(slices.DeleteFunc(slices.Clone(values), func(other int) bool { return other != value }))
}

func TestEveryConstraintPassesTheHarness(t *testing.T) {
	type vars = []cp.Var
	const checking, bounds, domain = cptest.Checking, cptest.Bounds, cptest.Domain
	for name, c := range map[string]struct {
		claim cptest.Consistency
		draw  instance
	}{
		"=":     {checking, linear(constraints.Equal, func(a, b int) bool { return a == b })},
		"!=":    {domain, linear(constraints.NotEqual, func(a, b int) bool { return a != b })},
		"<":     {domain, linear(constraints.Less, func(a, b int) bool { return a < b })},
		"<=":    {domain, linear(constraints.AtMost, func(a, b int) bool { return a <= b })},
		">":     {domain, linear(constraints.Greater, func(a, b int) bool { return a > b })},
		">=":    {domain, linear(constraints.AtLeast, func(a, b int) bool { return a >= b })},
		"table": {domain, randomTable},
		"equal": {domain, fixedArity(2, func(v []int) bool { return v[0] == v[1] },
			func(x vars) cp.Constraint { return constraints.Compare(x[0], constraints.Equal, x[1]) })},
		"in": {domain, fixedArity(1, func(v []int) bool { return v[0] == -1 || v[0] == 2 },
			func(x vars) cp.Constraint { return constraints.In(x[0], 2, -1, 2) })},
		"max": {bounds, fixedArity(4, func(v []int) bool { return v[0] == slices.Max(v[1:]) },
			func(x vars) cp.Constraint { return constraints.Max(x[1:], x[0]) })},
		"min": {bounds, fixedArity(4, func(v []int) bool { return v[0] == slices.Min(v[1:]) },
			func(x vars) cp.Constraint { return constraints.Min(x[1:], x[0]) })},
		"abs": {bounds, fixedArity(2, func(v []int) bool { return v[1] >= 0 && v[0]*v[0] == v[1]*v[1] },
			func(x vars) cp.Constraint { return constraints.Abs(x[0], x[1]) })},
		"product": {checking, fixedArity(3, func(v []int) bool { return v[0]*v[1] == v[2] },
			func(x vars) cp.Constraint { return constraints.Product(x[0], x[1], x[2]) })},
		"element": {checking, fixedArity(4, func(v []int) bool { return (v[0] == 0 || v[0] == 1) && v[1] == v[2+v[0]] },
			func(x vars) cp.Constraint { return constraints.Element(x[0], x[2:], x[1]) })},
		"lookup": {domain, fixedArity(2, func(v []int) bool { return v[0] >= 0 && v[0] < 3 && v[1] == 2-2*v[0] },
			func(x vars) cp.Constraint { return constraints.Lookup(x[0], []int{2, 0, -2}, x[1]) })},
		"function": {domain, fixedArity(3, func(v []int) bool { return v[1] != 0 && v[0]%v[1] == v[2] }, func(x vars) cp.Constraint {
			return constraints.Function(x[:2], x[2], func(v []int) (int, bool) { return v[0] % cmp.Or(v[1], 1), v[1] != 0 })
		})},
		"count": {domain, fixedArity(4, func(v []int) bool { return occurrences(v[1:], 1) == v[0] },
			func(x vars) cp.Constraint { return constraints.Count(x[1:], 1, x[0]) })},
		"cardinality": {checking, fixedArity(4, func(v []int) bool { return occurrences(v[2:], 1) == v[0] && occurrences(v[2:], 0) == v[1] },
			func(x vars) cp.Constraint { return constraints.Cardinality(x[2:], []int{1, 0}, x[:2]) })},
		"inverse": {domain, fixedArity(4, func(v []int) bool { return slices.Equal(v, []int{0, 1, 0, 1}) || slices.Equal(v, []int{1, 0, 1, 0}) },
			func(x vars) cp.Constraint { return constraints.Inverse(x[:2], x[2:]) })},
		"lex": {domain, fixedArity(4, func(v []int) bool { return slices.Compare(v[:2], v[2:]) < 0 },
			func(x vars) cp.Constraint { return constraints.LexLess(x[:2], x[2:], false) })},
		"lex prefix": {domain, fixedArity(3, func(v []int) bool { return slices.Compare(v[:1], v[1:]) < 0 },
			func(x vars) cp.Constraint { return constraints.LexLess(x[:1], x[1:], false) })},
		"clause": {domain, fixedArity(3, func(v []int) bool { return v[0] == 1 || v[1] == 1 || v[2] == 0 },
			func(x vars) cp.Constraint { return constraints.Clause(x[:2], x[2:]) })},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed, random := range testgraphs.Seeds(300) {
				checkInstance(t, c.draw, c.claim, name == "clause", seed, random)
			}
		})
	}
}

// checkInstance tries a constraint plain, with repeated variables, or reified.
func checkInstance(t *testing.T, draw instance, claim cptest.Consistency, boolean bool, seed uint64, random *rand.Rand) {
	t.Helper()
	spec := cptest.Spec{Domains: randomDomains(random, 4, -2, 3)}
	if boolean {
		spec.Domains = randomDomains(random, 4, 0, 1)
	}
	holds, build := draw(random, func(count int) []int {
		indexes := random.Perm(4)[:count]
		if seed%3 == 1 && count > 1 {
			indexes[random.IntN(count)] = indexes[random.IntN(count)]
		}
		return indexes
	})
	spec.Holds, spec.Post = holds, func(m *cp.Model, x []cp.Var) { m.Post(build(x)) }
	switch seed % 3 {
	case 0:
		spec.Consistency = claim
	case 2:
		spec.Domains = append(spec.Domains, []int{0, 1})
		spec.Holds = func(v []int) bool { return holds(v) == (v[4] == 1) }
		spec.Post = func(m *cp.Model, x []cp.Var) { m.Post(constraints.Reify(x[4], build(x))) }
	}
	spec.Twin = true
	require.NoError(t, cptest.Check(spec, seed), "seed %d", seed)
	checkClauses(t, spec, seed)
}

// checkClauses requires the encoding to be exact: SAT finds as many solutions as CP,
// and the kernel rejects none of its models.
func checkClauses(t *testing.T, spec cptest.Spec, seed uint64) {
	t.Helper()
	m := cp.NewModel()
	var vars []cp.Var
	for _, domain := range spec.Domains {
		vars = append(vars, m.SparseVar(domain))
	}
	spec.Post(m, vars)
	want, err := search.Count(t.Context(), m, search.Options{Engine: search.CP})
	require.NoError(t, err)
	if want.Stats.Nodes > 0 && want.Count.Int64() < 100 {
		got, err := search.Count(t.Context(), m, search.Options{Engine: search.SAT})
		require.NoError(t, err)
		require.Equal(t, want.Count.String(), got.Count.String(), "seed %d", seed)
		require.Zero(t, got.Stats.Failures, "seed %d", seed)
	}
}

func TestOverflowIsAnError(t *testing.T) {
	for _, post := range []func(m *cp.Model, x cp.Var){
		func(m *cp.Model, x cp.Var) {
			m.Post(constraints.Linear([]int{1 << 40}, []cp.Var{x}, constraints.Equal, 0))
		},
		func(m *cp.Model, x cp.Var) {
			m.Post(constraints.Linear([]int{1}, []cp.Var{x}, constraints.Less, math.MinInt))
		},
		func(m *cp.Model, x cp.Var) {
			constraints.Sum(m, []int{1 << 20, 1 << 20, 1 << 20}, []cp.Var{x, x, x}, 0)
		},
	} {
		m := cp.NewModel()
		post(m, m.IntVar(0, 1<<40))
		_, err := m.Propagate(t.Context())
		require.ErrorIs(t, err, cp.ErrOverflow)
	}
}

func TestHugeProductsDoNotWrap(t *testing.T) {
	m := cp.NewModel()
	x := m.IntVar(1<<32, 1<<32)
	m.Post(constraints.Product(x, x, m.IntVar(-5, 5)))
	alive, err := m.Propagate(t.Context())
	require.NoError(t, err)
	require.False(t, alive)
}
