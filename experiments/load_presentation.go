package experiments

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/tomltree"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/report"
)

// readPresentation reads [[table]], [[figure]] and [labels]. Whether they fit the experiment is
// checked later, with its plan.
func readPresentation(root *tomltree.Value) results.Presentation {
	return results.Presentation{
		Tables:  readTableRequests(root.Get("table")),
		Figures: readFigureRequests(root.Get("figure")),
		Labels:  readLabels(root.Get("labels")),
	}
}

func readTableRequests(list *tomltree.Value) []results.TableRequest {
	var requests []results.TableRequest
	taken := map[string]bool{}
	for _, table := range list.Items() {
		table.Only("name", "title", "rows", "where", "values", "compare", "test", "against", "pool", "total")
		requests = append(requests, results.TableRequest{
			Name:    readRequestName(table, taken),
			Title:   table.Get("title").Text(),
			Rows:    readWords(table.Get("rows")),
			Where:   table.Get("where").Texts(),
			Values:  readWords(table.Get("values")),
			Compare: table.Get("compare").Bool(false),
			Test:    table.Get("test").Text(),
			Against: NameOf(table.Get("against").Text()),
			Pool:    readWords(table.Get("pool")),
			Total:   table.Get("total").Bool(false),
		})
	}
	return requests
}

func readFigureRequests(list *tomltree.Value) []results.FigureRequest {
	var requests []results.FigureRequest
	taken := map[string]bool{}
	for _, table := range list.Items() {
		table.Only("name", "title", "x", "y", "series", "panels", "where", "pool", "intervals")
		requests = append(requests, results.FigureRequest{
			Name:   readRequestName(table, taken),
			Title:  table.Get("title").Text(),
			X:      table.Get("x").Text(),
			Y:      table.Get("y").Text(),
			Series: table.Get("series").Text(),
			Panels: readWords(table.Get("panels")),
			Where:  table.Get("where").Texts(),

			Pool:      readWords(table.Get("pool")),
			Intervals: table.Get("intervals").Bool(false),
		})
	}
	return requests
}

// readRequestName reads the name of a table or a figure, and adds it to those that are taken. It
// becomes a file's name, and some file systems do not tell capitals from small letters.
func readRequestName(table *tomltree.Value, taken map[string]bool) string {
	name := table.Get("name").Text()
	table.Check(report.CheckName(name))

	folded := strings.ToLower(name)
	if taken[folded] {
		table.Check(fmt.Errorf("%q is defined twice", name))
	}
	taken[folded] = true
	return name
}

// readWords reads a list that may also be spelled as in a flag: "n,beta" is ["n", "beta"].
func readWords(list *tomltree.Value) []string {
	isSeparator := func(r rune) bool { return r == ',' || r == ' ' }
	return slices.Collect(strings.FieldsFuncSeq(strings.Join(list.Texts(), ","), isSeparator))
}

func readLabels(table *tomltree.Value) map[string]string {
	fields := table.Fields()
	if len(fields) == 0 {
		return nil
	}

	labels := map[string]string{}
	for _, field := range fields {
		label := field.Text()
		field.Check(checkName(label))
		labels[field.Key()] = label
	}
	return labels
}
