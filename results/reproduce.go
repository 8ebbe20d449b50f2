package results

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/ratiolab/ratiolab/problem"
)

// Reproduce returns a POSIX shell command that runs an algorithm and the solver
// on an instance. The flags define the algorithm, if it is not built in.
func Reproduce(in problem.Instance, algorithm string, epsilon problem.Fraction, flags ...string) string {
	return printCommand(in) + " | " + solveCommand(algorithm, epsilon, flags)
}

// Reproduce is the function Reproduce for an algorithm of this run, with the seed of its first run.
func (r *Run) Reproduce(in problem.Instance, algorithm string) string {
	return r.ReproduceRun(in, algorithm, 1)
}

// ReproduceRun is Reproduce for any run of the algorithm.
func (r *Run) ReproduceRun(in problem.Instance, algorithm string, run int) string {
	return printCommand(in) + " | " + r.solveCommand(in, algorithm, run)
}

// ReproduceStored is Reproduce for an instance too large to spell out. The
// command takes it from the run folder.
func (r *Run) ReproduceStored(sample *Sample, beta problem.Fraction, algorithm string) string {
	return r.ReproduceStoredRun(sample, beta, algorithm, 1)
}

// ReproduceStoredRun is ReproduceStored for any run of the algorithm.
func (r *Run) ReproduceStoredRun(sample *Sample, beta problem.Fraction, algorithm string, run int) string {
	printLine := fmt.Sprintf("sed -n %dp < %s", r.Experiment.lineOf(sample), shellquote.Join(r.path(instancesFile)))
	return printLine + " | " + r.solveCommand(sample.Instance, algorithm, run, "--beta="+beta.String())
}

// lineOf returns the line of instances.jsonl, from 1, that holds a sample of the design.
func (d Design) lineOf(sample *Sample) int {
	line := 0
	for id := range d.sampleIDs() {
		line++
		if id.family == sample.Family && id.index == sample.Index && id.allowsSize(len(sample.Instance.Jobs)) {
			break
		}
	}
	return line
}

// printCommand returns a command that prints the instance as JSON.
func printCommand(in problem.Instance) string {
	text, _ := json.Marshal(in)
	// An apostrophe would end the shell's quotes, so it is spelled as a JSON escape.
	return "printf %s '" + strings.ReplaceAll(string(text), "'", `\u0027`) + "'"
}

// solveCommand returns a command that solves the instance on its standard input.
func solveCommand(algorithm string, epsilon problem.Fraction, flags []string) string {
	arguments := []string{"--algorithms=" + algorithm + ",exact", "--epsilon=" + epsilon.String()}
	arguments = append(arguments, flags...)
	return "ratiolab solve - " + shellquote.Join(arguments...)
}

// solveCommand is the function solveCommand for one run of an algorithm of this run on a job set.
func (r *Run) solveCommand(jobSet problem.Instance, name string, run int, moreFlags ...string) string {
	algorithm := r.Experiment.algorithmNamed(name)

	var flags []string
	nameInSolve := algorithm.Base() // a variant of H is chosen by its ε
	switch {
	case algorithm.Standalone:
		nameInSolve = algorithm.Function
	case algorithm.IsProgram():
		nameInSolve = algorithm.Name
		if r.Source != "" { // only the experiment file defines the program
			flags = append(flags, "--experiment="+r.Source)
		}
	}
	if algorithm.Runs > 0 {
		flags = append(flags, fmt.Sprintf("--seed=%d", r.Experiment.SeedOf(jobSet, run)))
	}
	return solveCommand(nameInSolve, r.Experiment.EpsilonOf(name), append(flags, moreFlags...))
}
