package flatzinc

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/search"
)

// brancher follows one int_search or bool_search.
type brancher struct {
	vars []cp.Var
	// first is the first variable that may be open.
	first int
	// rank is least for the variable to take; nil takes them in order.
	rank   func(*cp.Model, cp.Var) float64
	choice string
	random *rand.Rand
}

// branchers collects the searches of annotations, and reports whether they ask for restarts.
func (b *builder) branchers(annotations []expression) (list []search.Brancher, restarts bool) {
	for _, a := range annotations {
		switch {
		case (a.name == "seq_search" || a.name == "warm_start_array") && len(a.items) == 1:
			inner, _ := b.branchers(a.items[0].items)
			list = append(list, inner...)
		case (a.name == "int_search" || a.name == "bool_search") && len(a.items) >= 3:
			random := rand.New(rand.NewPCG(b.options.Seed, uint64(len(list))))
			list = append(list, &brancher{vars: b.variables(a.items[0]), rank: ranking(a.items[1].name), choice: a.items[2].name, random: random})
		case strings.HasPrefix(a.name, "restart_"):
			restarts = a.name != "restart_none"
		}
	}
	return list, restarts
}

func degree(m *cp.Model, x cp.Var) (count float64) {
	for range m.Watchers(x) {
		count++
	}
	return count
}

func ranking(name string) func(*cp.Model, cp.Var) float64 {
	return map[string]func(*cp.Model, cp.Var) float64{
		"first_fail":       func(m *cp.Model, x cp.Var) float64 { return float64(m.Size(x)) },
		"anti_first_fail":  func(m *cp.Model, x cp.Var) float64 { return -float64(m.Size(x)) },
		"smallest":         func(m *cp.Model, x cp.Var) float64 { return float64(m.Min(x)) },
		"largest":          func(m *cp.Model, x cp.Var) float64 { return -float64(m.Max(x)) },
		"occurrence":       func(m *cp.Model, x cp.Var) float64 { return -degree(m, x) },
		"most_constrained": func(m *cp.Model, x cp.Var) float64 { return float64(m.Size(x)) + 1/(2+degree(m, x)) },
		"max_regret":       func(m *cp.Model, x cp.Var) float64 { return float64(m.Min(x) - nthValue(m, x, 1)) },
		"dom_w_deg":        func(m *cp.Model, x cp.Var) float64 { return float64(m.Size(x)) / float64(1+m.Conflicts(x)) },
	}[name]
}

// listable is the largest domain with holes whose values are looked at one by one.
const listable = 1 << 16

// nthValue counts from 0. In a huge domain with holes it falls back on the least.
func nthValue(m *cp.Model, x cp.Var, n int) int {
	if size := m.Size(x); size <= listable && size <= m.Max(x)-m.Min(x) {
		return slices.Sorted(slices.Values(m.AppendValues(nil, x)))[n]
	} else if m.Contains(x, m.Min(x)+n) {
		return m.Min(x) + n
	}
	return m.Min(x)
}

func (b *brancher) Next(m *cp.Model) (search.Decision, bool) {
	first := b.first
	for first < len(b.vars) && m.Fixed(b.vars[first]) {
		first++
	}
	if first != b.first {
		m.SetInt(&b.first, first)
	}
	if first == len(b.vars) {
		return search.Decision{}, false
	}
	best := b.vars[first]
	if b.rank != nil {
		least := b.rank(m, best)
		for _, x := range b.vars[first+1:] {
			if m.Fixed(x) {
				continue
			}
			if rank := b.rank(m, x); rank < least {
				best, least = x, rank
			}
		}
	}
	return b.decide(m, best), true
}

func (b *brancher) decide(m *cp.Model, x cp.Var) search.Decision {
	d, middle := search.Decision{Var: x, Value: m.Min(x)}, (m.Min(x)+m.Max(x))>>1
	switch b.choice {
	case "indomain_max":
		d.Value = m.Max(x)
	case "indomain_median":
		d.Value = nthValue(m, x, (m.Size(x)-1)/2)
	case "indomain_random":
		d.Value = nthValue(m, x, b.random.IntN(m.Size(x)))
	case "indomain_middle":
		for away := 0; away < listable && !m.Contains(x, middle); away++ {
			middle += (away + 1) * (1 - away%2*2)
		}
		if m.Contains(x, middle) {
			d.Value = middle
		}
	case "indomain_split", "indomain_interval":
		d.Relation, d.Value = search.AtMost, middle
	case "indomain_reverse_split":
		d.Relation, d.Value = search.AtLeast, middle+1
	case "outdomain_min":
		d.Relation = search.NotEqual
	case "outdomain_max":
		d.Relation, d.Value = search.NotEqual, m.Max(x)
	}
	return d
}
