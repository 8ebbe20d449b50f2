package results

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/ratiolab/ratiolab/problem"
)

// Reproduce returns a POSIX shell command that runs an algorithm and the solver
// on an instance. The flags define the algorithm, if it is not built in.
func Reproduce(in problem.Instance, algorithm string, epsilon problem.Fraction, flags ...string) string {
	text, _ := json.Marshal(in)
	// JSON can spell the one character that would end the shell's quotes.
	return "printf %s '" + strings.ReplaceAll(string(text), "'", `\u0027`) + "'" + intoSolve(algorithm, epsilon, flags)
}

func intoSolve(algorithm string, epsilon problem.Fraction, flags []string) string {
	return " | ratiolab solve - " + shellquote.Join(append([]string{"--algorithms=" + algorithm + ",exact", "--epsilon=" + epsilon.String()}, flags...)...)
}

// Reproduce is the function Reproduce for an algorithm of this run.
func (r *Run) Reproduce(in problem.Instance, algorithm string) string {
	return Reproduce(in, r.base(algorithm), r.Experiment.EpsilonOf(algorithm), r.flagsDefining(algorithm)...)
}

// ReproduceStored is Reproduce for an instance too large to spell out. The
// command takes it from the run folder.
func (r *Run) ReproduceStored(sample *Sample, beta problem.Fraction, algorithm string) string {
	line := 0
	for expected, n := range r.Experiment.expectedSamples() {
		if line++; expected.Family == sample.Family && expected.Index == sample.Index && (n == 0 || n == len(sample.Instance.Jobs)) {
			break
		}
	}
	return fmt.Sprintf("sed -n %dp < %s", line, shellquote.Join(filepath.Join(r.Dir, instancesFile))) +
		intoSolve(r.base(algorithm), r.Experiment.EpsilonOf(algorithm), append(r.flagsDefining(algorithm), "--beta="+beta.String()))
}

func (r *Run) base(algorithm string) string {
	if at := slices.Index(r.Experiment.AlgorithmNames(), algorithm); at >= 0 {
		return r.Experiment.Algorithms[at].Base()
	}
	return algorithm
}

func (r *Run) flagsDefining(algorithm string) []string {
	for _, a := range r.Experiment.Algorithms {
		if a.Name == algorithm && a.Command != nil && r.Source != "" {
			return []string{"--experiment=" + r.Source}
		}
	}
	return nil
}
