package host

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// Memory keeps a command within a limit. It refuses graphs that cannot fit, and watches the heap.
type Memory struct {
	// Limit is 0 for what the process may use.
	Limit int64
	// Exhausted is called once the heap is near the limit, and should end the program.
	Exhausted func(cause string)

	once sync.Once
	// addressable is the room under a limit on address space, in which freed memory still counts.
	addressable int64
	// reserve is the most that one step may allocate between two looks at the heap.
	reserve atomic.Int64
}

// ParseSize reads a number of bytes, such as 500M, 4GiB or 1.5GB.
func ParseSize(text string) (int64, error) {
	digits := strings.TrimRight(text, "KMGTkmgtiBb ")
	unit := strings.ToUpper(strings.TrimSpace(text[len(digits):]))
	units := map[string]float64{"": 1, "B": 1}
	for i, letter := range "KMGT" {
		binary := math.Pow(1024, float64(i+1))
		units[string(letter)], units[string(letter)+"IB"], units[string(letter)+"B"] = binary, binary, math.Pow(1000, float64(i+1))
	}
	number, err := strconv.ParseFloat(digits, 64)
	if size := number * units[unit]; err == nil && size >= 1 && size < 1<<62 {
		return int64(size), nil
	}
	return 0, fmt.Errorf("expected a size such as 500MiB or 4GiB, not %q", text)
}

func mebibytes(size int64) string { return fmt.Sprint(size>>20, " MiB") }

// Admit refuses what needs more than the limit. Steps of that size are then expected.
func (m *Memory) Admit(needed int64) error {
	m.once.Do(m.start)
	if needed > m.Limit {
		return fmt.Errorf("this needs at least %s of memory, and the limit is %s (--max-memory)", mebibytes(needed), mebibytes(m.Limit))
	}
	m.reserve.Store(max(m.reserve.Load(), needed/2))
	return nil
}

// Watch starts watching, unless the job ends first.
func (m *Memory) Watch(ctx context.Context) {
	time.AfterFunc(SetUpDelay, func() {
		if ctx.Err() == nil {
			m.once.Do(m.start)
		}
	})
}

func (m *Memory) start() {
	m.addressable = addressSpace()
	m.Limit = min(cmp.Or(m.Limit, groupLimit()), m.addressable)
	if m.Limit == math.MaxInt64 {
		return
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(m.Limit / 10 * 6)
	}
	Go(m.watch)
}

// watch sleeps before its first look too, since that look stops the program for milliseconds.
func (m *Memory) watch() {
	const margin, bytesPerMillisecond = 8, 64 << 20
	for room := m.Limit / 2; room >= 0; {
		time.Sleep(time.Millisecond * time.Duration(min(2+room/bytesPerMillisecond, 50)))
		mapped, released := heapSizes()
		room = min(m.Limit-m.Limit/margin-(mapped-released), m.addressable-max(m.addressable/margin, m.reserve.Load())-mapped)
	}
	m.Exhausted(fmt.Sprintf("out of memory: the limit is %s (--max-memory)", mebibytes(m.Limit)))
}

// firstNumber returns the number after a heading in a file of the system, or the greatest there is.
func firstNumber(file, heading string) int64 {
	text, _ := os.ReadFile(file) // other systems have no such file
	_, rest, found := strings.Cut(string(text), heading)
	if fields := strings.Fields(rest); found && len(fields) > 0 {
		if number, err := strconv.ParseInt(fields[0], 10, 64); err == nil {
			return number
		}
	}
	return math.MaxInt64
}

// groupLimit is the least of the limits of the control groups, and of the machine's memory with its swap.
func groupLimit() int64 {
	limit := firstNumber("/sys/fs/cgroup/memory/memory.limit_in_bytes", "")
	if total := firstNumber("/proc/meminfo", "MemTotal:"); total != math.MaxInt64 {
		limit = min(limit, (total+firstNumber("/proc/meminfo", "SwapTotal:")%math.MaxInt64)<<10)
	}
	groups, _ := os.ReadFile("/proc/self/cgroup") // other systems have no such file
	_, group, _ := strings.Cut(string(groups), "0::")
	for group = path.Clean("/" + strings.TrimSpace(group)); ; group = path.Dir(group) {
		limit = min(limit, firstNumber(path.Join("/sys/fs/cgroup", group, "memory.max"), ""))
		if group == "/" {
			return limit
		}
	}
}

// addressSpace leaves out what the runtime has reserved beside its heap, and the step in which that grows.
func addressSpace() int64 {
	const arena = 64 << 20
	limit, size := firstNumber("/proc/self/limits", "Max address space"), firstNumber("/proc/self/status", "VmSize:")
	if limit == math.MaxInt64 || size == math.MaxInt64 {
		return limit
	}
	mapped, _ := heapSizes()
	return max(limit-size<<10+mapped-arena/2, arena/4)
}

// heapSizes avoids runtime/metrics, which would slow down every start.
func heapSizes() (mapped, released int64) {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.Sys), int64(stats.HeapReleased)
}

// TuneCollector collects less often, since nearly all memory is large arrays that live to the end.
func TuneCollector() {
	const percent = 200
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}
