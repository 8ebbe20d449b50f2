package instancefile

import (
	"iter"
	"slices"
	"strings"
	"unicode"
)

// isList reports whether a cell holds all the times of an instance.
func isList(cell string) bool {
	if strings.HasPrefix(cell, "[") {
		return true
	}
	words := listWords(cell)
	return len(words) > 1 && isNumber(words[0]) && isNumber(words[1]) && !isNumber(cell)
}

// listWords splits at semicolons if there are any, which leaves decimal commas whole.
func listWords(cell string) []string {
	commas := !strings.Contains(cell, ";") && (strings.Contains(cell, ", ") || !strings.Contains(strings.Trim(cell, "[] "), " "))
	words := strings.FieldsFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("[];", r) })
	if commas && len(words) == 1 {
		return strings.Split(words[0], ",")
	}
	for i, word := range words {
		words[i] = strings.TrimSuffix(word, ",")
	}
	return slices.DeleteFunc(words, func(word string) bool { return word == "" })
}

// maxCells keeps a wide table from filling the memory.
const maxCells = 5 * MaxJobs

// parseTable sorts the rows of data into columns.
func (f *file) parseTable(rows iter.Seq[row], at frame) ([]draft, error) {
	f.found = Table
	t := table{line: at.header.line}
	for _, cell := range at.header.cells {
		t.columns = append(t.columns, &tableColumn{heading: f.heading(cell)})
	}
	if err := f.refuseAcross(at.header); err != nil {
		return nil, err
	}
	for r := range rows {
		switch {
		case r.err != nil:
			return nil, r.err
		case r.line == at.header.line || slices.Equal(r.cells, at.header.cells) || isPandasFooter(r):
			continue
		case r.line < at.first && isNumber(r.cells[0]):
			return nil, f.errorf(r.line, "numbers stand above the header on line %d; remove them or the header", at.header.line)
		case r.line < at.first && len(r.cells) > 2 && isNumber(r.cells[1]) && isNumber(r.cells[2]):
			return nil, f.errorf(r.line, "a row of numbers stands above the table that starts on line %d; remove it", at.first)
		case r.line < at.first || strings.HasPrefix(r.cells[0], "#") && !slices.ContainsFunc(r.cells[1:], func(cell string) bool { return isNumber(cell) || isList(cell) }):
			f.passOver(token{strings.TrimSpace(strings.Join(r.cells, " ")), r.line})
			continue
		case len(at.header.cells) > 0 && len(r.cells) > len(at.header.cells):
			return nil, f.errorf(r.line, "the row has %d cells but the header %d; put quotes round a cell that holds the delimiter", len(r.cells), len(at.header.cells))
		case t.rows*max(len(t.columns), len(r.cells)) > maxCells:
			return nil, f.errorf(r.line, "the table has more than the limit of %d cells", maxCells)
		}
		if len(at.header.cells) == 0 && t.rows < headRows {
			if err := f.refuseAcross(r); err != nil {
				return nil, err
			}
		}
		for len(t.columns) < len(r.cells) {
			t.columns = append(t.columns, &tableColumn{cells: make([]token, t.rows)})
		}
		for i, c := range t.columns {
			c.add(r.cell(i))
		}
		t.rows++
	}
	return f.draftsOf(t)
}

// refuseAcross notices a table that lies on its side.
func (f *file) refuseAcross(r row) error {
	if len(r.cells) > 2 && !slices.ContainsFunc(r.cells[1:], func(cell string) bool { return !isNumber(cell) }) {
		if h := headingOf(r.cells[0]); (h.role == timeRole || h.role == jobNameRole) && len(h.name) > 1 {
			return f.errorf(r.line, "the jobs seem to run across; transpose the table, so that each job has a row")
		}
	}
	return nil
}
