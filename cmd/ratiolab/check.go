package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/experiments/check"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

const formulaHelp = `A formula is in beta, eps and the model's m, gamma, maintained, redo and speeds
s1, s2, … (s is the last), with + - * /, whole powers ^, min, max and
"condition ? a : b". It may use f (re-derived), its limit f0 and H's worst case
w as ε → 0, and g, a disproved conjecture that H exceeds near β = 0.28.`

type checkFlags struct {
	options     check.Options
	bounds      []string // each is "algorithm=formula"
	provedPaths []string
	baselineDir string
	tolerance   *problem.Fraction
	format      outputFormat
}

func checkCommand() *cobra.Command {
	f := &checkFlags{}
	command := &cobra.Command{
		Use:   "check DIR",
		Short: "Check a run against ratio bounds, a baseline or the lemmas",
		Long: `Check every row of a run in exact arithmetic. Each algorithm is held to its
published or proved bound on each model, unless the experiment file or --bound
gives another.
Exit code 0: pass. 1: violated or regressed. 3: undecided, or no row examined.

` + formulaHelp,
		Example: examples(
			"ratiolab check out",
			"ratiolab check out --bound 'ls=3*(1+beta)/2' --lemmas",
			"ratiolab check out --baseline out --tolerance 0.001 --format junit",
		),
		Args: operands(1, 1),
		RunE: f.run,
	}

	flags := command.Flags()
	flags.StringArrayVar(&f.bounds, "bound", nil,
		"hold an algorithm to a bound, as `'algorithm=formula'`; may be repeated")
	provedFlag(command, &f.provedPaths, "also hold the rows with few enough jobs to")
	flags.StringVar(&f.baselineDir, "baseline", "", "compare row by row with the run in this `folder`")
	optionalFractionFlag(command, &f.tolerance, "tolerance",
		"by how much a ratio may exceed the baseline's (default 0)")
	countFlag(command, &f.options.List, "list", "20", math.MaxInt32, "most changed rows to list each way")
	flags.BoolVar(&f.options.Lemmas, "lemmas", false,
		"audit the facts and the cases of the proof of f; solves each instance again")
	formatFlag(command, &f.format, formatJSON, formatJUnit)
	workersFlag(command, &f.options.Workers)
	return command
}

func (f *checkFlags) run(command *cobra.Command, arguments []string) error {
	run, err := results.Open(arguments[0])
	if err != nil {
		return err
	}

	// An empty --baseline is an error, so that a script with an unset variable does not pass without one.
	if command.Flags().Changed("baseline") {
		if f.options.Baseline, err = results.Open(f.baselineDir); err != nil {
			return err
		}
	}
	if f.tolerance != nil {
		if f.options.Baseline == nil {
			return errors.New("--tolerance needs --baseline")
		}
		f.options.Tolerance = *f.tolerance
	}
	if f.options.Bounds, err = parseBounds(f.bounds, run.Experiment); err != nil {
		return err
	}
	if f.options.Proved, err = readProved(f.provedPaths); err != nil {
		return err
	}

	report, err := check.Run(command.Context(), run, f.options)
	if err != nil {
		return err
	}
	if err := f.write(command.OutOrStdout(), report); err != nil {
		return err
	}
	return exitFor(report.Outcome)
}

// parseBounds accepts the names of the run's algorithms, such as h@0.1, and of those that they are variants of.
func parseBounds(texts []string, design results.Design) ([]check.Bound, error) {
	names := design.AlgorithmNames()
	for _, algorithm := range design.Algorithms {
		if !slices.Contains(names, algorithm.Base()) {
			names = append(names, algorithm.Base())
		}
	}

	var parsed []check.Bound
	for _, text := range texts {
		bound, err := check.ParseBound(text, names)
		if err != nil {
			return nil, fmt.Errorf("--bound: %w", err)
		}
		parsed = append(parsed, bound)
	}
	return parsed, nil
}

func (f *checkFlags) write(out io.Writer, report *check.Report) error {
	switch f.format {
	case formatJSON:
		return report.WriteJSON(out)
	case formatJUnit:
		return report.WriteJUnit(out)
	default:
		return report.WriteText(out)
	}
}

// exitFor counts a check that examined no row as undecided.
func exitFor(outcome check.Outcome) error {
	switch outcome {
	case check.Pass:
		return nil
	case check.Violated:
		return exitViolated
	default:
		return exitUndecided
	}
}
