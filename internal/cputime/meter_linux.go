package cputime

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// A Meter follows a process with all its descendants, since a command is often a shell script
// or a launcher whose child does the work.
//
// The total has two parts: the clocks of the processes that are running, and what these have
// inherited from children that have ended. Reading the clocks is cheap. Listing the processes and
// reading the second part is not, so that is done at most once in a surveyInterval. A lap that is
// shorter may therefore leave some time to a later lap, but none is lost.
type Meter struct {
	root       int
	running    map[int]time.Duration // the last reading of each process's clock, by its id
	inherited  time.Duration
	surveyedAt time.Time
	total      time.Duration // at the end of the last lap
}

const surveyInterval = 5 * time.Millisecond

// NewMeter starts the first lap of a process.
func NewMeter(process int) *Meter {
	m := &Meter{root: process}
	m.Lap()
	return m
}

// Lap returns the time used since the last lap.
func (m *Meter) Lap() time.Duration {
	if time.Since(m.surveyedAt) > surveyInterval {
		m.running = map[int]time.Duration{}
		m.inherited = 0
		m.survey(m.root)
		m.surveyedAt = time.Now()
	}

	total := m.inherited
	for process, last := range m.running {
		// A process that has ended keeps its last reading until the next survey finds it inherited.
		m.running[process] = max(readClock(clockOf(process)), last)
		total += m.running[process]
	}

	lap := max(total-m.total, time.Nanosecond) // 0 would mean unknown
	m.total = max(total, m.total)
	return lap
}

// survey adds a process and its descendants. One that ends meanwhile has no files, and so adds nothing.
func (m *Meter) survey(process int) {
	m.running[process] = 0
	m.inherited += ofEndedChildren(process)

	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", process))
	for _, list := range lists {
		text, _ := os.ReadFile(list)
		for word := range strings.FieldsSeq(string(text)) {
			if child, err := strconv.Atoi(word); err == nil {
				m.survey(child)
			}
		}
	}
}

// clockOf returns what the C library's clock_getcpuclockid does.
func clockOf(process int) int32 {
	const schedulerClock = 2
	return ^int32(process)<<3 | schedulerClock
}

// ofEndedChildren adds the fields cutime and cstime of proc_pid_stat(5).
func ofEndedChildren(process int) time.Duration {
	const (
		cutime    = 13 // counted from 0, after the command's name in brackets
		clockTick = 10 * time.Millisecond
	)
	text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", process))
	fields := strings.Fields(string(text[bytes.LastIndexByte(text, ')')+1:]))
	if len(fields) <= cutime+1 {
		return 0
	}
	user, _ := strconv.Atoi(fields[cutime])
	system, _ := strconv.Atoi(fields[cutime+1])
	return time.Duration(user+system) * clockTick
}
