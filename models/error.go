package models

import (
	"errors"

	"github.com/isoprop/isoprop/models/internal/syntax"
)

// Error is a mistake in a model.
type Error struct {
	File string
	// Line and Column count from 1; the column counts characters.
	Line, Column int
	Cause        string
	// Text is the line itself.
	Text string
}

// Error returns "file:line:column: cause", then the line with a mark under the place.
func (e *Error) Error() string { return (*syntax.Error)(e).Error() }

// publish gives a stage's error the type that callers know.
func publish(err *error) {
	if own, ok := errors.AsType[*syntax.Error](*err); ok {
		*err = (*Error)(own)
	}
}
