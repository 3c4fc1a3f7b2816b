// Package models reads and solves models in isoprop's language, which
// docs/language.md describes.
package models

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/fault"
)

// Options steer reading a model. The zero value is the default.
type Options struct {
	// Read is how graph files are read, where the model does not say.
	Read format.Options
}

// Model is a checked model with its graphs loaded. It can be solved many times,
// but by one goroutine at a time.
type Model struct{ program *program }

// maxModelBytes is far beyond a model that a person or a script would write.
const maxModelBytes = 64 << 20

// Load reads a model file and the graphs that it names, relative to itself. A
// mistake in the model is an *Error.
func Load(path string, options Options) (*Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	defer file.Close()
	return Read(file, path, options)
}

// Read is Load for a model that is not in a file. Its name serves messages, and
// graphs are found relative to it.
func Read(input io.Reader, name string, options Options) (_ *Model, err error) {
	defer fault.Catch(&err)
	text, err := format.ReadText(input, name, format.Options{MaxBytes: maxModelBytes, Note: options.Read.Note})
	if err != nil {
		return nil, err
	}
	p, err := compile(&source{name: name, text: string(text)}, options, map[int]*graph.Graph{})
	if err != nil {
		return nil, err
	}
	return &Model{p}, nil
}

// compile checks a model. graphs holds those that have been loaded, by their places in the text.
func compile(s *source, options Options, graphs map[int]*graph.Graph) (p *program, err error) {
	defer catch(&err)
	c := checker{
		parser: parser{source: s, ahead: s.tokens()}, program: &program{source: s, options: options, loaded: graphs}, directory: filepath.Dir(s.name),
		names: map[string]meaning{}, symbols: map[graph.Value]int{{}: 0}, // a missing value reads as 0
	}
	c.program.roles.Add() // the zero role
	c.statements()
	c.program.absorbEqualities()
	return c.program, nil
}

// clone returns a program that shares only the graphs, for another thread.
func (p *program) clone() (*program, error) {
	options := p.options
	options.Read.Note = nil
	return compile(&source{name: p.name, text: p.text}, options, p.loaded)
}

// HasObjective reports whether the model minimizes or maximizes.
func (m *Model) HasObjective() bool { return m.program.objective != nil }
