package cli

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/isoprop/isoprop/cmd/internal/files"
)

// toFile writes a file whole or not at all: under a temporary name first. An
// empty path or "-" means standard output.
func (o *output) toFile(path string, write func(*bufio.Writer) error) error {
	if o.host.Worker {
		return errors.New("a worker writes no files")
	}
	if path == "" || path == standardInput {
		return writeBuffered(lockedOutput{o}, false, write)
	}
	compress := strings.HasSuffix(strings.ToLower(path), ".gz")
	begun := func(temporary string) { o.record(func() { o.temporary = temporary }) }
	return files.WriteWhole(path, begun, func(w io.Writer) error { return writeBuffered(w, compress, write) })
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
