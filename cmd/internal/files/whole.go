// Package files holds what the programs share for writing to files and terminals.
package files

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// WriteWhole writes a file whole or not at all, under a temporary name first. It tells
// that name to begun, if not nil, so that a program that is stopped can remove it.
func WriteWhole(path string, begun func(temporary string), write func(io.Writer) error) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	existing, statErr := os.Stat(target)
	if statErr == nil && !existing.Mode().IsRegular() {
		return describeFailure(path, writeAndClose(target, os.O_WRONLY, write)) // a device or pipe cannot be replaced
	}
	temporary := fmt.Sprintf("%s.%08x.tmp", target, rand.Uint32())
	if begun != nil {
		begun(temporary)
	}
	err := writeAndClose(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, write)
	if err == nil && statErr == nil {
		err = os.Chmod(temporary, existing.Mode().Perm())
	}
	if err == nil {
		err = os.Rename(temporary, target)
	}
	if err != nil {
		_ = os.Remove(temporary) // it may never have been made
	}
	return describeFailure(path, err)
}

// describeFailure names the file that was asked for, not the temporary one.
func describeFailure(path string, err error) error {
	var pathError *fs.PathError
	if errors.As(err, &pathError) {
		return fmt.Errorf("%s: %w", path, pathError.Err)
	}
	return err
}

func writeAndClose(path string, flags int, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, flags, 0o666)
	if err != nil {
		return err
	}
	err = write(file)
	return cmp.Or(err, file.Close())
}
