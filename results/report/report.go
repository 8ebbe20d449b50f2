// Package report writes everything that presents a run: summary.csv, tables,
// figures and a page to explore it. It solves nothing.
package report

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/figures"
	"github.com/ratiolab/ratiolab/results/summary"
	"github.com/ratiolab/ratiolab/results/tables"
)

// Options choose what to write. The zero value writes everything into the run folder.
type Options struct {
	summary.Selection
	Figures, Formats []string
	Preset           figures.Preset
	Out              string
	Workers          int
}

// Check refuses unknown figures, formats and presets.
func (o Options) Check() error {
	return cmp.Or(figures.CheckNames(o.Figures), figures.Check(o.Preset, o.Formats...))
}

// A Verdict is what the checks found, for the top of the page.
type Verdict struct {
	Outcome string
	Lines   []string
}

// Write presents a Summary to which all of the run's samples have been added.
func Write(ctx context.Context, run *results.Run, s *summary.Summary, verdict Verdict, options Options) error {
	exhibits, err := run.Exhibits()
	if err = cmp.Or(options.Check(), err, run.Timings(s.AddTiming)); err != nil {
		return err
	}
	exhibits = slices.DeleteFunc(exhibits, func(e results.Exhibit) bool {
		return !slices.Contains(s.Design.AlgorithmNames(), e.Algorithm) || !slices.Contains(s.Design.Betas, e.Beta) ||
			!slices.ContainsFunc(s.Design.Families, func(f results.Family) bool { return f.Name == e.Family })
	})
	// The Summary is read on this goroutine alone; the workers only draw and write.
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(options.Workers, runtime.GOMAXPROCS(0)))
	write := func(name string, content func(io.Writer) error) {
		group.Go(func() error {
			if err := groupCtx.Err(); err != nil {
				return err
			}
			return results.WriteFile(filepath.Join(cmp.Or(options.Out, run.Dir), name), content)
		})
	}
	write("report.html", newPage(run, s, exhibits, verdict).write)
	if len(options.Formats) == 0 {
		options.Formats = figures.Formats()
	}
	for _, figure := range figures.ForRun(run, s, exhibits, options.Figures...) {
		for _, format := range options.Formats {
			write("figures/"+figure.Name()+"."+format, func(w io.Writer) error { return figure.Write(w, format, options.Preset) })
		}
	}
	write("summary.csv", tables.Detail(s).WriteCSV)
	for _, table := range tables.ForPapers(s) {
		write("tables/"+table.Name+".md", table.WriteMarkdown)
		write("tables/"+table.Name+".csv", table.WriteCSV)
		write("tables/"+table.Name+".tex", table.WriteLaTeX)
	}
	return group.Wait()
}
