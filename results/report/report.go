// Package report writes everything that presents a run: summary.csv, tables,
// figures and a page to explore it. It solves nothing.
package report

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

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
	DPI              int          // of PNG files; 0 means 300
	Force            bool         // replace files that the user has edited or put there
	Note             func(string) // if not nil, is told what became of outdated files

	requests results.Presentation
}

// NoFigures, as the one name in Options.Figures, draws none.
const NoFigures = "none"

// For returns the options for a run whose experiment asks for tables and figures of its own.
func (o Options) For(requests results.Presentation) Options {
	o.requests = requests
	return o
}

func (o Options) figureNames() []string {
	names := figures.Names()
	for _, r := range o.requests.Figures {
		names = append(names, r.Name)
	}
	return names
}

// Check refuses unknown figures, formats and presets.
func (o Options) Check() error {
	if o.DPI < 0 || o.DPI > MaxDPI {
		return fmt.Errorf("%d dpi is out of range; use up to %d", o.DPI, MaxDPI)
	}
	for _, name := range o.Figures {
		if known := o.figureNames(); !slices.Contains(known, name) && !slices.Equal(o.Figures, []string{NoFigures}) {
			return fmt.Errorf("unknown figure %q; use %s, or only %s", name, strings.Join(known, ", "), NoFigures)
		}
	}
	return figures.Check(o.Preset, o.Formats...)
}

// MaxDPI keeps a full page of PNG under a gigabyte of memory.
const MaxDPI = 1800

// A Verdict is what the checks found, for the top of the page.
type Verdict struct {
	Outcome string
	Lines   []string
}

// Write presents a Summary to which all of the run's samples have been added.
// Files of an earlier report that show older results are drawn again or removed.
func Write(ctx context.Context, run *results.Run, s *summary.Summary, verdict Verdict, options Options) error {
	options = options.For(run.Presentation)
	s.Labels, _ = summary.DistinctLabels(run.Experiment, run.Presentation.Labels)
	exhibits, err := run.Exhibits()
	if err = cmp.Or(options.Check(), err, options.CheckFolder(run.Dir), run.Timings(s.AddTiming)); err != nil {
		return err
	}
	exhibits = within(s.Design, exhibits)
	out, err := openOutput(run, s.Design, options)
	if err != nil {
		return err
	}

	// The Summary is read on this goroutine alone; the workers only draw.
	out.add(pageFile, out.origin, newPage(run, s, exhibits, verdict).write)
	for _, name := range out.builtinFigures(s) {
		if err := ctx.Err(); err != nil {
			return err
		}
		out.addFigures(figures.ForRun(run, s, exhibits, name))
	}
	spreadsheets := tables.ForSpreadsheets(s)
	for i, table := range tables.ForPapers(s) {
		out.addTable(table, spreadsheets[i])
	}
	if err := out.addRequests(ctx, run, s.Labels); err != nil {
		return err
	}
	out.add(workbookFile, out.origin, func(w io.Writer) error { return tables.WriteWorkbook(w, out.sheets) })
	origin := out.origin
	if origin.Run == "." && origin.Selection != "" {
		// Programs read a run's own summary.csv as the whole run.
		s, _ = summary.New(run.Experiment, summary.Selection{})
		if err := fill(ctx, run, out.workers, false, s); err != nil {
			return err
		}
		origin.Selection = ""
	}
	out.add(detailFile, origin, tables.Detail(s).WriteCSV)
	return out.finish(ctx)
}

// within returns the exhibits that a selection shows.
func within(d results.Design, exhibits []results.Exhibit) []results.Exhibit {
	algorithms := d.AlgorithmNames()
	families := map[string]bool{}
	for _, family := range d.Families {
		families[family.Name] = true
	}
	return slices.DeleteFunc(exhibits, func(e results.Exhibit) bool {
		return !families[e.Family] || !slices.Contains(algorithms, e.Algorithm) || !slices.Contains(d.Betas, e.Beta)
	})
}
