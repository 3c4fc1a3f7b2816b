package randommodel

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// Related is a model whose statements relate several images. It knows no answer.
type Related struct {
	// Head declares the graphs G and H, the map f, and some names. Each statement has one line.
	Head                     string
	Requirements, Objectives []string
	// Vertices and Edges are the numbers of G and of H. Vertices are named by their numbers.
	Vertices, Edges      [2]int
	WithEdges, IsPartial bool
	IsOneToOne           bool

	random *rand.Rand
	// hasEdgeImages says that f(e) is allowed, and isSimple that edge(...) is.
	hasEdgeImages, isSimple bool
	long                    bool
}

// Text returns the whole model.
func (r *Related) Text() string {
	return r.Head + strings.Join(slices.Concat(r.Requirements, r.Objectives), "\n")
}

func (r *Related) pick(choices ...string) string { return choices[r.random.IntN(len(choices))] }

// DrawRelated makes one whose target has at most so many vertices.
func DrawRelated(seed uint64, most int) *Related {
	r := &Related{random: rand.New(rand.NewPCG(seed, 28))}
	kind := r.pick("subgraph", "subgraph", "subgraph", "induced subgraph", "homomorphism", "homomorphism", "injective", "function", "isomorphism", "partial")
	if most > 8 {
		kind = r.pick("subgraph", "subgraph", "induced subgraph", "homomorphism")
	}
	keepsEdges := kind != "injective" && kind != "function" && kind != "partial"
	r.IsPartial, r.IsOneToOne = kind == "partial", kind != "homomorphism" && kind != "function"
	r.WithEdges = keepsEdges && r.random.IntN(3) == 0
	r.isSimple, r.long = r.random.IntN(2) == 0, r.random.IntN(6) == 0
	r.hasEdgeImages = keepsEdges || r.IsPartial && r.isSimple
	r.drawGraphs(kind, most)
	r.Head += "map f: G -> H " + kind + map[bool]string{true: " with edges"}[r.WithEdges] + "\n"
	r.Head += "let gap(a, b) = abs(a.x - b.x)\nlet far(a, b) = distance(a, b, e in edges(H) where e.k != \"r\": e.t)\n"
	r.Require(r.random.IntN(4))
	for range max(r.random.IntN(5)-2, 0) {
		r.Objectives = append(r.Objectives, r.pick("minimize ", "maximize ")+r.total())
	}
	return r
}

// Require adds so many requirements.
func (r *Related) Require(count int) {
	for range count {
		r.Requirements = append(r.Requirements, "require "+r.requirement())
	}
}

func (r *Related) drawGraphs(kind string, most int) {
	random, joint := r.random, r.pick(" -- ", " -> ")
	r.Vertices = [2]int{2 + random.IntN(3), most - random.IntN(most/2)}
	ends := [2][][2]int{r.drawEdges(r.Vertices[0], 1+random.IntN(4)), r.drawEdges(r.Vertices[1], r.Vertices[1]+random.IntN(2*r.Vertices[1]))}
	if kind == "isomorphism" {
		r.Vertices[1], ends[1] = r.Vertices[0], ends[0]
	}
	labels := 1 + random.IntN(5)/4
	for side, name := range [2]string{"G", "H"} {
		var items []string
		for v := range r.Vertices[side] {
			items = append(items, fmt.Sprintf(`%d [x=%s, i=%d, c=%s, s="%d", tags="%s"]`, v, r.value(), v+1, r.pick("p", "q"), random.IntN(3), r.pick(":p", ":p:q", "[]", "['q', 2]")))
		}
		for _, e := range ends[side] {
			items = append(items, fmt.Sprintf("%d%s%d [t=%s, k=%s, label=%d]", e[0], joint, e[1], r.value(), r.pick("r", "g", "g"), 1+random.IntN(labels)))
		}
		r.Edges[side] = len(ends[side])
		r.Head += "graph " + name + " = { " + strings.Join(items, "; ") + " }\n"
	}
}

func (r *Related) drawEdges(order, count int) [][2]int {
	edges := [][2]int{{0, 1}}
	for len(edges) < count {
		e := [2]int{r.random.IntN(order), r.random.IntN(order)}
		if r.random.IntN(4) == 0 {
			e = edges[r.random.IntN(len(edges))]
		}
		isRepeated := slices.Contains(edges, e) || slices.Contains(edges, [2]int{e[1], e[0]})
		if r.isSimple && isRepeated || e[0] == e[1] && r.random.IntN(3) > 0 {
			count--
			continue
		}
		edges = append(edges, e)
	}
	return edges
}

func (r *Related) value() string {
	if r.long {
		return fmt.Sprintf("%d.%017d", r.random.IntN(5), r.random.IntN(3)*r.random.IntN(1e16))
	}
	return strconv.Itoa(r.random.IntN(6))
}

func (r *Related) relation() string { return r.pick(" < ", " <= ", " > ", " >= ", " == ", " != ") }

func (r *Related) order() string { return r.pick(" < ", " <= ", " > ", " >= ") }

// fill replaces each # by a small number, each ~ by a relation, and each @ by an order.
func (r *Related) fill(text string) string {
	var filled strings.Builder
	for _, c := range text {
		switch c {
		case '#':
			filled.WriteString(strconv.Itoa(r.random.IntN(5)))
		case '~':
			filled.WriteString(r.relation())
		case '@':
			filled.WriteString(r.order())
		default:
			filled.WriteRune(c)
		}
	}
	return filled.String()
}

