package models_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
	"github.com/isoprop/isoprop/models"
	"github.com/isoprop/isoprop/search"
)

// world is one assignment of a random model: a map f, a variable x in 0..2, and
// the quantifiers' variables.
type world struct {
	image []int
	x     int
	bound map[string]int
}

// phrase is an expression as text, and as plain Go. Numbers are multiples of a
// quarter, which floats hold exactly.
type phrase struct {
	text  string
	value func(*world) float64
}

func truthOf(holds bool) float64 { return map[bool]float64{true: 1}[holds] }

type writer struct {
	*rand.Rand
	graphs [2]*graph.Graph
	// The quantified vertices and edges of G in scope.
	vertices, edges []string
	// What the model reads of G, which decides what is distinct.
	named                     []int
	readsVertices, readsEdges bool
}

func (w *writer) vertex(side int) (string, func(*world) int) {
	if side == 1 && w.IntN(4) > 0 {
		text, u := w.vertex(0)
		return "f(" + text + ")", func(s *world) int { return s.image[u(s)] }
	}
	if side == 0 && len(w.vertices) > 0 && w.IntN(8) > 0 {
		name := w.vertices[w.IntN(len(w.vertices))]
		return name, func(s *world) int { return s.bound[name] }
	}
	v := w.IntN(w.graphs[side].NumVertices())
	if side == 0 {
		w.named = append(w.named, v)
	}
	return fmt.Sprintf(`%c["%d"]`, "GH"[side], v), func(*world) int { return v }
}

func weightOf(value graph.Value) float64 {
	number, _ := strconv.ParseFloat(value.String(), 64)
	return number
}

func (w *writer) attribute() phrase {
	side := min(w.IntN(3), 1)
	if len(w.edges) == 0 || w.IntN(4) == 0 {
		text, v := w.vertex(side)
		w.readsVertices = w.readsVertices || side == 0
		return phrase{text + ".w", func(s *world) float64 { return weightOf(w.graphs[side].VertexAttribute("w", v(s))) }}
	}
	name := w.edges[w.IntN(len(w.edges))]
	if side == 0 {
		w.readsEdges = true
		return phrase{name + ".w", func(s *world) float64 { return weightOf(w.graphs[0].EdgeAttribute("w", s.bound[name])) }}
	}
	return phrase{"f(" + name + ").w", func(s *world) float64 {
		from, to := w.graphs[0].Edge(s.bound[name])
		h := w.graphs[1]
		return weightOf(h.EdgeAttribute("w", int(h.OutEdges(s.image[from])[slices.Index(h.Neighbors(s.image[from]), int32(s.image[to]))])))
	}}
}

func binary(layout string, a, b phrase, combine func(a, b float64) float64) phrase {
	return phrase{fmt.Sprintf(layout, a.text, b.text), func(s *world) float64 { return combine(a.value(s), b.value(s)) }}
}

func (w *writer) number(depth int) phrase {
	switch choice := w.IntN(5 + 9*min(depth, 1)); choice {
	case 0:
		constant := float64(w.IntN(7)) / 2
		return phrase{fmt.Sprint(constant), func(*world) float64 { return constant }}
	case 1:
		return phrase{"x", func(s *world) float64 { return float64(s.x) }}
	case 2, 3, 4:
		return w.attribute()
	case 5:
		return binary("(%s + %s)", w.number(depth-1), w.number(depth-1), func(a, b float64) float64 { return a + b })
	case 6:
		return binary("abs(%s - %s)", w.number(depth-1), w.number(depth-1), func(a, b float64) float64 { return max(a-b, b-a) })
	case 7:
		return binary("(%s * %s)", w.number(0), w.number(0), func(a, b float64) float64 { return a * b })
	case 8:
		return binary("min(%s, -%s)", w.number(depth-1), w.number(depth-1), func(a, b float64) float64 { return min(a, -b) })
	case 9:
		return binary("((%s + 1) div 2 + (%s - 4) mod 3)", w.attribute(), w.attribute(), func(a, b float64) float64 { return float64(int(a+1)/2 + int(b+2)%3) })
	case 10:
		return w.quantified("count", depth, w.condition, 0, func(a, b float64) float64 { return a + b })
	}
	return w.quantified("sum", depth, w.number, 0, func(a, b float64) float64 { return a + b })
}

