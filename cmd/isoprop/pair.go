package main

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
	ahead  []format.Record
	// only is the graph, if the file has just one.
	only *graph.Graph
	// survey holds the attributes of the graphs read beside this file.
	survey attributeSurvey
}

func (s *graphStream) close() { s.input.Close() }

// each implements recordSource.
func (s *graphStream) each(visit func(format.Format, format.Record) error) error {
	for _, record := range s.ahead {
		if err := visit(s.reader.Format(), record); err != nil {
			return err
		}
	}
	return visitRecords(s.reader, visit)
}

// openPair reads one graph, and opens a file that may hold many.
func (a *app) openPair(paths []string) (*graph.Graph, *graphStream, error) {
	options, err := a.input.options()
	if err = cmp.Or(err, checkStandardInput(paths)); err != nil {
		return nil, nil, err
	}
	first, err := readGraph(paths[0], options)
	if err != nil {
		return nil, nil, err
	}
	input, name, err := open(paths[1])
	if err != nil {
		return nil, nil, err
	}
	s := &graphStream{input: input}
	s.survey.add(first)
	if err = s.lookAhead(input, name, options); err == nil && s.only != nil {
		s.survey.add(s.only)
		err = s.survey.review(&a.input)
	}
	if err != nil {
		s.close()
	}
	return first, s, err
}

func (s *graphStream) lookAhead(input io.Reader, name string, options format.Options) (err error) {
	s.reader, err = format.NewReader(input, name, options)
	for err == nil && len(s.ahead) < 2 {
		var record format.Record
		if record, err = s.reader.Next(); err == nil {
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
