package bench

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
)

// pairFloor keeps the start of a process out of the ratios, and annealSeconds is the time for a model that is not proved.
const (
	pairFloor     = 0.05
	annealSeconds = "3"
)

// pairwise optimizes costs on pairs, on partial maps and under budgets, beside a program for each family.
func (b *bench) pairwise() {
	folder, rows := b.dataRows("pairwise", "model")
	if rows == nil {
		return
	}
	b.provedPairs(folder, slices.DeleteFunc(slices.Clone(rows), func(r map[string]string) bool { return r["is"] != "optimum" }))
	header("model", "best known", "ours after 3 s", "excess %", "bound over best known")
	for _, r := range rows {
		if r["is"] != "optimum" {
			a, best := b.runOnce(b.optimize(filepath.Join(folder, r["model"]), "--timeout", annealSeconds+"s")).answer(), number(r["objective"])
			row(r["model"], r["objective"], a.Objective.String(), fmt.Sprintf("%.2f", 100*(number(a.Objective)/best-1)), short(number(a.Bound)/best))
		}
	}
	b.largeCircuit(folder)
	b.furtherRules(folder)
}

func (b *bench) optimize(model string, flags ...string) program {
	return b.isoprop(append([]string{"solve", "--threads", "1", model}, flags...)...)
}

// dedicated returns the columns that the programs of each family give for some models. One call compiles each once.
func dedicated(folder, seconds string, models ...string) (rows [][]string) {
	output := must(exec.Command("/usr/bin/python3", append([]string{baselineFile(folder, "baseline.py"), "--timeout", seconds}, models...)...).Output())
	for line := range strings.Lines(string(output)) {
		rows = append(rows, strings.Fields(line))
	}
	return rows[1:]
}

func (b *bench) provedPairs(folder string, rows []map[string]string) {
	header("model", "ours s", "dedicated s", "ratio", "written out s")
	var models []string
	for _, r := range rows {
		models = append(models, filepath.Join(folder, r["model"]))
	}
	var all ratios
	families := map[string]ratios{}
	for i, theirs := range dedicated(folder, fmt.Sprint(b.limit.Seconds()), models...) {
		ours, seconds := b.proved(models[i], rows[i]["objective"]), number(theirs[5])
		writtenOut, path := "", strings.TrimSuffix(models[i], ".gip")+"-written-out.gip"
		if _, err := os.Stat(path); err == nil {
			other := b.proved(path, rows[i]["objective"])
			writtenOut = other.show(other.whole)
		}
		row(rows[i]["model"], ours.show(ours.whole), short(seconds), all.add(max(ours.whole, pairFloor), max(seconds, pairFloor)), writtenOut)
		family := filepath.Dir(rows[i]["model"])
		families[family] = append(families[family], all[len(all)-1])
	}
	for _, family := range slices.Sorted(maps.Keys(families)) {
		families[family].report("The family " + family)
	}
	all.report("Our time over the dedicated programs', on one thread, with a floor of 50 ms")
}

// proved allows for the dedicated programs' rounding of each term.
func (b *bench) proved(model, objective string) run {
	r := b.measure(b.optimize(model))[0]
	b.expect(model, r, r.answer().Status == "optimal" && math.Abs(number(r.answer().Objective)-number(objective)) < 1e-6)
	return r
}

// largeCircuit places a random circuit, whose gates mostly join qubits with close numbers.
func (b *bench) largeCircuit(folder string) {
	const qubits, pairs = 100, 250
	couplers := filepath.Join(folder, "..", "layout", "fez-couplers.csv")
	chip, random := must(format.ReadFile(couplers, format.Options{})), rand.New(rand.NewPCG(1, 30))
	var gates [qubits][qubits]int
	var flows, distances, circuit strings.Builder
	for range pairs {
		u := random.IntN(qubits)
		w := (u + 1 + int(6*random.ExpFloat64())%(qubits-1)) % qubits
		gates[min(u, w)][max(u, w)] += 1 + random.IntN(20)
	}
	for u, own := range gates {
		fmt.Fprintln(&flows, commaSeparated(own[:]))
		fmt.Fprintf(&circuit, "%d\n", u)
		for w, count := range own {
			if count > 0 {
				fmt.Fprintf(&circuit, "%d -- %d [gates=%d]\n", u, w, count)
			}
		}
	}
	for v := range chip.NumVertices() {
		fmt.Fprintln(&distances, commaSeparated(hops(chip, v)))
	}
	fatal(os.MkdirAll(b.path("qap"), 0o700))
	b.writeText("qap/circuit-flow.csv", flows.String())
	b.writeText("qap/circuit-dist.csv", distances.String())
	theirs := dedicated(folder, annealSeconds, b.writeText("qap/circuit.gip", ""))[0][1]
	model := b.writeText("circuit.gip", fmt.Sprintf(`graph Circuit = { %s }
graph Chip = load(%q)
map f: Circuit -> Chip injective preserving nothing
minimize sum(e in edges(Circuit): e.gates * distance(f(e.source), f(e.target)))`, circuit.String(), couplers))
	ours := b.runOnce(b.optimize(model, "--timeout", annealSeconds+"s")).answer().Objective
	header("gates times distance after 3 s", "ours", "dedicated annealing", "ratio")
	row("100 qubits on a chip of 156", ours.String(), theirs, short(number(ours)/number(theirs)))
}