// onVertices returns a condition on the images U and V.
func (r *Related) onVertices() string {
	conditions := []string{
		"U.x ~ V.x", "U.x - V.x ~ #", "2 * U.x + V.i @ # + 3", "U.c == V.c", "U.c != V.c", "U != V", "gap(U, V) ~ #", "adjacent(U, V)", "not adjacent(U, V)",
		"distance(U, V) ~ #", "2 * distance(U, V) + 1 @ #", "# - far(V, U) ~ 0.5", "far(U, V) @ #", "far(U, V) > # and far(U, V) <= 6", "reaches(U, V)", "not reaches(U, V, h in edges(H) where h.t > 1)",
		"U.c in V.tags", "2 in U.tags or \"p\" not in V.tags", "U.s ~ V.i", "number(U.s) + V.i ~ #", "U in neighbors(V)",
		"if U.x > 2 then V.c == \"p\" else adjacent(V, U)", "(if U.i < V.i then U else V).x @ #", "(if U.x > V.x then U.c else \"p\") == V.c",
		"count(w in neighbors(U): w.x > V.x) ~ 1", "sum(w in neighbors(U) where w.c == \"p\": w.i) ~ #", "exists(w in neighbors(U): mapped(w))",
		"outdegree(U) == 0 or max(w in neighbors(U): w.x) @ V.x",
	}
	if r.isSimple {
		conditions = append(conditions, "adjacent(U, V) and edge(U, V).t @ #", "has(edge(U, V)) implies edge(U, V).k == \"g\"")
	}
	return r.fill(r.pick(conditions...))
}

func (r *Related) onImages(text, u, v string) string {
	text = strings.NewReplacer("U", "f("+u+")", "V", "f("+v+")").Replace(text)
	if r.IsPartial {
		return fmt.Sprintf("(mapped(%s) and mapped(%s) implies (%s))", u, v, text)
	}
	return "(" + text + ")"
}

func (r *Related) named() string { return fmt.Sprintf("G[%d]", r.random.IntN(r.Vertices[0])) }

func (r *Related) requirement() string {
	switch kind := r.random.IntN(10); {
	case kind < 3:
		return r.onImages(r.onVertices(), r.named(), r.named())
	case kind < 4:
		return r.pick("forall", "exists") + "(u, v in G where u.i < v.i: " + r.onImages(r.onVertices(), "u", "v") + ")"
	case kind < 5:
		return "forall(e in edges(G): " + r.onImages(r.onVertices(), "e.source", "e.target") + ")"
	case kind < 6:
		return r.fill(r.total() + " @ # + #")
	case r.IsPartial || !r.hasEdgeImages || kind < 7:
		return r.fill(r.pick("alldifferent(v in G: f(v).c)", "mapped(H[0])", "count(w in H where w.x > 2: not mapped(w)) @ #", "f(G[0]) != H[1]", "alldifferent(v in G: f(v))"))
	}
	return r.fill(r.pick(
		"forall(e, g in edges(G) where e.t < g.t: f(e).t ~ f(g).t)", "forall(e, g in edges(G) where e.t <= g.t: f(g).t - f(e).t @ # - 1)",
		"forall(e, g in edges(G): f(e).k == f(g).k)", "forall(e in edges(G): f(e).t @ e.t)", "forall(e in edges(G): f(e).t @ f(G[0]).x)",
		"exists(e in edges(G): f(e).k == \"r\")", "alldifferent(e in edges(G): f(e).k)", "forall(g in edges(H) where g.t == #: not mapped(g))",
		"forall(e in edges(G): f(e).k == e.k)", "sum(e in edges(G): f(e).t) @ distance(f(G[0]), f(G[1])) + #", "forall(e, g in edges(G): f(e).t * f(g).t <= 3 * #)",
		"max(e in edges(G): f(e).t) - min(e in edges(G): f(e).t) @ #", "forall(e, g in edges(G): e.t < g.t implies abs(f(e).t - 2 * f(g).t + 1) @ #)",
		"2 * sum(e in edges(G) where e.k == \"g\": f(e).t) @ 3 * sum(e in edges(G) where e.k == \"r\": f(e).t) + #",
	))
}

// total returns a number that depends on the whole map.
func (r *Related) total() string {
	if r.IsPartial {
		total := r.fill("sum(v in G: if mapped(v) then gap(v, f(v)) - # else #) + # * count(w in H: not mapped(w))")
		if r.isSimple {
			total += r.fill(r.pick("", " + sum(e in edges(G): if mapped(e) then abs(e.t - f(e).t) else #) + sum(g in edges(H) where not mapped(g): g.t)"))
		}
		return total
	}
	totals := []string{
		"sum(v in G: f(v).x)", "sum(u, v in G: (u.i - #) * gap(f(u), f(v)))", "sum(u, v in G where u.i < v.i: (u.x - v.i) * (f(u).i - 2 * f(v).i) ^ 2)",
		"max(e in edges(G): gap(f(e.source), f(e.target)))", "sum(e in edges(G): e.t * min(distance(f(e.source), f(e.target)), 5)) - sum(v in G: f(v).i * v.i)",
		"count(w in H: mapped(w))", "min(u, v in G where u != v: f(u).x - f(v).i)", "count(u, v in G: adjacent(f(u), f(v)))",
	}
	if r.hasEdgeImages {
		totals = append(totals, "sum(e in edges(G): f(e).t)", "max(e in edges(G): f(e).t) - min(e in edges(G): f(e).t)", "sum(e in edges(G): f(e).t - f(e.source).x)")
	}
	return r.fill(r.pick(totals...))
}
