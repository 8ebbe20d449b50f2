// Package cputime reads how much processor time a thread or another process has used.
// Where the system does not tell, a time is 0, which stands for unknown throughout a run folder.
package cputime

import (
	"runtime"
	"time"
)

// OfCall calls a function, and returns the processor time that the calling goroutine spent in it.
func OfCall(function func()) time.Duration {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	start := ofThread()
	function()
	return ofThread() - start
}
