package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"io"
	"reflect"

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
	Verdict      Verdict
	JobSets      int
	Rows         int
	Selected     bool // the page shows only a part of the run
	FigureParts  int  // of the main figure, of which the page shows the first
	Tables       []tables.Table
	Caveats      []string
	Data         pageData
	Wide, Narrow template.URL
	Manifest     string
	Style        template.CSS
	Script       template.JS

	main     figures.Figure
	manifest results.Manifest
}

func newPage(run *results.Run, s *summary.Summary, exhibits []results.Exhibit, verdict Verdict) *page {
	main := mainFigure(run, s)
	p := &page{
		Verdict: verdict, JobSets: s.Design.Instances(), Rows: s.Design.Rows(),
		Selected: !reflect.DeepEqual(s.Design, run.Experiment), Tables: []tables.Table{tables.Overview(s)},
		Data: newPageData(run, s, exhibits), Style: template.CSS(pageCSS), Script: template.JS(pageJS),
		Caveats: tables.Caveats(s), main: main[0], FigureParts: len(main), manifest: run.Manifest,
	}
	if len(s.Design.Models()) > 1 {
		p.Tables = append([]tables.Table{tables.Survey(s)}, p.Tables...)
	}
	if len(s.Design.Algorithms) > 1 {
		p.Tables = append(p.Tables, tables.Pairwise(s))
	}
	return p
}

// mainFigure returns the parts of the first figure that the run has data for.
func mainFigure(run *results.Run, s *summary.Summary) []figures.Figure {
	for _, name := range []string{"survey", figures.Main} {
		if parts := figures.ForRun(run, s, nil, name); len(parts) > 0 {
			return parts
		}
	}
	return figures.ForRun(run, s, nil, "guarantee")
}

func (p *page) write(w io.Writer) error {
	var wideErr, narrowErr error
	p.Wide, wideErr = p.picture(figures.TwoColumns)
	p.Narrow, narrowErr = p.picture(figures.OneColumn)
	manifest, manifestErr := json.MarshalIndent(p.manifest, "", "  ")
	p.Manifest = string(manifest)
	layout, layoutErr := template.New("page").Parse(pageHTML)
	if err := cmp.Or(wideErr, narrowErr, manifestErr, layoutErr); err != nil {
		return err
	}
	return layout.Execute(w, p)
}

// maxPicture is in bytes. The SVG of a very fine grid would make the page too large.
const maxPicture = 600 << 10

// picture returns the main figure as a data URL.
func (p *page) picture(preset figures.Preset) (template.URL, error) {
	var picture bytes.Buffer
	kind, err := "svg+xml", p.main.Write(&picture, "svg", preset)
	if picture.Len() > maxPicture {
		picture.Reset()
		kind, err = "png", p.main.Write(&picture, "png", preset)
	}
	return template.URL("data:image/" + kind + ";base64," + base64.StdEncoding.EncodeToString(picture.Bytes())), err
}
