package syntax

import (
	"fmt"
	"strings"
	"unicode/utf8"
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
func (e *Error) Error() string {
	const context = 60
	text := []rune(strings.ReplaceAll(e.Text, "\t", " "))
	first := max(0, e.Column-1-context)
	shown := string(text[min(first, len(text)):min(len(text), e.Column+context)])
	return fmt.Sprintf("%s:%d:%d: %s\n  %s\n  %s^", e.File, e.Line, e.Column, e.Cause, shown, strings.Repeat(" ", e.Column-1-first))
}

// Source is the text of a model. A place in it is a byte offset.
type Source struct{ Name, Text string }

// ErrorAt returns an error with the line and column of an offset.
func (s *Source) ErrorAt(at int, cause string) *Error {
	start := strings.LastIndexByte(s.Text[:at], '\n') + 1
	line, _, _ := strings.Cut(s.Text[start:], "\n")
	return &Error{
		File: s.Name, Line: strings.Count(s.Text[:start], "\n") + 1, Column: utf8.RuneCountInString(s.Text[start:at]) + 1,
		Cause: cause, Text: strings.TrimRight(line, "\r"),
	}
}

// Lines returns the line of each of some places, which must be in order.
func (s *Source) Lines(places []int) []int {
	lines := make([]int, len(places))
	line, counted := 1, 0
	for i, at := range places {
		line += strings.Count(s.Text[counted:at], "\n")
		lines[i], counted = line, at
	}
	return lines
}

// Fail abandons the model. Parsing, checking and compiling are deeply recursive
// and stop at the first mistake, so it unwinds to catch, as go/parser does.
func (s *Source) Fail(at int, cause string) { panic(s.ErrorAt(at, cause)) }

// Interruption unwinds like fail, when the context has ended.
type Interruption struct{ Err error }

// Catch turns fail back into an error. It must be deferred.
func Catch(err *error) {
	switch problem := recover().(type) {
	case nil:
	case *Error:
		*err = problem
	case Interruption:
		*err = problem.Err
	default:
		panic(problem)
	}
}
