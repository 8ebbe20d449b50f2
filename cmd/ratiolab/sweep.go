package main

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/experiments"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/report"
)

// experimentFlags say where and how an experiment is run. They are shared by sweep and submit.
type experimentFlags struct {
	out       string
	retry     bool
	workLimit int64
	timeLimit time.Duration
	model     problem.ModelKeys

	// Only sweep has flags for these.
	builtin    string   // the experiment to run without a file
	algorithms []string // these replace the experiment's
}

func (f *experimentFlags) define(command *cobra.Command) {
	command.Flags().StringVar(&f.out, "out", "out", "the run `folder`")
	command.Flags().BoolVar(&f.retry, "retry", false, "also redo failed and unproved rows")
	workLimitFlag(command, &f.workLimit,
		"solver steps for each instance and β (default the experiment's, or 2e9: a few seconds)")
	timeLimitFlag(command, &f.timeLimit, "",
		"solver time for each instance and β; unproved rows then depend on the machine")
	modelFlags(command, &f.model)
}

// load returns the experiment that the arguments name, with the limits from the flags.
func (f *experimentFlags) load(command *cobra.Command, arguments []string) (*experiments.Experiment, error) {
	if f.out == "" {
		return nil, errors.New("--out is empty")
	}
	experiment, err := f.read(command, arguments)
	if err != nil {
		return nil, err
	}

	// Either flag replaces both limits, so that no limit of the file ends a solve that a flag allows.
	if f.workLimit > 0 || f.timeLimit > 0 {
		experiment.WorkLimit = f.workLimit
		experiment.TimeLimit = f.timeLimit
	}
	return experiment, nil
}

func (f *experimentFlags) read(command *cobra.Command, arguments []string) (*experiments.Experiment, error) {
	options := experiments.LoadOptions{Model: f.model}
	for _, name := range f.algorithms {
		options.Chosen = append(options.Chosen, strings.TrimSpace(name))
	}

	if len(arguments) == 0 {
		return experiments.LoadBuiltin(f.builtin, options)
	}
	if command.Flags().Changed("builtin") {
		return nil, errors.New("give an experiment file or --builtin, not both")
	}
	return loadExperiment(command, arguments[0], options)
}

type sweepFlags struct {
	experimentFlags
	shard        shard
	dryRun       bool
	presentation report.Options
}

func sweepCommand() *cobra.Command {
	f := &sweepFlags{}
	command := &cobra.Command{
		Use:   "sweep [EXPERIMENT.toml]",
		Short: "Measure algorithms against the optimum over a grid of β",
		Long: `Measure algorithms against the optimum over families of instances and a grid of β,
then write tables, figures and a page, and check the bounds. With no file, run
the built-in experiment. An experiment file can run programs: read one before
you run it.

Work is saved as it goes. After any interruption, or after adding instances, β
or algorithms, the same command does only the rest. The flags for a model replace
those keys in every family.`,
		Example: examples(
			"ratiolab sweep",
			"ratiolab sweep --builtin survey --out survey --figures survey",
			"ratiolab sweep experiment.toml --out mine --dry-run",
			"ratiolab sweep experiment.toml --out mine --shard 1/2",
			"ratiolab sweep experiment.toml --out mine --retry --work-limit 2e10",
		),
		Args: operands(0, 1),
		RunE: f.run,
	}

	f.experimentFlags.define(command)
	choiceFlag(command, &f.builtin, "builtin", "the experiment to run without a file", experiments.BuiltinNames()...)
	command.Flags().StringSliceVar(&f.algorithms, "algorithms", nil,
		"run these in place of the experiment's; a Python function is named like mine.py:greedy")
	defineFlag(command, &f.shard, "shard", "I/N", "",
		"do only shard I, from 1, of N; merge writes the results", parseShard)
	command.Flags().BoolVar(&f.dryRun, "dry-run", false,
		"estimate time and disk from a small sample, and write nothing")
	presentationFlags(command, &f.presentation)
	return command
}

// A shard is one of count parts of a sweep, numbered from 1. The zero value stands for the whole sweep.
type shard struct {
	number, count int
}

func parseShard(text string) (shard, error) {
	numberText, countText, _ := strings.Cut(text, "/")
	number, numberErr := strconv.Atoi(numberText)
	count, countErr := strconv.Atoi(countText)
	if numberErr != nil || countErr != nil || number < 1 || number > count {
		return shard{}, errors.New("it must be I/N with I from 1 to N")
	}
	return shard{number: number, count: count}, nil
}

func (f *sweepFlags) run(command *cobra.Command, arguments []string) error {
	experiment, err := f.load(command, arguments)
	if err != nil {
		return err
	}
	defer experiment.Close()

	f.presentation = f.presentation.For(experiment.Presentation)
	if err := f.presentation.Check(); err != nil {
		return err
	}

	options := experiments.SweepOptions{
		Workers: f.presentation.Workers,
		Shard:   f.shard.number,
		Shards:  f.shard.count,
		Retry:   f.retry,
		Force:   f.presentation.Force,
		Note:    noter(command),
	}
	if f.dryRun {
		return estimate(command, experiment, f.out, options)
	}
	return f.sweep(command, experiment, options)
}

func (f *sweepFlags) sweep(
	command *cobra.Command, experiment *experiments.Experiment, options experiments.SweepOptions,
) error {
	// A report that could not be written is refused before the work. A shard writes none.
	if f.shard.count == 0 {
		if err := f.presentation.CheckFolder(f.out); err != nil {
			return err
		}
	}

	progress := newProgress(command)
	options.Progress = progress.update
	options.Note = progress.note
	run, err := experiment.Sweep(command.Context(), f.out, options)
	progress.clear()

	switch {
	case command.Context().Err() != nil:
		note(command, "interrupted; the finished instances are saved, and the same command does the rest")
		return exitInterrupted
	case err != nil:
		return err
	case run == nil:
		notef(command, "shard %d/%d is saved in %s; ratiolab merge writes the results",
			f.shard.number, f.shard.count, f.out)
		return nil
	default:
		return conclude(command, run, f.presentation)
	}
}
