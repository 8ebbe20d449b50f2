package report

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"io"
	"reflect"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/figures"
	"github.com/ratiolab/ratiolab/results/summary"
	"github.com/ratiolab/ratiolab/results/tables"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed page.js
	pageJS string
)

// A page is what page.html is filled in with.
type page struct {
	Verdict     Verdict
	HasVerdict  bool   // some row was held to a bound
	PapersModel string // its label
	JobSets     int
	Rows        int
	Selected    bool // the page shows only a part of the run
	FigureParts int  // of the main figure, of which the page shows the first
	Sections    []section
	Caveats     []string
	Columns     []summary.Value // of the explorer's table, after the family, the algorithm and n
	Data        pageData
	Style       template.CSS
	Script      template.JS

	// write fills these in from the two fields below, since it runs on a worker.
	Wide, Narrow template.URL
	Manifest     string

	main     figures.Figure
	manifest results.Manifest
}

// A section is a table under a heading.
type section struct {
	Heading string
	tables.Table
}

func newPage(run *results.Run, s *summary.Summary, exhibits []results.Exhibit, verdict Verdict) *page {
	parts := mainFigure(run, s)
	var papersModel *problem.Model
	return &page{
		Verdict:     verdict,
		HasVerdict:  verdict.Outcome != "not reached",
		PapersModel: s.Label(papersModel.Title(), papersModel.Title()),
		JobSets:     s.Design.Instances(),
		Rows:        s.Design.Rows(),
		Selected:    isSelection(s.Design, run),
		FigureParts: len(parts),
		Sections:    sectionsOf(s),
		Caveats:     tables.Caveats(s),
		Columns:     explorerColumns,
		Data:        newPageData(run, s, exhibits),
		Style:       template.CSS(pageCSS),
		Script:      template.JS(pageJS),
		main:        parts[0],
		manifest:    run.Manifest,
	}
}

// isSelection reports whether a design leaves out some of a run.
func isSelection(shown results.Design, run *results.Run) bool {
	return !reflect.DeepEqual(shown, run.Experiment)
}

func sectionsOf(s *summary.Summary) []section {
	var sections []section
	if s.Design.IsSurvey() {
		sections = append(sections, section{"Published bounds", tables.Survey(s)})
	}
	sections = append(sections, section{"Summary", tables.Overview(s)})
	if len(s.Design.Algorithms) > 1 {
		sections = append(sections, section{"Pairwise comparison", tables.Pairwise(s)})
	}
	return sections
}

// mainFigure returns the parts of the first figure that the run has data for. The last choice needs none.
func mainFigure(run *results.Run, s *summary.Summary) []figures.Figure {
	for _, name := range []string{"survey", figures.Main} {
		if parts := figures.Unasked(run, s, nil, name); len(parts) > 0 {
			return parts
		}
	}
	return figures.ForRun(run, s, nil, "guarantee")
}

func (p *page) write(w io.Writer) error {
	var err error
	if p.Wide, err = dataURL(p.main, figures.TwoColumns); err != nil {
		return err
	}
	if p.Narrow, err = dataURL(p.main, figures.OneColumn); err != nil {
		return err
	}
	manifest, err := json.MarshalIndent(p.manifest, "", "  ")
	if err != nil {
		return err
	}
	p.Manifest = string(manifest)

	layout, err := template.New("page").Parse(pageHTML)
	if err != nil {
		return err
	}
	return layout.Execute(w, p)
}

// maxSVGBytes is where the page turns to PNG. The SVG of a very fine grid would make it too large.
const maxSVGBytes = 600 << 10

func dataURL(figure figures.Figure, preset figures.Preset) (template.URL, error) {
	var picture bytes.Buffer
	mediaType := "image/svg+xml"
	err := figure.Write(&picture, "svg", preset)
	if picture.Len() > maxSVGBytes {
		picture.Reset()
		mediaType = "image/png"
		err = figure.Write(&picture, "png", preset)
	}
	return template.URL("data:" + mediaType + ";base64," + base64.StdEncoding.EncodeToString(picture.Bytes())), err
}
