package bench

import (
	"context"
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/gen"
	"github.com/isoprop/isoprop/search"
)

// measureIso runs iso on two isomorphic graphs with each set of flags, and then
// the peers.
func (b *bench) measureIso(name string, source, target *graph.Graph, flags []string, peers ...program) []run {
	first, second := b.writeGraph("a.dimacs", source), b.writeGraph("b.dimacs", target)
	var programs []program
	for _, words := range flags {
		programs = append(programs, b.isoprop(append([]string{"iso", first, second}, strings.Fields(words)...)...))
	}
	runs := b.measure(append(programs, peers...)...)
	for _, r := range runs[:len(flags)] {
		b.expect(name, r, strings.HasPrefix(r.output, `{"status":"satisfiable"`))
	}
	return runs
}

// filters repeats the experiment of Sorlin and Solnon's ILL paper.
func (b *bench) filters() {
	header("vertices", "density", "edge ms", "label ms", "ill ms", "nauty ms", "ill / nauty")
	var all ratios
	for _, vertices := range []int{200, 500, 1000, 2000, 5000, 10000} {
		for _, percent := range []int{1, 5, 10} {
			recipe := fmt.Sprint("random ", vertices, " ", float64(percent)/100)
			if !b.only.MatchString(recipe) {
				continue
			}
			source := must(gen.Make(recipe, 1))
			target := source.Shuffle(2)
			// dreadnaut's clock is coarse, so it averages as many runs as fit a second.
			const canonical = "+c M=0/1"
			runs := b.measure(b.dreadnaut(denseNauty, canonical, source, target), b.dreadnaut(sparseNauty, canonical, source, target))
			nauty := fastest(func(r run) float64 { return r.solve }, runs...)
			cells := []string{strconv.Itoa(vertices), fmt.Sprint(percent, "%")}
			var ill float64
			for _, filter := range []gip.Filter{gip.Edge, gip.Label, gip.ILL} {
				ill = b.meanSolveTime(recipe, source, target, filter)
				cells = append(cells, short(1000*ill))
			}
			row(append(cells, short(1000*nauty), all.add(ill, nauty))...)
		}
	}
	all.report("ILL over the faster of dense and sparse nauty, solving only")
}

// meanSolveTime measures the library as dreadnaut measures nauty: on one core,
// averaged over a second. It returns 0 past the time limit.
func (b *bench) meanSolveTime(name string, source, target *graph.Graph, filter gip.Filter) float64 {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	ctx, cancel := context.WithTimeout(context.Background(), b.limit+time.Second)
	defer cancel()
	start, runs := time.Now(), 0
	for ; time.Since(start) < time.Second; runs++ {
		result := must(gip.Isomorphism(ctx, source, target, gip.Options{Filter: filter}))
		if result.Status == search.Unknown {
			return 0
		}
		b.expect(name, run{finished: true, output: result.Reason}, result.Status == search.Satisfiable)
	}
	return time.Since(start).Seconds() / float64(runs)
}

// fastest returns the least figure among the runs that finished, or 0.
func fastest(figure func(run) float64, runs ...run) float64 {
	best := 0.0
	for _, r := range runs {
		if r.finished && (best == 0 || figure(r) < best) {
			best = figure(r)
		}
	}
	return best
}

// large matches real networks against their shuffles.
func (b *bench) large() {
	header("graph", "vertices", "isoprop s", "one thread s", "MB", "Traces s", "Traces MB", "isoprop / Traces")
	var all ratios
	for _, names := range [][2]string{
		{"pgp", "sparse 10000 24000"}, {"astro-ph", "sparse 17000 120000"}, {"epinions", "tree 76000"},
		{"road-ny", "sparse 260000 360000"}, {"road-fla", "sparse 1000000 1300000"},
	} {
		if !b.only.MatchString(names[0]) {
			continue
		}
		name, source := publicGraph(names[0], names[1])
		target := source.Shuffle(1)
		runs := b.measureIso(name, source, target, []string{"", "--threads 1"}, b.dreadnaut(traces, "+c", source, target))
		ours, peer := runs[0], runs[2]
		row(name, strconv.Itoa(source.NumVertices()), ours.show(ours.whole), runs[1].show(runs[1].whole), ours.show(ours.megabytes),
			peer.show(peer.whole), peer.show(peer.megabytes), all.add(ours.whole, fastest(wholeTime, peer)))
	}
	all.report("Whole process over Traces' canonical forms of both graphs")
}

func wholeTime(r run) float64 { return r.whole }

// scaling grows a sparse random graph tenfold.
func (b *bench) scaling() {
	header("mean degree", "100,000: s", "MB", "1,000,000: s", "MB", "time ratio", "memory ratio")
	for _, degree := range []int{3, 6, 10} {
		var runs []run
		for _, vertices := range []int{100_000, 1_000_000} {
			recipe := fmt.Sprint("sparse ", vertices, " ", vertices*degree/2)
			source := must(gen.Make(recipe, 1))
			runs = append(runs, b.measureIso(recipe, source, source.Shuffle(2), []string{""})...)
		}
		small, large := runs[0], runs[1]
		row(strconv.Itoa(degree), small.show(small.whole), small.show(small.megabytes), large.show(large.whole), large.show(large.megabytes),
			large.show(large.whole/small.whole), large.show(large.megabytes/small.megabytes))
	}
}
