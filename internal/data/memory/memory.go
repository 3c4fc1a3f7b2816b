// Package memory allocates the large arrays that are read in random order.
package memory

import (
	"runtime"
	"runtime/debug"
	"slices"
	"unsafe"
)

// hugePage is the size of a transparent huge page on common hardware.
const hugePage = 2 << 20

// Make is make([]T, length), and asks the system to back a large slice with
// huge pages. On a million vertices, page faults and address translation
// otherwise cost as much as the work itself.
func Make[T comparable](length int) []T {
	items := make([]T, length)
	var item T
	if size := length * int(unsafe.Sizeof(item)); size >= hugePage {
		adviseHuge(unsafe.Slice((*byte)(unsafe.Pointer(&items[0])), size))
	}
	return items
}

// Filled returns n copies of a value, in the memory of items.
func Filled[T comparable](items []T, n int, value T) []T {
	items = slices.Grow(items[:0], n)[:n]
	for i := range items {
		items[i] = value
	}
	return items
}

// Resized returns items with length n. The first keep their values, and the rest what the memory held.
func Resized[S ~[]E, E any](items S, n int) S {
	return slices.Grow(items[:min(n, cap(items))], max(n-cap(items), 0))[:n]
}

// CacheBytes is the most that one cache should hold: 200 MB, or its share of the limit on memory among all threads.
func CacheBytes() int {
	const most, share = 200 << 20, 8
	return int(min(most, debug.SetMemoryLimit(-1)/share/int64(runtime.GOMAXPROCS(0))))
}
