package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ratiolab/ratiolab/experiments/prove"
	"github.com/ratiolab/ratiolab/experiments/search"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

type proveFlags struct {
	options    prove.Options // partly from flags, and completed for each β
	name       string        // of the algorithm
	algorithms algorithmFlags
	betas      betaChoice
	model      problem.ModelKeys
	bound      string
	format     outputFormat
	figure     pictureFlags

	certificatePath string // to write
	verifyPath      string // of a certificate to read
	lastBatch       bool
}

func proveCommand() *cobra.Command {
	f := &proveFlags{}
	command := &cobra.Command{
		Use:   "prove",
		Short: "Find an algorithm's exact worst case for up to so many jobs",
		Long: `Find the supremum of the ratio at each β, over all instances of at most --max-jobs jobs with
real times. It says nothing about more jobs. With --bound, exit with code 0 if the bound is
proved for that size, 1 for a counterexample, and 3 if the time limit left it undecided.

With --beta FROM..TO, or FROM.. without an end, derive the supremum as a formula for every real
β in that range, with a family of worst cases for each of its pieces.

The algorithm may be your own Python function, which is then run on unknown times. If it
fails on any instance of that size, a small one is printed, and the exit code is 2.

` + formulaHelp,
		Example: examples(
			"ratiolab prove --algorithm lpt --beta 0.5 --max-jobs 5 --bound 'lpt=7*(1+beta)/6' --certificate lpt.proof",
			"ratiolab prove --verify lpt.proof",
			"ratiolab prove --algorithm lpt --machines 1 --calendar fixed --max-jobs 6 --beta 0.. --figure lpt.svg",
			"ratiolab prove --algorithm h --regime long --beta 0.1 --format jsonl",
			"ratiolab prove --algorithm lpt --beta 1 --given 'longest <= T/2'",
		),
		Args: operands(0, 0),
		RunE: f.run,
	}

	flags := command.Flags()
	flags.StringVar(&f.name, "algorithm", "", oneAlgorithmUsage)
	f.algorithms.define(command, "external programs, ε and the model")
	defineFlag(command, &f.betas, "beta", "grid", defaultBetaGrid,
		betaGridUsage+"; or all of a range, as FROM..TO or FROM..", parseBetaChoice)
	modelFlags(command, &f.model)
	regimeFlag(command, &f.options.Regime)
	countFlag(command, &f.options.MaxJobs, "max-jobs", "5", symbolic.MaxJobs, "most jobs")
	flags.BoolVar(&f.options.LongestFirst, "longest-first", false,
		"limit the claim to jobs that are given longest first, which spares their other orders")
	flags.StringArrayVar(&f.options.Given, "given", nil,
		"limit the claim by a linear `condition` in T, t, P, longest and shortest; may be repeated")
	flags.DurationVar(&f.options.TimeLimit, "time-limit", 0,
		"time for each β or for the range, with its certificate, after which a part is reported (default none)")

	flags.StringVar(&f.bound, "bound", "", "prove or refute `'algorithm=formula'`")
	flags.StringVar(&f.certificatePath, "certificate", "", "write the proof to this `file`")
	flags.BoolVar(&f.lastBatch, "last-batch", false,
		"prove the lemma behind H's worst case at each β, in place of an algorithm's supremum")
	flags.StringVar(&f.verifyPath, "verify", "",
		"check the certificate in this `file`; with --algorithm, also that its decision tree is that algorithm")
	formatFlag(command, &f.format, formatJSONL, formatLaTeX, formatTeX)
	f.figure.define(command, "figure", "for a range, draw the curve and the bound into this `file`")
	workersFlag(command, &f.options.Workers)
	return command
}

func (f *proveFlags) run(command *cobra.Command, _ []string) error {
	flags := command.Flags()
	switch {
	case flags.Changed("verify"):
		return f.verifyCertificate(command)

	case f.lastBatch:
		if err := refuseOtherFlags(flags, "last-batch", "beta", "certificate"); err != nil {
			return err
		}
		if f.betas.whole != nil {
			return errors.New("--last-batch takes a grid of β, and no range")
		}
		return withCertificate(f.certificatePath, func(certificate io.Writer) error {
			return proveLastBatch(command, f.betas.grid, certificate)
		})

	default:
		return f.proveAlgorithm(command)
	}
}

