package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/experiments"
	"github.com/ratiolab/ratiolab/experiments/check"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/figures"
	"github.com/ratiolab/ratiolab/results/report"
	"github.com/ratiolab/ratiolab/results/summary"
	"github.com/ratiolab/ratiolab/results/tables"
)

// presentationFlags adds the flags of every command that ends with a report: sweep, merge and report.
func presentationFlags(command *cobra.Command, options *report.Options) {
	flags := command.Flags()
	flags.StringSliceVar(&options.Figures, "figures", nil,
		"figures to draw, as report --help lists them, or none (default those that suit the run)")
	flags.StringSliceVar(&options.Formats, "formats", nil,
		"from "+strings.Join(figures.Formats(), ", ")+" (default all); tex is pgfplots")
	sizeFlags(command, &options.Preset, &options.DPI)
	workersFlag(command, &options.Workers)
	forceFlag(command, &options.Force)
}

type reportFlags struct {
	options     report.Options
	betas       betaRange
	provedPaths []string
}

func reportCommand() *cobra.Command {
	f := &reportFlags{}
	command := &cobra.Command{
		Use:   "report DIR",
		Short: "Write a run's tables, figures and page again",
		Long: `Write summary.csv, tables/, figures/ and report.html from a run's stored results,
without solving again. The figures are:

  ` + strings.Join(figures.Names(), "\n  "),
		Example: examples(
			"ratiolab report out",
			"ratiolab report out --out paper --preset one-column --figures ratio-vs-beta --formats pdf,tex "+
				"--algorithms h,lpt --beta 0:1",
		),
		Args: operands(1, 1),
		RunE: f.run,
	}

	presentationFlags(command, &f.options)
	flags := command.Flags()
	flags.StringVar(&f.options.Out, "out", "", "write into this `folder` (default DIR)")
	flags.StringSliceVar(&f.options.Algorithms, "algorithms", nil, "algorithms to show (default all)")
	flags.StringSliceVar(&f.options.Families, "families", nil, "families to show (default all)")
	defineFlag(command, &f.betas, "beta", "from:to", "",
		"range of β to show; either end may be left out", parseBetaRange)
	provedFlag(command, &f.provedPaths, "draw beside the maxima, and check,")
	return command
}

// run succeeds whatever the verdict, since it was asked only for the files.
func (f *reportFlags) run(command *cobra.Command, arguments []string) error {
	run, err := results.Open(arguments[0])
	if err != nil {
		return err
	}

	for i, name := range f.options.Algorithms {
		if !slices.Contains(run.Experiment.AlgorithmNames(), name) {
			f.options.Algorithms[i] = experiments.NameOf(name)
		}
	}
	if f.options.Proved, err = readProved(f.provedPaths); err != nil {
		return err
	}
	f.options.BetaFrom = f.betas.from
	f.options.BetaTo = f.betas.to
	_, err = present(command, run, f.options)
	return err
}

// A betaRange includes both ends. One that is left out is nil.
type betaRange struct {
	from, to *problem.Fraction
}

// parseBetaRange reads "from:to", or one number for both ends.
func parseBetaRange(text string) (betaRange, error) {
	fromText, toText, isRange := strings.Cut(text, ":")
	if !isRange {
		toText = fromText
	}

	from, err := parseRangeEnd(fromText)
	if err != nil {
		return betaRange{}, err
	}
	to, err := parseRangeEnd(toText)
	if err != nil {
		return betaRange{}, err
	}
	return betaRange{from: from, to: to}, nil
}

func parseRangeEnd(text string) (*problem.Fraction, error) {
	if text == "" {
		return nil, nil
	}
	end, err := problem.ParseFraction(text)
	return &end, err
}

// A runOverview is what writing a report has found out about a run.
type runOverview struct {
	statistics *summary.Summary
	verdict    *check.Report
}

// present writes the report, and prints the summary and the verdict.
func present(command *cobra.Command, run *results.Run, options report.Options) (runOverview, error) {
	options.Note = noter(command)
	overview, err := interruptible(command.Context(), func() (runOverview, error) {
		statistics, verdict, err := experiments.Report(command.Context(), run, options)
		return runOverview{statistics: statistics, verdict: verdict}, err
	})
	if err != nil {
		return runOverview{}, err
	}

	dir := options.Out
	if dir == "" {
		dir = run.Dir
	}
	notef(command, "wrote %s, with tables/ and any figures/ beside it", filepath.Join(dir, "report.html"))
	return overview, overview.print(command.OutOrStdout())
}

func (o runOverview) print(out io.Writer) error {
	var table tables.Table
	var checks []string
	if o.statistics.Design.IsSurvey() {
		table = tables.Survey(o.statistics) // it has each bound with its source, so the checks are not listed
	} else {
		table = tables.Overview(o.statistics)
		if o.verdict.Outcome != check.NotReached { // which the last line says
			checks = o.verdict.Sentences()
		}
	}

	paragraphs := slices.Concat([]string{table.Caption}, tables.Caveats(o.statistics), checks)
	if err := writeExplained(out, table, paragraphs...); err != nil {
		return err
	}
	return o.verdict.WriteFindings(out)
}

func (o runOverview) failedRows() (int, error) {
	eachAlgorithm, err := o.statistics.Ask(nil)
	if err != nil {
		return 0, err
	}

	failed := 0
	for _, group := range eachAlgorithm {
		failed += group.Failed
	}
	return failed, nil
}

// conclude ends a sweep or a merge: it presents the run, and turns the verdict into an exit code.
func conclude(command *cobra.Command, run *results.Run, options report.Options) error {
	overview, err := present(command, run, options)
	if err != nil {
		return err
	}

	switch overview.verdict.Outcome {
	case check.NotReached:
		return nil // a run with no bound to check has still succeeded
	case check.Violated:
		return exitViolated // this outranks failed rows
	}

	failed, err := overview.failedRows()
	if err != nil {
		return err
	}
	if failed > 0 {
		return fmt.Errorf("%d rows failed; %s says why, and sweep --retry runs them again",
			failed, filepath.Join(run.Dir, "failures.jsonl"))
	}
	return exitFor(overview.verdict.Outcome)
}
