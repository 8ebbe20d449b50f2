package experiments

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/tomltree"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/report"
)

func readPresentation(root *tomltree.Value) (p results.Presentation) {
	var names []string
	name := func(table *tomltree.Value, folder string) string {
		text := table.Get("name").Text()
		if table.Check(report.CheckName(text)); slices.Contains(names, folder+strings.ToLower(text)) {
			table.Check(fmt.Errorf("%q is defined twice", text))
		}
		names = append(names, folder+strings.ToLower(text))
		return text
	}
	// A list may be spelled as in a flag.
	words := func(list *tomltree.Value) []string {
		return strings.FieldsFunc(strings.Join(list.Texts(), ","), func(r rune) bool { return r == ',' || r == ' ' })
	}
	for _, t := range root.Get("table").Items() {
		t.Only("name", "title", "rows", "where", "values", "compare")
		p.Tables = append(p.Tables, results.TableRequest{Name: name(t, "tables/"), Title: t.Get("title").Text(),
			Rows: words(t.Get("rows")), Where: t.Get("where").Texts(), Values: words(t.Get("values")), Compare: t.Get("compare").Bool(false)})
	}
	for _, f := range root.Get("figure").Items() {
		f.Only("name", "title", "x", "y", "series", "panels", "where")
		p.Figures = append(p.Figures, results.FigureRequest{Name: name(f, "figures/"), Title: f.Get("title").Text(),
			X: f.Get("x").Text(), Y: f.Get("y").Text(), Series: f.Get("series").Text(), Panels: words(f.Get("panels")), Where: f.Get("where").Texts()})
	}
	for _, label := range root.Get("labels").Fields() {
		if p.Labels == nil {
			p.Labels = map[string]string{}
		}
		p.Labels[label.Key()] = label.Text()
		label.Check(checkName(label.Text()))
	}
	return p
}