// refuseOtherFlags refuses the flags that a mode would ignore: all but its own and the allowed ones.
func refuseOtherFlags(flags *pflag.FlagSet, mode string, allowed ...string) error {
	var err error
	flags.Visit(func(flag *pflag.Flag) {
		if flag.Name != mode && !slices.Contains(allowed, flag.Name) {
			err = fmt.Errorf("--%s does not go with --%s", flag.Name, mode)
		}
	})
	return err
}

// proveAlgorithm finds the supremum on a grid of β, or on a range.
func (f *proveFlags) proveAlgorithm(command *cobra.Command) error {
	if err := f.checkFigure(command); err != nil {
		return err
	}
	set, err := f.algorithms.load(command, 0, nil)
	if err != nil {
		return err
	}
	defer set.close()

	bound, err := f.prepare(command, set)
	if err != nil {
		return err
	}
	if f.betas.whole == nil {
		return f.proveSuprema(command, bound)
	}
	epsilon := heuristics.Epsilon(f.options.Algorithm, set.epsilon)
	return f.proveCurve(command, prove.Formula{Text: bound.formula, Epsilon: epsilon})
}

// checkFigure refuses, before any long work, a figure that cannot be drawn.
func (f *proveFlags) checkFigure(command *cobra.Command) error {
	switch {
	case !command.Flags().Changed("figure"):
		return nil
	case f.betas.whole == nil:
		return errors.New("--figure needs a range of β, such as --beta 0..2")
	default:
		return f.figure.check()
	}
}

// noteError explains the errors of a proof that need more than a line. A lack of
// time for the certificate becomes an exit code of its own, which any other outranks.
func (f *proveFlags) noteError(command *cobra.Command, err error) (uncertified, other error) {
	failure, hasFailed := errors.AsType[*search.FailedError](err)
	switch {
	case hasFailed:
		f.noteFailure(command, failure)
		return nil, exitFailed
	case errors.Is(err, errOutOfTime):
		notef(command, "%v, so %s is left as it was; allow more time or fewer jobs", err, f.certificatePath)
		return exitUndecided, nil
	default:
		return nil, err
	}
}

// prepare puts the model and the algorithm into the options, and returns the bound.
func (f *proveFlags) prepare(command *cobra.Command, set *algorithmSet) (givenBound, error) {
	model, err := set.model(f.model)
	if err != nil {
		return givenBound{}, err
	}
	algorithm, err := set.chooseOne(f.name, model)
	if err != nil {
		return givenBound{}, err
	}
	f.options.Model = model
	f.options.Algorithm = algorithm

	// Without maintenance, each β would repeat one proof. Scripts may count on the lines of a built-in algorithm.
	_, isProgram := algorithm.(*external.Program)
	if isProgram && model.Maintained() == 0 && !command.Flags().Changed("beta") {
		f.betas.grid = []problem.Fraction{problem.Whole(0)}
	}

	if !command.Flags().Changed("bound") {
		return givenBound{}, nil
	}
	return parseGivenBound(f.bound, algorithm.Name(), f.betas.grid, heuristics.Epsilon(algorithm, set.epsilon), model)
}

// proofProgressPause is the least time between two notes on a proof's progress.
const proofProgressPause = 3 * time.Second

// proofProgress returns a function for prove.Options.Progress, whose notes start with a heading.
func proofProgress(command *cobra.Command, heading string) func(jobs, done, total int) {
	lastNote := time.Now()
	return func(jobs, done, total int) {
		if time.Since(lastNote) < proofProgressPause {
			return
		}
		lastNote = time.Now()

		if total == 0 { // the cases are still being listed
			notef(command, "%s, %d jobs: the algorithm has %d ways to run so far", heading, jobs, done)
		} else {
			notef(command, "%s, %d jobs: %d of at most %d done", heading, jobs, done, total)
		}
	}
}
