// Package textio is the one place where input is unpacked and decoded.
package textio

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/isoprop/isoprop/graph/internal/huge"
)

// BufferSize is also how much of a file detection sees.
const BufferSize = 64 << 10

// ErrTooLarge is returned by ReadAll past its limit.
var ErrTooLarge = errors.New("input too large")

// Decode gives text as UTF-8 without a byte-order mark, with lines that end in
// a line feed.
func Decode(input *bufio.Reader) *bufio.Reader {
	input = decodeUnicode(input)
	_, _ = input.Peek(1) // fills the buffer; an error comes back on the next read
	head, _ := input.Peek(input.Buffered())
	if at := bytes.IndexByte(head, '\r'); at < 0 || at+1 == len(head) || head[at+1] == '\n' || bytes.HasPrefix(head[at:], []byte("\r\r\n")) {
		return input
	}
	return bufio.NewReaderSize(returnsToFeeds{input}, BufferSize)
}

// returnsToFeeds reads text whose lines end in a bare carriage return.
type returnsToFeeds struct{ io.Reader }

func (r returnsToFeeds) Read(buffer []byte) (int, error) {
	n, err := r.Reader.Read(buffer)
	for i, c := range buffer[:n] {
		if c == '\r' {
			buffer[i] = '\n'
		}
	}
	return n, err
}

func decodeUnicode(input *bufio.Reader) *bufio.Reader {
	head, _ := input.Peek(4) // a read error comes back on the next read
	var order unicode.Endianness
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		_, _ = input.Discard(3) // the bytes are in the buffer
		return input
	case bytes.HasPrefix(head, []byte("\xff\xfe")), len(head) == 4 && isASCIIText(head[0], head[2]) && head[1]|head[3] == 0:
		order = unicode.LittleEndian
	case bytes.HasPrefix(head, []byte("\xfe\xff")), len(head) == 4 && isASCIIText(head[1], head[3]) && head[0]|head[2] == 0:
		order = unicode.BigEndian
	default:
		return input
	}
	return bufio.NewReaderSize(unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(input), BufferSize)
}

func isASCIIText(characters ...byte) bool {
	for _, c := range characters {
		if c >= utf8.RuneSelf || c < ' ' && c != '\t' && c != '\r' && c != '\n' {
			return false
		}
	}
	return true
}

// ValidUTF8 reads text that is not UTF-8 in the commonest code page, and says so.
func ValidUTF8(text []byte, note func(string)) []byte {
	if !utf8.Valid(text) {
		note("not UTF-8, so read as Windows-1252")
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text) // every byte decodes
	}
	return text
}

// ReadAll returns what it could read, also on an error. admit may refuse a large buffer, and may be nil.
func ReadAll(input io.Reader, sizeHint int, limit int64, admit func(bytes int64) error) (data []byte, _ error) {
	const slack = 512 // lets the read that finds the end fit too
	const large = 1 << 20
	for size := min(int64(sizeHint), limit) + slack; ; size = min(2*int64(len(data)), limit+slack) {
		if len(data) == cap(data) && size > large && admit != nil {
			if err := admit(size); err != nil {
				return nil, err
			}
		}
		if len(data) == cap(data) {
			data = append(huge.Make[byte](int(size))[:0], data...)
		}
		n, err := input.Read(data[len(data):cap(data)])
		data = data[:len(data)+n]
		switch {
		case int64(len(data)) > limit:
			return nil, ErrTooLarge
		case errors.Is(err, io.EOF):
			return data, nil
		case err != nil:
			return data, err
		}
	}
}
