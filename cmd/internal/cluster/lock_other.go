//go:build !unix

package cluster

import (
	"errors"
	"io"
	"io/fs"
	"os"
)

// lockFile relies on Windows, which removes no file that is open.
func lockFile(path string) (io.Closer, error) {
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_RDWR, 0o600)
}
