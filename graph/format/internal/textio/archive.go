package textio

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path"
	"slices"
	"strings"
)

// isAside knows the members that go with a graph and hold none: hidden files, manuals, and KONECT's descriptions.
func isAside(name string) bool {
	base := strings.ToLower(path.Base(name))
	stem, _, _ := strings.Cut(base, ".")
	return slices.Contains([]string{"", "readme", "license", "licence", "copying", "citation", "meta", "ent", "rel"}, stem) ||
		slices.Contains([]string{".md", ".pdf", ".html"}, path.Ext(base))
}

// mostNamed is how many members an error lists.
const mostNamed = 10

func notOneMember(names []string) error {
	if len(names) == 0 {
		return errors.New("the archive holds no graph")
	}
	more := ""
	if len(names) > mostNamed {
		names, more = names[:mostNamed], " and more"
	}
	return fmt.Errorf("the archive holds several files, %q%s; unpack the one to read", names, more)
}

// openZip reads a stream into memory, since the list of members is at the end.
func (u *Unpacked) openZip(file *os.File, limit int64) (io.Reader, error) {
	source, size := io.ReaderAt(file), u.SizeHint
	if file == nil {
		data, err := ReadAll(u.Reader, 0, limit, nil)
		if err != nil {
			return nil, err
		}
		source, size = bytes.NewReader(data), len(data)
	}
	archive, err := zip.NewReader(source, int64(size))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no name is ever used as a path
		return nil, errors.New("the zip archive is cut short or damaged")
	}
	var names []string
	var chosen *zip.File
	for _, member := range archive.File {
		if member.Name == "xl/workbook.xml" || member.Name == "[Content_Types].xml" || member.Name == "mimetype" {
			return nil, errors.New("this is a workbook or an office document, which isoprop does not read; save the sheet as CSV")
		}
		if member.Mode().IsRegular() && !isAside(member.Name) {
			names, chosen = append(names, member.Name), member
		}
	}
	if len(names) != 1 {
		return nil, notOneMember(names)
	}
	if chosen.Flags&1 != 0 {
		return nil, errors.New("the zip archive is encrypted; unpack it first")
	}
	u.Member = chosen.Name
	return chosen.Open()
}

// isTar does not wait for a slow stream, unless it starts as a header does: with a name that zeros follow.
func (u *Unpacked) isTar() bool {
	const magicAt, magic = 257, "ustar"
	head, _ := u.Peek(min(u.Buffered(), magicAt)) // what is buffered cannot fail
	if len(head) < magicAt && bytes.IndexByte(head, 0) < 0 {
		return false
	}
	head, _ = u.Peek(magicAt + len(magic)) // an error comes back on the next read
	return bytes.HasSuffix(head, []byte(magic)) && len(head) > magicAt && bytes.IndexByte(head, 0) >= 0
}

// tarMember is the one graph of a tar archive. Only at its end can it tell that there is another.
type tarMember struct {
	archive *tar.Reader
	input   *io.LimitedReader
	limit   int64
	names   []string
}

func (u *Unpacked) openTar(limit int64) (io.Reader, error) {
	m := &tarMember{input: &io.LimitedReader{R: u.Reader}, limit: limit}
	m.archive = tar.NewReader(m.input)
	if err := m.findNames(1); err != nil {
		return nil, err
	} else if len(m.names) == 0 {
		return nil, notOneMember(nil)
	}
	u.Member = m.names[0]
	return m, nil
}

// findNames moves on until so many members are known, or the archive ends.
func (m *tarMember) findNames(count int) error {
	m.input.N = m.limit
	defer func() { m.input.N = math.MaxInt64 }()
	for len(m.names) < count {
		header, err := m.archive.Next()
		switch {
		case m.input.N <= 0:
			return ErrTooLarge
		case errors.Is(err, io.EOF):
			_, err = io.Copy(io.Discard, m.input) // the checksum of the compression comes last
			return err
		case err != nil && !errors.Is(err, tar.ErrInsecurePath):
			return err
		case header.Typeflag == tar.TypeReg && !isAside(header.Name):
			m.names = append(m.names, header.Name)
		}
	}
	return nil
}

func (m *tarMember) Read(buffer []byte) (int, error) {
	n, err := m.archive.Read(buffer)
	if !errors.Is(err, io.EOF) {
		return n, err
	}
	err = m.findNames(mostNamed + 1)
	if len(m.names) > 1 {
		return 0, notOneMember(m.names)
	}
	return n, cmp.Or(err, io.EOF)
}
