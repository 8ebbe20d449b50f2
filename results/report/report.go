// Package report writes everything that presents a run: summary.csv, tables,
// figures and a page to explore it. It solves nothing.
package report

import (
	"cmp"
	"context"
	"io"
	"slices"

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
	Force            bool         // replace files that the user has edited or put there
	Note             func(string) // if not nil, is told what became of outdated files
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
// Files of an earlier report that show older results are drawn again or removed.
func Write(ctx context.Context, run *results.Run, s *summary.Summary, verdict Verdict, options Options) error {
	exhibits, err := run.Exhibits()
	if err = cmp.Or(options.Check(), err, options.CheckFolder(run.Dir), run.Timings(s.AddTiming)); err != nil {
		return err
	}
	exhibits = slices.DeleteFunc(exhibits, func(e results.Exhibit) bool {
		return !slices.Contains(s.Design.AlgorithmNames(), e.Algorithm) || !slices.Contains(s.Design.Betas, e.Beta) ||
			!slices.ContainsFunc(s.Design.Families, func(f results.Family) bool { return f.Name == e.Family })
	})
	out, err := openOutput(run, s.Design, options)
	if err != nil {
		return err
	}

	// The Summary is read on this goroutine alone; the workers only draw.
	out.add(pageFile, out.origin, newPage(run, s, exhibits, verdict).write)
	for _, figure := range figures.ForRun(run, s, exhibits) {
		for _, format := range figures.Formats() {
			name := "figures/" + figure.Name() + "." + format
			if origin, due := out.figureDue(name); due {
				out.add(name, origin, func(w io.Writer) error { return figure.Write(w, format, figures.Preset(origin.Preset)) })
			}
		}
	}
	for _, table := range tables.ForPapers(s) {
		out.add("tables/"+table.Name+".md", out.origin, table.WriteMarkdown)
		out.add("tables/"+table.Name+".csv", out.origin, table.WriteSpreadsheet)
		out.add("tables/"+table.Name+".tex", out.origin, table.WriteLaTeX)
	}
	origin := out.origin
	if origin.Run == "." && origin.Selection != "" {
		// Programs read a run's own summary.csv as the whole run.
		if s, err = summarise(ctx, run, out.workers); err != nil {
			return err
		}
		origin.Selection = ""
	}
	out.add(detailFile, origin, tables.Detail(s).WriteCSV)
	return out.finish(ctx)
}

func summarise(ctx context.Context, run *results.Run, workers int) (*summary.Summary, error) {
	s, err := summary.New(run.Experiment, summary.Selection{})
	if err != nil {
		return nil, err
	}
	for sample, err := range run.Samples(ctx, workers) {
		if err != nil {
			return nil, err
		}
		s.Add(sample)
	}
	return s, nil
}
