package instancefile

import (
	"encoding/csv"
	"errors"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
)

// A row is a line of a table that is not blank, with its cells trimmed.
type row struct {
	cells []string
	line  int32
	err   error
}

// cell returns a column's token, which is empty if the row or the table lacks it.
func (r row) cell(column int) token {
	if column < 0 || column >= len(r.cells) {
		return token{line: r.line}
	}
	return token{r.cells[column], r.line}
}

func newRow(cells []string, line int) (r row, blank bool) {
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return row{cells: cells, line: int32(line)}, len(cells) == 0
}

var separatorLine = regexp.MustCompile(`^"?(?i:sep)=(.)"?\n`)

// parseDelimited tries each delimiter, and takes the one under which the text
// looks most like a table.
func (f *file) parseDelimited(text string) (drafts []draft, isTable bool, err error) {
	delimiters := []rune("\t;,| ")
	if match := separatorLine.FindStringSubmatch(text); match != nil {
		delimiters, text = []rune(match[1]), text[len(match[0])-1:]
	}
	if f.Delimiter != "" {
		delimiters = []rune(f.Delimiter)
	}
	var best frame
	var chosen rune
	for _, delimiter := range delimiters {
		if found := f.findFrame(f.rows(text, delimiter), delimiter == ' ' || delimiter == '\t'); found.merit > best.merit {
			best, chosen = found, delimiter
		}
	}
	if best.merit == 0 {
		return nil, false, nil
	}
	f.semicolons = chosen == ';'
	drafts, err = f.parseTable(f.rows(text, chosen), best)
	return drafts, true, err
}

func (f *file) rows(text string, delimiter rune) iter.Seq[row] {
	return func(yield func(row) bool) {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = delimiter, -1, true
		reader.TrimLeadingSpace = delimiter != '\t'
		for {
			cells, err := reader.Read()
			if errors.Is(err, io.EOF) {
				return
			}
			if err != nil {
				yield(row{err: f.errorf(0, "%w", err)})
				return
			}
			line, _ := reader.FieldPos(0)
			r, blank := newRow(cells, line)
			// An unclosed quote swallows the rest of the file, and its jobs with it.
			if reader.InputOffset() == int64(len(text)) && strings.Count(text, `"`)%2 == 1 &&
				slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, "\n") }) {
				r.err = f.errorf(r.line, "a quote is never closed")
			}
			if !blank && !yield(r) {
				return
			}
		}
	}
}
