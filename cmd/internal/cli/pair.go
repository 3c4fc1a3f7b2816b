package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
)

// graphStream is an open file of graphs.
type graphStream struct {
	input  io.Closer
	reader *format.Reader
	// again reads the file from its start, after the first time.
	again recordSource
	begun bool
	ahead []format.Record
	// only is the graph, if the file has just one.
	only *graph.Graph
	// survey holds the attributes of the graphs read beside this file.
	survey attributeSurvey
}

func (s *graphStream) close() { s.input.Close() }

// each implements recordSource.
func (s *graphStream) each(visit func(format.Format, format.Record) error) error {
	if s.begun {
		return s.again(visit)
	}
	s.begun = true
	for _, record := range s.ahead {
		if err := visit(s.reader.Format(), record); err != nil {
			return err
		}
	}
	return visitRecords(s.reader, visit)
}

// openStream opens a file that may hold many graphs.
func (a *app) openStream(path string, options format.Options) (*graphStream, error) {
	input, name, err := a.open(path)
	if err != nil {
		return nil, err
	}
	s := &graphStream{input: input}
	s.again = func(visit func(format.Format, format.Record) error) error { return a.eachRecord(path, options, visit) }
	s.reader, err = a.newReader(input, name, options)
	if err == nil {
		err = s.lookAhead(name)
	}
	if err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

// all reads the graphs of the file into memory.
func (s *graphStream) all() (graphs []*graph.Graph, origins []origin, err error) {
	if s.only != nil {
		return []*graph.Graph{s.only}, []origin{originOf(s.ahead[0], 0)}, nil
	}
	err = s.each(func(_ format.Format, record format.Record) error {
		g, err := record.Graph()
		graphs, origins = append(graphs, g), append(origins, originOf(record, len(graphs)))
		return err
	})
	return graphs, origins, err
}

// openPair reads all graphs of the first file, and opens the second.
func (a *app) openPair(paths []string) (first []*graph.Graph, origins []origin, second *graphStream, err error) {
	options, err := a.input.options()
	err = cmp.Or(err, checkStandardInput(paths))
	if err != nil {
		return nil, nil, nil, err
	}
	s, err := a.openStream(paths[0], options)
	if err != nil {
		return nil, nil, nil, err
	}
	defer s.close()
	first, origins, err = s.all()
	if err != nil {
		return nil, nil, nil, err
	}
	if a.input.Chemistry && a.out.mode != "diff" && options.VertexLabels == nil {
		options.VertexLabels = []string{"element"} // a match needs no more, and combining labels takes time
	}
	second, err = a.openBeside(first, paths[1], options)
	return first, origins, second, err
}

// openBeside opens the second file of a command, after the graphs of the first.
func (a *app) openBeside(first []*graph.Graph, path string, options format.Options) (*graphStream, error) {
	s, err := a.openStream(path, options)
	if err != nil {
		return nil, err
	}
	for _, g := range first {
		s.survey.add(g)
	}
	if s.only == nil {
		return s, nil
	}
	s.survey.add(s.only)
	if err := s.survey.review(&a.input); err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

func (s *graphStream) lookAhead(name string) (err error) {
	for err == nil && len(s.ahead) < 2 {
		var record format.Record
		record, err = s.reader.Next()
		if err == nil {
			s.ahead = append(s.ahead, record)
		}
	}
	switch {
	case !errors.Is(err, io.EOF):
		return err
	case len(s.ahead) == 0:
		return fmt.Errorf("%s: holds no graph", name)
	}
	s.only, err = s.ahead[0].Graph()
	return err
}
