package format

import (
	"errors"
	"fmt"
	"io"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
	"github.com/isoprop/isoprop/graph/format/internal/textio"
	"github.com/isoprop/isoprop/internal/fault"
)

// ReadText returns a text that goes with graph files, such as a model, unpacked and
// decoded as they are. Of the options it uses MaxBytes and Note. Errors are of type *Error.
func ReadText(input io.Reader, name string, options Options) (_ []byte, err error) {
	defer fault.Catch(&err)
	defer publish(&err)
	p := &parse.Parser{Settings: options.settings(), File: name}
	unpacked, err := textio.Unpack(input, p.MaxBytes)
	if err != nil {
		return nil, p.ReadFailure(err)
	}
	text, err := textio.ReadAll(textio.Decode(unpacked.Reader), unpacked.SizeHint, p.MaxBytes, p.AdmitText)
	if errors.Is(err, textio.ErrTooLarge) {
		return nil, p.Fail(fmt.Sprintf("larger than the limit of %d bytes", p.MaxBytes))
	} else if err != nil {
		return nil, p.ReadFailure(err)
	}
	return p.Decode(text), nil
}
