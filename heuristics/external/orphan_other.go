//go:build unix && !linux

package external

import "syscall"

// dieWithParent is not available here; an orphan sees the end of its input instead.
func dieWithParent(*syscall.SysProcAttr) {}
