package report

import (
	"cmp"
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/internal/ledger"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/figures"
	"github.com/ratiolab/ratiolab/results/proved"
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
	DPI              int            // of PNG files; 0 means 300
	Force            bool           // replace files that the user has edited or put there
	Note             func(string)   // if not nil, is told what became of outdated files
	Proved           []proved.Curve // are drawn beside the maxima of their algorithms

	requests results.Presentation
}

// NoFigures, as the one name in Options.Figures, draws none.
const NoFigures = "none"

// MaxDPI keeps a full page of PNG under a gigabyte of memory.
const MaxDPI = 1800

// For returns the options for a run whose experiment asks for tables and figures of its own.
func (o Options) For(requests results.Presentation) Options {
	o.requests = requests
	return o
}

// Check refuses unknown figures, formats and presets.
func (o Options) Check() error {
	if o.DPI < 0 || o.DPI > MaxDPI {
		return fmt.Errorf("%d dpi is out of range; use up to %d", o.DPI, MaxDPI)
	}
	if !slices.Equal(o.Figures, []string{NoFigures}) {
		known := o.figureNames()
		for _, name := range o.Figures {
			if !slices.Contains(known, name) {
				return fmt.Errorf("unknown figure %q; use %s, or only %s", name, strings.Join(known, ", "), NoFigures)
			}
		}
	}
	return figures.Check(o.Preset, o.Formats...)
}

// CheckFolder refuses to let the report of a run folder, which need not exist
// yet, replace a file that ratiolab did not write or that was edited since.
func (o Options) CheckFolder(runDir string) error {
	if o.Force {
		return nil
	}

	files := []string{pageFile, detailFile, workbookFile}
	for _, table := range o.tableNames() {
		files = append(files, tableFile(table, "md"), tableFile(table, "csv"), tableFile(table, "tex"))
	}
	// Only the rows decide how many parts a figure has, so this goes by the files that are there.
	dir := o.folderFor(runDir)
	for _, file := range filesIn(dir, figuresFolder) {
		if o.asksFor(file) {
			files = append(files, file)
		}
	}
	return ledger.Folder(dir).Check(files...)
}

func (o Options) folderFor(runDir string) string { return cmp.Or(o.Out, runDir) }

func (o Options) workerCount() int { return cmp.Or(o.Workers, runtime.GOMAXPROCS(0)) }

func (o Options) drawsNothing() bool { return slices.Contains(o.Figures, NoFigures) }

// tableNames returns the built-in tables and the requested ones.
func (o Options) tableNames() []string {
	names := tables.Names()
	for _, r := range o.requests.Tables {
		names = append(names, r.Name)
	}
	return names
}

// figureNames returns the built-in figures and the requested ones.
func (o Options) figureNames() []string {
	names := figures.Names()
	for _, r := range o.requests.Figures {
		names = append(names, r.Name)
	}
	return names
}

var (
	figurePath = regexp.MustCompile(`^` + figuresFolder + `/(.+)\.(\w+)$`)
	partNumber = regexp.MustCompile(`-\d+$`)
)

// withoutPartNumber returns "profiles" for "profiles-2".
func withoutPartNumber(name string) string { return partNumber.ReplaceAllString(name, "") }

// asksFor reports whether the options ask for a figure's file.
func (o Options) asksFor(file string) bool {
	match := figurePath.FindStringSubmatch(file)
	if match == nil {
		return false
	}
	name := match[1]
	format := match[2]

	names := o.Figures
	if len(names) == 0 {
		names = o.figureNames()
	}
	formats := o.Formats
	if len(formats) == 0 {
		formats = figures.Formats()
	}
	isNamed := slices.Contains(names, name) || slices.Contains(names, withoutPartNumber(name))
	return isNamed && slices.Contains(formats, format)
}
