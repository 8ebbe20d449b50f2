//go:build !linux && !darwin

package cputime

import "time"

func ofThread() time.Duration { return 0 }