func (w *writer) condition(depth int) phrase {
	switch choice := w.IntN(6 + 8*min(depth, 1)); choice {
	case 0:
		return binary("(%s <= %s)", w.number(depth), w.number(depth), func(a, b float64) float64 { return truthOf(a <= b) })
	case 1:
		return binary("(%s == %s)", w.number(depth), w.number(depth), func(a, b float64) float64 { return truthOf(a == b) })
	case 2:
		return binary("(%s in {0, %s})", w.number(depth), w.number(0), func(a, b float64) float64 { return truthOf(a == 0 || a == b) })
	case 3, 4, 5:
		a, u := w.vertex(1)
		b, v := w.vertex(1)
		layout := []string{"(%s != %s)", "(%s not in {%s})", "not adjacent(%s, %s)"}[choice-3]
		return phrase{fmt.Sprintf(layout, a, b), func(s *world) float64 {
			return truthOf(choice < 5 && u(s) != v(s) || choice == 5 && !slices.Contains(w.graphs[1].Neighbors(u(s)), int32(v(s))))
		}}
	case 6:
		return binary("(%s and %s)", w.condition(depth-1), w.condition(depth-1), func(a, b float64) float64 { return a * b })
	case 7:
		return binary("(%s or not %s)", w.condition(depth-1), w.condition(depth-1), func(a, b float64) float64 { return max(a, 1-b) })
	case 8:
		return binary("(%s implies %s)", w.condition(depth-1), w.condition(depth-1), func(a, b float64) float64 { return max(1-a, b) })
	case 9:
		return binary("alldifferent(%s, %s, 1)", w.number(depth-1), w.number(depth-1), func(a, b float64) float64 { return truthOf(a != b && a != 1 && b != 1) })
	case 10:
		return w.quantified("exists", depth, w.condition, 0, func(a, b float64) float64 { return max(a, b) })
	}
	return w.quantified("forall", depth, w.condition, 1, func(a, b float64) float64 { return a * b })
}

func (w *writer) quantified(function string, depth int, body func(int) phrase, empty float64, combine func(a, b float64) float64) phrase {
	name := fmt.Sprint("q", len(w.vertices)+len(w.edges))
	scope, domain, count := &w.vertices, "G", w.graphs[0].NumVertices()
	if w.IntN(3) == 0 && w.graphs[0].NumEdges() > 0 {
		scope, domain, count = &w.edges, "edges(G)", w.graphs[0].NumEdges()
	}
	*scope = append(*scope, name)
	defer func() { *scope = (*scope)[:len(*scope)-1] }()
	item, filter := body(depth-1), phrase{"", func(*world) float64 { return 1 }}
	if w.IntN(4) == 0 {
		filter = w.condition(0)
		filter.text = " where " + filter.text
	}
	return phrase{fmt.Sprintf("%s(%s in %s%s: %s)", function, name, domain, filter.text, item.text), func(s *world) float64 {
		result := empty
		for i := range count {
			s.bound[name] = i
			if filter.value(s) == 1 {
				result = combine(result, item.value(s))
			}
		}
		return result
	}}
}

func inline(g *graph.Graph) string {
	attributes := func(read func(string, int) graph.Value, i int) string {
		return strings.Replace(fmt.Sprintf("[w=%v, label=%v]; ", read("w", i), read("label", i)), ", label=]", "]", 1)
	}
	text := "{ "
	for v := range g.NumVertices() {
		text += g.Name(v) + attributes(g.VertexAttribute, v)
	}
	for e := range g.NumEdges() {
		from, to := g.Edge(e)
		text += fmt.Sprint(from, map[bool]string{false: " -- ", true: " -> "}[g.Directed()], to, attributes(g.EdgeAttribute, e))
	}
	return text + "}"
}

// symmetries counts the automorphisms of G that keep what the model reads.
func (w *writer) symmetries() (count int) {
	labels := func(read bool) []string { return []string{"label", "w"}[:1+int(truthOf(read))] }
	g := w.graphs[0].WithLabels(labels(w.readsVertices), labels(w.readsEdges))
	for _, image := range testgraphs.Isomorphisms(g, g) {
		if !slices.ContainsFunc(w.named, func(v int) bool { return image[v] != v }) {
			count++
		}
	}
	return count
}

