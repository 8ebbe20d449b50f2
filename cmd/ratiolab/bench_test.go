//go:build linux

package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"
)

var highWater = regexp.MustCompile(`VmHWM:\s*(\d+)`)

// measured runs the binary, and returns its seconds and its peak memory in MB.
// The peak is polled, since that of rusage starts at the parent's.
func measured(b *testing.B, dir string, arguments ...string) (seconds, megabytes float64) {
	command := exec.Command("ratiolab", arguments...)
	command.Dir = dir
	start := time.Now()
	if err := command.Start(); err != nil {
		b.Fatal(err)
	}

	ended := make(chan error)
	go func() { ended <- command.Wait() }()
	for {
		select {
		case err := <-ended:
			if err != nil {
				b.Fatal(arguments, err)
			}
			return time.Since(start).Seconds(), megabytes
		case <-time.After(25 * time.Millisecond):
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", command.Process.Pid))
			if match := highWater.FindSubmatch(status); match != nil {
				kibibytes, _ := strconv.ParseFloat(string(match[1]), 64)
				megabytes = kibibytes * 1024 / 1e6
			}
		}
	}
}

// uniformExperiment has 153 rows for each instance: 51 values of β and 3 algorithms.
func uniformExperiment(b *testing.B, instances int) (dir string) {
	dir = b.TempDir()
	const experiment = "beta = '0:2:0.04'\nfamily = [{generator = 'uniform', n = 20, instances = %d}]"
	writeFile(b, dir, "e.toml", fmt.Sprintf(experiment, instances))
	return dir
}

func BenchmarkBuiltinSweep(b *testing.B) {
	for b.Loop() {
		measured(b, b.TempDir(), "sweep")
	}
}

// BenchmarkProofAgainstRelease needs the flag -released. It runs the two binaries in turn.
func BenchmarkProofAgainstRelease(b *testing.B) {
	if *releasedBinary == "" {
		b.Skip("-released names no folder with a release's ratiolab")
	}
	for _, beta := range []string{"0", "0.5", "2"} {
		b.Run(beta, func(b *testing.B) {
			seconds := func(binary string) float64 {
				start := time.Now()
				err := exec.Command(binary, "prove", "--algorithm", "lpt", "--max-jobs", "9", "--beta", beta).Run()
				if err != nil {
					b.Fatal(err)
				}
				return time.Since(start).Seconds()
			}

			var released, now float64
			for b.Loop() {
				released += seconds(filepath.Join(*releasedBinary, "ratiolab"))
				now += seconds("ratiolab")
			}
			b.ReportMetric(released/float64(b.N), "released-s")
			b.ReportMetric(now/float64(b.N), "now-s")
			b.ReportMetric(released/now, "speed-up")
		})
	}
}

// BenchmarkMillionOptima alternates one and two workers, since the speed of a
// shared machine drifts. Every sweep starts with the last one's files removed.
func BenchmarkMillionOptima(b *testing.B) {
	const repeats = 3
	dir := uniformExperiment(b, 20_000)
	for b.Loop() {
		secondsWith := map[int]float64{} // by the number of workers
		var memory float64
		for range repeats {
			for workers := 1; workers <= 2; workers++ {
				took, peak := measured(b, dir, "sweep", "e.toml", "--workers", strconv.Itoa(workers))
				secondsWith[workers] += took
				memory = max(memory, peak)
				b.Logf("%d workers: %.1f s", workers, took)

				if s := statusOf(b, dir, "out"); s.Total.Unproved > 0 {
					b.Errorf("%d rows are unproved", s.Total.Unproved)
				}
				os.RemoveAll(filepath.Join(dir, "out"))
			}
		}

		b.ReportMetric(secondsWith[2]/repeats, "s")
		b.ReportMetric(memory, "MB")
		b.ReportMetric(secondsWith[1]/secondsWith[2], "speedup")
	}
}

// BenchmarkTenTimesTheRows compares 10^7 rows with 10^6.
func BenchmarkTenTimesTheRows(b *testing.B) {
	const instances = 6536
	for b.Loop() {
		small := uniformExperiment(b, instances)
		large := uniformExperiment(b, 10*instances)
		for _, command := range [][]string{
			{"sweep", "e.toml"},
			{"report", "out"},
			{"check", "out"},
			{"table", "out", "--rows", "n,beta", "--values", "mean,max,p95,optimal,seconds"},
			{"merge", "out", "--out", "out"},
		} {
			smallTime, smallMemory := measured(b, small, command...)
			largeTime, largeMemory := measured(b, large, command...)
			b.Logf("%-6s %.1f s to %.1f s (%.1f times), %.0f MB to %.0f MB (%.2f times)", command[0],
				smallTime, largeTime, largeTime/smallTime, smallMemory, largeMemory, largeMemory/smallMemory)
			b.ReportMetric(largeTime/smallTime, command[0]+"-time-growth")
			b.ReportMetric(largeMemory/smallMemory, command[0]+"-memory-growth")
		}

		var bytes, files float64
		filepath.WalkDir(filepath.Join(large, "out"), func(path string, _ fs.DirEntry, _ error) error {
			if info, err := os.Stat(path); err == nil && !info.IsDir() {
				bytes += float64(info.Size())
				files++
			}
			return nil
		})
		page := readFile(b, large, "out", "report.html")
		b.Logf("10^7 rows take %.0f MB in %.0f files; report.html has %d bytes", bytes/1e6, files, len(page))
	}
}
