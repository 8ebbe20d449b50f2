package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
)

// A parsed is a flag that is checked as it is set, so that an error names the flag.
type parsed struct {
	kind, shown string
	set         func(string) error
}

func (p *parsed) Type() string   { return p.kind }
func (p *parsed) String() string { return p.shown }

func (p *parsed) Set(text string) error { return p.set(text) }

// define adds a flag that parse turns into the target. The preset, unless empty, is its default.
func define[T any](command *cobra.Command, target *T, name, kind, preset, usage string, parse func(string) (T, error)) {
	flag := &parsed{kind, preset, func(text string) (err error) {
		*target, err = parse(text)
		return err
	}}
	if preset != "" {
		flag.set(preset)
	}
	command.Flags().Var(flag, name, usage)
}

func optionalFraction(command *cobra.Command, target **problem.Fraction, name, usage string) {
	define(command, target, name, "number", "", usage, func(text string) (*problem.Fraction, error) {
		value, err := problem.ParseFraction(text)
		if err == nil && value.Sign() < 0 {
			err = errors.New("it must not be negative")
		}
		return &value, err
	})
}

func epsilonFlag(command *cobra.Command, target *problem.Fraction) {
	define(command, target, "epsilon", "number", heuristics.DefaultEpsilon().String(), "accuracy ε of H's FPTAS, up to 0.125; 0 for an exact split",
		func(text string) (problem.Fraction, error) {
			epsilon, err := problem.ParseFraction(text)
			return epsilon, cmp.Or(err, heuristics.CheckEpsilon(epsilon))
		})
}

func gridFlag(command *cobra.Command, target *[]problem.Fraction) {
	define(command, target, "beta", "grid", "0:2:0.25", "values of β = t/T: numbers and from:to:step ranges, with commas between", problem.ParseGrid)
}

// countFlag takes a whole number from 1 to most, also in a form such as 1e9.
func countFlag[T int | int64](command *cobra.Command, target *T, name, preset string, most T, usage string) {
	define(command, target, name, "count", preset, usage, func(text string) (T, error) {
		value, err := problem.ParseFraction(text)
		if err != nil || value.Den() != 1 || value.Num() < 1 || value.Num() > int64(most) {
			return 0, fmt.Errorf("it must be a whole number from 1 to %d", most)
		}
		return T(value.Num()), nil
	})
}

func limitFlags(command *cobra.Command, work *int64, workUsage string, duration *time.Duration, preset, timeUsage string) {
	countFlag(command, work, "work-limit", "", math.MaxInt64, workUsage)
	define(command, duration, "time-limit", "duration", preset, timeUsage, func(text string) (time.Duration, error) {
		limit, err := time.ParseDuration(text)
		if err != nil || limit < 0 {
			return 0, errors.New("it must be a duration such as 500ms, 10s or 2h")
		}
		return limit, nil
	})
}

const maxWorkers = 4096

// workersFlag also holds the runtime to that many cores, garbage collection included.
func workersFlag(command *cobra.Command, target *int) {
	countFlag(command, target, "workers", "", maxWorkers, "cores to use (default all)")
	command.PreRun = func(*cobra.Command, []string) {
		*target = cmp.Or(*target, runtime.GOMAXPROCS(0))
		runtime.GOMAXPROCS(min(*target, runtime.NumCPU()))
	}
}

func forceFlag(command *cobra.Command, target *bool) {
	command.Flags().BoolVar(target, "force", false, "also replace files that ratiolab did not write, or that were edited since")
}

// choiceFlag takes one of the choices; the first is the default.
func choiceFlag[T ~string](command *cobra.Command, target *T, name, usage string, choices ...T) {
	var names []string
	for _, choice := range choices {
		names = append(names, string(choice))
	}
	define(command, target, name, "name", names[0], usage+": "+strings.Join(names, ", "), func(text string) (T, error) {
		if !slices.Contains(names, text) {
			return "", fmt.Errorf("it must be one of %s", strings.Join(names, ", "))
		}
		return T(text), nil
	})
}

// operands checks the number of arguments, and says what is wanted.
func operands(least, most int) cobra.PositionalArgs {
	return func(command *cobra.Command, arguments []string) error {
		if len(arguments) < least || len(arguments) > most {
			return fmt.Errorf("got %d arguments; usage: %s", len(arguments), command.UseLine())
		}
		return nil
	}
}

// modelFlags adds a flag for each key of a model.
func modelFlags(command *cobra.Command, keys *problem.ModelKeys) {
	for _, flag := range [][3]string{
		{"machines", "count", "number of machines (default 2)"},
		{"calendar", "name", "when maintenance starts: flexible (default; within T), fixed (at T) or window (from γT to T)"},
		{"earliest", "number", "γ, for the calendar window"},
		{"maintained", "count", "only the first so many machines have maintenance (default all)"},
		{"speeds", "numbers", "of the machines, such as 1,2 (default all 1)"},
		{"redo", "number", "share of an interrupted job's work that is lost, on the calendar fixed (default 1)"},
		{"objective", "name", "makespan (default), total-completion or last-maintenance"},
	} {
		command.Flags().Var(&parsed{kind: flag[1], set: func(text string) error { return keys.Set(flag[0], text) }}, flag[0], flag[2])
	}
}
