package cluster

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A queued is a job that sbatch has taken.
type queued struct {
	id, cluster string // the cluster is empty unless the user chose some
	exitCode    int    // the job's own, after waiting
}

var jobID = regexp.MustCompile(`(?m)^(\d+)(?:;(.*))?$`)

func sbatch(ctx context.Context, j job, flags ...string) (queued, error) {
	var stderr bytes.Buffer
	command := exec.CommandContext(ctx, "sbatch", slices.Concat(j.flags, flags)...)
	command.Stdin, command.Stderr = strings.NewReader(j.script), &stderr
	// These would make the merge an array, or block on the shards.
	command.Env = environmentWithout("SBATCH_ARRAY_INX=", "SBATCH_WAIT=")
	output, err := command.Output()
	match := jobID.FindSubmatch(output)
	if ctx.Err() != nil {
		return queued{}, ctx.Err()
	}
	if match == nil {
		return queued{}, fmt.Errorf("sbatch refused the job (%v): %s", err, strings.Join(strings.Fields(stderr.String()), " "))
	}
	return queued{string(match[1]), string(match[2]), command.ProcessState.ExitCode()}, nil
}

func environmentWithout(prefixes ...string) []string {
	return slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
	})
}

func (q queued) clusterFlags() []string {
	if q.cluster == "" {
		return nil
	}
	return []string{"--clusters=" + q.cluster}
}

// cancelFor ends an array whose merge was refused.
func (q queued) cancelFor(refusal error) error {
	command := exec.Command("scancel", append(q.clusterFlags(), q.id)...)
	command.Env = environmentWithout("SCANCEL_")
	if err := command.Run(); err != nil {
		return fmt.Errorf("the merge: %w; job array %s is still queued, since scancel failed too (%v)", refusal, q.id, err)
	}
	return fmt.Errorf("the merge: %w; job array %s is cancelled", refusal, q.id)
}

// checkQueue refuses a folder that has jobs waiting or running. They are known by
// their working folder, so that those of a printed script count too.
func (p *Plan) checkQueue(ctx context.Context) error {
	logs, err := os.Stat(p.logDir())
	if err != nil {
		return nil
	}
	flags := []string{"--noheader", "--all", "--states=PENDING,CONFIGURING,RUNNING,SUSPENDED", "--format=%F %Z"}
	if clusters := os.Getenv("SBATCH_CLUSTERS"); clusters != "" {
		flags = append(flags, "--clusters="+clusters)
	}
	for _, option := range p.request.Experiment.SbatchOptions {
		if strings.HasPrefix(option, "--clusters=") || strings.HasPrefix(option, "-M") {
			flags = append(flags, option)
		}
	}
	command := exec.CommandContext(ctx, "squeue", flags...)
	command.Env = environmentWithout("SQUEUE_")
	listing, err := command.Output()
	if err != nil {
		p.request.Note(fmt.Sprintf("cannot tell whether jobs for this folder are queued already: squeue: %v", err))
	}
	var ids []string
	for line := range strings.Lines(string(listing)) {
		// Only a likely folder is looked at, since others may be on file systems that hang.
		if id, dir, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " "); filepath.Base(dir) == logs.Name() {
			if theirs, err := os.Stat(dir); err == nil && os.SameFile(theirs, logs) {
				ids = append(ids, id)
			}
		}
	}
	if slices.Sort(ids); len(ids) > 0 {
		return fmt.Errorf("jobs for %s are still in the queue; wait for them, or end them with scancel %s", p.request.Dir, strings.Join(slices.Compact(ids), " "))
	}
	return ctx.Err()
}
