package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/cmd/internal/host"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/fault"
)

const standardInput = host.StandardInput

// inputFlags say how to read graph files.
type inputFlags struct {
	format.Options
	app                            *app
	formatName                     string
	directed, undirected, noLabels bool
	header, noHeader               bool
	tables, smarts                 []string
	skipBad                        bool
	skipped                        atomic.Int64
}

func (f *inputFlags) addTo(c *cobra.Command) {
	flags := c.Flags()
	flags.StringVar(&f.formatName, "format", "", "input format `F` (default: detect): "+format.Names())
	flags.BoolVar(&f.directed, "directed", false, "read edges as arcs")
	flags.BoolVar(&f.undirected, "undirected", false, "read arcs as edges")
	flags.BoolVar(&f.Multi, "multi", false, "keep repeated edges where the format's habit is to merge them")
	flags.StringArrayVar(&f.VertexLabels, "vertex-label", nil, "vertex attribute `ATTR` that must be kept; repeatable")
	flags.StringArrayVar(&f.EdgeLabels, "edge-label", nil, "edge attribute `ATTR` that must be kept; repeatable")
	flags.BoolVar(&f.noLabels, "no-labels", false, "compare structure only")
	flags.StringArrayVar(&f.tables, "vertex-table", nil, "CSV `FILE` with a row for each vertex; one for each .csv input, in order")
	flags.BoolVar(&f.header, "header", false, "the first row of an edge list or CSV file names the columns")
	flags.BoolVar(&f.noHeader, "no-header", false, "the first row of an edge list or CSV file is an edge")
	flags.StringVar(&f.SourceColumn, "source-column", "", "the `COLUMN` where edges start, by heading or by number from 1")
	flags.StringVar(&f.TargetColumn, "target-column", "", "the `COLUMN` where edges end, by heading or by number from 1")
	flags.BoolVar(&f.Chemistry, "chemistry", false, "compare molecules as a chemist would; on for SMILES and SMARTS")
	flags.BoolVar(&f.Ports, "ports", false, "the ports at the ends of an edge are part of its label")
	flags.BoolVar(&f.skipBad, "skip-bad", false, "pass over molecules that cannot be read, and say how many")
	f.addLimitsTo(c)
}

func (f *inputFlags) skip(err error) {
	f.app.note("skipped " + err.Error())
	f.skipped.Add(1)
}

func (f *inputFlags) reportSkipped() {
	if count := f.skipped.Load(); count > 0 {
		f.app.note(fmt.Sprint("bad records skipped: ", count))
	}
}

// pairTables gives each CSV input its vertex table.
func (f *inputFlags) pairTables(paths []string) error {
	if len(f.tables) == 0 {
		return nil
	}
	if len(f.tables) < len(paths) {
		paths = slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return format.ByExtension(path) != format.CSV })
	}
	if len(f.tables) != len(paths) {
		return fmt.Errorf("%d vertex tables for %d CSV files; give --vertex-table once for each", len(f.tables), len(paths))
	}
	f.VertexTables = map[string]string{}
	for i, table := range f.tables {
		f.VertexTables[inputName(paths[i])] = table
	}
	return nil
}

func inputName(path string) string {
	if path == standardInput {
		return "standard input"
	}
	return path
}

func (f *inputFlags) addLimitsTo(c *cobra.Command) {
	flags := c.Flags()
	flags.IntVar(&f.MaxVertices, "max-vertices", 0, "refuse a graph of more than `N` vertices (default 100 million)")
	flags.IntVar(&f.MaxEdges, "max-edges", 0, "refuse a graph of more than `N` edges (default 500 million)")
	flags.Int64Var(&f.MaxBytes, "max-bytes", 0, "refuse a graph of more than `N` bytes, unpacked (default 8 GiB)")
}

