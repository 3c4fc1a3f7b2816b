package bench

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/gen"
	"github.com/isoprop/isoprop/internal/testing/shared"
)

// motif is a pattern, with the name that the dedicated program knows it by.
type motif struct{ name, graph6 string }

func motifList() []motif {
	return []motif{{"clique3", "Bw"}, {"clique4", "C~"}, {"clique5", "D~{"}, {"cycle4", "Cl"}, {"cycle5", "Dhc"}, {"diamond", "C|"}, {"house", "Dlo"}}
}

// connectedOnFive holds all 21 connected graphs on five vertices.
const connectedOnFive = "D?{ DCw DC{ DEw DEk DE{ DFw DF{ DQo DQw DQ{ DUW DUw DU{ DTw DT{ DV{ D]w D]{ D^{ D~{"

// motifs counts small patterns in networks, beside a program with a formula for each.
func (b *bench) motifs() {
	b.limit = max(b.limit, time.Minute)
	peer := b.path("motifs")
	if shared.DataDir() != "" {
		fatal(exec.Command("g++", "-std=c++17", "-O2", "-march=native", "-o", peer, baselineFile(filepath.Join(shared.DataDir(), "motifs"), "motifs.cpp")).Run())
	}
	var public, others ratios
	header("network", "pattern", "occurrences", "ours s", "MB", "dedicated s", "ratio", "speed-up on two threads")
	for _, name := range []string{"pgp", "astro-ph", "epinions"} {
		b.countMotifs(name, b.writeNetwork(name), peer, &public)
	}
	b.countMotifs("road-fla", b.writeNetwork("road-fla"), peer, &others)
	for _, order := range []int{50_000, 500_000} {
		b.countMotifs(fmt.Sprint("generated ", order), b.writeGraph("network.dimacs", clusteredNetwork(order).Shuffle(1)), peer, &others)
	}
	public.report("Our time over the dedicated program's, on the three social networks, on one thread")
	others.report("The same on the road map and the generated networks")
	b.censuses()
}

func (b *bench) writeNetwork(name string) string {
	_, g := publicGraph(name, "sparse 20000 100000")
	return b.writeGraph("network.dimacs", g.Shuffle(1))
}

func (b *bench) countOn(threads string, arguments ...string) program {
	return b.isoprop(append([]string{"match", "--count", "--distinct", "--threads", threads}, arguments...)...)
}

func (b *bench) countMotifs(name, network, peer string, all *ratios) {
	for _, m := range motifList() {
		if !b.only.MatchString(name + " " + m.name) {
			continue
		}
		pattern := b.writeText("pattern.g6", m.graph6+"\n")
		runs := b.measure(b.countOn("1", pattern, network), b.countOn("2", pattern, network), program{command: []string{peer, m.name}, input: network})
		one, two, theirs := runs[0], runs[1], runs[2]
		for _, ours := range runs[:2] {
			b.expect(name+" "+m.name, ours, !theirs.finished || ours.answer().Count == strings.TrimSpace(theirs.output))
		}
		row(name, m.name, one.answer().Count, one.show(one.whole), one.show(one.megabytes), theirs.show(theirs.whole), all.add(one.whole, theirs.whole), short(one.whole/two.whole))
	}
}

func (b *bench) censuses() {
	header("count", "one thread s", "MB", "two threads s", "speed-up")
	measure := func(name string, arguments ...string) {
		if b.only.MatchString(name) {
			runs := b.measure(b.countOn("1", arguments...), b.countOn("2", arguments...))
			row(name, runs[0].show(runs[0].whole), runs[0].show(runs[0].megabytes), runs[1].show(runs[1].whole), short(runs[0].whole/runs[1].whole))
		}
	}
	five := b.writeText("five.g6", strings.ReplaceAll(connectedOnFive, " ", "\n")+"\n")
	for _, name := range []string{"astro-ph", "epinions"} {
		measure("The induced census on five vertices of "+name, "--induced", five, b.writeNetwork(name))
	}
	measure("Cycles of six in a random graph of 20,000 vertices and 200,000 edges",
		b.writeGraph("pattern.g6", must(gen.Make("cycle 6", 1))), b.writeGraph("network.dimacs", must(gen.Make("sparse 20000 200000", 1))))
}

// clusteredNetwork grows by preferential attachment, and closes a triangle with most edges (Holme and Kim 2002).
func clusteredNetwork(order int) *graph.Graph {
	const degree, closing = 10, 0.8
	random, builder := rand.New(rand.NewPCG(1, 31)), graph.NewBuilder(order, false)
	neighbors, ends := make([][]int, order), []int{0}
	for v := 1; v < order; v++ {
		first, known := ends[random.IntN(len(ends))], len(ends)
		chosen := map[int]bool{v: true}
		for i := range degree {
			w := first
			switch {
			case i > 0 && random.Float64() < closing:
				w = neighbors[first][random.IntN(len(neighbors[first]))]
			case i > 0:
				w = ends[random.IntN(known)]
			}
			if !chosen[w] {
				chosen[w] = true
				builder.AddEdge(v, w)
				neighbors[v], neighbors[w], ends = append(neighbors[v], w), append(neighbors[w], v), append(ends, v, w)
			}
		}
	}
	return must(builder.Build())
}
