// Package host is what a command runs in: its files, its output and its limits. A cluster puts its own
// in their place, to run the same command in many processes.
package host

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/isoprop/isoprop/internal/solver/remote"
)

// StandardInput is the path that stands for it.
const StandardInput = "-"

// Host is the surroundings of one command.
type Host struct {
	Version        string
	Stdout, Stderr io.Writer
	// Files opens a path.
	Files func(path string) (io.ReadCloser, error)
	// Driver is nil unless searches go to a cluster. Status then describes its progress.
	Driver remote.Driver
	Status func() string
	// Worker says that the command only serves another process. It then uses one thread, writes no
	// file, and leaves signals and limits to the program.
	Worker bool
}

// System returns the host of a plain program.
func System(version string) *Host {
	return &Host{Version: version, Stdout: os.Stdout, Stderr: os.Stderr, Files: openOnDisk}
}

func openOnDisk(path string) (io.ReadCloser, error) {
	if path == StandardInput {
		return os.Stdin, nil
	}
	return os.Open(path)
}

// Open names the path in its error.
func (h *Host) Open(path string) (io.ReadCloser, error) {
	file, err := h.Files(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, cmp.Or(errors.Unwrap(err), err))
	}
	return file, nil
}
