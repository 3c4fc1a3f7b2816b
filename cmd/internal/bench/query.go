package bench

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// query is a pattern on a log, which can be written as a model and in SQL.
type query struct {
	vertices int
	// Each of the edges after the first meets an earlier one. So many of the first are in the order of their times,
	// and all lie within the window after the first.
	edges           [][2]int
	ordered, window int
	// missing holds pairs without an edge, and budget bounds the sum of the costs unless it is 0.
	missing   [][2]int
	budget    int
	withEdges bool
}

func drawQuery(random *rand.Rand) query {
	q := query{vertices: 2, edges: [][2]int{{0, 1}}, withEdges: random.IntN(4) > 0}
	for count := 2 + random.IntN(3); len(q.edges) < count; {
		e := [2]int{random.IntN(q.vertices), random.IntN(q.vertices + 1)}
		if random.IntN(2) == 0 {
			e[0], e[1] = e[1], e[0]
		}
		if e[0] != e[1] && !slices.Contains(q.edges, e) {
			q.edges = append(q.edges, e)
			q.vertices = max(q.vertices, e[0]+1, e[1]+1)
		}
	}
	q.ordered = 2 + random.IntN(len(q.edges)-1)
	q.window = (1000 + random.IntN(20_000)) >> (3 * (q.vertices - 2) / 2)
	for range random.IntN(3) {
		if e := [2]int{random.IntN(q.vertices), random.IntN(q.vertices)}; e[0] != e[1] && !slices.Contains(q.edges, e) {
			q.missing = append(q.missing, e)
		}
	}
	q.budget = random.IntN(2) * len(q.edges) * (20 + random.IntN(40))
	return q
}

func (q query) String() string {
	var parts []string
	for _, e := range q.edges {
		parts = append(parts, fmt.Sprintf("%c%c", 'a'+e[0], 'a'+e[1]))
	}
	text := fmt.Sprintf("%s, %d s", strings.Join(parts, " "), q.window)
	for _, e := range q.missing {
		text += fmt.Sprintf(", no %c%c", 'a'+e[0], 'a'+e[1])
	}
	if q.budget > 0 {
		text += ", budget"
	}
	if !q.withEdges {
		text += ", by vertices"
	}
	return text
}

func (q query) model() string {
	var text strings.Builder
	text.WriteString("graph P = {")
	for i, e := range q.edges {
		fmt.Fprintf(&text, " %d -> %d [step=%d];", e[0], e[1], i+1)
	}
	text.WriteString(" }\ngraph T = load(\"log.csv\", directed=true)\nmap f: P -> T subgraph")
	if q.withEdges {
		text.WriteString(" with edges")
	}
	fmt.Fprintf(&text, "\nrequire forall(e, g in edges(P) where g.step == e.step + 1 and g.step <= %d: f(e).time < f(g).time)\n", q.ordered)
	fmt.Fprintf(&text, "require forall(e, g in edges(P) where e.step == 1 and g.step > 1: f(e).time < f(g).time and f(g).time - f(e).time <= %d)\n", q.window)
	for _, e := range q.missing {
		fmt.Fprintf(&text, "require not adjacent(f(P[%d]), f(P[%d]))\n", e[0], e[1])
	}
	if q.budget > 0 {
		fmt.Fprintf(&text, "require sum(e in edges(P): f(e).cost) <= %d\n", q.budget)
	}
	return text.String()
}

// sql gives each step its window and its part of the budget, as someone would who tunes a query.
func (q query) sql(join string) string {
	var tables, images, conditions, costs []string
	for i, e := range q.edges {
		own := fmt.Sprint("e", i)
		tables = append(tables, "e "+own)
		for side, column := range [2]string{own + ".source", own + ".target"} {
			if e[side] < len(images) {
				conditions = append(conditions, column+" = "+images[e[side]])
				continue
			}
			for _, other := range images {
				conditions = append(conditions, column+" != "+other)
			}
			images = append(images, column)
		}
		conditions = append(conditions, q.timeConditions(i)...)
		costs = append(costs, own+".cost")
		if q.budget > 0 {
			conditions = append(conditions, fmt.Sprint(strings.Join(costs, " + "), " <= ", q.budget))
		}
	}
	for _, e := range q.missing {
		conditions = append(conditions, fmt.Sprintf("NOT EXISTS (SELECT 1 FROM e x WHERE x.source = %s AND x.target = %s)", images[e[0]], images[e[1]]))
	}
	from := " FROM " + strings.Join(tables, join) + " WHERE " + strings.Join(conditions, " AND ")
	if q.withEdges {
		return "SELECT count(*)" + from + ";\n"
	}
	return "SELECT count(*) FROM (SELECT DISTINCT " + strings.Join(images, ", ") + from + ");\n"
}

func (q query) timeConditions(step int) []string {
	if step == 0 {
		return nil
	}
	before := 0
	if step < q.ordered {
		before = step - 1
	}
	return []string{fmt.Sprintf("e%d.time > e%d.time", step, before), fmt.Sprintf("e%d.time <= e0.time + %d", step, q.window)}
}
