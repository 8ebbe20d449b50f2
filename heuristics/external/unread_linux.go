package external

import (
	"os"

	"golang.org/x/sys/unix"
)

// unread returns how many bytes wait in a pipe.
func unread(pipe *os.File) (waiting int, known bool) {
	if raw, err := pipe.SyscallConn(); err == nil {
		raw.Control(func(descriptor uintptr) {
			waiting, err = unix.IoctlGetInt(int(descriptor), unix.TIOCINQ)
			known = err == nil
		})
	}
	return waiting, known
}
