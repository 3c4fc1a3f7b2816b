package parse

import (
	"cmp"

	"github.com/isoprop/isoprop/graph/format/internal/textio"
)

// WithFile reads another file that belongs to the same graph.
func (p *Parser) WithFile(path string, read func(*LineScanner) error) error {
	s := &LineScanner{Parser: &Parser{Settings: p.Settings, File: path}}
	file, err := p.OpenFile(path)
	if err != nil {
		return err
	}
	defer file.Close()
	input, err := textio.Unpack(file, p.MaxBytes)
	if err != nil {
		return s.ReadFailure(err)
	}
	s.Input = textio.Decode(input.Reader)
	err = read(s)
	return cmp.Or(s.Failure, err)
}