func key(image []int, x int) string { return fmt.Sprint(image, x) }

// eachRandomModel visits models with their optimal solutions, their optimum, and the order of their group.
func eachRandomModel(t *testing.T, count int, visit func(text string, options gip.Options, want []string, best float64, symmetries int)) {
	t.Helper()
	for seed, random := range testgraphs.Seeds(count) {
		plain := testgraphs.Symmetric(t, random)
		w := &writer{Rand: random, graphs: [2]*graph.Graph{testgraphs.Weighted(t, random, plain), testgraphs.Weighted(t, random, plain).Shuffle(seed)}}
		requirements, objective := []phrase{w.condition(2), w.condition(1)}[random.IntN(2):], phrase{value: func(*world) float64 { return 0 }}
		text := fmt.Sprintf("graph G = %s\ngraph H = %s\nmap f: G -> H isomorphism\nvar x in 0..2\nrequire true or %s\n",
			inline(w.graphs[0]), inline(w.graphs[1]), w.mention())
		for _, r := range requirements {
			text += "require " + r.text + "\n"
		}
		sign := float64(1 - 2*random.IntN(2))
		if seed%3 == 0 {
			objective = binary("%s + %s", w.quantified("sum", 2, w.number, 0, func(a, b float64) float64 { return a + b }), w.number(1), func(a, b float64) float64 { return a + b })
			text += map[float64]string{1: "minimize ", -1: "maximize "}[sign] + objective.text
		}
		want, best := []string{}, 0.0
		for _, image := range testgraphs.Isomorphisms(w.graphs[0], w.graphs[1]) {
			for x := range 3 {
				s := &world{image, x, map[string]int{}}
				if slices.ContainsFunc(requirements, func(r phrase) bool { return r.value(s) == 0 }) {
					continue
				}
				if value := objective.value(s); len(want) == 0 || sign*value < sign*best {
					want, best = []string{key(image, x)}, value
				} else if value == best {
					want = append(want, key(image, x))
				}
			}
		}
		options := gip.Options{Filter: gip.Filter(seed % 5), NoSymmetry: seed%4 == 0, Engine: search.Engine(random.IntN(3))}
		visit(fmt.Sprintf("# seed %d\n%s", seed, text), options, want, best, w.symmetries())
	}
}

func TestRandomModelsAgreeWithAPlainEvaluator(t *testing.T) {
	eachRandomModel(t, 800, func(text string, options gip.Options, want []string, best float64, symmetries int) {
		checkModel(t, text, options, want, best, symmetries)
	})
}

// mention reads all that the writer has noted, also for a phrase that was dropped.
func (w *writer) mention() string {
	text := "false"
	for _, v := range w.named {
		text += fmt.Sprintf(` or degree(G["%d"]) > 0`, v)
	}
	if w.readsVertices {
		text += " or exists(v in G: v.w > 0)"
	}
	if w.readsEdges {
		text += " or exists(e in edges(G): e.w > 0)"
	}
	return text
}

func checkModel(t *testing.T, text string, options gip.Options, want []string, best float64, symmetries int) {
	t.Helper()
	model := parse(t, text)
	listed := []string{}
	_, err := model.Each(t.Context(), options, func(s *models.Solution) bool {
		listed = append(listed, key(s.Maps[0].Image, s.Variables[0].Values[0]))
		return true
	})
	require.NoError(t, err, text)
	slices.Sort(listed)
	slices.Sort(want)
	require.Equal(t, want, listed, text)

	for distinct, share := range map[bool]int{false: 1, true: symmetries} {
		options.Distinct = distinct
		counted, err := model.Each(t.Context(), options, nil)
		require.NoError(t, err, text)
		require.Equal(t, len(want), share*int(counted.Count.Int64()), text)
	}

	solved, err := model.Solve(t.Context(), options, nil)
	require.NoError(t, err, text)
	if len(want) == 0 {
		require.Equal(t, search.Unsatisfiable, solved.Status, text)
		return
	}
	require.Contains(t, want, key(solved.Solution.Maps[0].Image, solved.Solution.Variables[0].Values[0]), text)
	if model.HasObjective() {
		require.Equal(t, fmt.Sprint(best+0), solved.Solution.Objective, text)
		require.Equal(t, solved.Solution.Objective, solved.Bound)
	}
}
