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

const (
	linesPerPage = 40
	// A column of text wraps at wrapWidth ems if it has a cell longer than longCell.
	wrapWidth = 11
	longCell  = 24
)

// TeX never breaks a tabular, and sets what does not fit beyond the edge of the paper.
// So a table is cut into parts by a cautious count of its lines, and these macros
// then hold each part, which is in box 0, to the true size of the page.
const (
	// The parts of a table that the user has put into one float must share a page.
	texSetUp = `\edef\ratiolabinfloat{\ifcsname @captype\endcsname 1\else 0\fi}%%
\edef\ratiolabsharing{\if1\ratiolabinfloat %d\else 1\fi}%%
`
	// Fixed spaces and no hyphens set wrapped names flush left, and as they are spelled.
	texBeginBox = `\begingroup\setlength{\tabcolsep}{4pt}\spaceskip=0.33em\hyphenpenalty=10000 \hbadness=10000 \sbox0{%
`
	// This shrinks box 0 to the line and the page. Without graphicx it cannot, and stops LaTeX if rows would be lost.
	texFit = `\dimen0=\dimexpr\textheight*19/20/\ratiolabsharing\relax
\ifdefined\resizebox
  \ifdim\wd0>\linewidth \sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
  \ifdim\dimexpr\ht0+\dp0>\dimen0
    \PackageWarning{ratiolab}{A table is shrunk to the height of the page; put a long one outside any float}%
    \edef\ratiolabheight{\the\dimen0}\sbox0{\resizebox*{!}{\ratiolabheight}{\usebox0}}%
  \fi
\else\ifdim\dimexpr\ht0+\dp0>\dimexpr(\paperheight-1in-\topmargin-\headheight-\headsep)/\ratiolabsharing\relax
  \PackageError{ratiolab}{A table runs off the page}{Load graphicx, or put the table outside any float.}%
\fi\fi
\noindent\usebox0\endgroup
`
	texBeginPart = `\if0\ratiolabinfloat\begin{table*}[tp]\centering\small\fi
`
	// LaTeX holds back only so many floats, so every tenth of the document flushes them.
	texEndPart = `\if0\ratiolabinfloat\end{table*}%
  \xdef\ratiolabparts{\the\numexpr\ifdefined\ratiolabparts\ratiolabparts+\fi 1\relax}%
  \ifnum\ratiolabparts>9 \gdef\ratiolabparts{0}\clearpage\fi
\else\par\smallskip\fi
`
)

// scientific matches a number such as 2.5e-07: its mantissa, and its exponent's sign and digits.
var scientific = regexp.MustCompile(`^([\d.]+)e([+-])0*(\d+)$`)

func latexCell(column Column, cell Cell) string {
	var text string
	switch {
	case column.Numeric:
		text = latexNumber(cell.Text)
	case isLongText(column, cell):
		text, _ = latex.Paragraph(cell.Text, wrapWidth)
	default:
		text = latex.Text(cell.Text)
	}

	if cell.Best {
		return `\textbf{` + text + "}"
	}
	return text
}

// latexNumber sets powers of ten, and a true minus sign.
func latexNumber(text string) string {
	const minus = "$-$"
	if match := scientific.FindStringSubmatch(text); match != nil {
		exponent := match[3]
		if match[2] == "-" {
			exponent = minus + exponent
		}
		return match[1] + `$\cdot$10\textsuperscript{` + exponent + "}"
	}
	if magnitude, isNegative := strings.CutPrefix(text, "-"); isNegative {
		return minus + latex.Text(magnitude)
	}
	return latex.Text(text)
}

// WriteLaTeX writes a booktabs table for \input, with the caption as a comment. One too
// long for a page comes in parts, which outside a float become floats of full width.
// longtable would not work in two columns.
func (t Table) WriteLaTeX(w io.Writer) error {
	header, rows := t.spelled(latexCell)
	head := `\begin{tabular}{` + t.latexLayout() + "}\n\\toprule\n" +
		t.latexGroups() + latexRow(header) + "\\midrule\n"
	partSizes := paginate(t.lineCounts())
	hasParts := len(partSizes) > 1

	var text strings.Builder
	text.WriteString("% " + Printable(t.Caption) + "\n")
	text.WriteString("% Needs \\usepackage{booktabs}; with graphicx it shrinks to fit the page.\n")
	fmt.Fprintf(&text, texSetUp, len(partSizes))
	for _, size := range partSizes {
		if hasParts {
			text.WriteString(texBeginPart)
		}
		text.WriteString(texBeginBox + head)
		for i, row := range rows[:size] {
			if i > 0 && len(rows)-i == t.Totals {
				text.WriteString("\\midrule\n")
			}
			text.WriteString(latexRow(row))
		}
		text.WriteString("\\bottomrule\n\\end{tabular}}%\n" + texFit)
		if hasParts {
			text.WriteString(texEndPart)
		}
		rows = rows[size:]
	}

	_, err := io.WriteString(w, text.String())
	return err
}

func latexRow(cells []string) string { return strings.Join(cells, " & ") + " \\\\\n" }

func isLongText(column Column, cell Cell) bool {
	return !column.Numeric && utf8.RuneCountInString(cell.Text) > longCell
}

// wraps reports whether a column is set as paragraphs.
func (t Table) wraps(c int) bool {
	return slices.ContainsFunc(t.Rows, func(row []Cell) bool { return isLongText(t.Columns[c], row[c]) })
}

// latexLayout returns the argument of tabular.
func (t Table) latexLayout() string {
	layout := ""
	for c, column := range t.Columns {
		switch {
		case column.Numeric:
			layout += "r"
		case t.wraps(c):
			layout += fmt.Sprintf("p{%dem}", wrapWidth)
		default:
			layout += "l"
		}
	}
	return layout
}

// lineCounts returns the most lines that each row should take.
func (t Table) lineCounts() []int {
	counts := slices.Repeat([]int{1}, len(t.Rows))
	for c := range t.Columns {
		if !t.wraps(c) {
			continue
		}
		for r, row := range t.Rows {
			_, lines := latex.Paragraph(row[c].Text, wrapWidth)
			counts[r] = max(counts[r], lines)
		}
	}
	return counts
}

// paginate returns the number of rows in each part. The parts are about equally long.
func paginate(lineCounts []int) []int {
	total := 0
	for _, lines := range lineCounts {
		total += lines
	}
	pages := max((total+linesPerPage-1)/linesPerPage, 1)
	evenShare := (total + pages - 1) / pages

	var parts []int
	var rows, filled int // of the current part: its rows, and the lines that they take
	for _, lines := range lineCounts {
		isFull := filled >= evenShare || filled+lines > linesPerPage
		if rows > 0 && isFull {
			parts = append(parts, rows)
			rows = 0
			filled = 0
		}
		rows++
		filled += lines
	}
	return append(parts, rows)
}

// latexGroups returns the line above the header, with a rule under each group that has a heading.
func (t Table) latexGroups() string {
	if len(t.Groups) == 0 {
		return ""
	}

	var cells []string
	rules := ""
	for start := 0; start < len(t.Groups); {
		heading := t.Groups[start]
		end := start + 1
		for end < len(t.Groups) && t.Groups[end] == heading {
			end++
		}

		cells = append(cells, fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, end-start, latex.Text(heading)))
		if heading != "" {
			rules += fmt.Sprintf(`\cmidrule(lr){%d-%d}`, start+1, end)
		}
		start = end
	}
	return latexRow(cells) + rules + "\n"
}
