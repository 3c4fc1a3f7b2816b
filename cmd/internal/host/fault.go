package host

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/isoprop/isoprop/cmd/internal/files"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/search"
)

// Go runs a function on a goroutine that nobody waits for. A fault there ends the program with status 2.
func Go(work func()) { go Guarded(work) }

// Guarded is Go on the caller's goroutine.
func Guarded(work func()) {
	const exitError = 2
	if err := Attempt(func() error { work(); return nil }); err != nil {
		fmt.Fprintf(os.Stderr, "%s: %s\n", filepath.Base(os.Args[0]), files.Printable(err.Error()))
		os.Exit(exitError)
	}
}

// Attempt runs a command. If that fails by a fault of ours, the error says how to report it.
func Attempt(command func() error) (err error) {
	defer fault.Catch(&err)
	err = command()
	if errors.Is(err, search.ErrFaultyPropagator) {
		return fmt.Errorf("internal error: %w; %s", err, fault.Report)
	}
	return err
}
