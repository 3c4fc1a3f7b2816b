package host

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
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

func (m *Memory) describe() string {
	if m.Limit == m.addressable {
		return fmt.Sprintf("the limit on address space (ulimit -v) leaves %s beside Go's runtime", mebibytes(m.Limit))
	}
	return fmt.Sprintf("the limit is %s (--max-memory)", mebibytes(m.Limit))
}

// Admit refuses what needs more than the limit. Steps of that size are then expected.
func (m *Memory) Admit(needed int64) error {
	m.once.Do(m.start)
	if needed > m.Limit {
		return fmt.Errorf("this needs at least %s of memory, and %s", mebibytes(needed), m.describe())
	}
	m.reserve.Store(max(m.reserve.Load(), needed/2))
	return nil
}

// AdmitBlock is Admit for one allocation, which needs a stretch of address space beside what is in use.
func (m *Memory) AdmitBlock(size int64) error {
	const rounding = 8 << 20
	m.once.Do(m.start)
	if m.Limit == m.addressable && m.Limit != math.MaxInt64 {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		size += int64(stats.Sys-stats.HeapIdle) + rounding
	}
	return m.Admit(size)
}

// Watch starts watching, unless the job ends first. A limit on address space may leave too little room to wait.
func (m *Memory) Watch(ctx context.Context) {
	if thisSystem().addressLimit() != math.MaxInt64 {
		m.once.Do(m.start)
	}
	time.AfterFunc(SetUpDelay, func() {
		if ctx.Err() == nil {
			m.once.Do(m.start)
		}
	})
}

func (m *Memory) start() {
	m.addressable = thisSystem().addressSpace()
	m.Limit = min(cmp.Or(m.Limit, thisSystem().groupLimit()), m.addressable)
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
	m.Exhausted("out of memory: " + m.describe())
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
