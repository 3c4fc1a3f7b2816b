package bench

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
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
				program{command: []string{"/usr/bin/python3", "graph/format/testdata/chemist.py", "hits", file, pattern}},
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
