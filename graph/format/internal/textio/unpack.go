package textio

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/ulikunitz/xz"
)

// Unpacked is an input without its compression and archives.
type Unpacked struct {
	*bufio.Reader
	// SizeHint is a guess, or 0. Member is the name within the innermost archive, or "".
	SizeHint int
	Member   string
}

// maxLayers allows a compressed file in a compressed archive, with one to spare.
const maxLayers = 4

// PlainName takes the endings of compression and archives off a file's name.
func PlainName(path string) string {
	for slices.Contains([]string{".gz", ".bz2", ".xz", ".zip", ".tar", ".tgz", ".tbz2", ".txz"}, strings.ToLower(filepath.Ext(path))) {
		path = strings.TrimSuffix(path, filepath.Ext(path))
	}
	return path
}

// Unpack undoes gzip, bzip2, xz, zip and tar, which it knows by content. The limit bounds the bytes that it holds or passes over.
func Unpack(input io.Reader, limit int64) (u Unpacked, err error) {
	const usualRatio = 5
	file, _ := input.(*os.File)
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		u.SizeHint = int(info.Size())
	} else {
		file = nil
	}
	size := u.SizeHint
	u.Reader = bufio.NewReaderSize(input, BufferSize)
	for range maxLayers + 1 {
		inner, err := u.open(file, limit)
		if inner == nil || err != nil {
			return u, err
		}
		file = nil
		u.Reader, u.SizeHint = bufio.NewReaderSize(stickyErrors{inner, new(error)}, BufferSize), usualRatio*size
	}
	return u, fmt.Errorf("packed in more layers than the limit of %d", maxLayers)
}

// open returns what is within one layer, or nil if there is none. The file is nil unless it is the input itself.
func (u *Unpacked) open(file *os.File, limit int64) (io.Reader, error) {
	const longestMagic = 10
	head, err := u.Peek(longestMagic)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("\x1f\x8b\x08"):
		return gzip.NewReader(u.Reader)
	case starts("BZh") && len(head) == longestMagic && (string(head[4:]) == "1AY&SY" || string(head[4:]) == "\x17rE8P\x90"):
		return bzip2.NewReader(u.Reader), nil
	case starts("\xfd7zXZ\x00"):
		const largestDictionary = 128 << 20 // twice that of xz -9
		return xz.ReaderConfig{DictCap: largestDictionary}.NewReader(&xzInput{Reader: u.Reader})
	case starts("PK\x03\x04"), starts("PK\x05\x06"):
		return u.openZip(file, limit)
	case u.isTar():
		return u.openTar(limit)
	}
	for _, other := range [...][2]string{{"(\xb5/\xfd", "Zstandard"}, {"7z\xbc\xaf", "7-Zip"}, {"Rar!\x1a\x07", "RAR"}, {"\x04\"M\x18", "LZ4"}, {"\x1f\x9d\x90", "compress"}} {
		if starts(other[0]) {
			return nil, fmt.Errorf("this is packed by %s, which isoprop does not read; unpack it first", other[1])
		}
	}
	return nil, nil //nolint:nilnil // plain data has no layer
}

// stickyErrors repeats the first error, which a Peek would otherwise swallow.
type stickyErrors struct {
	io.Reader
	err *error
}

func (s stickyErrors) Read(buffer []byte) (n int, err error) {
	if *s.err == nil {
		n, *s.err = s.Reader.Read(buffer)
	}
	return n, *s.err
}

// xzInput insists on the footer, since the decoder takes an input that ends between two blocks for a whole one.
type xzInput struct {
	io.Reader
	// last holds the last two bytes that are no padding.
	last [2]byte
}

func (x *xzInput) Read(buffer []byte) (int, error) {
	n, err := x.Reader.Read(buffer)
	data := bytes.TrimRight(buffer[:n], "\x00")
	for _, c := range data[max(len(data)-len(x.last), 0):] {
		x.last = [2]byte{x.last[1], c}
	}
	if errors.Is(err, io.EOF) && string(x.last[:]) != "YZ" {
		return n, io.ErrUnexpectedEOF
	}
	return n, err
}
