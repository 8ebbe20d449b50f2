package experiments

import (
	"context"

	"github.com/ratiolab/ratiolab/experiments/check"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/report"
	"github.com/ratiolab/ratiolab/results/summary"
)

// Report checks a run's bounds and writes its tables, figures and page, in one
// pass over the stored rows. The verdict is for the whole run, whatever the
// options select.
func Report(ctx context.Context, run *results.Run, options report.Options) (*summary.Summary, *check.Report, error) {
	// Reading a large run takes long, so whatever can be refused is refused first.
	options = options.For(run.Presentation)
	if err := options.Check(); err != nil {
		return nil, nil, err
	}
	statistics, err := summary.New(run.Experiment, options.Selection)
	if err != nil {
		return nil, nil, err
	}
	if err := options.CheckFolder(run.Dir); err != nil {
		return nil, nil, err
	}

	checked, err := checkAndSummarise(ctx, run, statistics, options)
	if err != nil {
		return nil, nil, err
	}
	verdict := report.Verdict{Outcome: string(checked.Outcome), Lines: checked.Sentences()}
	return statistics, checked, report.Write(ctx, run, statistics, verdict, options)
}

// checkAndSummarise gives each of a run's samples both to a checker and to the statistics.
func checkAndSummarise(
	ctx context.Context, run *results.Run, statistics *summary.Summary, options report.Options,
) (*check.Report, error) {
	checker, err := check.New(ctx, run, check.Options{Proved: options.Proved})
	if err != nil {
		return nil, err
	}
	defer checker.Close()

	for sample, err := range run.Samples(ctx, workersOrAllCores(options.Workers)) {
		if err != nil {
			return nil, err
		}
		statistics.Add(sample)
		if err := checker.Add(ctx, sample); err != nil {
			return nil, err
		}
	}
	return checker.Finish(ctx)
}
