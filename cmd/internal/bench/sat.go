package bench

import (
	"bufio"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/testing/shared"
)

// sat measures the two ways out of a stalled search.
func (b *bench) sat() {
	b.rigidPairs()
	header("model", "cp s", "auto s", "decided by", "auto, one thread s", "cp / auto")
	for _, length := range []int{20, 30, 40, 80} {
		b.engines(fmt.Sprint("cable ladder, ", length, " rungs"), cableLadder(length))
	}
	b.engines("12 queens, count", queens(12), "--count")
	b.engines("100 queens", queens(100))
	b.engines("Golomb ruler, 9 marks", `var mark[1..9] in 0..81 require forall(i in 1..8: mark[i] < mark[i + 1])
		require alldifferent(i, j in 1..9 where i < j: mark[j] - mark[i]) minimize mark[9]`)
}

func queens(n int) string {
	return fmt.Sprintf(`let n = %d var q[1..n] in 1..n require alldifferent(q)
		require alldifferent(i in 1..n: q[i] + i) and alldifferent(i in 1..n: q[i] - i)`, n)
}

// cableLadder is a ladder of two-wire cables, each of which a map may cross. Every
// junction but one wants an even number of crossed cables, which is impossible.
func cableLadder(rungs int) string {
	var wires, rules strings.Builder
	cable := func(name string) string {
		fmt.Fprintf(&wires, "%[1]sa [label=%[1]s]; %[1]sb [label=%[1]s]; %[1]sa -- %[1]sb\n", name)
		return fmt.Sprintf(`(f(G["%[1]sa"]) == G["%[1]sb"])`, name)
	}
	before := [2]string{cable("start"), ""}
	before[1] = before[0]
	for i := range rungs {
		rung := cable(fmt.Sprint("rung", i))
		for rail := range before {
			next := cable(fmt.Sprint("rail", rail, "_", i))
			fmt.Fprintf(&rules, "require %s + %s + %s in {0, 2}\n", before[rail], rung, next)
			before[rail] = next
		}
	}
	return fmt.Sprintf("graph G = {\n%s}\nmap f: G -> G isomorphism\n%srequire %s != %s", &wires, &rules, before[0], before[1])
}

func (b *bench) engines(name, model string, flags ...string) {
	if !b.only.MatchString(name) {
		return
	}
	path := b.writeFile("engines.gip", func(w *bufio.Writer) error {
		_, err := w.WriteString(model)
		return err
	})
	with := func(more ...string) program {
		return b.isoprop(append(append([]string{"solve", path}, flags...), more...)...)
	}
	runs := b.measure(with("--engine", "cp"), with(), with("--threads", "1"))
	cp, auto, ratio := runs[0], runs[1], ""
	for _, r := range runs {
		b.expect(name, r, r.answer().Status == auto.answer().Status && r.answer().Objective == auto.answer().Objective)
	}
	if !cp.finished {
		ratio = "over "
	}
	row(name, cp.show(cp.whole), auto.show(auto.whole), auto.answer().Stats.Engine, runs[2].show(runs[2].whole), ratio+auto.show(cp.whole/auto.whole))
}

func (b *bench) rigidPairs() {
	if shared.DataDir() == "" {
		return
	}
	header("pair", "isomorphic", "as given s", "shuffled s")
	folder := filepath.Join(shared.DataDir(), "pairs")
	for _, pair := range must(shared.ReadTable(filepath.Join(folder, "expected.tsv"))) {
		name := strings.TrimSuffix(pair["a"], "-1.dimacs.gz")
		if !strings.HasPrefix(name, "cfi-rigid") || !b.only.MatchString(name) {
			continue
		}
		source, target := must(format.ReadFile(filepath.Join(folder, pair["a"]), format.Options{})), must(format.ReadFile(filepath.Join(folder, pair["b"]), format.Options{}))
		runs := b.measure(b.isoprop("iso", b.writeGraph("a.dimacs", source), b.writeGraph("b.dimacs", target)),
			b.isoprop("iso", b.writeGraph("c.dimacs", source.Shuffle(1)), b.writeGraph("d.dimacs", target.Shuffle(2))))
		for _, r := range runs {
			b.expect(name, r, (r.answer().Status == "satisfiable") == (pair["isomorphic"] == "yes"))
		}
		row(name, pair["isomorphic"], runs[0].show(runs[0].whole), runs[1].show(runs[1].whole))
	}
}
