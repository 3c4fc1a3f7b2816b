package cluster

import (
	"fmt"
	"io"
	"testing"

	"github.com/nats-io/nats.go/jetstream"
	"github.com/stretchr/testify/require"
)

func TestInputsAreFoundAcrossSystems(t *testing.T) {
	files := map[string][]byte{`models\m.gip`: []byte("m"), `models\sub\g.csv`: []byte("g"), `C:\data\h.csv`: []byte("h"), `t\v.csv`: {}, "/data/k.csv": []byte("k")}
	c, err := unpackCommand(portable([]string{"solve", `models\m.gip`, `--vertex-table=t\v.csv`, `F/C=C\F`}, files, `\`).pack())
	require.NoError(t, err)
	require.Equal(t, []string{"solve", "models/m.gip", "--vertex-table=t/v.csv", `F/C=C\F`}, c.arguments)
	for path, want := range map[string]string{
		"./models/m.gip": "m", `models\m.gip`: "m", "models/sub/g.csv": "g", `models/sub\g.csv`: "g", `models/C:\data\h.csv`: "h", `models\data\k.csv`: "k", "t/v.csv": "",
	} {
		file, err := c.open(path)
		require.NoError(t, err)
		data, err := io.ReadAll(file)
		require.NoError(t, err)
		require.Equal(t, want, string(data))
	}
	_, err = c.open("other/models/m.gip")
	require.ErrorContains(t, err, "not among the inputs")
}

func TestAConflictIsNoFaultOfTheStorage(t *testing.T) {
	for _, code := range []jetstream.ErrorCode{10071, 10164} {
		err := fmt.Errorf("nats: %w", &jetstream.APIError{Code: 400, ErrorCode: code})
		require.NoError(t, unlessExists(0, err))
		require.Empty(t, lastingCause(err))
	}
}

func TestADiscoveredServerBeyondLoopbackIsNotDialled(t *testing.T) {
	// The network is none, so nothing could be reached even if the guard failed.
	_, err := loopbackDialer{}.Dial("none", "192.0.2.1:4222")
	require.ErrorIs(t, err, errBeyondLoopback)
}
