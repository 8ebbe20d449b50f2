package cluster

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/ratiolab/ratiolab/experiments"
)

// The merge runs however the shards end, since it is what names the missing ones.
const afterAny = "--dependency=afterany:"

// A job is a batch script, and the pattern of its log file.
type job struct{ script, log string }

// flags holds what has a path, which would need Slurm's own quoting in a #SBATCH line.
func (j job) flags() []string { return []string{"--parsable", "--output=" + j.log} }

// checkResources admits only values that cannot add a line or an option to a script.
func checkResources(c experiments.Cluster) error {
	for _, field := range []struct{ name, value, pattern, example string }{
		{"partition", c.Partition, `[\w.,+-]+`, "short"},
		{"account", c.Account, `[\w.@:+-]+`, "lab-7"},
		{"time", c.Time, `(\d+-)?\d+(:\d+){0,2}`, "30, 2:00:00 or 1-12"},
		{"memory", c.Memory, `\d+([KMGTkmgt]B?)?`, "500M or 4G"},
	} {
		if field.value != "" && !regexp.MustCompile("^"+field.pattern+"$").MatchString(field.value) {
			return fmt.Errorf("the %s %q is not of a form such as %s", field.name, field.value, field.example)
		}
	}
	if c.Cores < 0 || c.Tasks < 0 {
		return fmt.Errorf("cores (%d) and tasks (%d) must not be negative", c.Cores, c.Tasks)
	}
	return nil
}

func (p *Plan) script(name string, directives []string, command string) string {
	c := p.request.Experiment.Cluster
	directives = append(directives, "job-name="+name, "ntasks=1", "open-mode=append", "cpus-per-task="+strconv.Itoa(cmp.Or(c.Cores, 1)),
		"partition="+c.Partition, "account="+c.Account, "time="+c.Time, "mem="+c.Memory)
	script := "#!/bin/sh\n"
	for _, directive := range directives {
		if !strings.HasSuffix(directive, "=") {
			script += "#SBATCH --" + directive + "\n"
		}
	}
	// With exec, Slurm's SIGTERM reaches ratiolab itself, which then saves its work.
	return script + "exec " + command + ` --workers "${SLURM_CPUS_PER_TASK:-1}"` + "\n"
}

func (p *Plan) arrayJob(executable string) job {
	r := p.request
	words := []string{executable, "sweep", p.file, "--out", r.Dir}
	if limit := r.Experiment.WorkLimit; limit > 0 {
		words = append(words, "--work-limit", strconv.FormatInt(limit, 10))
	}
	if limit := r.Experiment.TimeLimit; limit > 0 {
		words = append(words, "--time-limit", limit.String())
	}
	if r.Retry {
		words = append(words, "--retry")
	}
	command := fmt.Sprintf(`%s --shard "$SLURM_ARRAY_TASK_ID/%d"`, shellquote.Join(words...), p.Shards)
	return job{p.script("ratiolab-sweep", []string{"array=" + ranges(p.Missing)}, command), p.logPattern("sweep-%A_%a.log")}
}

func (p *Plan) mergeJob(executable string) job {
	command := shellquote.Join(executable, "merge", p.request.Dir, "--out", p.request.Dir)
	return job{p.script("ratiolab-merge", nil, command), p.logPattern("merge-%j.log")}
}

func (p *Plan) logDir() string { return filepath.Join(p.request.Dir, "slurm") }

// logPattern keeps sbatch from expanding a % in the folder's name. A backslash
// there turns all expansion off, so the jobs of each kind then share one log.
func (p *Plan) logPattern(name string) string {
	if strings.Contains(p.logDir(), `\`) {
		return filepath.Join(strings.ReplaceAll(p.logDir(), `\`, `\\`), name)
	}
	return filepath.Join(strings.ReplaceAll(p.logDir(), "%", "%%"), name)
}

func (p *Plan) mergeLog(id string) string {
	if strings.Contains(p.logDir(), `\`) {
		id = "%j"
	}
	return filepath.Join(p.logDir(), "merge-"+id+".log")
}

// ranges writes rising numbers as sbatch's --array takes them: 1-3,7.
func ranges(numbers []int) string {
	var parts []string
	for start := 0; start < len(numbers); {
		end := start
		for end+1 < len(numbers) && numbers[end+1] == numbers[end]+1 {
			end++
		}
		if parts = append(parts, strconv.Itoa(numbers[start])); end > start {
			parts[len(parts)-1] += "-" + strconv.Itoa(numbers[end])
		}
		start = end + 1
	}
	return strings.Join(parts, ",")
}

// Script returns a shell script that submits the jobs. Unlike Submit, it runs
// the program from where it is now.
func (p *Plan) Script() string {
	submit := func(j job, more string) string {
		end := "END"
		for strings.Contains(j.script, end) {
			end += "_"
		}
		return fmt.Sprintf("sbatch %s%s <<'%s'\n%s%s\n", shellquote.Join(j.flags()...), more, end, j.script, end)
	}
	script, dependency := "#!/bin/sh\nset -e\nmkdir -p "+shellquote.Join(p.logDir())+"\n", ""
	if len(p.Missing) > 0 {
		script += "shards() {\n" + submit(p.arrayJob(p.executable), "") + "}\narray=$(shards)\n"
		dependency = " " + afterAny + `"${array%%;*}"`
	}
	return script + submit(p.mergeJob(p.executable), dependency)
}
