package models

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

// source is the text of a model. A place in it is a byte offset.
type source struct{ name, text string }

func (s *source) errorAt(at int, cause string) *Error {
	start := strings.LastIndexByte(s.text[:at], '\n') + 1
	line, _, _ := strings.Cut(s.text[start:], "\n")
	return &Error{
		File: s.name, Line: strings.Count(s.text[:start], "\n") + 1, Column: utf8.RuneCountInString(s.text[start:at]) + 1,
		Cause: cause, Text: strings.TrimRight(line, "\r"),
	}
}

// fail abandons the model. Parsing, checking and compiling are deeply recursive
// and stop at the first mistake, so it unwinds to catch, as go/parser does.
func (s *source) fail(at int, cause string) { panic(s.errorAt(at, cause)) }

// interruption unwinds like fail, when the context has ended.
type interruption struct{ err error }

// catch turns fail back into an error. It must be deferred.
func catch(err *error) {
	switch problem := recover().(type) {
	case nil:
	case *Error:
		*err = problem
	case interruption:
		*err = problem.err
	default:
		panic(problem)
	}
}

// suggest returns "; did you mean ...?" for the nearest candidate, if one is near.
func suggest(name string, candidates []string) string {
	const longest = 100
	best, least := "", max(2, len(name)/3)+1
	for _, candidate := range candidates {
		if len(name) > longest || max(len(name)-len(candidate), len(candidate)-len(name)) >= least {
			continue
		}
		if distance := editDistance(strings.ToLower(name), strings.ToLower(candidate)); distance < least {
			best, least = candidate, distance
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
