package cluster

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/ratiolab/ratiolab/experiments"
)

// The merge runs however the shards end, since it is what names the missing ones.
const afterAny = "--dependency=afterany:"

// A job is a batch script, and sbatch's flags for it.
type job struct {
	script string
	flags  []string
}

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

func resourceFlags(c experiments.Cluster) []string {
	flags := []string{"--cpus-per-task=" + strconv.Itoa(c.Cores), "--partition=" + c.Partition, "--account=" + c.Account, "--time=" + c.Time, "--mem=" + c.Memory}
	return slices.DeleteFunc(flags, func(flag string) bool { return strings.HasSuffix(flag, "=") || flag == "--cpus-per-task=0" })
}

// job states its directives as flags too, since SBATCH_PARTITION and its kin
// outrank #SBATCH lines. Those are for whoever submits the script by hand.
// The options follow them, and so outrank them.
func (p *Plan) job(command, log string, c experiments.Cluster, options []string, directives ...string) job {
	directives = append(append(directives, "--ntasks=1", "--open-mode=append"), resourceFlags(c.Or(experiments.Cluster{Cores: 1}))...)
	flags := withoutOutranked(slices.Concat(directives, options))
	directives = slices.DeleteFunc(directives, func(directive string) bool { return !slices.Contains(flags, directive) })
	if p.request.Force {
		command += " --force"
	}
	return job{
		// With exec, Slurm's SIGTERM reaches ratiolab itself, which then saves its work.
		script: "#!/bin/sh\n#SBATCH " + strings.Join(directives, "\n#SBATCH ") + "\nexec " + command + ` --workers "${SLURM_CPUS_PER_TASK:-1}"` + "\n",
		flags:  slices.Concat([]string{"--parsable", "--output=" + p.logPattern(log), "--chdir=" + p.logDir()}, flags),
	}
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
	// The keys are spelled as JSON spells them.
	var keys map[string]json.RawMessage
	override, _ := json.Marshal(r.Experiment.ModelOverride())
	json.Unmarshal(override, &keys)
	for _, name := range slices.Sorted(maps.Keys(keys)) {
		words = append(words, "--"+name, strings.ReplaceAll(string(keys[name]), `"`, ""))
	}
	if r.Retry {
		words = append(words, "--retry")
	}
	command := fmt.Sprintf(`%s --shard "$SLURM_ARRAY_TASK_ID/%d"`, shellquote.Join(words...), p.Shards)
	directives := []string{"--array=" + arrayList(p.Missing), "--job-name=ratiolab-sweep"}
	return p.job(command, "sweep-%A_%a.log", r.Experiment.Cluster, r.Experiment.SbatchOptions, directives...)
}

func (p *Plan) mergeJob(executable string) job {
	e, command := p.request.Experiment, shellquote.Join(executable, "merge", p.request.Dir, "--out", p.request.Dir)
	var options []string
	if len(e.SbatchOptions) > 0 {
		// The merge's own limits outrank options for all jobs, such as --time.
		options = slices.Concat(e.SbatchOptions, resourceFlags(e.MergeCluster))
	}
	options = append(options, e.MergeSbatchOptions...)
	return p.job(command, "merge-%j.log", e.MergeCluster.Or(e.Cluster), options, "--job-name=ratiolab-merge")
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

// maxArrayList is the longest list of indices that Slurm takes.
const maxArrayList = 4096

// arrayList writes rising numbers as sbatch's --array takes them: 1-3,7. To stay
// short it bridges the smallest gaps; a shard that is done then ends at once.
func arrayList(numbers []int) string {
	for gap := 1; ; gap += 1 + gap/8 {
		var parts []string
		for start := 0; start < len(numbers); {
			end := start
			for end+1 < len(numbers) && numbers[end+1] <= numbers[end]+gap {
				end++
			}
			if parts = append(parts, strconv.Itoa(numbers[start])); end > start {
				parts[len(parts)-1] += "-" + strconv.Itoa(numbers[end])
			}
			start = end + 1
		}
		if list := strings.Join(parts, ","); len(list) < maxArrayList {
			return list
		}
	}
}

// Script returns a shell script that submits the jobs. Unlike Submit, it runs
// the program from where it is now.
func (p *Plan) Script() string {
	submit := func(j job, more string) string {
		end := "END"
		for strings.Contains(j.script, end) {
			end += "_"
		}
		return fmt.Sprintf("sbatch %s%s <<'%s'\n%s%s\n", shellquote.Join(j.flags...), more, end, j.script, end)
	}
	script := "#!/bin/sh\nset -e\nunset SBATCH_ARRAY_INX SBATCH_WAIT\nmkdir -p " + shellquote.Join(p.logDir()) + "\n"
	if len(p.Missing) == 0 {
		return script + submit(p.mergeJob(p.executable), "")
	}
	return script + "shards() {\n" + submit(p.arrayJob(p.executable), "") + `}
array=$(shards)
case $array in *';'*) cluster=--clusters=${array#*;} ;; *) cluster= ;; esac
merge() {
` + submit(p.mergeJob(p.executable), " "+afterAny+`"${array%%;*}" $cluster`) + `}
merge || { scancel $cluster "${array%%;*}"; exit 2; }
`
}
