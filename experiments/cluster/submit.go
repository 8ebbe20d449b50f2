// Package cluster runs a sweep on Slurm: a job array over the shards, then a
// dependent job that merges them and writes the report.
//
// All jobs share one run folder, which must be on a file system that every node
// sees. Submitting again queues only the shards that still lack rows.
package cluster

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"github.com/ratiolab/ratiolab/experiments"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/report"
)

const (
	// With the merge, that makes the 100 jobs which many sites allow a user.
	defaultTasks = 99
	// defaultArraySize is Slurm's MaxArraySize, one more than the highest index.
	defaultArraySize = 1001
)

// A Request names a sweep. The experiment's Cluster says what each job asks for.
type Request struct {
	Experiment *experiments.Experiment // loaded from a file, which the jobs load again
	Dir        string
	Retry      bool
	Force      bool         // let the merge replace files that the user has edited or put there
	Note       func(string) // may be nil
}

// A Plan is the jobs for a Request.
type Plan struct {
	Shards  int
	Missing []int // the shards to run; with none, only the merge is left

	request    Request
	file       string
	executable string
}

// NewPlan works out the jobs. It writes and submits nothing.
func NewPlan(ctx context.Context, request Request) (*Plan, error) {
	if request.Experiment.Source() == "" || request.Experiment.ReadsStdin() {
		return nil, errors.New("jobs can only run an experiment that is in a file and reads no standard input")
	}
	if request.Note == nil {
		request.Note = func(string) {}
	}
	e, resources := request.Experiment, request.Experiment.Cluster
	executable, executableErr := os.Executable()
	file, fileErr := filepath.Abs(request.Experiment.Source())
	dir, dirErr := filepath.Abs(request.Dir)
	if err := cmp.Or(executableErr, fileErr, dirErr, checkResources(resources), checkResources(e.MergeCluster),
		checkOptions(slices.Concat(e.SbatchOptions, e.MergeSbatchOptions)), report.Options{Force: request.Force}.For(e.Presentation).CheckFolder(dir)); err != nil {
		return nil, err
	}
	// Shards stay as they were cut, unless the user asks for another number.
	earlier, _ := results.ReadManifest(dir)
	shards := cmp.Or(resources.Tasks, earlier.Shards, defaultTasks)
	if limit := arrayLimit(ctx); shards > limit {
		if limit < 1 {
			return nil, errors.New("this cluster allows no job arrays (MaxArraySize)")
		}
		request.Note(fmt.Sprintf("the cluster allows %d tasks in an array, so the sweep gets that many shards, not %d", limit, shards))
		shards = limit
	}
	status, err := request.Experiment.Status(ctx, dir, experiments.SweepOptions{Shards: shards, Retry: request.Retry, Force: request.Force})
	if err != nil {
		return nil, err
	}
	p := &Plan{Shards: status.Shards, Missing: status.MissingShards, request: request, executable: executable}
	p.file, p.request.Dir = file, dir
	return p, nil
}

var arraySettings = regexp.MustCompile(`(MaxArraySize|max_array_tasks)\s*=\s*(\d+)`)

// arrayLimit returns the most tasks, numbered from 1, that an array may have.
func arrayLimit(ctx context.Context) int {
	config, _ := exec.CommandContext(ctx, "scontrol", "show", "config").Output()
	size, tasks := defaultArraySize, math.MaxInt
	for _, match := range arraySettings.FindAllStringSubmatch(string(config), -1) {
		if value, _ := strconv.Atoi(match[2]); match[1] == "MaxArraySize" {
			size = value
		} else {
			tasks = value
		}
	}
	return min(size-1, tasks)
}

// A Submission is the queued jobs, by their Slurm ids.
type Submission struct {
	Array, Merge string // Array is empty if no shard was missing
	// After waiting: what the merge printed, and its exit code.
	Output   string
	ExitCode int
}

// Submit claims the folder and queues the jobs. With wait it returns once the
// merge has ended; the end of ctx then stops the waiting, not the jobs. It queues
// both jobs or neither, and none while earlier ones for the folder are in the queue.
func (p *Plan) Submit(ctx context.Context, wait bool) (s Submission, err error) {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return s, errors.New("sbatch is not on the PATH; submit from the cluster's login node, or use --print")
	}
	r := p.request
	if err := p.checkQueue(ctx); err != nil {
		return s, err
	}
	if err := r.Experiment.Claim(r.Dir, experiments.SweepOptions{Shards: p.Shards, Force: r.Force, Note: r.Note}); err != nil {
		return s, err
	}
	executable, err := p.freezeExecutable()
	if err != nil {
		return s, err
	}
	var array queued
	var flags []string
	if len(p.Missing) > 0 {
		if array, err = sbatch(ctx, p.arrayJob(executable)); err != nil {
			return s, err
		}
		s.Array, flags = array.id, append(array.clusterFlags(), afterAny+array.id)
		r.Note(fmt.Sprintf("submitted job array %s with %d of %d shards", s.Array, len(p.Missing), p.Shards))
	}
	if wait {
		flags = append(flags, "--wait")
	}
	merge, err := sbatch(ctx, p.mergeJob(executable), flags...)
	if err != nil && ctx.Err() == nil && s.Array != "" {
		return Submission{}, array.cancelFor(err)
	}
	if s.Merge, s.ExitCode = merge.id, merge.exitCode; err == nil && wait {
		output, _ := os.ReadFile(p.mergeLog(s.Merge))
		s.Output = string(output)
	}
	return s, err
}

// freezeExecutable copies the program into the run folder. Every node can reach
// it there, and rebuilding it while jobs wait cannot mix two builds.
func (p *Plan) freezeExecutable() (string, error) {
	program, err := os.ReadFile(p.executable)
	if err != nil {
		return "", err
	}
	digest := sha256.Sum256(program)
	path := filepath.Join(p.logDir(), fmt.Sprintf("ratiolab-%x", digest[:8]))
	if _, err := os.Stat(path); err != nil {
		if err := results.WriteFile(path, func(w io.Writer) error {
			_, err := w.Write(program)
			return err
		}); err != nil {
			return "", err
		}
	}
	return path, os.Chmod(path, 0o755)
}
