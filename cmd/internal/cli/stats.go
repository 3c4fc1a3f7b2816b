package cli

import (
	"fmt"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/search"
)

// runStats is what --stats reports.
type runStats struct {
	search.Stats
	engine      string
	read, solve time.Duration
	lapStart    time.Time
}

func startStats() *runStats { return &runStats{lapStart: time.Now()} }

// lap returns the time since the last lap.
func (s *runStats) lap() time.Duration {
	before := s.lapStart
	s.lapStart = time.Now()
	return s.lapStart.Sub(before)
}

func (a *app) addReportFlags(c *cobra.Command) {
	c.Flags().BoolVar(&a.out.json, "json", false, "print JSON")
	c.Flags().BoolVar(&a.stats, "stats", false, "report nodes, failures and times")
}

func seconds(d time.Duration) string { return strconv.FormatFloat(d.Seconds(), 'f', 6, 64) }

// addStats puts the statistics in a JSON answer, if they were asked for.
func (a *app) addStats(j *jsonObject, s *runStats) {
	if !a.stats {
		return
	}
	j.key("stats").object(func(j *jsonObject) {
		j.number("nodes", int(s.Nodes))
		j.number("kernel_nodes", int(s.Nodes-s.SymmetryNodes))
		j.number("symmetry_nodes", int(s.SymmetryNodes))
		j.number("failures", int(s.Failures))
		j.number("propagations", int(s.Propagations))
		j.number("max_depth", s.MaxDepth)
		j.literal("read_seconds", seconds(s.read))
		j.literal("solve_seconds", seconds(s.solve))
		j.text("engine", s.engine)
	})
}

// printStats is addStats for text answers.
func (a *app) printStats(s *runStats) {
	if a.stats && !a.out.json {
		fmt.Fprintf(a.host.Stderr, "nodes %d, failures %d, propagations %d, max depth %d, read %s s, solve %s s, engine %s, kernel nodes %d, symmetry nodes %d\n",
			s.Nodes, s.Failures, s.Propagations, s.MaxDepth, seconds(s.read), seconds(s.solve), s.engine, s.Nodes-s.SymmetryNodes, s.SymmetryNodes)
	}
}
