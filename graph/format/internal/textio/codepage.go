package textio

import (
	"bufio"
	"bytes"
	"strings"

	"golang.org/x/text/encoding/charmap"
)

// DeclaredEncoding returns the encoding that an XML declaration names, or "".
func DeclaredEncoding(input *bufio.Reader) string {
	head, _ := input.Peek(input.Buffered()) // what is buffered cannot fail
	if !bytes.HasPrefix(head, []byte("<?xml")) {
		return ""
	}
	head, _, _ = bytes.Cut(head, []byte("?>"))
	_, rest, _ := bytes.Cut(head, []byte("encoding"))
	name := bytes.TrimLeft(rest, " =\"'")
	return string(name[:max(bytes.IndexAny(name, `"'`), 0)])
}

// FromCodePage decodes text from a code page of one byte a character, if it knows the name.
func FromCodePage(text []byte, name string) (decoded []byte, known bool) {
	plain := strings.NewReplacer("-", "", "_", "", " ", "", "codepage", "", "code page", "").Replace
	name = plain(strings.ToLower(name))
	if number, found := strings.CutPrefix(name, "cp125"); found {
		name = "windows125" + number
	}
	for _, encoding := range charmap.All {
		page, ok := encoding.(*charmap.Charmap)
		if ok && plain(strings.ToLower(page.String())) == name {
			decoded, _ = page.NewDecoder().Bytes(text) // every byte decodes
			return decoded, true
		}
	}
	return nil, false
}
