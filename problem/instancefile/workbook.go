package instancefile

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// parseWorkbook reads the one sheet of an xlsx file that holds jobs.
func (f *file) parseWorkbook(data []byte) ([]draft, error) {
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MaxFileSize})
	if err != nil {
		return nil, f.errorf(0, "not a readable xlsx workbook: %w", err)
	}
	defer book.Close()
	names := book.GetSheetList()
	if f.Sheet != "" {
		if !slices.Contains(names, f.Sheet) {
			return nil, f.errorf(0, "there is no sheet %q; the sheets are %q", f.Sheet, names)
		}
		names = []string{f.Sheet}
	}
	var chosen []row
	var withNumbers []string
	for _, name := range names {
		rows, err := sheetRows(book, name)
		if err != nil {
			return nil, f.errorf(0, "sheet %q: %w", name, err)
		}
		if slices.ContainsFunc(rows, func(r row) bool {
			return slices.ContainsFunc(r.cells, isNumber) || slices.ContainsFunc(r.cells, isList)
		}) {
			chosen, withNumbers = rows, append(withNumbers, name)
		}
	}
	if len(withNumbers) > 1 {
		return nil, f.errorf(0, "the sheets %q all hold numbers; choose with --sheet", withNumbers)
	}
	if l := f.findLayout(slices.Values(chosen)); l.merit > 0 && cmp.Or(f.Format, Table) == Table {
		return f.parseTable(slices.Values(chosen), l)
	}
	var text strings.Builder
	line := int32(1)
	for _, r := range chosen {
		text.WriteString(strings.Repeat("\n", int(r.line-line)) + strings.Join(r.cells, "\t"))
		line = r.line
	}
	return f.parseNumbers(text.String())
}

var shownAsDate = regexp.MustCompile(`\d[:/-]\d|\d-[A-Za-z]{3}|[A-Za-z]{3}-\d`)

// sheetRows returns stored values, not the rounded ones on display. A date or a
// clock time keeps its displayed form, since its stored value is not a job's time.
func sheetRows(book *excelize.File, sheet string) ([]row, error) {
	stored, storedErr := book.GetRows(sheet, excelize.Options{RawCellValue: true})
	shown, shownErr := book.GetRows(sheet)
	var rows []row
	for i, cells := range stored {
		for j, cell := range cells {
			if i < len(shown) && j < len(shown[i]) && shownAsDate.MatchString(shown[i][j]) {
				cells[j] = strings.ReplaceAll(shown[i][j], "/", "-")
			} else if value, err := strconv.ParseFloat(cell, 64); err == nil && len(cell) > 15 && !isDigits(cell) {
				// A workbook stores 2.2 as 2.2000000000000002; it promises only 15 digits.
				cells[j] = strconv.FormatFloat(value, 'g', 15, 64)
			}
		}
		if r, blank := newRow(cells, i+1); !blank {
			rows = append(rows, r)
		}
	}
	return rows, cmp.Or(storedErr, shownErr)
}
