package format

import (
	"cmp"

	"github.com/isoprop/isoprop/graph/format/internal/textio"
)

// withFile reads another file that belongs to the same graph.
func (p *parser) withFile(path string, read func(*lineScanner) error) error {
	s := &lineScanner{parser: &parser{Options: p.Options, file: path}}
	file, err := p.open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	input, _, err := textio.Unpack(file)
	if err != nil {
		return s.readFailure(err)
	}
	s.input = textio.Decode(input)
	err = read(s)
	return cmp.Or(s.failure, err)
}
