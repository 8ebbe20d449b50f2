package experiments

import (
	"cmp"
	"context"
	"runtime"

	"github.com/ratiolab/ratiolab/experiments/check"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/report"
	"github.com/ratiolab/ratiolab/results/summary"
)

// Report checks a run's bounds and writes its tables, figures and page, in one
// pass over the stored rows. The verdict is for the whole run, whatever the
// options select.
func Report(ctx context.Context, run *results.Run, options report.Options) (*summary.Summary, *check.Report, error) {
	options = options.For(run.Presentation)
	statistics, err := summary.New(run.Experiment, options.Selection)
	if err = cmp.Or(options.Check(), err, options.CheckFolder(run.Dir)); err != nil {
		return nil, nil, err
	}
	checker, err := check.New(ctx, run, check.Options{})
	if err != nil {
		return nil, nil, err
	}
	defer checker.Close()
	for sample, err := range run.Samples(ctx, cmp.Or(options.Workers, runtime.GOMAXPROCS(0))) {
		if err == nil {
			statistics.Add(sample)
			err = checker.Add(ctx, sample)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	verdict, err := checker.Finish(ctx)
	if err != nil {
		return nil, nil, err
	}
	return statistics, verdict, report.Write(ctx, run, statistics, report.Verdict{Outcome: string(verdict.Outcome), Lines: verdict.Sentences()}, options)
}
