package report

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/ratiolab/ratiolab/internal/ledger"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/figures"
	"github.com/ratiolab/ratiolab/results/internal/ordered"
	"github.com/ratiolab/ratiolab/results/summary"
	"github.com/ratiolab/ratiolab/results/tables"
)

const (
	pageFile     = "report.html"
	detailFile   = "summary.csv"
	workbookFile = "tables/tables.xlsx"
)

var (
	figureFile = regexp.MustCompile(`^figures/(.+)\.(\w+)$`)
	partNumber = regexp.MustCompile(`-\d+$`)
)

// asksFor reports whether the options ask for a figure's file.
func (o Options) asksFor(name string) bool {
	among := func(chosen, all []string, name string) bool {
		return slices.Contains(chosen, name) || len(chosen) == 0 && slices.Contains(all, name)
	}
	match := figureFile.FindStringSubmatch(name)
	return match != nil && (among(o.Figures, o.figureNames(), match[1]) || among(o.Figures, o.figureNames(), partNumber.ReplaceAllString(match[1], ""))) &&
		among(o.Formats, figures.Formats(), match[2])
}

// CheckFolder refuses to let the report of a run folder, which need not exist
// yet, replace a file that ratiolab did not write or that was edited since.
func (o Options) CheckFolder(runDir string) error {
	if o.Force {
		return nil
	}
	dir := cmp.Or(o.Out, runDir)
	names := []string{pageFile, detailFile, workbookFile}
	tableNames := tables.Names()
	for _, r := range o.requests.Tables {
		tableNames = append(tableNames, r.Name)
	}
	for _, table := range tableNames {
		names = append(names, "tables/"+table+".md", "tables/"+table+".csv", "tables/"+table+".tex")
	}
	drawn, _ := fs.Glob(os.DirFS(dir), "figures/*")
	return ledger.Folder(dir).Check(append(names, slices.DeleteFunc(drawn, func(name string) bool { return !o.asksFor(name) })...)...)
}

// An output is the files of one report, on their way into its folder.
type output struct {
	Options
	folder   ledger.Folder
	origin   ledger.Origin
	workers  int
	outdated map[string]ledger.File // those that show the run as it no longer is
	files    []func() (rendered, error)
	sheets   []tables.Table // of the workbook
}

type rendered struct {
	name    string
	origin  ledger.Origin
	content []byte
}

func openOutput(run *results.Run, shown results.Design, options Options) (*output, error) {
	dir := cmp.Or(options.Out, run.Dir)
	o := &output{Options: options, folder: ledger.Folder(dir), workers: cmp.Or(options.Workers, runtime.GOMAXPROCS(0)), outdated: map[string]ledger.File{}}
	if o.Note == nil {
		o.Note = func(string) {}
	}
	rows := filepath.Join(run.Dir, "results.csv")
	digest, err := ledger.Digest(rows)
	if err != nil {
		return nil, err
	}
	o.origin = ledger.Origin{Run: relative(dir, run.Dir), Results: digest + " " + designDigest(run.Experiment, run.Presentation), Preset: string(options.Preset), DPI: options.DPI}
	if !reflect.DeepEqual(shown, run.Experiment) {
		selection, _ := json.Marshal(options.Selection)
		o.origin.Selection = string(selection)
	}
	drawn, _ := fs.Glob(os.DirFS(dir), "figures/*")
	tabled, _ := fs.Glob(os.DirFS(dir), "tables/*")
	files, err := o.folder.Files(append(drawn, tabled...)...)
	for _, file := range files {
		outdated := file.Origin.Run == o.origin.Run && file.Origin.Results != o.origin.Results
		if file.Known && file.Origin == (ledger.Origin{}) {
			// The first release left no origin, so its files' age must tell.
			outdated, file.Origin = o.origin.Run == "." && modified(filepath.Join(dir, file.Name)).Before(modified(rows)), o.origin
		}
		if outdated {
			o.outdated[file.Name] = file
		}
	}
	return o, err
}

