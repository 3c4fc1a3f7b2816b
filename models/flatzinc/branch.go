package flatzinc

import (
	"fmt"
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
		case a.name == "seq_search" && len(a.items) == 1:
			inner, innerRestarts := b.branchers(a.items[0].items)
			list, restarts = append(list, inner...), restarts || innerRestarts
		case (a.name == "int_search" || a.name == "bool_search") && len(a.items) >= 3:
			b.checkChoices(a.items[1].name, a.items[2].name)
			random := rand.New(rand.NewPCG(b.options.Seed, uint64(len(list))))
			list = append(list, &brancher{vars: b.variables(a.items[0]), rank: ranking(a.items[1].name), choice: a.items[2].name, random: random})
		case strings.HasPrefix(a.name, "restart_"):
			restarts = a.name != "restart_none"
		case !strings.HasPrefix(a.name, "mzn_"):
			b.ignore(a.name, "")
		}
	}
	return list, restarts
}

func (b *builder) ignore(name, instead string) {
	b.options.warn(fmt.Sprintf("%s:%d: the annotation %s is ignored%s", b.file, b.solve.line, name, instead))
}

func (b *builder) checkChoices(variable, value string) {
	const known = "indomain indomain_min indomain_max indomain_median indomain_random indomain_middle indomain_split " +
		"indomain_reverse_split indomain_interval outdomain_min outdomain_max"
	if variable != "input_order" && ranking(variable) == nil {
		b.ignore(variable, ", and input_order is used")
	}
	if !slices.Contains(strings.Fields(known), value) {
		b.ignore(value, ", and indomain_min is used")
	}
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
	case "indomain_split":
		d.Relation, d.Value = search.AtMost, middle
	case "indomain_interval":
		d.Relation, d.Value = search.AtMost, middle
		if m.Size(x) <= m.Max(x)-m.Min(x) {
			d.Value = endOfFirstInterval(m, x)
		}
	case "indomain_reverse_split":
		d.Relation, d.Value = search.AtLeast, middle+1
	case "outdomain_min":
		d.Relation = search.NotEqual
	case "outdomain_max":
		d.Relation, d.Value = search.NotEqual, m.Max(x)
	}
	return d
}

// endOfFirstInterval gives up on a very long one, of which any part will do.
func endOfFirstInterval(m *cp.Model, x cp.Var) int {
	end := m.Min(x)
	for end < m.Min(x)+listable && m.Contains(x, end+1) {
		end++
	}
	return end
}
