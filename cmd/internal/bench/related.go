package bench

import (
	"bufio"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// baselineFile returns the path of a dedicated program, which lies beside the benchmark data.
func baselineFile(folder, name string) string {
	return filepath.Join(folder, "..", "..", "baselines", filepath.Base(folder), name)
}

func (b *bench) count(threads int, model string) program {
	return b.isoprop("solve", "--count", "--threads", fmt.Sprint(threads), model)
}

// related counts the matches of queries that relate several images, beside SQL.
func (b *bench) related() {
	b.publicQueries()
	b.randomQueries()
	b.limit = time.Minute
	b.longLogs()
}

// publicQueries takes the time that the SQL script reports, which leaves out the start of Python.
func (b *bench) publicQueries() {
	header("query", "count", "ours s", "SQLite s", "ratio")
	folder, rows := b.dataRows("related", "model")
	var all duel
	for _, r := range rows {
		name := strings.TrimSuffix(r["model"], ".gip")
		sql := program{command: []string{"/usr/bin/python3", baselineFile(folder, "sql.py"), name}, solveTime: regexp.MustCompile(`\t([0-9.]+)\t[0-9.]+\n`)}
		runs := b.measure(b.count(1, filepath.Join(folder, r["model"])), sql)
		b.expect(name, runs[0], runs[0].answer().Count == r["count"])
		row(name, r["count"], runs[0].show(runs[0].whole), runs[1].show(runs[1].solve), all.add(runs[0], run{finished: runs[1].solve > 0, whole: runs[1].solve}))
	}
	all.report("Our time over SQLite's, on one thread")
}

// writeLog writes timed edges, ten for each vertex and one in three seconds. The k-th busiest vertex has a share of about k^-0.8.
func (b *bench) writeLog(edges int) string {
	random := rand.New(rand.NewPCG(1, 2))
	names := random.Perm(edges / 10)
	vertex := func() int {
		const tail = 1 - 0.8
		rank := math.Pow(1+random.Float64()*(math.Pow(float64(len(names)), tail)-1), 1/tail)
		return names[int(rank)-1]
	}
	return b.writeFile("log.csv", func(w *bufio.Writer) error {
		w.WriteString("source,target,time,cost\n")
		for i, now := 0, 1_600_000_000; i < edges; {
			if from, to := vertex(), vertex(); from != to {
				now += random.IntN(7)
				fmt.Fprintf(w, "%d,%d,%d,%d\n", from, to, now, 1+random.IntN(100))
				i++
			}
		}
		return nil
	})
}

func (b *bench) randomQueries() {
	header("random query", "count", "ours s", "SQLite s", "DuckDB s")
	log := b.writeLog(200_000)
	var overSQLite, overDuckDB ratios
	for seed := range uint64(50) {
		q := drawQuery(rand.New(rand.NewPCG(seed, 29)))
		if !b.only.MatchString("random " + q.String()) {
			continue
		}
		sqlite := program{command: []string{"sqlite3"}, input: b.writeText("sqlite.sql", fmt.Sprintf(sqliteStart, log)+q.sql(" CROSS JOIN "))}
		duck := program{command: []string{"duckdb", "-csv", "-noheader"}, input: b.writeText("duck.sql", fmt.Sprintf(duckStart, log)+q.sql(", "))}
		runs := b.measure(b.count(1, b.writeText("query.gip", q.model())), sqlite, duck)
		for _, peer := range runs[1:] {
			b.expect(q.model(), runs[0], !peer.finished || strings.TrimSpace(peer.output) == runs[0].answer().Count)
		}
		overSQLite.add(runs[0].whole, runs[1].whole)
		overDuckDB.add(runs[0].whole, runs[2].whole)
		row(q.String(), runs[0].answer().Count, runs[0].show(runs[0].whole), runs[1].show(runs[1].whole), runs[2].show(runs[2].whole))
	}
	overSQLite.report("Our time over SQLite's, on one thread")
	overDuckDB.report("Our time over DuckDB's, on one thread each")
}

const (
	sqliteStart = `CREATE TABLE e(source INTEGER, target INTEGER, time INTEGER, cost INTEGER);
.import --csv --skip 1 %s e
CREATE INDEX by_both ON e(source, target, time, cost);
CREATE INDEX by_source ON e(source, time, target, cost);
CREATE INDEX by_target ON e(target, time, source, cost);
`
	duckStart = "SET threads = 1; SET enable_progress_bar = false; CREATE TABLE e AS FROM '%s';\n"
)

func (b *bench) longLogs() {
	header("cycles of three in a log", "count", "one thread s", "MB", "two threads s", "speed-up", "speed-up of solving")
	for _, edges := range []int{1_000_000, 10_000_000} {
		if !b.only.MatchString(fmt.Sprint("log of ", edges)) {
			continue
		}
		b.writeLog(edges)
		for _, window := range []int{3600, 86_400} {
			q := query{edges: [][2]int{{0, 1}, {1, 2}, {2, 0}}, vertices: 3, ordered: 3, window: window, withEdges: true}
			model := b.writeText("query.gip", q.model())
			runs := b.measure(b.count(1, model), b.count(2, model))
			one, two := runs[0], runs[1]
			b.expect(q.model(), two, one.answer().Count == two.answer().Count)
			row(fmt.Sprintf("%d edges, within %d s", edges, window), one.answer().Count, one.show(one.whole), one.show(one.megabytes),
				two.show(two.whole), short(one.whole/two.whole), short(one.solve/two.solve))
		}
	}
}