// designDigest covers what a report shows beyond the rows, such as bounds.
func designDigest(d results.Design, p results.Presentation) string {
	d.Algorithms = slices.Clone(d.Algorithms)
	for a := range d.Algorithms {
		d.Algorithms[a].Build = ""
	}
	text, _ := json.Marshal(results.Manifest{Experiment: d, Presentation: p})
	return fmt.Sprintf("%.4x", sha256.Sum256(text))
}

// relative names a folder from another, however the user spelled the two.
func relative(from, to string) string {
	resolve := func(path string) string {
		if real, err := filepath.EvalSymlinks(path); err == nil {
			path = real
		}
		path, _ = filepath.Abs(path)
		return path
	}
	path, _ := filepath.Rel(resolve(from), resolve(to))
	return filepath.ToSlash(cmp.Or(path, to))
}

func modified(path string) (at time.Time) {
	if info, err := os.Stat(path); err == nil {
		return info.ModTime()
	}
	return at
}

// figureDue reports whether a figure's file is asked for, or else is outdated and
// can be drawn again as it was.
func (o *output) figureDue(name string) (origin ledger.Origin, due bool) {
	if origin = o.origin; o.asksFor(name) {
		return origin, true
	}
	old := o.outdated[name]
	origin.Preset, origin.DPI = old.Origin.Preset, old.Origin.DPI
	return origin, old.Ours && !slices.Contains(o.Figures, NoFigures) && old.Origin.Selection == origin.Selection
}

// builtinFigures returns the names of those that may be due.
func (o *output) builtinFigures(s *summary.Summary) []string {
	if slices.Contains(o.Figures, NoFigures) {
		return nil
	}
	crowded := slices.DeleteFunc(figures.Crowded(s), func(name string) bool { return slices.Contains(o.Figures, name) })
	if len(crowded) > 0 && len(o.Figures) == 0 {
		o.Note("these figures would fill hundreds of files, and are drawn only if --figures names them: " + strings.Join(crowded, ", "))
	}
	return slices.DeleteFunc(figures.Names(), func(name string) bool { return slices.Contains(crowded, name) })
}

func (o *output) addFigures(all []figures.Figure) {
	for _, figure := range all {
		for _, format := range figures.Formats() {
			name := "figures/" + figure.Name() + "." + format
			if origin, due := o.figureDue(name); due {
				if caution := figure.Caution(format); caution != "" {
					o.Note(name + " " + caution)
				}
				o.add(name, origin, func(w io.Writer) error {
					return figure.AtResolution(origin.DPI).Write(w, format, figures.Preset(origin.Preset))
				})
			}
		}
	}
}

func (o *output) addTable(forPeople, forPrograms tables.Table) {
	o.sheets = append(o.sheets, forPrograms)
	o.add("tables/"+forPeople.Name+".md", o.origin, forPeople.WriteMarkdown)
	o.add("tables/"+forPeople.Name+".csv", o.origin, forPrograms.WriteCSV)
	o.add("tables/"+forPeople.Name+".tex", o.origin, forPeople.WriteLaTeX)
}

func (o *output) add(name string, origin ledger.Origin, write func(io.Writer) error) {
	delete(o.outdated, name)
	o.files = append(o.files, func() (rendered, error) {
		var content bytes.Buffer
		err := write(&content)
		return rendered{name, origin, content.Bytes()}, err
	})
}

func (o *output) finish(ctx context.Context) error {
	writer := o.folder.Writer()
	for file, err := range ordered.Results(ctx, o.workers, slices.Values(o.files)) {
		if err == nil {
			err = writer.Write(file.name, file.origin, func(w io.Writer) error {
				_, err := w.Write(file.content)
				return err
			})
		}
		if err != nil {
			return err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(o.outdated)) {
		path := filepath.Join(string(o.folder), name)
		if !o.outdated[name].Ours {
			o.Note(path + " shows older results, but stays since it was edited")
		} else if err := o.folder.Remove(name); err != nil {
			return err
		} else {
			o.Note("removed " + path + ", which showed older results")
		}
	}
	return nil
}
