package bench

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/isoprop/isoprop/cmd/internal/cli"
	"github.com/isoprop/isoprop/cmd/internal/host"
)

// chemistry searches a file of molecules beside RDKit, on one thread. Both times are those of the whole process.
func (b *bench) chemistry() {
	folder, rows := b.dataRows("chem", "pattern")
	header("pattern", "file", "ours s", "RDKit s", "ratio")
	var all ratios
	for _, r := range rows {
		for _, name := range []string{"nci.sdf.gz", "nci.smi.gz"} {
			pattern, file := filepath.Join(folder, r["pattern"]+".mol"), filepath.Join(folder, name)
			runs := b.measure(
				program{command: []string{b.path("isoprop"), "match", "--chemistry", "--threads", "1", "--json", pattern, file}},
				chemist("hits", file, pattern),
			)
			for _, line := range regexp.MustCompile(`(?m)^(\d+) 1$`).FindAllStringSubmatch(runs[1].output, 100) {
				b.expect(r["pattern"], runs[0], strings.Contains(runs[0].output, `"satisfiable","mode":"subgraph","graph":`+line[1]))
			}
			b.expect(r["pattern"], runs[0], name != "nci.sdf.gz" || fmt.Sprint(strings.Count(runs[0].output, `"satisfiable"`)) == r["molecules"])
			row(r["pattern"], name, runs[0].show(runs[0].whole), runs[1].show(runs[1].whole), all.add(runs[0].whole, runs[1].whole))
		}
	}
	all.report("Our time over RDKit's, with reading")
}

func chemist(arguments ...string) program {
	return program{command: append([]string{"/usr/bin/python3", "graph/format/testdata/chemist.py"}, arguments...)}
}

// smarts runs files of patterns over files of molecules, and then finds common substructures, beside RDKit on one thread.
func (b *bench) smarts() {
	b.limit = max(b.limit, 5*time.Minute)
	folder, _ := b.dataRows("smarts", "pattern")
	b.runOnce(chemist("pains", b.dir))
	header("patterns", "molecules", "hits", "ours s", "RDKit s", "ratio")
	for _, files := range [][2]string{{filepath.Join(folder, "groups.smarts"), filepath.Join(folder, "..", "chem", "nci.sdf.gz")}, {b.path("pains.smarts"), b.path("pains.smi")}} {
		if !b.only.MatchString(filepath.Base(files[0])) {
			continue
		}
		runs := b.measure(program{command: []string{b.path("isoprop"), "match", "--threads", "1", files[0], files[1]}}, chemist("smarts", files[1], files[0]))
		var hits strings.Builder
		for _, hit := range regexp.MustCompile(`(?m)^pattern (\d+).*, graph (\d+).*: found`).FindAllStringSubmatch(runs[0].output, -1) {
			fmt.Fprintln(&hits, hit[2], hit[1])
		}
		b.expect(files[0], runs[1], hits.String() == runs[1].output)
		row(filepath.Base(files[0]), filepath.Base(files[1]), fmt.Sprint(strings.Count(hits.String(), "\n")), short(runs[0].whole), short(runs[1].whole), short(runs[0].whole/runs[1].whole))
	}
	for _, flag := range []string{"--chemistry", "--ring-matches-ring", "--complete-rings", "--any-bond"} {
		b.commonSubstructures(flag)
	}
}

// commonSubstructures runs all pairs in one process on each side, since starting takes longer than most pairs do.
func (b *bench) commonSubstructures(flag string) {
	var all ratios
	unfinished := 0
	for line := range strings.Lines(b.runOnce(chemist("common", "200", flag)).output) {
		fields := strings.Fields(line)
		if fields[2] == "-" {
			unfinished++
			continue
		}
		fatal(os.WriteFile(b.path("a.smi"), []byte(fields[0]), 0o600))
		fatal(os.WriteFile(b.path("b.smi"), []byte(fields[1]), 0o600))
		var output strings.Builder
		h := host.System("")
		h.Stdout, h.Stderr = &output, io.Discard
		cli.Run(context.Background(), h, []string{"common", "--connected", "--threads", "1", "--json", "--stats", flag, b.path("a.smi"), b.path("b.smi")})
		r := run{finished: true, output: output.String()}
		for _, part := range regexp.MustCompile(`"(?:read|solve)_seconds":([-+.e\d]+)`).FindAllStringSubmatch(r.output, -1) {
			r.solve += must(strconv.ParseFloat(part[1], 64))
		}
		b.expect(flag+" "+line, r, string(r.answer().Objective) == fields[2])
		all.add(r.solve, must(strconv.ParseFloat(fields[3], 64)))
	}
	all.report(fmt.Sprintf("`common --connected %s` over FindMCS, reading and solving, without the %d pairs that FindMCS does not finish in 2 s", flag, unfinished))
}
