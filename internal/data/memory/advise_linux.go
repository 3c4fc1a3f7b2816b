package memory

import "syscall"

func adviseHuge(region []byte) {
	// Only a hint: a kernel without huge pages refuses, and nothing is lost.
	_ = syscall.Madvise(region, syscall.MADV_HUGEPAGE)
}
