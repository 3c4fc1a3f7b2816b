package bench

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/graph/gen"
	"github.com/isoprop/isoprop/internal/testing/shared"
)

func (b *bench) isoprop(arguments ...string) program {
	return program{
		command:   slices.Concat([]string{b.path("isoprop")}, arguments, []string{"--json", "--stats"}),
		solveTime: regexp.MustCompile(`"solve_seconds":([0-9.]+)`),
	}
}

// Modes of dreadnaut.
const (
	denseNauty  = "An"
	sparseNauty = "As"
	traces      = "At"
)

// dreadnaut runs nauty or Traces on each undirected graph, after the settings.
func (b *bench) dreadnaut(mode, settings string, graphs ...*graph.Graph) program {
	script := b.writeFile(mode+".dre", func(w *bufio.Writer) error {
		for _, g := range graphs {
			fmt.Fprintf(w, "%s -a -m %s n=%d g\n", mode, settings, g.NumVertices())
			for v := range g.NumVertices() {
				for _, x := range g.Neighbors(v) {
					if int(x) > v {
						fmt.Fprint(w, x, " ")
					}
				}
				w.WriteString(";\n")
			}
			w.WriteString("x\n")
		}
		return nil
	})
	return program{command: []string{"dreadnaut"}, input: script, solveTime: regexp.MustCompile(`cpu time = ([0-9.]+)`)}
}

func (b *bench) writeFile(name string, write func(*bufio.Writer) error) string {
	file := must(os.Create(b.path(name)))
	w := bufio.NewWriter(file)
	fatal(write(w))
	fatal(w.Flush())
	fatal(file.Close())
	return file.Name()
}

// writeGraph writes a graph in the format that the name suggests.
func (b *bench) writeGraph(name string, g *graph.Graph) string {
	return b.writeFile(name, func(w *bufio.Writer) error { return format.Write(w, g, format.ByExtension(name)) })
}

// publicGraph reads a graph of the benchmark data, or makes the stand-in if that
// data is absent. It returns the name of the one it chose.
func publicGraph(name, standIn string) (string, *graph.Graph) {
	if name == "" || shared.DataDir() == "" {
		return standIn, must(gen.Make(standIn, 1))
	}
	return name, must(format.ReadFile(filepath.Join(shared.DataDir(), "aut", name+".dimacs.gz"), format.Options{}))
}
