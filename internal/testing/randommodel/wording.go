package randommodel

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// wording chooses among the ways to say the same.
type wording struct {
	*Model
	// choices is nil for the plainest way.
	choices *rand.Rand
	// helpers declare and define the variables that the statements use.
	helpers []string
}

// Text writes the model. Wording 0 is the plainest, and each other number gives an equivalent one.
// The variable k comes first; any others only name parts of expressions.
func (m *Model) Text(number uint64) string {
	w := &wording{Model: m}
	if number > 0 {
		w.choices = rand.New(rand.NewPCG(number, 27))
	}
	var lines []string
	for _, rule := range m.rules {
		lines = append(lines, "require "+rule.text(w))
	}
	if w.choose(4) == 1 {
		lines = append(lines, w.idleLimit())
	}
	if m.objective != nil {
		lines = append(lines, w.goal())
	}
	w.shuffle(lines)
	head := fmt.Sprintf("graph G = %s\ngraph H = %s\nmap f: G -> H %s\nvar k in 0..%d\n", m.source.text(), m.target.text(), m.Kind, m.values-1)
	return head + strings.Join(append(w.helpers, lines...), "\n") + "\n"
}

func (w *wording) choose(ways int) int {
	if w.choices == nil {
		return 0
	}
	return w.choices.IntN(ways)
}

func (w *wording) shuffle(texts []string) {
	if w.choices != nil {
		w.choices.Shuffle(len(texts), func(i, j int) { texts[i], texts[j] = texts[j], texts[i] })
	}
}

func (w *wording) idleLimit() string {
	return "require " + aggregate{"sum", family{local: local{layout: "{f}.x"}}}.text(w) + []string{" <= 1000000", " > -1000000"}[w.choose(2)]
}

func (w *wording) goal() string {
	return map[int]string{1: "minimize ", -1: "maximize "}[w.sign] + w.objective.text(w)
}

// helper declares a variable for a whole number, or an array of them.
func (w *wording) helper(shape string, definition func(name string) string) string {
	name := fmt.Sprint("h", len(w.helpers))
	w.helpers = append(w.helpers, fmt.Sprintf("var %s%s in -1000000..1000000 require %s", name, shape, definition(name)))
	return name
}

// member is the text of one item of a family, and of what selects it.
type member struct {
	body   string
	guards []string
}

func (f family) member(w *wording, item, image string) member {
	attribute := [2]string{"x", "w"}[f.sort]
	m := member{body: strings.NewReplacer("{q}", item, "{f}", image, "{a}", attribute, "{s}", "f("+item+".source)", "{t}", "f("+item+".target)").Replace(f.layout)}
	if f.floor != nil {
		m.guards = append(m.guards, fmt.Sprintf("%s.%s >= %s", item, attribute, format(f.floor)))
	}
	if w.isPartial() && strings.HasPrefix(image, "f(") {
		m.guards = append(m.guards, "mapped("+item+")")
	}
	return m
}

func where(guards ...string) string {
	if len(guards) == 0 {
		return ""
	}
	return " where " + strings.Join(guards, " and ")
}

// ranging returns the clauses of a comprehension over a family, and its member.
func (f family) ranging(w *wording, overTargets bool) (clauses string, m member) {
	switch choice := w.choose(4); {
	case f.sort == edges:
		return "q in edges(G)", f.member(w, "q", "f(q)")
	case choice == 1:
		return fmt.Sprintf("i in 1..%d", len(w.source.vertices)), f.member(w, "G[i]", "f(G[i])")
	case choice == 2 && overTargets:
		m = f.member(w, "q", "y")
		m.guards = append(m.guards, []string{"f(q) == y", "y == f(q)"}[w.choose(2)])
		return []string{"q in G, y in H", "y in H, q in G"}[w.choose(2)], m
	}
	return "q in G", f.member(w, "q", "f(q)")
}

// unrolled writes out each member, or returns nil where they have no names or need a guard.
func (f family) unrolled(w *wording) (bodies []string) {
	image := func(u int) string { return fmt.Sprintf(`f(G["%d"])`, w.source.vertices[u].name) }
	for u := 0; f.sort == vertices && !w.isPartial() && u < len(w.source.vertices); u++ {
		if f.includes(w.Model, u) {
			bodies = append(bodies, f.member(w, strings.Trim(image(u), "f()"), image(u)).body)
		}
	}
	for i, e := range w.source.edges {
		if strings.Contains(f.layout, "{s}") && !w.isPartial() && f.includes(w.Model, i) {
			bodies = append(bodies, strings.NewReplacer("{s}", image(e.from), "{t}", image(e.to)).Replace(f.layout))
		}
	}
	w.shuffle(bodies)
	return bodies
}

