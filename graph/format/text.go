package format

import (
	"errors"
	"fmt"
	"io"

	"github.com/isoprop/isoprop/graph/format/internal/textio"
	"github.com/isoprop/isoprop/internal/fault"
)

// ReadText returns a text that goes with graph files, such as a model, unpacked and
// decoded as they are. Of the options it uses MaxBytes and Note. Errors are of type *Error.
func ReadText(input io.Reader, name string, options Options) (_ []byte, err error) {
	defer fault.Catch(&err)
	p := &parser{Options: options.withDefaults(), file: name}
	unpacked, sizeHint, err := textio.Unpack(input)
	if err != nil {
		return nil, p.readFailure(err)
	}
	text, err := textio.ReadAll(textio.Decode(unpacked), sizeHint, p.MaxBytes)
	if errors.Is(err, textio.ErrTooLarge) {
		return nil, p.fail(fmt.Sprintf("larger than the limit of %d bytes", p.MaxBytes))
	} else if err != nil {
		return nil, p.readFailure(err)
	}
	return p.decode(text), nil
}
