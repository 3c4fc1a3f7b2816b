// Package huge is internal/data/memory for package graph, which imports no other folder.
package huge

import "unsafe"

// Make is make([]T, length), backed by huge pages if it is large.
func Make[T comparable](length int) []T {
	const page = 2 << 20
	items := make([]T, length)
	if length > 0 && length*int(unsafe.Sizeof(items[0])) >= page {
		advise(unsafe.Slice((*byte)(unsafe.Pointer(&items[0])), length*int(unsafe.Sizeof(items[0]))))
	}
	return items
}
