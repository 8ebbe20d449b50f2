package main

import (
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

// A parsedFlag is checked as it is set, so that an error names the flag. It is a pflag.Value.
type parsedFlag struct {
	placeholder string // stands for the value in the help text
	defaultText string
	set         func(string) error
}

func (p *parsedFlag) Type() string          { return p.placeholder }
func (p *parsedFlag) String() string        { return p.defaultText }
func (p *parsedFlag) Set(text string) error { return p.set(text) }

// defineFlag adds a flag that parse turns into the target. With an empty defaultText,
// the target keeps its zero value unless the flag is given.
func defineFlag[T any](
	command *cobra.Command, target *T, name, placeholder, defaultText, usage string, parse func(string) (T, error),
) {
	flag := &parsedFlag{placeholder: placeholder, defaultText: defaultText}
	flag.set = func(text string) error {
		value, err := parse(text)
		if err != nil {
			return err
		}
		*target = value
		return nil
	}

	if defaultText != "" {
		if err := flag.set(defaultText); err != nil {
			panic(fmt.Sprintf("the default of --%s: %v", name, err))
		}
	}
	command.Flags().Var(flag, name, usage)
}

// optionalFractionFlag takes a number that is not negative. The target is nil unless the flag is given.
func optionalFractionFlag(command *cobra.Command, target **problem.Fraction, name, usage string) {
	defineFlag(command, target, name, "number", "", usage, func(text string) (*problem.Fraction, error) {
		value, err := problem.ParseFraction(text)
		if err != nil {
			return nil, err
		}
		if value.Sign() < 0 {
			return nil, errors.New("it must not be negative")
		}
		return &value, nil
	})
}

// countFlag takes a whole number from 1 to most, also in a form such as 1e9.
// Without a default, a target of 0 therefore means that the flag was not given.
func countFlag[T int | int64](command *cobra.Command, target *T, name, defaultText string, most T, usage string) {
	defineFlag(command, target, name, "count", defaultText, usage, func(text string) (T, error) {
		value, err := problem.ParseFraction(text)
		if err != nil || value.Den() != 1 || value.Num() < 1 || value.Num() > int64(most) {
			return 0, fmt.Errorf("it must be a whole number from 1 to %d", most)
		}
		return T(value.Num()), nil
	})
}

// choiceFlag takes one of the choices; the first is the default.
func choiceFlag[T ~string](command *cobra.Command, target *T, name, usage string, choices ...T) {
	var names []string
	for _, choice := range choices {
		names = append(names, string(choice))
	}
	list := strings.Join(names, ", ")

	defineFlag(command, target, name, "name", names[0], usage+": "+list, func(text string) (T, error) {
		if !slices.Contains(names, text) {
			return "", fmt.Errorf("it must be one of %s", list)
		}
		return T(text), nil
	})
}

// formatFlag offers a table for a terminal, which is the default, and the other formats.
func formatFlag(command *cobra.Command, target *outputFormat, others ...outputFormat) {
	choiceFlag(command, target, "format", "output", slices.Concat([]outputFormat{formatTable}, others)...)
}

func epsilonFlag(command *cobra.Command, target *problem.Fraction) {
	const usage = "accuracy ε of H's FPTAS, up to 0.125; 0 for an exact split"
	defineFlag(command, target, "epsilon", "number", heuristics.DefaultEpsilon().String(), usage, parseEpsilon)
}

func parseEpsilon(text string) (problem.Fraction, error) {
	epsilon, err := problem.ParseFraction(text)
	if err != nil {
		return problem.Fraction{}, err
	}
	return epsilon, heuristics.CheckEpsilon(epsilon)
}

const (
	defaultBetaGrid = "0:2:0.25"
	betaGridUsage   = "values of β = t/T: numbers and from:to:step ranges, with commas between"
)

func betaGridFlag(command *cobra.Command, target *[]problem.Fraction) {
	defineFlag(command, target, "beta", "grid", defaultBetaGrid, betaGridUsage, problem.ParseGrid)
}

func workLimitFlag(command *cobra.Command, target *int64, usage string) {
	countFlag(command, target, "work-limit", "", math.MaxInt64, usage)
}

func timeLimitFlag(command *cobra.Command, target *time.Duration, defaultText, usage string) {
	defineFlag(command, target, "time-limit", "duration", defaultText, usage, func(text string) (time.Duration, error) {
		limit, err := time.ParseDuration(text)
		if err != nil || limit < 0 {
			return 0, errors.New("it must be a duration such as 500ms, 10s or 2h")
		}
		return limit, nil
	})
}

const maxWorkers = 4096

// workersFlag also holds the runtime to that many cores, garbage collection included.
// It takes the command's PreRun for that, after which the target is at least 1.
func workersFlag(command *cobra.Command, target *int) {
	countFlag(command, target, "workers", "", maxWorkers, "cores to use (default all)")
	command.PreRun = func(*cobra.Command, []string) {
		if *target == 0 {
			*target = runtime.GOMAXPROCS(0)
		}
		runtime.GOMAXPROCS(min(*target, runtime.NumCPU()))
	}
}

func forceFlag(command *cobra.Command, target *bool) {
	const usage = "also replace files that ratiolab did not write, or that were edited since"
	command.Flags().BoolVar(target, "force", false, usage)
}

// modelFlags adds a flag for each key of a model.
func modelFlags(command *cobra.Command, keys *problem.ModelKeys) {
	add := func(key, placeholder, usage string) {
		set := func(text string) error { return keys.Set(key, text) }
		command.Flags().Var(&parsedFlag{placeholder: placeholder, set: set}, key, usage)
	}

	add("machines", "count", "number of machines (default 2)")
	add("calendar", "name",
		"when maintenance starts: flexible (default; within T), fixed (at T) or window (from γT to T)")
	add("earliest", "number", "γ, for the calendar window")
	add("maintained", "count", "only the first so many machines have maintenance (default all)")
	add("speeds", "numbers", "of the machines, such as 1,2 (default all 1)")
	add("redo", "number", "share of an interrupted job's work that is lost, on the calendar fixed (default 1)")
	add("objective", "name", objectivesHelp())
}

// objectivesHelp lists every objective, as in "a (default), b or c".
func objectivesHelp() string {
	var defaultModel *problem.Model
	var names []string
	for _, objective := range problem.Objectives() {
		name := string(objective)
		if objective == defaultModel.Objective() {
			name += " (default)"
		}
		names = append(names, name)
	}

	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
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

// operandOr returns the argument of a command that takes at most one, or else the fallback.
func operandOr(arguments []string, fallback string) string {
	if len(arguments) == 0 {
		return fallback
	}
	return arguments[0]
}
