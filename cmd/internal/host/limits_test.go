package host

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"
)

func TestTheLimitOfAParentGroupCounts(t *testing.T) {
	for _, texts := range []map[string]string{
		{"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/memory.max": "5000\n", "sys/fs/cgroup/a/b/memory.max": "max\n"},
		{"proc/self/cgroup": "5:cpu:/c\n4:blkio,memory:/a/b\n0::/\n", "sys/fs/cgroup/memory/a/memory.limit_in_bytes": "5000\n", "sys/fs/cgroup/memory/a/b/memory.limit_in_bytes": "9000\n"},
		{"proc/self/cgroup": "4:memory:/unseen/b\n", "sys/fs/cgroup/memory/memory.stat": "cache 1\nhierarchical_memory_limit 5000\n"},
	} {
		files := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal: 100 kB\n")}}
		for name, text := range texts {
			files[name] = &fstest.MapFile{Data: []byte(text)}
		}
		require.EqualValues(t, 5000, system{files}.groupLimit(), texts)
	}
}