// hops needs a connected graph.
func hops(g *graph.Graph, from int) []int {
	distances, queue := make([]int, g.NumVertices()), []int{from}
	for head := 0; head < len(queue); head++ {
		for _, w := range g.Neighbors(queue[head]) {
			if distances[w] == 0 && int(w) != from {
				distances[w], queue = distances[queue[head]]+1, append(queue, int(w))
			}
		}
	}
	return distances
}

func commaSeparated(numbers []int) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(numbers), "[]"), " ", ",")
}

// furtherRules adds a pin, a forbidden pair, a budget and an all-different, first one at a time.
func (b *bench) furtherRules(folder string) {
	header("model", "plain s", "pin s", "forbidden pair s", "budget s", "all-different s", "all four s")
	samples := map[string][]string{
		"qap/nug15": {`f(Plants[1]) == Sites[5]`, `dist[f(Plants[2]).i, f(Plants[7]).i] != 1`,
			`sum(v in Plants: v.i * f(v).i) <= 850`, `alldifferent(k in 1..4: f(Plants[k]).i mod 5)`},
		"routing/multiply13-kolkata": {`f(Circuit["q0"]) == Chip[12]`, `not adjacent(f(Circuit["q1"]), f(Circuit["q5"]))`,
			`sum(v in Circuit: degree(f(v))) <= 27`, `alldifferent(degree(f(Circuit["q2"])), degree(f(Circuit["q3"])), degree(f(Circuit["q4"])))`},
		"arrange/length-dodecahedron": {`f(G["v0"]) == Line[3]`, `abs(f(G["v1"]).x - f(G["v2"]).x) != 1`,
			`sum(v in G where v.name in {"v3", "v9", "v15"}: f(v).x) <= 15`, `alldifferent(f(G["v4"]).x mod 3, f(G["v5"]).x mod 3, f(G["v6"]).x mod 3)`},
		"edits/pah-4": {`f(A["v1"]) == B["v5"]`, `not (f(A["v2"]) == B["v6"] and f(A["v3"]) == B["v7"])`,
			`count(v in A: mapped(v)) <= 15`, `alldifferent(mapped(A["v4"]), mapped(A["v9"]))`},
		"embed/ladder8-as701": {`f(P["n0"]) == T[2]`, `not adjacent(f(P["n0"]), f(P["n7"]))`,
			`sum(v in P: f(v).cpu) <= 220`, `alldifferent(v in P: f(v).price mod 16)`},
	}
	file := regexp.MustCompile(`"([^"]+\.(csv|json))"`)
	for _, name := range slices.DeleteFunc(slices.Sorted(maps.Keys(samples)), func(name string) bool { return !b.only.MatchString(name) }) {
		path := filepath.Join(folder, name+".gip")
		text, cells := file.ReplaceAllString(string(must(os.ReadFile(path))), `"`+filepath.Dir(path)+`/$1"`), []string{name}
		for _, rule := range slices.Concat([]string{"true"}, samples[name], []string{strings.Join(samples[name], " and ")}) {
			r := b.measure(b.optimize(b.writeText("ruled.gip", text+"\nrequire "+rule)))[0]
			b.expect(name+" with "+rule, r, r.answer().Status == "optimal" || r.answer().Status == "unsatisfiable")
			cells = append(cells, r.show(r.whole))
		}
		row(cells...)
	}
}
