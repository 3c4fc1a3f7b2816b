// Package fault turns a panic, on any goroutine, into an error of the call that it belongs to.
package fault

import (
	"fmt"
	"path"
	"runtime"
	"strings"
)

// Report says what to do about a fault.
const Report = `this is a fault in isoprop; please report it at https://github.com/isoprop/isoprop/issues with the command, its inputs and the output of "isoprop --version"`

// Error is a panic, with the place where it began.
type Error struct{ cause, place string }

func (e *Error) Error() string {
	return fmt.Sprintf("internal error: %s (in %s); %s", e.cause, e.place, Report)
}

// Catch stores a panic in *err. It must be deferred.
func Catch(err *error) {
	if problem := recover(); problem != nil {
		*err = errorOf(problem)
	}
}

// Guard is Catch for a call that visits a function of its caller's. A panic there is not ours, and passes.
type Guard struct{ visiting bool }

// Catch must be deferred.
func (g *Guard) Catch(err *error) {
	if g.visiting {
		return
	}
	if problem := recover(); problem != nil {
		*err = errorOf(problem)
	}
}

// Visit calls a function of the caller's. No two calls may overlap.
func (g *Guard) Visit(visit func() bool) bool {
	g.visiting = true
	more := visit()
	g.visiting = false
	return more
}

// Visitor returns a function whose calls go through Guard.Visit, or nil for nil.
func Visitor[T any](g *Guard, visit func(T) bool) func(T) bool {
	if visit == nil {
		return nil
	}
	return func(value T) bool { return g.Visit(func() bool { return visit(value) }) }
}

// errorOf must be called while the panic is on the stack.
func errorOf(problem any) *Error {
	if forwarded, ok := problem.(*Error); ok {
		return forwarded
	}
	return &Error{cause: fmt.Sprint(problem), place: origin()}
}

// origin names the innermost few functions below the first panic on the stack.
func origin() string {
	const deepest, shown = 128, 3
	counters := make([]uintptr, deepest)
	frames := runtime.CallersFrames(counters[:runtime.Callers(0, counters)])
	var places []string
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		switch {
		case frame.Function == "runtime.gopanic":
			places = places[:0]
		case !strings.HasPrefix(frame.Function, "runtime.") && len(places) < shown:
			places = append(places, fmt.Sprintf("%s, %s:%d", path.Base(frame.Function), path.Base(frame.File), frame.Line))
		}
	}
	return strings.Join(places, "; ")
}
