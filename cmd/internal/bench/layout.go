package bench

import (
	"bufio"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/isoprop/isoprop/internal/testing/shared"
)

// dataRows returns a folder of the benchmark data, with the selected rows of its table.
func (b *bench) dataRows(name, column string) (folder string, rows []map[string]string) {
	if shared.DataDir() == "" {
		fmt.Println("This suite needs the benchmark data.")
		return "", nil
	}
	folder = must(filepath.Abs(filepath.Join(shared.DataDir(), name)))
	for _, r := range must(shared.ReadTable(filepath.Join(folder, "expected.tsv"))) {
		if b.only.MatchString(r[column]) {
			rows = append(rows, r)
		}
	}
	return folder, rows
}

func (b *bench) writeText(name, text string) string {
	return b.writeFile(name, func(w *bufio.Writer) error {
		_, err := w.WriteString(text)
		return err
	})
}

func number[T ~string](text T) float64 {
	x, _ := strconv.ParseFloat(string(text), 64) // no number is 0
	return x
}

// layout places circuits on chips, beside a search written for that one problem.
func (b *bench) layout() {
	const floor = 0.05
	folder, rows := b.dataRows("layout", "model")
	header("model", "ours s", "baseline s", "ratio", "without round s", "after 1 s: solution / optimum", "bound / optimum")
	var all ratios
	for _, r := range rows {
		file := filepath.Join(folder, r["model"]+".gip")
		text := string(must(os.ReadFile(file)))
		exact := regexp.MustCompile(`round\((f\(\w\)\.\w+), 6\)`).ReplaceAllString(text, "$1")
		exact = regexp.MustCompile(`"([^"]+)"`).ReplaceAllString(exact, `"`+filepath.ToSlash(folder)+`/$1"`)
		runs := b.measure(b.isoprop("solve", file), b.isoprop("solve", b.writeText("exact.gip", exact)), b.isoprop("solve", "--timeout", "1s", file))
		optimum := number(r["optimum"])
		// The table's optima for disjoint pairs come from a program that rounds halves to even.
		slack := map[bool]float64{false: 1e-9, true: 2.5e-6}[r["baseline_s"] == "-"]
		const roundingSlack = 1e-4
		for i, slack := range []float64{slack, roundingSlack} {
			a := runs[i].answer()
			b.expect(r["model"], runs[i], a.Status == r["optimum"] || a.Status == "optimal" && math.Abs(number(a.Objective)-optimum) < slack)
		}
		baseline, ratio := 0.0, "-"
		if r["baseline_s"] != "-" {
			baseline = b.timePlacer(folder, r["model"], text, optimum)
			ratio = all.add(max(runs[0].whole, floor), max(baseline, floor))
		}
		early := runs[2].answer()
		row(r["model"], runs[0].show(runs[0].whole), short(baseline), ratio, runs[1].show(runs[1].whole),
			short(number(early.Objective)/optimum), short(number(early.Bound)/optimum))
	}
	all.report("Our time over the baseline's, with times under 50 ms counted as 50 ms")
}

func (b *bench) timePlacer(folder, name, model string, optimum float64) (seconds float64) {
	start := time.Now()
	chip, _, _ := strings.Cut(name, "-")
	best := newPlacer(filepath.Join(folder, chip), model).solve()
	b.expect(name+", baseline", run{finished: true}, best == int(math.Round(optimum*placerScale)))
	return time.Since(start).Seconds()
}

// rules solves models with costs and tolerances on forests, and the matches that global facts settle.
func (b *bench) rules() {
	folder, rows := b.dataRows("rules", "model")
	header("model", "whole s", "MB")
	for _, r := range rows {
		ours := b.measure(b.isoprop("solve", filepath.Join(folder, r["model"]+".gip")))[0]
		a := ours.answer()
		b.expect(r["model"], ours, a.Status == r["answer"] || a.Status == "optimal" && string(a.Objective) == r["answer"])
		row(r["model"], ours.show(ours.whole), ours.show(ours.megabytes))
	}
	for _, c := range [][3]string{{"pairs50.json", "grid10x10.json", "satisfiable"}, {"pairs65.json", "hex156.json", "unsatisfiable"}, {"ring41.json", "hex1091.json.gz", "unsatisfiable"}} {
		if name := c[0] + " in " + c[1]; folder != "" && b.only.MatchString(name) {
			ours := b.measure(b.isoprop("match", filepath.Join(folder, "..", "layout", c[0]), filepath.Join(folder, "..", "layout", c[1])))[0]
			b.expect(name, ours, ours.answer().Status == c[2])
			row(name, ours.show(ours.whole), ours.show(ours.megabytes))
		}
	}
}
