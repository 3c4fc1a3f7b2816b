package bench

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/testing/shared"
)

// uniq runs files of many small graphs beside nauty's labelg and shortg.
func (b *bench) uniq() {
	all, err := exec.Command("nauty-geng", "-q", "9").Output()
	if err != nil {
		fmt.Println("\nThis suite needs nauty.")
		return
	}
	header("graphs", "canon s", "one thread s", "labelg s", "ratio", "uniq s", "one thread s", "shortg s", "ratio")
	b.measureStream("all on 9 vertices", all)
	if shared.DataDir() != "" {
		var regular []byte
		for _, path := range must(filepath.Glob(filepath.Join(shared.DataDir(), "srg", "*.g6"))) {
			regular = append(append(regular, must(os.ReadFile(path))...), '\n')
		}
		b.measureStream("strongly regular", regular)
	}
}

func (b *bench) measureStream(name string, text []byte) {
	count, reader := 0, must(format.NewReader(bytes.NewReader(text), "many.g6", format.Options{}))
	path := b.writeFile("many.g6", func(w *bufio.Writer) error {
		for ; ; count++ {
			record, err := reader.Next()
			if errors.Is(err, io.EOF) {
				return nil
			}
			fatal(format.Write(w, must(must(record, err).Graph()).Shuffle(uint64(count)), format.Graph6))
		}
	})
	cells := []string{fmt.Sprintf("%s: %d", name, count)}
	for _, job := range [][]string{{"canon", "nauty-labelg", "-q"}, {"uniq", "nauty-shortg", "-q"}} {
		ours := []string{b.path("isoprop"), job[0], path}
		runs := b.measure(program{command: ours}, program{command: append(ours[:3:3], "--threads", "1")}, program{command: job[1:], input: path})
		for _, r := range runs {
			b.expect(name, r, len(slices.Compact(slices.Sorted(strings.Lines(r.output)))) == count)
			cells = append(cells, r.show(r.whole))
		}
		cells = append(cells, short(runs[0].whole/runs[2].whole))
	}
	row(cells...)
}
