package pack

import (
	"context"
	"sync/atomic"
	"time"
)

// pollInterval is the work between two looks at the clock: well under a millisecond.
const pollInterval = 1 << 15

// A Meter counts work, in steps of a few nanoseconds, and says when to
// stop. The count depends on the input alone, never on the machine.
type Meter struct {
	Used, Limit int64
	Context     context.Context
	Deadline    time.Time    // zero for none
	Halt        *atomic.Bool // set by another worker that has the answer; may be nil

	nextPoll    int64
	interrupted bool
}

// Spend records work and reports whether more may be done.
func (m *Meter) Spend(work int) bool {
	if m.Used += int64(work); m.Used >= m.nextPoll {
		m.Poll()
	}
	return m.Running()
}

// Running reports whether more work may be done, as of the last poll.
func (m *Meter) Running() bool { return m.Used < m.Limit && !m.interrupted }

// Poll looks at the clock and the context now.
func (m *Meter) Poll() {
	m.nextPoll = m.Used + pollInterval
	m.interrupted = m.interrupted || m.Context.Err() != nil ||
		m.Halt != nil && m.Halt.Load() ||
		!m.Deadline.IsZero() && time.Now().After(m.Deadline)
}

// Narrow allows at most that much more work, and returns the Limit to restore.
func (m *Meter) Narrow(work int64) (outer int64) {
	outer = m.Limit
	m.Limit = m.Used + min(work, outer-m.Used)
	return outer
}
