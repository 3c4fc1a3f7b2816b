package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// toFile writes a file whole or not at all: under a temporary name first. An
// empty path or "-" means standard output.
func (o *output) toFile(path string, write func(*bufio.Writer) error) error {
	if path == "" || path == standardInput {
		return writeBuffered(lockedOutput{o}, false, write)
	}
	compress := strings.HasSuffix(strings.ToLower(path), ".gz")
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	existing, statErr := os.Stat(target)
	if statErr == nil && !existing.Mode().IsRegular() {
		return describeFailure(path, writeAndClose(target, os.O_WRONLY, compress, write)) // a device or pipe cannot be replaced
	}
	temporary := fmt.Sprintf("%s.%08x.tmp", target, rand.Uint32())
	o.record(func() { o.temporary = temporary })
	err := writeAndClose(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, compress, write)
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

func writeAndClose(path string, flags int, compress bool, write func(*bufio.Writer) error) error {
	file, err := os.OpenFile(path, flags, 0o666)
	if err != nil {
		return err
	}
	return cmp.Or(writeBuffered(file, compress, write), file.Close())
}

func writeBuffered(w io.Writer, compress bool, write func(*bufio.Writer) error) error {
	if compress {
		packer := gzip.NewWriter(w)
		return cmp.Or(writeBuffered(packer, false, write), packer.Close())
	}
	buffered := bufio.NewWriterSize(w, outputBufferSize)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

type lockedOutput struct{ out *output }

func (l lockedOutput) Write(data []byte) (n int, err error) {
	l.out.record(func() { n, err = l.out.Write(data) })
	return n, err
}