func (a aggregate) text(w *wording) string {
	bodies := a.unrolled(w)
	switch choice := w.choose(7); {
	case choice == 1 && bodies != nil && a.function == "sum":
		return "(" + strings.Join(bodies, " + ") + ")"
	case choice == 1 && bodies != nil:
		return a.function + "(" + strings.Join(bodies, ", ") + ")"
	case choice == 2:
		opposite := aggregate{map[string]string{"sum": "sum", "min": "max", "max": "min"}[a.function], a.family}
		opposite.layout = "(-" + a.layout + ")"
		return "(-" + opposite.comprehension(w) + ")"
	case choice == 3 && w.numbers == whole:
		return w.helper("", func(name string) string { return name + " == " + a.comprehension(w) })
	case choice == 4 && w.numbers == whole && a.sort == vertices && a.floor == nil && !w.isPartial():
		indexes := fmt.Sprintf("1..%d", len(w.source.vertices))
		define := func(name string) string {
			return fmt.Sprintf("forall(i in %s: %s[i] == %s)", indexes, name, a.member(w, "G[i]", "f(G[i])").body)
		}
		return a.function + "(" + w.helper("["+indexes+"]", define) + ")"
	}
	return a.comprehension(w)
}

func (a aggregate) comprehension(w *wording) string {
	clauses, m := a.ranging(w, a.function == "sum")
	if m.body == "1" && len(m.guards) > 0 && w.choose(3) < 2 {
		return fmt.Sprintf("count(%s: %s)", clauses, strings.Join(m.guards, " and "))
	}
	return fmt.Sprintf("%s(%s%s: %s)", a.function, clauses, where(m.guards...), m.body)
}

func (p phrase) text(*wording) string { return p.words }

func (c combination) text(w *wording) string {
	var terms []string
	for _, term := range c {
		text := term.text(w)
		if term.weight.Cmp(unit) != 0 {
			text = fmt.Sprintf([]string{"%[1]s * %[2]s", "%[2]s * %[1]s"}[w.choose(2)], format(term.weight), text)
		}
		terms = append(terms, text)
	}
	w.shuffle(terms)
	return strings.Join(terms, " + ")
}

func (r relation) opposite() relation {
	return map[relation]relation{"<": ">=", "<=": ">", "==": "!=", "!=": "==", ">=": "<", ">": "<="}[r]
}

func (r relation) mirrored() relation {
	return relation(strings.NewReplacer("<", ">", ">", "<").Replace(string(r)))
}

func (r relation) text(w *wording, a, b string) string {
	switch w.choose(5) {
	case 1:
		return fmt.Sprintf("(%s %s %s)", b, r.mirrored(), a)
	case 2:
		return fmt.Sprintf("(not %s %s %s)", a, r.opposite(), b)
	case 3:
		return fmt.Sprintf("(%s - %s %s 0)", a, b, r)
	}
	return fmt.Sprintf("(%s %s %s)", a, r, b)
}

func (c comparison) text(w *wording) string {
	return c.relation.text(w, c.number.text(w), format(c.limit))
}

func (f forall) text(w *wording) string {
	limit := format(f.limit)
	if w.numbers == whole && w.choose(6) == 1 {
		limit = w.helper("", func(name string) string { return name + " == " + format(f.limit) })
	}
	clauses, m := f.ranging(w, true)
	keeps, breaks := f.relation.text(w, m.body, limit), f.relation.opposite().text(w, m.body, limit)
	extreme, bodies := map[byte]string{'<': "max", '>': "min"}[f.relation[0]], f.unrolled(w)
	switch choice := w.choose(9); {
	case choice == 1:
		return fmt.Sprintf("(not exists(%s%s: %s))", clauses, where(m.guards...), breaks)
	case choice == 2:
		return fmt.Sprintf("(count(%s%s: %s) == 0)", clauses, where(m.guards...), breaks)
	case choice == 3:
		return fmt.Sprintf("(sum(%s%s: 1) < 1)", clauses, where(append(m.guards, breaks)...))
	case choice == 4 && m.guards == nil:
		return fmt.Sprintf("(count(%s: %s) == %d)", clauses, keeps, [2]int{len(w.source.vertices), len(w.source.edges)}[f.sort])
	case choice == 5 && extreme != "" && !w.isPartial():
		return f.relation.text(w, aggregate{extreme, f.family}.text(w), limit)
	case choice == 6 && bodies != nil:
		for i, body := range bodies {
			bodies[i] = f.relation.text(w, body, limit)
		}
		return "(" + strings.Join(bodies, " and ") + ")"
	case choice == 7 && f.sort == vertices:
		m = f.member(w, "q", "y")
		return fmt.Sprintf("forall(q in G, y in H%s: f(q) != y)", where(append(m.guards, f.relation.opposite().text(w, m.body, limit))...))
	case choice == 8 && m.guards != nil:
		return fmt.Sprintf("forall(%s: %s implies %s)", clauses, strings.Join(m.guards, " and "), keeps)
	}
	return fmt.Sprintf("forall(%s%s: %s)", clauses, where(m.guards...), keeps)
}

func (s statement) text(*wording) string { return "(" + s.words + ")" }

func (n negation) text(w *wording) string { return "(not " + n.condition.text(w) + ")" }

func (e either) text(w *wording) string {
	return fmt.Sprintf([]string{"(%s or %s)", "(not %s implies %s)", "(not (not %s and not %s))"}[w.choose(3)], e[0].text(w), e[1].text(w))
}

func (pinned) text(*wording) string {
	return "forall(q in G where q.pin > 0: mapped(q) and f(q).pin == q.pin)"
}
