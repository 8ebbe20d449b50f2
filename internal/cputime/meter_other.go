//go:build !linux

package cputime

import "time"

// A Meter cannot follow a process on this system.
type Meter struct{}

// NewMeter returns one that knows no time.
func NewMeter(int) *Meter { return &Meter{} }

// Lap returns 0.
func (*Meter) Lap() time.Duration { return 0 }
