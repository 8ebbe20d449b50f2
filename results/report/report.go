// Package report writes everything that presents a run: summary.csv, tables,
// figures and a page to explore it. It solves nothing.
//
// The caller adds a run's samples to a Summary from summary.New, and passes that to Write;
// experiments.Report does both, and checks the run in the same pass. For a single table or
// figure, Summarise reads what tables.Ask or figures.Plot needs.
package report

import (
	"context"
	"io"
	"slices"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/figures"
	"github.com/ratiolab/ratiolab/results/summary"
	"github.com/ratiolab/ratiolab/results/tables"
)

// A Verdict is what the checks found, for the top of the page.
type Verdict struct {
	Outcome string
	Lines   []string
}

// Write presents a Summary to which all of the run's samples have been added.
// Files of an earlier report that show older results are drawn again or removed.
func Write(ctx context.Context, run *results.Run, s *summary.Summary, verdict Verdict, options Options) error {
	options = options.For(run.Presentation)
	s.Labels, _ = summary.DistinctLabels(run.Experiment, run.Presentation.Labels) // the sweep gave the warnings
	s.Proved = options.Proved
	if err := options.Check(); err != nil {
		return err
	}
	exhibits, err := selectedExhibits(run, s.Design)
	if err != nil {
		return err
	}
	if err := options.CheckFolder(run.Dir); err != nil {
		return err
	}
	if err := run.Timings(s.AddTiming); err != nil {
		return err
	}
	out, err := openOutput(run, s.Design, options)
	if err != nil {
		return err
	}

	// The Summary is read here, on one goroutine. The workers of finish only format and draw.
	out.add(pageFile, out.origin, newPage(run, s, exhibits, verdict).write)
	for _, name := range out.builtinFigures(s) {
		if err := ctx.Err(); err != nil {
			return err
		}
		build := figures.Unasked
		if slices.Contains(options.Figures, name) {
			build = figures.ForRun
		}
		out.addFigures(build(run, s, exhibits, name))
	}
	out.addBuiltinTables(s)
	if err := out.addRequests(ctx, run, s.Labels); err != nil {
		return err
	}
	out.add(workbookFile, out.origin, func(w io.Writer) error { return tables.WriteWorkbook(w, out.sheets) })
	if err := out.addDetail(ctx, run, s); err != nil {
		return err
	}
	return out.finish(ctx)
}

// selectedExhibits returns those of the run that lie within a selected design.
func selectedExhibits(run *results.Run, d results.Design) ([]results.Exhibit, error) {
	exhibits, err := run.Exhibits()
	if err != nil {
		return nil, err
	}

	algorithms := d.AlgorithmNames()
	families := map[string]bool{}
	for _, family := range d.Families {
		families[family.Name] = true
	}
	return slices.DeleteFunc(exhibits, func(e results.Exhibit) bool {
		return !families[e.Family] || !slices.Contains(algorithms, e.Algorithm) || !slices.Contains(d.Betas, e.Beta)
	}), nil
}

func (o *output) addBuiltinTables(s *summary.Summary) {
	forPrograms := map[string]tables.Table{}
	for _, table := range tables.ForSpreadsheets(s) {
		forPrograms[table.Name] = table
	}
	for _, forPeople := range tables.ForPapers(s) {
		o.addTable(forPeople, forPrograms[forPeople.Name])
	}
}

// addDetail adds summary.csv. Programs read the one in a run's own folder as the whole run,
// so there it ignores a selection, at the cost of one more pass.
func (o *output) addDetail(ctx context.Context, run *results.Run, s *summary.Summary) error {
	origin := o.origin
	if o.isRunsOwnFolder() && origin.Selection != "" {
		whole, err := summary.New(run.Experiment, summary.Selection{})
		if err != nil {
			return err
		}
		if err := fill(run.Samples(ctx, o.workerCount()), whole); err != nil {
			return err
		}
		s = whole
		origin.Selection = ""
	}
	o.add(detailFile, origin, tables.Detail(s).WriteCSV)
	return nil
}
