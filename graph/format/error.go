package format

import (
	"errors"

	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// Error is a fault in a file.
type Error struct {
	File string
	// Line counts from 1. It is 0 in binary files and for the file as a whole.
	Line  int
	Cause string
}

// Error returns "file:line: cause".
func (e *Error) Error() string { return (*parse.Error)(e).Error() }

// publish gives a parser's error the type that callers know.
func publish(err *error) {
	if own, ok := errors.AsType[*parse.Error](*err); ok {
		*err = (*Error)(own)
	}
}
