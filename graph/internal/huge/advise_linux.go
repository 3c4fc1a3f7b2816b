package huge

import "syscall"

// advise is only a hint, so a refusal is no fault.
func advise(region []byte) { _ = syscall.Madvise(region, syscall.MADV_HUGEPAGE) }
