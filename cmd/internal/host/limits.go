package host

import (
	"io/fs"
	"math"
	"os"
	"path"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// system reads what Linux says of a process. Other systems have no such files.
type system struct{ files fs.FS }

func thisSystem() system { return system{os.DirFS("/")} }

// firstNumber returns the number after a heading in a file, or the greatest there is.
func (s system) firstNumber(file, heading string) int64 {
	text, _ := fs.ReadFile(s.files, file) // no file, no limit
	_, rest, found := strings.Cut(string(text), heading)
	if fields := strings.Fields(rest); found && len(fields) > 0 {
		if number, err := strconv.ParseInt(fields[0], 10, 64); err == nil {
			return number
		}
	}
	return math.MaxInt64
}

// groupLimit is the least of the limits of the control groups and their parents, and of the machine's memory with its swap.
func (s system) groupLimit() int64 {
	limit := s.firstNumber("proc/meminfo", "MemTotal:")
	if limit != math.MaxInt64 {
		limit = (limit + s.firstNumber("proc/meminfo", "SwapTotal:")%math.MaxInt64) << 10
	}
	groups, _ := fs.ReadFile(s.files, "proc/self/cgroup") // no file, no limit
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(line, ":")
		if controllers == "" {
			limit = min(limit, s.leastUpwards("sys/fs/cgroup", group, "memory.max", ""))
		} else if slices.Contains(strings.Split(controllers, ","), "memory") {
			// In version 1, only the statistics tell a container of the parents that it cannot see.
			const mount = "sys/fs/cgroup/memory"
			limit = min(limit, s.leastUpwards(mount, group, "memory.limit_in_bytes", ""), s.leastUpwards(mount, group, "memory.stat", "hierarchical_memory_limit"))
		}
	}
	return limit
}

func (s system) leastUpwards(mount, group, file, heading string) int64 {
	group = path.Clean("/" + group)
	own := s.firstNumber(path.Join(mount, group, file), heading)
	if group == "/" {
		return own
	}
	return min(own, s.leastUpwards(mount, path.Dir(group), file, heading))
}

func (s system) addressLimit() int64 { return s.firstNumber("proc/self/limits", "Max address space") }

// addressSpace is what the runtime can map in all. Its heap starts at a random place in one arena, and then grows by whole ones.
func (s system) addressSpace() int64 {
	const arena, probeSize = 64 << 20, 64 << 10
	limit := s.addressLimit()
	if limit == math.MaxInt64 {
		return limit
	}
	mapped, _ := heapSizes()
	top := int64(reflect.ValueOf(make([]byte, probeSize)).Pointer() % arena)
	const step = 4 << 20 // in which an arena is mapped
	return mapped + (arena-top)/step*step + max(limit-s.firstNumber("proc/self/status", "VmSize:")<<10-arena, 0)
}
