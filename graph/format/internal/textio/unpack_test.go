package textio_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"

	"github.com/isoprop/isoprop/graph/format/internal/textio"
)

const (
	edges   = "a b\nb c\n"
	bzipped = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x39\xfb\x69\x55\x00\x00\x02\x51\x00\x00\x10\x40\x00\x38\x00\x20\x00\x22\x1e\x8d\x06\x68\x15\x2a\x18\x5d\xc9\x14\xe1\x42\x40\xe7\xed\xa5\x54"
	limit   = 1 << 20
)

// pack puts the same text under each name, if the kind has names.
func pack(t testing.TB, kind, text string, names ...string) string {
	t.Helper()
	var packed bytes.Buffer
	var outer io.Closer
	var open func(name string) (io.Writer, error)
	switch kind {
	case "gzip":
		w := gzip.NewWriter(&packed)
		outer, open, names = w, func(string) (io.Writer, error) { return w, nil }, []string{""}
	case "xz":
		w, err := xz.WriterConfig{DictCap: 1 << 12}.NewWriter(&packed)
		outer, open, names = w, func(string) (io.Writer, error) { return w, err }, []string{""}
	case "zip":
		w := zip.NewWriter(&packed)
		outer, open = w, w.Create
	default:
		w := tar.NewWriter(&packed)
		outer = w
		open = func(name string) (io.Writer, error) {
			return w, w.WriteHeader(&tar.Header{Name: name, Size: int64(len(text))})
		}
	}
	for _, name := range names {
		member, err := open(name)
		require.NoError(t, err)
		_, err = io.WriteString(member, text)
		require.NoError(t, err)
	}
	require.NoError(t, outer.Close())
	return packed.String()
}

func unpack(packed string) (string, error) {
	u, err := textio.Unpack(strings.NewReader(packed), limit)
	if err != nil {
		return "", err
	}
	data, err := textio.ReadAll(u, 0, limit, nil)
	return string(data), err
}

func samples(t testing.TB) []string {
	t.Helper()
	return []string{
		bzipped, pack(t, "xz", edges), pack(t, "zip", edges, "../g.txt", "README", "__MACOSX/._g.txt"),
		pack(t, "gzip", pack(t, "tar", edges, "d/meta.g", "d/out.g")), pack(t, "xz", pack(t, "zip", pack(t, "gzip", edges), "g.gz")),
	}
}

func TestLayersAreUndoneOrTheirDamageIsSeen(t *testing.T) {
	for _, packed := range samples(t) {
		text, err := unpack(packed)
		require.NoError(t, err)
		require.Equal(t, edges, text)
		for size := 10; size < len(packed); size++ {
			text, err := unpack(packed[:size])
			require.True(t, err != nil || text == edges, "%q gives %q", packed[:size], text)
		}
	}
}

func TestRefusals(t *testing.T) {
	deep, large := edges, strings.Repeat("0", 2*limit)
	for range 5 {
		deep = pack(t, "gzip", deep)
	}
	for _, c := range [][2]string{
		{deep, "the limit of 4"},
		{pack(t, "zip", edges, "a.csv", "b.csv"), `["a.csv" "b.csv"]`},
		{pack(t, "tar", edges, "a.csv", "b.csv"), `["a.csv" "b.csv"]`},
		{pack(t, "tar", edges, "README"), "no graph"},
		{pack(t, "zip", large, "a.csv"), textio.ErrTooLarge.Error()},
		{pack(t, "gzip", pack(t, "tar", large, "README")), textio.ErrTooLarge.Error()},
		{"(\xb5/\xfd....", "Zstandard"},
	} {
		_, err := unpack(c[0])
		require.ErrorContains(t, err, c[1])
	}
}

func FuzzUnpack(f *testing.F) {
	for _, packed := range append(samples(f), pack(f, "tar", edges, "g")) {
		f.Add(packed)
	}
	f.Fuzz(func(t *testing.T, packed string) {
		if text, err := unpack(packed); err == nil {
			require.LessOrEqual(t, len(text), limit)
		}
	})
}
