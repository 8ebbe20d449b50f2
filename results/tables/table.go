// Package tables makes the tables of a run, and writes any table for terminals, Markdown,
// CSV, LaTeX and Excel. Whatever a cell holds stays text in each of them.
//
// ForPapers, ForSpreadsheets and Detail make the built-in tables from a summary.Summary.
// Ask makes one that a user has requested, from a Summary made for QuestionFor that request.
// For other data, give a Table its Columns with Texts and Numbers, and Add its rows.
package tables

import (
	"strings"
	"unicode"
)

// A Table is rows of cells, each row as long as Columns.
type Table struct {
	Name    string // for its files
	Caption string
	Columns []Column
	Rows    [][]Cell
	Groups  []string // empty, or for each column the heading that it shares with its neighbours
	Totals  int      // so many of the last rows sum up the others
}

// A Column holds numbers, which are aligned right, or text.
type Column struct {
	Title   string
	Numeric bool
}

// A Cell is text, marked for people if it is the best of its kind.
type Cell struct {
	Text string
	Best bool
}

// rangeDash stands between the ends of a range in a cell.
const rangeDash = "–"

// Texts returns columns of text.
func Texts(titles ...string) []Column {
	var columns []Column
	for _, title := range titles {
		columns = append(columns, Column{Title: title})
	}
	return columns
}

// Numbers returns columns of numbers.
func Numbers(titles ...string) []Column {
	columns := Texts(titles...)
	for i := range columns {
		columns[i].Numeric = true
	}
	return columns
}

// Add appends a row.
func (t *Table) Add(texts ...string) { t.Rows = append(t.Rows, cells(texts...)) }

func cells(texts ...string) []Cell {
	row := make([]Cell, len(texts))
	for i, text := range texts {
		row[i].Text = text
	}
	return row
}

// Printable replaces the characters that could steer a terminal or break a line.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, text)
}

// A spelling turns a cell into the text of one file format.
type spelling func(Column, Cell) string

// ofHeading spells a heading, which is text even above numbers.
func (spell spelling) ofHeading(heading string) string { return spell(Column{}, Cell{Text: heading}) }

// spelled returns the header and the rows in a file format.
func (t Table) spelled(spell spelling) (header []string, rows [][]string) {
	for _, column := range t.Columns {
		header = append(header, spell.ofHeading(column.Title))
	}
	for _, cells := range t.Rows {
		row := make([]string, len(cells))
		for i, cell := range cells {
			row[i] = spell(t.Columns[i], cell)
		}
		rows = append(rows, row)
	}
	return header, rows
}
