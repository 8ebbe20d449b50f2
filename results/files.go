package results

import (
	"io"

	"github.com/ratiolab/ratiolab/internal/atomicfile"
)

// The files of a run folder that this package reads and writes.
const (
	manifestFile  = "manifest.json"
	rowsFile      = "results.csv"
	instancesFile = "instances.jsonl"
	timingsFile   = "timings.csv"
	failuresFile  = "failures.jsonl"
	secondsFile   = "seconds.csv"
	cpuFile       = "cpu-seconds.csv"
	exhibitsFile  = "worst.jsonl"
)

// WriteFile replaces a file whole or not at all, and makes its folder.
func WriteFile(path string, write func(io.Writer) error) error { return atomicfile.Write(path, write) }

// RemoveAbandonedDrafts deletes what killed processes have left under dir.
func RemoveAbandonedDrafts(dir string) { atomicfile.RemoveAbandonedDrafts(dir) }
