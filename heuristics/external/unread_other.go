//go:build !linux

package external

import "os"

// unread cannot ask the writing end of a pipe here.
func unread(*os.File) (waiting int, known bool) { return 0, false }
