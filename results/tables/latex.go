package tables

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ratiolab/ratiolab/results/internal/latex"
)

// longTable is the most rows that fit a page.
const longTable = 40

// shrinkToFit sets box 0, no wider than the line if graphicx is loaded.
const shrinkToFit = `\ifdefined\resizebox\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi\fi\noindent\usebox0\endgroup` + "\n"

var scientific = regexp.MustCompile(`^([\d.]+)e([+-])0*(\d+)$`)

func latexCell(column Column, cell Cell) string {
	text := latex.Text(cell.Text)
	if match := scientific.FindStringSubmatch(cell.Text); match != nil && column.Numeric {
		text = match[1] + `$\cdot$10\textsuperscript{` + strings.NewReplacer("-", "$-$", "+", "").Replace(match[2]) + match[3] + "}"
	} else if column.Numeric && strings.HasPrefix(cell.Text, "-") {
		text = "$-$" + latex.Text(cell.Text[1:])
	}
	if cell.Best {
		return `\textbf{` + text + "}"
	}
	return text
}

// WriteLaTeX writes a booktabs table for \input, with the caption as a comment. One too
// long for a page comes in parts, which outside a float become floats of full width.
// longtable would not work in two columns.
func (t Table) WriteLaTeX(w io.Writer) error {
	header, rows := t.spelled(latexCell)
	layout := ""
	for i, column := range t.Columns {
		switch {
		case column.Numeric:
			layout += "r"
		case slices.ContainsFunc(t.Rows, func(row []Cell) bool { return utf8.RuneCountInString(row[i].Text) > 24 }):
			layout += "p{11em}"
		default:
			layout += "l"
		}
	}
	var text strings.Builder
	tabular := func(rows [][]string) {
		text.WriteString(`\begingroup\setlength{\tabcolsep}{4pt}\sbox0{%` + "\n")
		fmt.Fprintf(&text, "\\begin{tabular}{%s}\n\\toprule\n%s%s \\\\\n\\midrule\n", layout, t.latexGroups(), strings.Join(header, " & "))
		for _, row := range rows {
			fmt.Fprintf(&text, "%s \\\\\n", strings.Join(row, " & "))
		}
		text.WriteString("\\bottomrule\n\\end{tabular}}%\n" + shrinkToFit)
	}
	fmt.Fprintf(&text, "%% %s\n%% Needs \\usepackage{booktabs}; with graphicx it shrinks to fit the line.\n", Printable(t.Caption))
	if len(rows) <= longTable {
		tabular(rows)
	} else {
		text.WriteString(`\edef\ratiolabfloats{\ifcsname @captype\endcsname 0\else 1\fi}` + "\n")
		parts := (len(rows) + longTable - 1) / longTable
		for i, part := range slices.Collect(slices.Chunk(rows, (len(rows)+parts-1)/parts)) {
			text.WriteString(`\if1\ratiolabfloats\begin{table*}[tp]\centering\small\fi` + "\n")
			tabular(part)
			// LaTeX holds back only so many floats.
			text.WriteString(`\if1\ratiolabfloats\end{table*}` + strings.Repeat(`\clearpage`, i%10/9) + `\else\par\medskip\fi` + "\n")
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// latexGroups returns the line above the header, with its rules.
func (t Table) latexGroups() string {
	var cells []string
	rules := ""
	for start, end := 0, 0; start < len(t.Groups); start = end {
		for end < len(t.Groups) && t.Groups[end] == t.Groups[start] {
			end++
		}
		if cells = append(cells, fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, end-start, latex.Text(t.Groups[start]))); t.Groups[start] != "" {
			rules += fmt.Sprintf(`\cmidrule(lr){%d-%d}`, start+1, end)
		}
	}
	if cells == nil {
		return ""
	}
	return strings.Join(cells, " & ") + " \\\\\n" + rules + "\n"
}