func (f *inputFlags) options() (options format.Options, err error) {
	options = f.Options
	options.Note, options.Open, options.Admit = f.app.note, f.app.host.Files, f.app.admit
	options.AdmitText = f.app.memory.AdmitBlock
	if f.skipBad {
		options.Skip = f.skip
	}
	switch {
	case f.directed && f.undirected:
		return options, errors.New("--directed and --undirected contradict each other")
	case f.noLabels && len(f.VertexLabels)+len(f.EdgeLabels) > 0:
		return options, errors.New("--no-labels contradicts --vertex-label and --edge-label")
	case f.header && f.noHeader:
		return options, errors.New("--header and --no-header contradict each other")
	case f.MaxVertices < 0 || f.MaxEdges < 0 || f.MaxBytes < 0:
		return options, errors.New("a limit cannot be negative")
	case f.directed:
		options.Direction = format.Directed
	case f.undirected:
		options.Direction = format.Undirected
	}
	if f.header {
		options.Header = format.WithHeader
	} else if f.noHeader {
		options.Header = format.WithoutHeader
	}
	if f.noLabels {
		options.VertexLabels, options.EdgeLabels = []string{}, []string{}
	}
	if f.formatName != "" {
		options.Format, err = format.Parse(f.formatName)
	}
	return options, err
}

// needsSurvey reports whether anything could be said about the attributes of the inputs.
func (f *inputFlags) needsSurvey() bool {
	return !f.Chemistry || len(f.VertexLabels)+len(f.EdgeLabels) > 0
}

// isPlain reports whether the flags leave a small graph6 line as it is.
func (f *inputFlags) isPlain() bool {
	return !f.directed && !f.Chemistry && !f.Ports && len(f.VertexLabels)+len(f.EdgeLabels) == 0 && f.MaxVertices == 0 && f.MaxEdges == 0
}

// open returns a file or standard input, and its name for messages.
func (a *app) open(path string) (io.ReadCloser, string, error) {
	if path == smartsArgument {
		return io.NopCloser(strings.NewReader(strings.Join(a.input.smarts, "\n"))), path, nil
	}
	input, err := a.host.Open(path)
	return input, inputName(path), err
}

func (a *app) newReader(input io.Reader, name string, options format.Options) (*format.Reader, error) {
	if a.input.formatOf(name) == format.SMARTS {
		options.Format = format.SMARTS
	}
	return format.NewReader(input, name, options)
}

func checkStandardInput(paths []string) error {
	if first := slices.Index(paths, standardInput); first >= 0 && slices.Contains(paths[first+1:], standardInput) {
		return errors.New("standard input can be read only once")
	}
	return nil
}

// readGraphs reads one graph from each path, all at once.
func (a *app) readGraphs(paths ...string) ([]*graph.Graph, error) {
	options, err := a.input.options()
	err = cmp.Or(err, checkStandardInput(paths))
	if err != nil {
		return nil, err
	}
	graphs, errs, notes := make([]*graph.Graph, len(paths)), make([]error, len(paths)), make([][]string, len(paths))
	var wait fault.Group
	for i, path := range paths {
		options := options
		options.Note = func(text string) { notes[i] = append(notes[i], text) }
		wait.Go(func() { graphs[i], errs[i] = a.readGraph(path, options) })
	}
	wait.Wait()
	if err := cmp.Or(errs...); err != nil {
		return nil, err
	}
	for _, text := range slices.Concat(notes...) {
		a.note(text)
	}
	var seen attributeSurvey
	for _, g := range graphs {
		seen.add(g)
	}
	return graphs, seen.review(&a.input)
}

func (a *app) readGraph(path string, options format.Options) (*graph.Graph, error) {
	input, name, err := a.open(path)
	if err != nil {
		return nil, err
	}
	defer input.Close()
	return format.Read(input, name, options)
}

// eachRecord visits the graphs of a file in order.
func (a *app) eachRecord(path string, options format.Options, visit func(format.Format, format.Record) error) error {
	input, name, err := a.open(path)
	if err != nil {
		return err
	}
	defer input.Close()
	reader, err := a.newReader(input, name, options)
	if err != nil {
		return err
	}
	return visitRecords(reader, visit)
}

func visitRecords(reader *format.Reader, visit func(format.Format, format.Record) error) (err error) {
	for err == nil {
		var record format.Record
		record, err = reader.Next()
		if err == nil {
			err = visit(reader.Format(), record)
		} else if errors.Is(err, io.EOF) {
			return nil
		}
	}
	return err
}
